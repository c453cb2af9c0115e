import { randomBytes } from 'node:crypto';
import { createHost } from '../host/index.js';
import { configOf } from '../host/local-sdk.js';
import { createSandbox } from '../sandbox/index.js';
import { type Address, drain, listen, onStop } from './listen.js';

const SAMPLE_SECTIONS = [
  { name: 'Logos', alias: 'marketing', category: 'Brand:Logos', type: 'logos' },
  { name: 'Colours', alias: 'marketing', category: 'Brand:Colours', type: 'colors' },
  { name: 'Launch kit', alias: 'marketing', collection: 'Launch kit' },
  { name: 'Approved photos', alias: 'marketing', query: 'Status == approved && Categories == Photos' },
];

/** It is set up by its own client configuration, as a customer's server would be. */
async function startSecondSite(host: string): Promise<{ url: string; dispose(): Promise<void> }> {
  const { app, dispose } = await createSandbox({ plainNames: true, look: 2 });
  const { server, origin } = await listen({ port: 0, host });
  server.on('request', app);
  return { url: `${origin}/CIP`, dispose };
}

export async function demo({
  assets,
  twoSites,
  ...address
}: Address & { assets?: string; twoSites?: boolean }): Promise<void> {
  const { server, origin } = await listen(address);
  // The adapter has a port of its own to the sandbox, which stays open while the public one drains.
  const inner = await listen({ port: 0, host: '127.0.0.1' });
  const second = twoSites ? await startSecondSite(address.host) : undefined;
  const cumulus = {
    servers: second && { allow: [new URL(second.url).hostname], allowPrivate: true },
    linkAlias: 'links',
    cipUrl: `${inner.origin}/CIP`,
    publicCipUrl: `${origin}/CIP`,
    allowHttp: true,
    // A new one at each start, so there is no demo secret that could end up in production.
    secret: randomBytes(32).toString('base64url'),
    catalogs: [
      {
        alias: 'marketing',
        name: 'Marketing',
        allowDelete: 'unused',
        filterFields: ['Channels', 'Model Release'],
        uploadFields: ['Status'],
        filterSet: 'designers',
        usableFrom: 'Usable From',
        usableUntil: 'Usable Until',
        offerPages: true,
      },
      { alias: 'archive', name: 'Archive', allowDelete: 'unused' },
      { alias: 'guest', name: 'Press', allowDelete: 'unused' },
    ],
    locales: ['en', 'de', 'fr'],
    contact: { text: 'This is the demo. Sign in as designer, editor or viewer; the password is the same as the name.' },
    tasks: { enabled: true },
    brandHub: { sections: assets ? [] : SAMPLE_SECTIONS },
  };
  const host = createHost(configOf({ cumulus }));
  const starting = createSandbox({ assets, plainNames: true, showcase: !assets });
  server.on('request', async (request, response) => {
    const { app } = await starting.catch(() => host);
    (request.url?.startsWith('/CIP/') ? app : host.app)(request, response);
  });
  const sandbox = await starting;
  // The sample alias has a technical user, which the set-up check advises against.
  sandbox.state.aliases.set('guest', { catalogs: sandbox.state.aliases.get('guest')?.catalogs ?? [] });
  inner.server.on('request', sandbox.app);
  onStop(() => drain(server).then(host.close).then(sandbox.dispose).then(second?.dispose));

  console.log(`The demo runs at ${origin}
Sign in as designer, with the password designer. There are also editor, and viewer who may only read.
It keeps your changes until you stop it with Ctrl+C.${second ? `\nThe second site, with other pictures, has the server address ${second.url}` : ''}`);
}
