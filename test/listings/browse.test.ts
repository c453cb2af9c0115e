import { describe, expect, it } from 'vitest';
import { cipError } from '../support/proxy.js';
import { isFrom, since } from '../support/release.js';
import { names, noticesOf, signedIn, startWorld } from '../support/world.js';

describe('getFolder', () => {
  it('goes from catalogs to categories to the assets of exactly that category', async () => {
    const { user, category } = await signedIn();
    expect(names((await user.folder('root')).folders)).toEqual(['Marketing', 'Archive', 'guest']);
    expect(names((await user.folder('catalog:marketing')).folders)).toEqual([
      'All assets',
      'Categories',
      'Keywords',
      'Sources',
      ...(isFrom('10.0') ? ['Collections', 'Saved queries'] : []),
    ]);
    const { name, folders, assets } = await user.folder(category('Brand'));
    expect([name, names(folders), names(assets)]).toEqual(['Brand', ['Logos', 'Templates'], ['Brand guidelines.pdf']]);
    expect((await user.folder(category('Brand'), { filters: ['multi$scope:below'] })).totalAssetsCount).toBe(6);
  });

  it('reaches uncategorised assets, and shows each user only their own view', async () => {
    const { user, signIn } = await signedIn();
    const editor = await signIn('editor');
    expect(names((await editor.folder('all:marketing')).assets).slice(0, 2)).toEqual([
      'Embargoed launch.jpg',
      'Unsorted scan.jpg',
    ]);
    expect(names((await user.folder('all:marketing')).assets)[0]).toBe('Unsorted scan.jpg');
  });

  it('leaves out a catalog that the user may not open, and one that is down hides no other', async () => {
    const { signIn, catalog } = await startWorld();
    catalog('guest').down = true;
    const reviewer = await signIn('reviewer');
    expect(names((await reviewer.folder('root')).folders)).toEqual(['Marketing', 'guest (unavailable)']);
    const { assets, filters } = await reviewer.search('logo-green');
    expect(names(assets)).toEqual(['logo-green.png']);
    expect(names(filters[0].options)).toEqual([
      '"guest" is left out. CIP cannot reach the Cumulus server of "guest". Try again later.',
    ]);
    catalog('guest').down = false;
    expect(names((await reviewer.folder('root')).folders)).toEqual(['Marketing', 'guest']);
  });

  it('names the setting whose alias CIP does not have', async () => {
    const { user } = await signedIn({ catalogs: [{ alias: 'archive' }, { alias: 'Marketing' }] });
    await expect(user.folder('catalog:Marketing')).rejects.toThrow(
      'cumulus.catalogs[1].alias: CIP has no alias "Marketing". Check aliasName in cip-config.xml.',
    );
  });

  it('keeps apart categories of one name, and takes colons, quotes and 5,000 children', async () => {
    const { user, category, catalog } = await signedIn();
    const { folders } = await user.folder(category('Campaigns'));
    const counts = await Promise.all(
      folders.map(async ({ id, name }) => [name, (await user.folder(id)).totalAssetsCount]),
    );
    expect(counts).toEqual([
      ['Summer: "Go outside"', 3],
      ['Winter', 2],
      ['Winter', 0],
    ]);
    const parent = catalog().ensureCategory('Wide');
    for (let n = 0; n < 5000; n++) catalog().addCategory(parent, `Child ${n}`);
    expect((await user.folder(category('Wide'))).folders).toHaveLength(5000);
  });

  it('still lists when a field has left the catalog, or CIP tells no rights', async () => {
    const { user, catalog, proxy } = await signedIn();
    await user.folder('all:marketing');
    catalog().fields = catalog().fields.filter(({ key }) => key !== 'caption');
    proxy.rule = ({ params }) =>
      params.getAll('field').some((field) => field.includes('e85fd04a')) && cipError('field.not.found');
    const { assets } = await user.folder('all:marketing');
    expect([assets.length, assets[0].caption, assets[0].capabilities.canLockAsset]).toEqual([20, undefined, true]);
  });

  it.each([
    [{ folderId: 'nonsense' }, '"nonsense" is not a Cumulus folder id.'],
    [{ folderId: 'all:joined' }, 'The catalog "joined" is not connected'],
    [{ folderId: 'category:marketing:999' }, 'was not found'],
    [{ size: '-1' }, '"size" must be a whole number from 1 up'],
    [{ size: 'many' }, '"size" must be a whole number from 1 up'],
    [{ more: 'garbage' }, 'The page cursor ("more") is not valid'],
    [{ filters: [{}] }, '"filters" must be a list of option ids'],
  ])('names the cause for %j', async (query, message) => {
    await expect((await signedIn()).user.folder('all:marketing', query)).rejects.toThrow(message);
  });
});

