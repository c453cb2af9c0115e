import { createServer } from 'node:https';
import { expect, it } from 'vitest';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { loopbackCertificate } from '../support/certificates.js';
import { setEnvironment, startForwardProxy } from '../support/forward-proxy.js';
import { startHosted, startSite } from '../support/hosted.js';
import { htmlPage, json } from '../support/proxy.js';
import { serve } from '../support/servers.js';
import { ENDPOINT, errorOf, signedIn, startSandbox, startWorld } from '../support/world.js';

const prefixAt = async (hosted, typed) => (await (await hosted.signIn(typed)).call('info')).remoteSystemPrefix;

it('fills the form from the first login call', async () => {
  const { integration } = startHosted();
  const login = (query) => integration.login({ endpointUrl: ENDPOINT }, { query });
  const query = Object.fromEntries(new URL((await login({ serverUrl: 'https://dam.example.com' })).url).searchParams);
  expect((await login(query)).html).toMatch(/name="serverUrl"[^>]* value="https:\/\/dam.example.com"/);
  expect((await login({ serverUrl: 'me:hunter2@dam.example.com' })).url).not.toContain('hunter2');
});

it('takes every usual spelling for one site', async () => {
  const { app } = await startSandbox();
  const { key, cert, caFile } = await loopbackCertificate();
  const host = `127.0.0.1:${(await serve(app, createServer({ key, cert }))).port}`;
  const hosted = startHosted({ allowHttp: false, caFile });
  for (const typed of [host, ` ${host}/cip/ `, `https://${host}/CIP`, `https://${host}/cwc/catalog#view=1`])
    expect(await prefixAt(hosted, typed), typed).toBe(host);
});

it('does the main job on an unknown site, with the root listed after five round trips', async () => {
  const [site, hosted] = [await startSite({ linkAlias: 'links' }), startHosted()];
  let user;
  const { roundTrips } = await countRoundTrips(async () => {
    user = await hosted.signIn(site.url);
    for (const handler of ['checkToken', 'info', 'getFolder']) await user.call(handler);
  });
  const { id } = await user.upload('all:marketing', 'a.txt', 'one');
  await user.update(id, 'two');
  expect([roundTrips, `${await user.fetch((await user.asset(id)).downloadUrl)}`]).toEqual([5, 'two']);
  expect(await prefixAt(hosted, site.host)).toBe(site.host);
});

it('gives each failure its own message, keeps what was typed, and sends no password', async () => {
  const site = await startSite();
  const { key, cert } = await loopbackCertificate();
  const tls = `127.0.0.1:${(await serve(site.app, createServer({ key, cert }))).port}`;
  const closed = await serve(() => {});
  closed.stop();
  const strict = { servers: { allow: ['*'] } };
  const cases = [
    ['', {}, 'Enter the address'],
    ['not an address', {}, 'This is not a server address'],
    [site.url, { servers: { allow: ['*.example.com'], allowPrivate: true } }, 'The server 127.0.0.1 is not allowed'],
    [site.url, { allowHttp: false }, 'Plain HTTP is not allowed'],
    [site.host, { allowHttp: false }, 'does not speak HTTPS'],
    [site.url, strict, 'private or special network address'],
    [site.url.replace('127.0.0.1', 'localhost'), strict, 'private or special network address'],
    [site.url.replace('127.0.0.1', '0x7f.1'), strict, 'private or special network address'],
    [closed.origin, {}, 'cannot be reached (ECONNREFUSED)'],
    [tls, {}, `The certificate of ${tls} is not trusted`],
    [site.url, {}, 'it is not a CIP server', htmlPage(200)],
    [site.url, {}, 'perhaps to a login page', htmlPage(307, { location: site.url })],
    [site.url, {}, '(9.1) is too old', json({ version: { cip: { version: '9.1' } } })],
  ];
  for (const [typed, settings, message, answer] of cases) {
    site.proxy.reset().rule = () => answer;
    const reply = await startHosted(settings).submit(typed);
    expect(errorOf(reply), typed).toContain(message);
    expect(reply.html).toContain(`value="${typed}"`);
    expect(site.proxy.calls.filter(({ params }) => settings === strict || params.has('password'))).toEqual([]);
  }
});

it('judges a name by what it resolves to behind a proxy too', async () => {
  const [site, { origin, asked }] = [await startSite(), await startForwardProxy()];
  setEnvironment({ HTTP_PROXY: origin });
  const reply = await startHosted({ servers: { allow: ['*'] } }).submit(site.url.replace('127.0.0.1', 'localhost'));
  expect([errorOf(reply), asked]).toEqual([expect.stringContaining('private or special'), []]);
});

it('keeps the server in cipUrl as the default, with its settings, tokens and ids', async () => {
  const { cumulus, user, proxy } = await signedIn({ marketing: { name: 'Ours' } });
  const hosted = startHosted({ ...cumulus, servers: { allow: ['dam.example.com'] } });
  expect((await hosted.integration.login({ endpointUrl: ENDPOINT }, { query: { state: 's' } })).html).toContain(
    `value="${proxy.url}"`,
  );
  for (const each of [user.on(hosted), await hosted.signIn(''), await hosted.signIn(new URL(proxy.url).host)])
    expect([(await each.folder('root')).folders[0].name, (await each.call('info')).remoteSystemPrefix]).toEqual([
      'Ours',
      '127.0.0.1',
    ]);
});

it('has no field for the server, and takes none, with only a cipUrl', async () => {
  const [{ integration }, other] = [await startWorld(), await startSite()];
  const login = (body) => integration.login({ endpointUrl: ENDPOINT }, { query: { state: 's' }, body });
  expect((await login()).html).not.toContain('serverUrl');
  expect([
    (await login({ serverUrl: other.url, username: 'viewer', password: 'viewer' })).kind,
    other.proxy.calls,
  ]).toEqual(['token', []]);
});
