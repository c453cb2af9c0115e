import { expect, it } from 'vitest';
import { CacheStore, defineCache } from '../../src/runtime/caches.js';
import { names, signedIn } from '../support/world.js';

it.each(['$Categories', '$Categories:Brand'])(
  'under the root category %s, no click reads the whole tree',
  async (rootCategory) => {
    const { user, proxy, id, category, replica } = await signedIn({ marketing: { rootCategory } });
    expect(await user.found('logo-green')).toEqual(['logo-green.png']);
    await user.lock(id('logo-green.png'));
    await user.on(replica()).folder(category('Brand', 'Logos'));
    const created = await user.createFolder(category('Brand', 'Logos'), 'New');
    await user.upload(created.id, 'a.txt');
    await user.renameFolder(created.id, 'Newer');
    expect(names((await user.folder(created.id)).assets)).toEqual(['a.txt']);
    expect(proxy.calls.map(({ params }) => params.get('levels'))).not.toContain('all');
  },
);

it('a category with the same path as the root category is outside it', async () => {
  const { user, catalog, record, id } = await signedIn({ marketing: { rootCategory: 'Campaigns:Winter' } });
  const twin = catalog()
    .children(catalog().ensureCategory('Campaigns'))
    .findLast(({ name }) => name === 'Winter');
  const below = catalog().addCategory(twin.id, 'Below');
  record('Mountain lake.jpg').categories = [below];
  await expect(user.folder(`category:marketing:${below}`)).rejects.toMatchObject({ status: 404 });
  await expect(user.link(id('Mountain lake.jpg'))).rejects.toMatchObject({ status: 404 });
});

it('a write notices that a category has been moved out of the root category', async () => {
  const { user, catalog, category } = await signedIn({ marketing: { rootCategory: 'Brand' } });
  const logos = category('Brand', 'Logos');
  await user.folder('catalog:marketing');
  catalog().category(catalog().ensureCategory('Brand', 'Logos')).parent = 1;
  await expect(user.upload(logos, 'a.txt')).rejects.toMatchObject({ status: 404 });
});

it('a filter offers a bounded number of options, always with the chosen ones', async () => {
  const prepare = ({ catalog, record }) => {
    const choices = Array.from({ length: 5000 }, (_, n) => ({ en: `v${n}`, de: `w${n}` }));
    catalog().fields = catalog().fields.map((field) => (field.key === 'channels' ? { ...field, choices } : field));
    record('Letterhead.pdf').values.channels = [4999];
  };
  const { user } = await signedIn({ prepare, marketing: { filterFields: ['Channels'] } });
  const { assets, filters } = await user.folder('all:marketing', {
    filters: ['multi$field-Channels:v4999'],
    dataLocale: 'de',
  });
  const { options } = filters.find(({ id }) => id === 'field-Channels');
  expect([names(assets), options.length, ...options.slice(-2)]).toMatchObject([
    ['Letterhead.pdf'],
    202,
    { name: 'w4999', isActive: true },
    { name: expect.stringContaining('ersten 200') },
  ]);
});

it('all caches share one limit in bytes, and are forgotten by their lifetime', () => {
  const owner = { caches: new CacheStore(10_000), signIn: { id: 'a' }, settings: {} };
  const [short, long] = [defineCache({ until: 'refresh' }), defineCache({ until: 'idle' })];
  const keys = ['1', '2', '3', '4'];
  for (const key of keys) (key < '4' ? short : long).set(owner, key, 'x'.repeat(1400));
  const held = () => keys.filter((key) => short.peek(owner, key) ?? long.peek(owner, key));
  expect(held()).toEqual(['2', '3', '4']);
  owner.caches.forget(owner.signIn, 'refresh');
  expect([held(), long.peek({ ...owner, signIn: { id: 'b' } }, '4')]).toEqual([['4'], undefined]);
});
