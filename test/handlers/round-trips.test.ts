import { describe, expect, it } from 'vitest';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { isFrom, since } from '../support/release.js';
import { names, signedIn, startWorld } from '../support/world.js';

it('takes one round trip for each click', async () => {
  const { user, category, id } = await signedIn({ sandbox: { count: 200 } });
  await user.call('info');
  // The first folder also tries out the query by a category's id, in the same round trip.
  expect(await countRoundTrips(() => user.folder(category('Brand', 'Logos')))).toEqual({ calls: 5, roundTrips: 1 });
  const { more } = await user.search('bulk');
  const actions = {
    emptyFolder: () => user.folder(category()),
    folder: () => user.folder(category('Bulk')),
    oneCatalog: () => user.search('harbour', { parentId: 'catalog:marketing' }),
    allCatalogs: () => user.search('logo', { filters: ['multi$status:approved'] }),
    nextPage: () => user.search('bulk', { more }),
    firstDownload: () => user.link(id('Mountain lake.jpg')),
    download: () => user.link(id('Mountain sunrise.jpg')),
    conversion: () => user.link(id('Mountain lake.jpg'), { localId: 'jpeg-800' }),
    versions: () => user.versions(id('Mountain lake.jpg')),
  };
  const counts = {};
  for (const [name, action] of Object.entries(actions)) counts[name] = Object.values(await countRoundTrips(action));
  expect(counts).toEqual({
    emptyFolder: [3, 1],
    folder: [3, 1],
    oneCatalog: [1, 1],
    allCatalogs: [3, 1],
    nextPage: [1, 1],
    firstDownload: isFrom('10.0.3') ? [2, 2] : [1, 1],
    download: [1, 1],
    conversion: [2, 1],
    versions: [2, 1],
  });
});

since('10.0')('takes two with counted filters, also when a list value is chosen', async () => {
  const { user } = await signedIn({ marketing: { filterSet: 'designers' } });
  const filters = [(await user.folder('all:marketing')).filters[0].options[0].id];
  expect(await countRoundTrips(() => user.folder('all:marketing'))).toMatchObject({ roundTrips: 2 });
  expect(await countRoundTrips(() => user.folder('all:marketing', { filters }))).toMatchObject({ roundTrips: 2 });
});

since('10.0')('takes two with counted filters for a search of all catalogs, and one for its next page', async () => {
  const catalogs = ['marketing', 'archive'].map((alias) => ({ alias, filterSet: 'designers' }));
  const { user } = await signedIn({ catalogs });
  const { more, filters } = await user.search('logo', { size: 1 });
  const next = async () => expect((await user.search('logo', { size: 1, more })).filters).toEqual(filters);
  expect(await countRoundTrips(next)).toEqual({ calls: 2, roundTrips: 1 });
  expect(await countRoundTrips(() => user.search('lake'))).toMatchObject({ roundTrips: 2 });
});

since('10.0')('makes no later click wait for the options that CIP applied to be cleared', async () => {
  const { user } = await signedIn({ marketing: { filterSet: 'designers' } });
  const { options } = (await user.folder('all:marketing')).filters.find(({ name }) => name === 'File Size');
  const roundTrips = [];
  const click = async (filters) =>
    roundTrips.push((await countRoundTrips(() => user.folder('all:marketing', { filters }))).roundTrips);
  for (const { id } of options) await click([id]);
  // Enough for every collection name to be used again.
  for (let n = 0; n < 20; n++) await click([]);
  expect(roundTrips).toEqual([4, 4, ...Array(20).fill(2)]);
});

it('takes one for the next page on another replica', async () => {
  const { user, replica } = await signedIn({ sandbox: { count: 200 } });
  const elsewhere = user.on(replica());
  await elsewhere.call('info');
  const { more } = await user.folder('all:marketing');
  expect(await countRoundTrips(() => elsewhere.folder('all:marketing', { more }))).toEqual({ calls: 1, roundTrips: 1 });
});

