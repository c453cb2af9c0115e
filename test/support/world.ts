import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { createAdapter } from '../../src/integration.js';
import { applySuffixes, contractBreach } from '../../tools/host/contract.js';
import { configOf, createLocalSdk } from '../../tools/host/local-sdk.js';
import { createSandbox } from '../../tools/sandbox/index.js';
import { populate } from '../../tools/sandbox/samples/populate.js';
import { startProxy } from './proxy.js';
import { RELEASE } from './release.js';
import { serve } from './servers.js';

export const SECRET = 'a secret for the tests, long enough';
export const ENDPOINT = 'https://hub.example/cumulus';

export const DOWNLOAD = 'https://hub.example/api/v1/assets/download';

/** The message on a sign-in form. */
export const errorOf = ({ html }) =>
  /role="alert">([^<]*)/.exec(html)?.[1].replaceAll('&#34;', '"').replaceAll('&#39;', "'");
export const names = (list) => list.map(({ name }) => name);
export const noticesOf = ({ filters }) => names(filters.find(({ id }) => id === 'notice')?.options ?? []);
export const uidOf = (world, key) => world.catalog().fields.find((field) => field.key === key).uid;
export const bytesOf = ({ file }) => ('path' in file ? readFileSync(file.path) : file.bytes);

/** Calls handlers as one signed-in user. A reply must have CI HUB's shape; an error reply rejects. */
export function userOf(integration, token) {
  const raw = (name, request = {}) =>
    integration[name]({ endpointUrl: ENDPOINT, authPayload: token }, { query: {}, body: {}, params: {}, ...request });
  const call = async (name, request) => {
    const reply = await raw(name, request);
    if (reply.kind === 'error') throw Object.assign(new Error(reply.message), { status: reply.status });
    if (reply.kind === 'data') expect(contractBreach(name, reply.data)).toBeUndefined();
    return reply.data;
  };
  const user = {
    token,
    raw,
    call,
    on: (replica) => userOf(replica.integration, token),
    folder: (folderId, query) => call('getFolder', { query: { folderId, ...query } }),
    search: (text, query) => call('search', { query: { query: text, ...query } }),
    found: async (text, query) => names((await user.search(text, query)).assets).sort(),
    asset: async (assetId) => (await user.search(assetId)).assets[0],
    upload: (parentId, name, data = 'content', body = {}) =>
      call('createAsset', { body: { parentId, name, dataBuffer: Buffer.from(data), ...body } }),
    update: (assetId, data = 'changed', body = {}) =>
      call('updateAsset', { params: { assetId }, body: { dataBuffer: Buffer.from(data), ...body } }),
    lock: (assetId, locked = true) => call('lockAsset', { params: { assetId }, body: { locked } }),
    rename: (assetId, name) => call('renameAsset', { params: { assetId }, body: { name } }),
    move: (assetId, currentParentId, targetParentId) =>
      call('moveAsset', { body: { assetId, currentParentId, targetParentId } }),
    remove: (assetId, parentId) => call('deleteAsset', { params: { assetId }, query: { parentId } }),
    versions: (assetId) => call('getAssetVersions', { query: { assetId, withMaster: 'true' } }),
    createFolder: (parentId, name) => call('createFolder', { body: { parentId, name } }),
    renameFolder: (folderId, name) => call('renameFolder', { params: { folderId }, body: { name } }),
    deleteFolder: (folderId) => call('deleteFolder', { params: { folderId } }),
    link: async (assetId, query) =>
      applySuffixes((await call('download', { query: { assetId, noRedirect: 'true', ...query } })).downloadUrl),

    /** Fetches an asset's URL as the plug-in does. */
    async fetch(url) {
      const { assetId, ...query } = Object.fromEntries(new URL(url).searchParams);
      const response = await fetch(
        url.startsWith(`${DOWNLOAD}?`) ? await user.link(assetId, query) : applySuffixes(url),
      );
      expect(response.status).toBe(200);
      return Buffer.from(await response.arrayBuffer());
    },

    /** Follows `more` to the end. `between` runs after each page. */
    async allPages(read, between = () => {}) {
      const pages = [await read(undefined, 0)];
      while (pages.at(-1).more) {
        await between(pages);
        pages.push(await read(pages.at(-1).more, pages.length));
      }
      return pages;
    },
  };
  return user;
}

export async function startSandbox(options = {}) {
  const sandbox = await createSandbox({ release: RELEASE, ...options });
  onTestFinished(sandbox.dispose);
  const { origin, stop } = await serve(sandbox.app);
  return { ...sandbox, origin, stop };
}

/** A sandbox, a proxy before it, and an adapter. `marketing` holds that catalog's settings. */
export async function startWorld({ sandbox: sandboxOptions, marketing, prepare, ...settings } = {}) {
  const sandbox = await startSandbox(sandboxOptions);
  const { state } = sandbox;
  const proxy = await startProxy(sandbox.origin, sandbox.app);
  const log = [];
  const catalog = (alias = 'marketing') => state.aliases.get(alias).catalogs[0];
  const record = (name, alias) => [...catalog(alias).records.values()].find(({ values }) => values.name === name);
  const cumulus = {
    cipUrl: proxy.url,
    secret: SECRET,
    catalogs: [
      { alias: 'marketing', name: 'Marketing', ...marketing },
      { alias: 'archive', name: 'Archive' },
      { alias: 'guest' },
    ],
    ...settings,
  };

  const replica = (changes = {}) => {
    const sdk = createLocalSdk(configOf({ cumulus: { ...cumulus, ...changes } }));
    const adapter = createAdapter(sdk, { logLevel: 'debug', logTo: { write: (line) => log.push(line) } });
    onTestFinished(() => {
      proxy.reset();
      return adapter.close();
    });
    const submit = (username, password) =>
      adapter.integration.login({ endpointUrl: ENDPOINT }, { query: { state: 's' }, body: { username, password } });
    const signIn = async (name = 'designer', password = name) => {
      const reply = await submit(name, password);
      expect(reply.kind, errorOf(reply)).toBe('token');
      return userOf(adapter.integration, reply.token);
    };
    return { ...adapter, submit, signIn, withToken: (token) => userOf(adapter.integration, token) };
  };

  const world = {
    app: sandbox.app,
    state,
    proxy,
    log,
    cumulus,
    catalog,
    record,
    replica,
    id: (name, alias = 'marketing') => `asset:${alias}:${record(name, alias).id}`,
    category: (...path) => `category:marketing:${catalog().ensureCategory(...path)}`,
    expireSessions: () => state.sessions.clear(),
    /** Puts the samples back as they were, which is much quicker than a new world. */
    startOver() {
      state.storedCollections.clear();
      return populate(state, sandboxOptions ?? {});
    },
  };
  await prepare?.(world);
  return { ...world, ...replica() };
}

/** A world with `designer` signed in. */
export async function signedIn(options) {
  const world = await startWorld(options);
  return { ...world, user: await world.signIn() };
}

/** Signs in, browses, searches, uploads, locks and checks in. Returns the files of the new record's versions. */
export async function doTheWrites({ signIn, category, record }, name = 'job.txt') {
  const user = await signIn();
  expect((await user.folder(category('Photos'))).assets.length).toBeGreaterThan(7);
  expect(await user.found('café')).toEqual(['Café terrace (final).jpg']);
  const { id } = await user.upload(category('Photos'), name, 'one');
  await user.lock(id);
  await user.update(id, 'two');
  await user.link(id);
  return record(name).versions.map((version) => `${bytesOf(version)}`);
}
