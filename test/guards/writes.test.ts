import { describe, expect, it } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { skipAhead, until } from '../support/clock.js';
import { startHosted, startSite } from '../support/hosted.js';
import { asksFor, cipError, drop, hold, json } from '../support/proxy.js';
import { names, signedIn, startWorld, uidOf } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const MOODBOARD = 'collection:marketing:Moodboard';
const sandbox = { release: '11.1' };
const SECOND_CATALOG = 2 ** 32;

describe('deleting an asset', () => {
  it.each([
    ['from the Brand Hub', '', 'brand:marketing:Logos', 'Assets cannot be deleted from the Brand Hub.'],
    ['in one version', '::1', undefined, 'A single version cannot be deleted.'],
    [
      "from another catalog's collection",
      '',
      'collection:archive:Moodboard',
      'not from the catalog of that collection',
    ],
  ])('%s is refused, and the record stays', async (_, version, parentId, message) => {
    const { user, id, catalog } = await signedIn({ sandbox });
    await expect(user.remove(id('Desert dunes.tif') + version, parentId)).rejects.toThrow(message);
    expect(catalog().records.size).toBe(21);
  });
});

describe('in a joined alias', () => {
  async function joined() {
    const world = await signedIn({ catalogs: [{ alias: 'joined' }] });
    const pressKit = `category:joined:${SECOND_CATALOG + world.catalog('guest').ensureCategory('Press kit')}`;
    return { ...world, pressKit };
  }

  it('an asset is not moved to a category of the other catalog', async () => {
    const { user, record, pressKit } = await joined();
    await expect(user.move(`asset:joined:${record(LAKE).id}`, undefined, pressKit)).rejects.toThrow(
      '"Mountain lake.jpg" cannot be moved to another catalog.',
    );
  });

  it('nothing is uploaded to a category of the second catalog', async () => {
    const { user, proxy, pressKit } = await joined();
    await expect(user.upload(pressKit, 'a.txt')).rejects.toThrow('only into the first catalog');
    expect(proxy.count('asset/import')).toBe(0);
  });
});

describe('where CIP does not give a field', () => {
  it("an asset under someone else's lock is not taken for a free one", async () => {
    const world = await signedIn();
    const { user, signIn, id, proxy } = world;
    await (await signIn('editor')).lock(id(LAKE));
    proxy.rule = (call) => asksFor(uidOf(world, 'lockUser'))(call) && cipError('permission.denied');
    await expect(user.rename(id(LAKE), 'Other')).rejects.toThrow('which this action needs');
    expect(proxy.count('metadata/setfieldvalues')).toBe(0);
  });

  it('an asset is not moved out of a category that it may not be in', async () => {
    const { user, id, proxy, category } = await signedIn();
    proxy.rule = (call) => asksFor(FIELD.categories)(call) && cipError('permission.denied');
    await expect(user.move(id(LAKE), category('Photos'), category('Brand'))).rejects.toThrow('which this action needs');
  });
});

describe('a category', () => {
  it("is not renamed to its sibling's name", async () => {
    const { user, category } = await signedIn();
    await expect(user.renameFolder(category('Brand', 'Logos'), 'templates')).rejects.toThrow(
      'A folder named "Templates" already exists here.',
    );
  });
});

describe('a collection', () => {
  it("is neither created with another's name nor renamed to it", async () => {
    const { user } = await signedIn({ sandbox });
    await expect(user.createFolder('collections:marketing', 'launch kit')).rejects.toThrow('already exists');
    await expect(user.renameFolder(MOODBOARD, 'launch kit')).rejects.toThrow('already exists');
    expect(names((await user.folder('collections:marketing')).folders)).toEqual([
      'Shared collections',
      'Launch kit',
      'Moodboard',
    ]);
  });

  it('is not deleted by anyone but its creator, even when it is empty', async () => {
    const { user, state } = await signedIn({ sandbox });
    state.storedCollections.get('Launch kit').members = [];
    await expect(user.deleteFolder('collection:marketing:Launch%20kit')).rejects.toThrow('You may not change');
    expect([...state.storedCollections.keys()]).toEqual(['Moodboard', 'Launch kit']);
  });

  it('that is gone is reported as gone', async () => {
    const { user, state } = await signedIn({ sandbox });
    state.storedCollections.delete('Moodboard');
    await expect(user.renameFolder(MOODBOARD, 'Other')).rejects.toThrow('This collection was not found.');
  });
});

it('does not take an earlier upload of the same file for one whose request was lost', async () => {
  const { user, proxy } = await signedIn();
  await user.upload('all:marketing', 'a.txt');
  proxy.on('asset/import', drop);
  await expect(user.upload('all:marketing', 'a.txt')).rejects.toThrow('Cumulus did not confirm the upload of "a.txt".');
});

