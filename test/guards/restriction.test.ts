import { describe, expect, it } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { asksFor, cipError } from '../support/proxy.js';
import { signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const OUTSIDE = 'This category was not found, or is outside the part of the catalog that is offered here.';
const BY_ID = /\{af4b2e0c[^}]*\} == ":(B )?\d+:"/g;
const underBrand = (options) => signedIn({ marketing: { rootCategory: 'Brand' }, ...options });

/** Lets the sandbox answer another query than the one that was sent. */
function misread(proxy, reading) {
  proxy.rule = ({ params }) => {
    if (!params.has('querystring')) return false;
    const changed = new URLSearchParams(params);
    changed.set('querystring', reading(params.get('querystring')));
    return (forward) => forward(undefined, String(changed));
  };
}

describe('a root category', () => {
  it('holds where the query by id passes its trial and later finds a record outside', async () => {
    const { user, proxy, id } = await underBrand();
    await user.folder('all:marketing');
    misread(proxy, (query) => query.replace(BY_ID, 'ID *'));
    await expect(user.link(id(LAKE))).rejects.toMatchObject({ status: 404 });
    expect(await user.found('lake OR letterhead')).toEqual(['Letterhead.pdf']);
  });

  it('holds by id where Cumulus is asked by name and a category outside has the name of one inside', async () => {
    const { user, proxy, id, record, catalog } = await underBrand();
    record(LAKE).categories.push(catalog().ensureCategory('Photos', 'Logos'));
    misread(proxy, (query) => query.replace(BY_ID, 'nonsense'));
    await expect(user.link(id(LAKE))).rejects.toMatchObject({ status: 404 });
    expect(await user.found('lake OR letterhead')).toEqual(['Letterhead.pdf']);
  });

  it('hides the other catalogs of a joined alias where it is the top of one', async () => {
    const { user, record } = await signedIn({
      sandbox: { release: '11.1' },
      catalogs: [{ alias: 'joined', rootCategory: 2 ** 32 }],
    });
    await expect(user.link(`asset:joined:${record(LAKE).id}`)).rejects.toMatchObject({ status: 404 });
    expect(await user.found('lake OR "press logo"')).toEqual(['Press logo.png']);
  });

  it('lets no asset be moved to a category outside it', async () => {
    const { user, id, category, record, catalog } = await underBrand();
    await expect(user.move(id('Letterhead.pdf'), undefined, category('Photos'))).rejects.toThrow(OUTSIDE);
    expect(record('Letterhead.pdf').categories.map((each) => catalog().category(each).name)).toEqual(['Templates']);
  });

  it('lets no asset be taken out of a category outside it', async () => {
    const { user, id, category, record, catalog } = await underBrand();
    const { categories } = record('Letterhead.pdf');
    categories.push(catalog().ensureCategory('Photos'));
    await expect(user.move(id('Letterhead.pdf'), category('Photos'), category('Brand'))).rejects.toThrow(OUTSIDE);
    expect(categories.map((each) => catalog().category(each).name)).toEqual(['Templates', 'Photos']);
  });

  it('refuses a write to a category that has left it since the user browsed there', async () => {
    const { user, category, catalog, proxy } = await underBrand();
    const logos = category('Brand', 'Logos');
    await user.folder('catalog:marketing');
    await user.folder(logos);
    catalog().category(catalog().ensureCategory('Brand', 'Logos')).parent = catalog().ensureCategory();
    await expect(user.upload(logos, 'a.txt')).rejects.toThrow(OUTSIDE);
    await expect(user.renameFolder(logos, 'Marks')).rejects.toThrow(OUTSIDE);
    expect([proxy.count('asset/import'), proxy.count('metadata/setfieldvalues')]).toEqual([0, 0]);
  });

  it('refuses a write where CIP does not tell whether the category lies within it', async () => {
    const { user, proxy, category } = await underBrand();
    const empty = category('Photos', 'Empty');
    await user.folder('all:marketing');
    proxy.on('metadata/getcategories', cipError());
    await expect(user.upload(empty, 'new.txt')).rejects.toThrow('does not list the categories');
    expect(proxy.count('asset/import')).toBe(0);
  });

  it('is itself neither renamed nor deleted', async () => {
    const { user, category } = await underBrand();
    await expect(user.renameFolder(category('Brand'), 'Other')).rejects.toThrow('a fixed part of the catalog');
    await expect(user.deleteFolder(category('Brand'))).rejects.toThrow('a fixed part of the catalog');
  });

  it('takes in an upload to a collection', async () => {
    const { user } = await underBrand({ sandbox: { release: '11.1' } });
    await user.upload('collection:marketing:Moodboard', 'inside.txt');
    expect(await user.found('inside')).toEqual(['inside.txt']);
  });

  it('closes the catalog where CIP does not give the categories of its records', async () => {
    const { user, proxy, id } = await underBrand();
    proxy.rule = (call) => asksFor(FIELD.categories)(call) && cipError('permission.denied');
    for (const _ of ['first click', 'later click']) {
      await expect(user.folder('all:marketing')).rejects.toThrow('which this action needs');
      await expect(user.link(id(LAKE))).rejects.toThrow('which this action needs');
    }
  });
});

describe('a restriction', () => {
  it('keeps a hidden asset out of the links of a document', async () => {
    const { user, id, catalog } = await signedIn({ marketing: { restriction: '"Record Name" !? lake' } });
    const { id: assetId } = await user.upload('all:marketing', 'flyer.indd');
    const { relations, records } = catalog();
    const before = relations.length;
    await user.call('saveAssetRelations', { query: { assetId }, body: { links: [id(LAKE), id('Letterhead.pdf')] } });
    expect(relations.slice(before).map(({ sub }) => records.get(sub).values.name)).toEqual(['Letterhead.pdf']);
  });
});

it.each([[['Brand', 'Logos']], [['Brand', 'Logos', 'Old']]])(
  'refuses %j once it has left rootCategory and the top level is opened',
  async (path) => {
    const { user, category, catalog } = await signedIn({ marketing: { rootCategory: 'Brand' } });
    const folder = category(...path);
    for (const each of ['catalog:marketing', category('Brand', 'Logos'), folder]) await user.folder(each);
    catalog().category(catalog().ensureCategory('Brand', 'Logos')).parent = catalog().ensureCategory('Photos');
    await user.folder('root');
    await expect(user.folder(folder)).rejects.toMatchObject({ status: 404 });
    await expect(user.search('logo', { parentId: folder })).rejects.toMatchObject({ status: 404 });
  },
);