describe('other places', () => {
  since('10.0')("lists the user's own and shared collections", async () => {
    const { user, signIn } = await signedIn();
    const [shared, ...folders] = (await user.folder('collections:marketing')).folders;
    expect(names([shared, ...folders])).toEqual(['Shared collections', 'Launch kit', 'Moodboard']);
    expect(names((await user.folder(folders[0].id, { filters: ['sort:name'] })).assets)).toEqual([
      'logo-primary.png',
      'Mountain lake.jpg',
      'Summer poster.jpg',
    ]);
    expect(await user.found('mountain', { parentId: folders[1].id })).toEqual(['Mountain sunrise.jpg']);
    await expect((await signIn('editor')).folder(folders[1].id)).rejects.toMatchObject({ status: 404 });
    expect(names((await user.folder('collections:archive')).folders)).toEqual(['Shared collections']);
  });

  since('10.0')('lists the saved queries of Cumulus and those named in the settings', async () => {
    const { user } = await signedIn({ marketing: { queries: ['approved'] } });
    const { folders } = await user.folder('queries:marketing');
    const counts = await Promise.all(
      folders.map(async ({ id, name }) => [name, (await user.folder(id)).totalAssetsCount]),
    );
    expect(counts).toEqual([
      ['approved', 14],
      ['Logos', 3],
      ['Waiting for approval', 3],
    ]);
    await expect(user.folder('cipquery:archive:approved')).rejects.toMatchObject({ status: 404 });
  });

  since('10.0')('keeps the catalogs of a joined alias apart, although their local ids overlap', async () => {
    const { user } = await signedIn({ catalogs: [{ alias: 'joined' }] });
    let folder = await user.folder('catalog:joined');
    for (const name of ['Press', 'Categories', 'Press kit'])
      folder = await user.folder(folder.folders.find((child) => child.name === name).id);
    expect(names(folder.assets)).toEqual(['Press photo.jpg', 'Press logo.png']);
    const [photo] = folder.assets;
    expect([photo.id, (await user.fetch(photo.downloadUrl)).length]).toEqual([
      'asset:joined:4294967298',
      photo.fileSize,
    ]);
    expect((await user.lock(photo.id)).lockedBy).toBe('Sample Designer');
    expect(await user.found(photo.id)).toEqual(['Press photo.jpg']);
    await expect(user.upload(folder.id, 'a.txt')).rejects.toThrow('only into the first catalog');
    await expect(user.move(photo.id, folder.id, 'category:joined:4')).rejects.toThrow('another catalog');
  });
});

describe('CIP releases', () => {
  it.each([
    ['9.2', '6'],
    ['9.2.1', '7'],
    ['10.0', '10'],
    ['11.1', '30'],
  ])('does the main job on %s with API version %s', async (release, apiVersion) => {
    const { user, category, proxy } = await signedIn({ sandbox: { release }, marketing: { filterSet: 'designers' } });
    await user.call('info');
    const { id } = await user.upload(category('Photos'), 'Übung.txt', 'one');
    await user.lock(id);
    expect(await user.found('', { filters: ['multi$locked:me'] })).toEqual(['Übung.txt']);
    await user.update(id, 'two');
    const [asset] = (await user.folder(category('Photos'))).assets;
    expect([asset.fileSize, asset.modified > 0, `${await user.fetch(asset.downloadUrl)}`]).toEqual([3, true, 'two']);
    expect(proxy.calls.findLast(({ operation }) => operation === 'metadata/search').params.get('apiversion')).toBe(
      apiVersion,
    );
  });

  it('switches off what 9.2 lacks', async () => {
    const { user } = await signedIn({ sandbox: { release: '9.2' } });
    expect((await user.call('info')).createAssetOptions).toEqual([]);
    expect(names((await user.folder('catalog:marketing')).folders)).toEqual([
      'All assets',
      'Categories',
      'Keywords',
      'Sources',
    ]);
  });
});

it.each(['collections', 'queries'])('says that a search in the folder of all %s covers the catalog', async (kind) => {
  const { user } = await signedIn();
  const found = await user.search('dunes', { parentId: `${kind}:marketing` });
  expect([names(found.assets), found.filters[0].name, noticesOf(found)]).toEqual([
    ['Desert dunes.tif'],
    'The whole catalog was searched',
    ['This search covers all of "Marketing". To search in one collection or saved query, open it first.'],
  ]);
  expect(noticesOf(await user.search('dunes', { parentId: 'catalog:marketing' }))).toEqual([]);
});
