import { expect, onTestFinished } from 'vitest';
import { createAdapter } from '../../src/integration.js';
import { configOf, createLocalSdk } from '../../tools/host/local-sdk.js';
import { startProxy } from './proxy.js';
import { ENDPOINT, errorOf, SECRET, startSandbox, userOf } from './world.js';

/**
 * A customer's CIP: a sandbox behind a recording proxy. `block` changes its client configuration; `null` removes it.
 */
export async function startSite(block = {}, sandboxOptions = {}) {
  const { state, origin, app } = await startSandbox(sandboxOptions);
  const proxy = await startProxy(origin, app);
  const configure = (changes) =>
    changes
      ? state.clientConfigurations.set('cihub-cumulus', { catalogs: [{ alias: 'marketing' }], ...changes })
      : state.clientConfigurations.clear();
  configure(block);
  return {
    state,
    app,
    proxy,
    configure,
    url: proxy.url,
    host: new URL(proxy.url).host,
    catalog: state.aliases.get('marketing').catalogs[0],
  };
}

/** An adapter in the hosted mode that may reach servers on loopback. */
export function startHosted(changes = {}) {
  const cumulus = {
    secret: SECRET,
    allowHttp: true,
    servers: { allow: ['127.0.0.1', 'localhost'], allowPrivate: true },
    ...changes,
  };
  const warnings = [];
  const logTo = { write: (line) => warnings.push(JSON.parse(line)) };
  const { integration, close } = createAdapter(createLocalSdk(configOf({ cumulus })), { logTo });
  onTestFinished(close);
  const submit = (serverUrl, fields) =>
    integration.login(
      { endpointUrl: ENDPOINT },
      { query: { state: 's' }, body: { serverUrl, username: 'designer', password: 'designer', ...fields } },
    );
  const signIn = async (serverUrl, fields) => {
    const reply = await submit(serverUrl, fields);
    expect(reply.kind, errorOf(reply)).toBe('token');
    return userOf(integration, reply.token);
  };
  return { integration, submit, signIn, warnings };
}