it.each([1, 10])('takes four from the sign-in to the root with %i catalogs', async (count) => {
  const catalogs = Array.from({ length: count }, (_, n) => ({ alias: `copy${n}` }));
  const prepare = ({ state }) => catalogs.map(({ alias }) => state.aliases.set(alias, state.aliases.get('marketing')));
  const { signIn } = await startWorld({ catalogs, prepare });
  const { roundTrips } = await countRoundTrips(async () => {
    const user = await signIn();
    for (const handler of ['checkToken', 'info', 'getFolder']) await user.call(handler);
  });
  expect(roundTrips).toBe(4);
});

it('takes three for a full page of tasks, right after the sign-in', async () => {
  const { user, catalog, record } = await signedIn({ sandbox: { count: 60 }, tasks: { enabled: true } });
  for (const each of catalog().records.values()) each.workflows = record('Mountain lake.jpg').workflows;
  const { roundTrips } = await countRoundTrips(async () =>
    expect((await user.call('searchTasks')).tasks).toHaveLength(20),
  );
  expect(roundTrips).toBe(3);
});

it('takes two for a page of tasks once the user is known, and notices a change of roles', async () => {
  const { user, state, expireSessions } = await signedIn({ tasks: { enabled: true } });
  const tasks = async () => names((await user.call('searchTasks')).tasks);
  await countRoundTrips(() => user.call('info').then(tasks));
  expect((await countRoundTrips(tasks)).roundTrips).toBe(2);
  state.users.get('designer').roles = [];
  expireSessions();
  expect(await tasks()).toEqual(['Summer poster.jpg', 'Mountain lake.jpg']);
});

since('10.0')('takes two for a collection, and one for its next page', async () => {
  const { user, state, catalog } = await signedIn({ sandbox: { count: 120 } });
  state.storedCollections.get('Moodboard').members = Array.from({ length: 120 }, (_, n) => ({
    catalog: catalog(),
    id: 22 + n,
  }));
  await user.call('info');
  const pages = [];
  const read = async () =>
    pages.push(await user.folder('collection:marketing:Moodboard', { more: pages.at(-1)?.more }));
  expect([(await countRoundTrips(read)).roundTrips, (await countRoundTrips(read)).roundTrips]).toEqual([2, 1]);
  expect(pages.map(({ assets }) => assets[0].name)).toEqual(['bulk-000120.jpg', 'bulk-000070.jpg']);
});

it('takes three for an upload and for the update of a locked asset, also when their session must be opened', async () => {
  const { user, replica, id, category } = await signedIn();
  await user.lock(id('Letterhead.pdf'));
  for (const write of [
    (each) => each.upload(category('Photos'), 'a.txt'),
    (each) => each.update(id('Letterhead.pdf')),
  ]) {
    const fresh = user.on(replica());
    await fresh.call('info');
    expect((await countRoundTrips(() => write(fresh))).roundTrips).toBe(3);
  }
});

describe('the versions of 200 assets', () => {
  const assetIds = Array.from({ length: 200 }, (_, n) => `asset:marketing:${22 + n}`);
  const batchOf = (user) => user.call('getAssetVersions', { body: { assetIds }, query: { withMaster: 'true' } });

  it('take one when repeated, and are never stale or shared', async () => {
    const { user, signIn } = await signedIn({ sandbox: { count: 200 } });
    await batchOf(user);
    expect(await countRoundTrips(() => batchOf(user))).toEqual({ calls: 4, roundTrips: 1 });
    const editor = await signIn('editor');
    await editor.update(assetIds[7]);
    expect((await batchOf(user)).flatMap(({ id, versions }) => (versions.length > 1 ? id : []))).toEqual([assetIds[7]]);
    expect((await countRoundTrips(() => batchOf(editor))).calls).toBe(204);
  });

  it('take one on a catalog without Vault, but not where only the lock field has another name', async () => {
    const { user, replica, catalog, id } = await signedIn({
      sandbox: { count: 200 },
      marketing: { lockUserField: 'Holder' },
    });
    const [poster] = await user.call('getAssetVersions', {
      body: { assetIds: [id('Summer poster.jpg')] },
      query: { withMaster: 'true' },
    });
    expect(poster.versions).toHaveLength(2);
    catalog().versioned = false;
    const fresh = user.on(replica());
    await fresh.call('info');
    expect(await countRoundTrips(() => batchOf(fresh))).toEqual({ calls: 5, roundTrips: 1 });
  });
});
