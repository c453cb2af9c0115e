import { describe, expect, it } from 'vitest';
import { json } from '../support/proxy.js';
import { isFrom, since } from '../support/release.js';
import { names, signedIn, startWorld } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const MOODBOARD = 'collection:marketing:Moodboard';

describe('assets', () => {
  it('keep their extension when renamed', async () => {
    const { user, id } = await signedIn();
    const assetId = id(LAKE);
    expect((await user.rename(assetId, 'See v1.2')).name).toBe('See v1.2.jpg');
    expect((await user.asset(assetId)).name).toBe('See v1.2.jpg');
  });

  it('are assigned before they are detached, and keep their other categories', async () => {
    const { user, id, category, record, catalog, proxy } = await signedIn();
    await user.move(id(LAKE), category('Photos'), category('Brand'));
    expect(proxy.calls.slice(-2).map(({ operation }) => operation)).toEqual([
      'metadata/assigntocategories',
      'metadata/detachfromcategories',
    ]);
    await user.move(id(LAKE), category('Brand'), category('Brand'));
    expect(record(LAKE).categories.map((each) => catalog().pathOf(each))).toEqual([
      '$Keywords:Nature',
      '$Categories:Brand',
    ]);
  });

  it('are not moved across catalogs, to nowhere, or from where they are not', async () => {
    const { user, id, category } = await signedIn();
    await expect(user.move(id(LAKE), category('Photos'), 'category:archive:4')).rejects.toThrow('another catalog');
    await expect(user.move(id(LAKE), category('Photos'), 'all:marketing')).rejects.toThrow('cannot be moved here');
    await expect(user.move(id(LAKE), category('Campaigns'), category('Brand'))).rejects.toThrow(
      'is not directly in "Campaigns"',
    );
  });

  it.each([
    [false, 'false'],
    [true, 'true'],
  ])('lose their file on deletion only if the admin says so (%s)', async (deleteFiles, sent) => {
    const { user, id, record, proxy } = await signedIn({ marketing: { deleteFiles } });
    await expect(user.remove(`${id(LAKE)}::1`)).rejects.toThrow('A single version cannot be deleted');
    await user.remove(id(LAKE));
    expect([record(LAKE), proxy.calls.at(-1).params.get('withasset')]).toEqual([undefined, sent]);
  });
});

describe('categories', () => {
  it('are created, renamed and deleted', async () => {
    const { user, category } = await signedIn();
    const children = async () => names((await user.folder(category('Brand'))).folders);
    const { id } = await user.createFolder(category('Brand'), 'A: "b"/ü');
    await expect(user.createFolder(category('Brand'), 'A: "b"/ü')).rejects.toThrow('already exists');
    await user.renameFolder(id, 'Zeichen 山');
    expect(await children()).toEqual(['Logos', 'Templates', 'Zeichen 山']);
    await user.deleteFolder(id);
    expect(await children()).toEqual(['Logos', 'Templates']);
  });

  it('are never deleted with subcategories or assets, not even hidden ones', async () => {
    const { user, category, record, catalog } = await signedIn({ marketing: { restriction: 'Status == rejected' } });
    category('Outer', 'Inner');
    record('Embargoed launch.jpg').categories = [catalog().ensureCategory('Secret')];
    for (const path of [['Outer'], ['Secret'], ['Brand', 'Logos']])
      await expect(user.deleteFolder(category(...path))).rejects.toThrow('is not empty');
  });

  it.each(['Entwu\u0308rfe', 'ENTWÜRFE', 'Ent\u200bwürfe'])('never look like a sibling: %s', async (twin) => {
    const { user, category } = await signedIn();
    for (const parent of [category('Brand'), ...(isFrom('10.0') ? ['collections:marketing'] : [])]) {
      await user.createFolder(parent, 'Entwürfe');
      const { id } = await user.createFolder(parent, 'Two');
      await expect(user.createFolder(parent, twin)).rejects.toThrow('already exists');
      await expect(user.renameFolder(id, twin)).rejects.toThrow('already exists');
      expect((await user.renameFolder(id, 'two')).name).toBe('two');
    }
    expect((await user.createFolder(category('Photos'), twin)).name).toBe(twin);
  });

  it('keep the $ roots, and cannot be moved', async () => {
    const { user, integration } = await signedIn();
    for (const folderId of ['category:marketing:3', 'category:marketing:0', 'catalog:marketing', 'root']) {
      await expect(user.deleteFolder(folderId)).rejects.toThrow('fixed part');
      await expect(user.renameFolder(folderId, 'x')).rejects.toThrow('fixed part');
    }
    expect((await user.folder('category:marketing:3')).capabilities).toMatchObject({
      canAddFolder: true,
      canRenameFolder: false,
      canDeleteFolder: false,
      canMoveFolder: false,
    });
    expect(integration.moveFolder).toBeUndefined();
  });

  it('are not reported as renamed where CIP ignored that', async () => {
    const { user, category, proxy } = await signedIn();
    proxy.on('metadata/setfieldvalues', json({}));
    await expect(user.renameFolder(category('Brand'), 'x')).rejects.toThrow('did not rename "Brand"');
  });
});