describe('CIP is not asked to write', () => {
  it('for a user who may not change the asset', async () => {
    const { signIn, id, proxy } = await startWorld();
    await expect((await signIn('viewer')).remove(id(LAKE))).rejects.toThrow('permission to change "Mountain lake.jpg"');
    expect(proxy.count('asset/delete')).toBe(0);
  });

  it('to a collection of a read-only catalog', async () => {
    const { user, id, state } = await signedIn({ sandbox, marketing: { readOnly: true } });
    await expect(user.remove(id('Desert dunes.tif'), MOODBOARD)).rejects.toThrow('is read-only in CI HUB');
    expect(state.storedCollections.get('Moodboard').members).toHaveLength(2);
  });

  it('a comment of more than 1,000 characters', async () => {
    const { user, proxy } = await signedIn();
    await expect(user.upload('all:marketing', 'a.txt', 'x', { comment: 'a'.repeat(1001) })).rejects.toThrow(
      'Shorten it to 1000 characters',
    );
    expect(proxy.count('asset/import')).toBe(0);
  });
});

it.each([
  ['root', 'New', 'Folders cannot be created here.'],
  ['all:marketing', 'New', 'Folders cannot be created here.'],
  [MOODBOARD, 'New', 'Folders cannot be created here.'],
  ['category:marketing:1', '$Keywords', 'The name "$Keywords" belongs to Cumulus.'],
])('creates no folder in %s with the name %s', async (parentId, name, message) => {
  const { user, proxy } = await signedIn();
  await expect(user.createFolder(parentId, name)).rejects.toThrow(message);
  expect(proxy.count('metadata/createcategory')).toBe(0);
});

it('refuses to delete the top of the tree without asking CIP', async () => {
  const { user, proxy } = await signedIn();
  await user.folder('root');
  proxy.reset();
  await expect(user.deleteFolder('category:marketing:0')).rejects.toThrow('a fixed part of the catalog');
  expect(proxy.count('metadata/getfieldvalues')).toBe(0);
});

it('sends a write on a connection of its own, and a read on one that is kept', async () => {
  const { user, proxy, id } = await signedIn();
  await user.rename(id(LAKE), 'Other');
  const connectionOf = (wanted) => proxy.calls.findLast(({ operation }) => operation === wanted).headers.connection;
  expect(['metadata/setfieldvalues', 'metadata/search'].map(connectionOf)).toEqual(['close', 'keep-alive']);
});

it("does not overwrite a file without versions under someone else's lock", async () => {
  const { user, signIn, id, proxy } = await signedIn({ marketing: { allowOverwrite: true } });
  await (await signIn('editor')).lock(id(LAKE));
  proxy.on('asset/getversions', json({ versions: [] }));
  await expect(user.update(id(LAKE))).rejects.toThrow('is locked by Sample Editor');
  expect(proxy.count('asset/update')).toBe(0);
});

it('refuses at a shutdown the change that waits behind another change of the same asset', async () => {
  const { user, proxy, id, close } = await signedIn();
  const assetId = id(LAKE);
  const renames = hold(proxy, 'metadata/setfieldvalues');
  const rename = (name) =>
    user.rename(assetId, name).then(
      (asset) => asset.name,
      ({ status }) => status,
    );
  const first = rename('First');
  await until(() => renames.count() === 1);
  const second = rename('Second');
  // This round trip gives the second change the time to reach its queue.
  await user.call('checkToken');
  const closed = close();
  renames.open();
  await closed;
  expect([await first, await second]).toEqual(['First.jpg', 503]);
});

it('refuses a waiting upload once its catalog has become read-only', async () => {
  const site = await startSite();
  const user = await startHosted({ limits: { parallelTransfers: 1 } }).signIn(site.url);
  const imports = hold(site.proxy, 'asset/import');
  const first = user.upload('all:marketing', 'first.txt');
  await until(() => imports.count() === 1);
  const second = user.upload('all:marketing', 'second.txt').catch(({ status }) => status);
  // This round trip gives the second upload the time to reach its queue.
  await user.call('checkToken');

  site.configure({ catalogs: [{ alias: 'marketing', readOnly: true }] });
  skipAhead(6);
  await user.call('checkToken');
  imports.open();
  await first;
  expect([await second, site.proxy.count('asset/import')]).toEqual([403, 1]);
});

it('does not take a namesake for a lost upload where the names could not be read before', async () => {
  const { user, proxy, category } = await signedIn();
  await user.upload(category('Photos'), 'twice.txt');
  proxy.reset();
  proxy.rule = ({ operation, params }) =>
    operation === 'asset/import'
      ? drop
      : proxy.count('asset/import') === 0 && params.get('querystring')?.includes('twice') && cipError();
  await expect(user.upload(category('Photos'), 'twice.txt')).rejects.toThrow('Look at the newest assets');
});

it('refuses an upload with a list value that the catalog lacks', async () => {
  const { user, proxy, category } = await signedIn({ marketing: { uploadFields: ['Channels'] } });
  const createAssetOptions = ['multi$field-Channels:Radio'];
  await expect(user.upload(category('Photos'), 'new.txt', 'x', { createAssetOptions })).rejects.toThrow('"Radio"');
  expect(proxy.count('asset/import')).toBe(0);
});