describe.runIf(isFrom('10.0'))('collections', () => {
  it('are created, filled, renamed, emptied and deleted, and the assets stay', async () => {
    const { user, id, category } = await signedIn();
    const { id: folderId } = await user.createFolder('collections:marketing', 'Picks');
    await Promise.all([LAKE, 'Desert dunes.tif'].map((name) => user.move(id(name), category('Photos'), folderId)));
    await user.upload(folderId, 'notes.txt');
    await user.renameFolder(folderId, 'Auswahl');
    const { name, assets } = await user.folder(folderId);
    expect([name, names(assets)]).toEqual(['Auswahl', ['notes.txt', 'Desert dunes.tif', LAKE]]);
    await expect(user.deleteFolder(folderId)).rejects.toThrow('is not empty');
    for (const asset of assets) await user.remove(asset.id, folderId);
    await user.deleteFolder(folderId);
    expect(names((await user.folder('collections:marketing')).folders)).toEqual([
      'Shared collections',
      'Launch kit',
      'Moodboard',
    ]);
    expect((await user.folder(category('Photos'))).totalAssetsCount).toBe(8);
  });

  it.each([
    ['archive', 1],
    ['marketing', 21],
  ])('are left alone where they hold an asset that would be lost (%s)', async (alias, member) => {
    const { user, id, state, catalog } = await signedIn();
    const { members } = state.storedCollections.get('Moodboard');
    members.push({ catalog: catalog(alias), id: member });
    await expect(user.remove(id('Desert dunes.tif'), MOODBOARD)).rejects.toThrow('not visible here');
    expect(state.storedCollections.get('Moodboard').members).toHaveLength(3);
  });

  it('are renamed and deleted only by their creator', async () => {
    const { user } = await signedIn();
    expect((await user.folder('collection:marketing:Launch%20kit')).capabilities).toMatchObject({
      canRenameFolder: false,
      canDeleteAsset: true,
    });
    await expect(user.renameFolder('collection:marketing:Launch%20kit', 'Mine')).rejects.toMatchObject({ status: 403 });
  });
});

it.each([
  ['viewer', {}],
  ['designer', { readOnly: true }],
])('offers and allows no write to %s with %j', async (name, marketing) => {
  const { signIn, id, category, catalog } = await startWorld({ marketing });
  const user = await signIn(name);
  const [assetId, folder, empty] = [id(LAKE), category('Photos'), category('Empty')];
  const { capabilities, assets } = await user.folder(folder);
  expect([capabilities, ...assets.map((asset) => asset.capabilities)].flatMap(Object.values)).not.toContain(true);
  const { revision } = catalog();
  const results = await Promise.allSettled([
    user.upload(folder, 'a.txt'),
    user.update(assetId),
    user.lock(assetId),
    user.rename(assetId, 'x'),
    user.move(assetId, folder, empty),
    user.remove(assetId),
    ...(isFrom('10.0')
      ? [user.remove(assetId, 'collection:marketing:Launch%20kit'), user.createFolder('collections:marketing', 'x')]
      : []),
    user.createFolder(folder, 'x'),
    user.renameFolder(empty, 'x'),
    user.deleteFolder(empty),
    user.call('saveAssetRelations', { query: { assetId }, body: { link: id('Letterhead.pdf') } }),
  ]);
  expect([results.map(({ reason }) => reason?.status), catalog().revision]).toEqual([results.map(() => 403), revision]);
});

describe('with allowDelete false', () => {
  it('deleting is neither offered nor sent', async () => {
    const { user, id, category, proxy } = await signedIn({ marketing: { allowDelete: false } });
    const folders = [await user.folder(category('Photos')), await user.folder('all:marketing')];
    const offers = folders
      .flatMap((folder) => [folder, ...folder.assets])
      .map((each) => each.capabilities.canDeleteAsset);
    expect(new Set(offers)).toEqual(new Set([false]));
    for (const parentId of [undefined, category('Photos')])
      await expect(user.remove(id('Mountain lake.jpg'), parentId)).rejects.toThrow(
        'Deleting is switched off for "Marketing"',
      );
    expect(proxy.count('asset/delete')).toBe(0);
  });

  since('10.0')('an asset can still be taken out of a collection', async () => {
    const { user } = await signedIn({ marketing: { allowDelete: false } });
    const moodboard = () => user.folder('collection:marketing:Moodboard');
    const [first] = (await moodboard()).assets;
    expect(first.capabilities.canDeleteAsset).toBe(true);
    await user.remove(first.id, 'collection:marketing:Moodboard');
    expect(names((await moodboard()).assets)).toEqual(['Mountain sunrise.jpg']);
  });
});
