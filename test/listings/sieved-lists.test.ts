import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { asksFor, cipError, ifItHolds } from '../support/proxy.js';
import { since } from '../support/release.js';
import { names, noticesOf, signedIn, uidOf } from '../support/world.js';

const usage = { usableFrom: 'Usable From', usableUntil: 'Usable Until' };
const dayIn = (days) => {
  const date = new Date(Date.now() + days * 86_400_000);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
};
/** No query by years tells these apart. */
const [SOON, LATER, GONE] = [dayIn(10), dayIn(90), dayIn(-10)];
const [USABLE, EXPIRING] = [['multi$usage:usable'], ['multi$usage:expiring']];

/** Adds records whose names count up from the oldest. */
function addRecords(catalog, count, valuesOf, prefix = 'stock') {
  const model = [...catalog.records.values()].find(({ values }) => /\.(jpg|png)$/.test(values.name));
  const categories = [catalog.ensureCategory('Stock')];
  return Array.from({ length: count }, (_, n) => {
    const name = `${prefix}-${n}.jpg`;
    const values = { ...model.values, name, assetName: name, title: 'stock', recordCreated: 1e12 + n * 1000 };
    return catalog.addRecord({ ...model, categories, values: { ...values, ...valuesOf(n) } });
  });
}

async function withStock(count, untilOf, options) {
  const world = await signedIn({
    marketing: usage,
    prepare: ({ catalog }) => addRecords(catalog(), count, (n) => ({ usableUntil: untilOf(n) })),
    ...options,
  });
  const page = (filters, more, size) => world.user.search('stock', { parentId: 'all:marketing', filters, more, size });
  await page([]);
  world.proxy.reset();
  return { ...world, page };
}

const recordsAskedFor = ({ calls }) => calls.reduce((sum, { params }) => sum + Number(params.get('maxreturned')), 0);
const namesIn = (pages) => pages.flatMap(({ assets }) => names(assets));
const newestFirst = (count, isListed) =>
  Array.from({ length: count }, (_, n) => n)
    .filter(isListed)
    .reverse()
    .map((n) => `stock-${n}.jpg`);

describe('a sieved list', () => {
  it('takes one call for twice the page where most records pass', async () => {
    const { page, proxy } = await withStock(3000, (n) => (n % 10 ? LATER : GONE));
    const first = await page(USABLE);
    expect([first.assets.length, proxy.calls.length, recordsAskedFor(proxy)]).toEqual([50, 1, 100]);
    expect(first.totalAssetsCount).toBe(2990);
  });

  it('has an exact total up to 1,000 candidates, in three calls', async () => {
    const { page, proxy } = await withStock(1000, (n) => (n % 8 ? LATER : SOON));
    const { totalAssetsCount, assets } = await page(EXPIRING);
    expect([totalAssetsCount, assets.length, proxy.calls.length]).toEqual([125, 50, 3]);
    expect(assets.at(-1).fileSize).toBeGreaterThan(0);
  });

  it('goes on after pages that are empty, and says why they are', async () => {
    const { page, user, proxy } = await withStock(2500, (n) => (n < 3 ? SOON : LATER));
    const pages = await user.allPages((more) => page(EXPIRING, more));
    expect(pages.map(({ assets }) => assets.length)).toEqual([0, 0, 3]);
    expect(pages.map(noticesOf)).toEqual([[expect.stringContaining('Load more')], [expect.any(String)], []]);
    expect(recordsAskedFor(proxy)).toBeLessThan(3100);
  });

  it('does not examine records whose dates are years away', async () => {
    const { page } = await withStock(2500, (n) => (n < 3 ? SOON : { year: n % 2 ? 2090 : 1990 }));
    expect(await page(EXPIRING)).toMatchObject({ totalAssetsCount: 3, more: undefined });
  });

  it('stays narrow where one bad record costs the details', async () => {
    const world = await withStock(1300, (n) => (n < 100 ? LATER : { year: 1990 }));
    const { page, proxy, record } = world;
    proxy.rule = (call) => asksFor(uidOf(world, 'notes'))(call) && ifItHolds(record('stock-90.jpg').id, cipError());
    expect(await page(USABLE)).toMatchObject({ assets: { length: 50 }, totalAssetsCount: 100 });
  });

  it('is whole where CIP compares no dates', async () => {
    const { page, user } = await withStock(1200, (n) => (n % 400 ? { year: 2090 } : SOON), {
      sandbox: { contrary: true },
    });
    const pages = await user.allPages((more) => page(EXPIRING, more));
    expect(namesIn(pages)).toEqual(['stock-800.jpg', 'stock-400.jpg', 'stock-0.jpg']);
  });

  it('gives a page by its number exactly, or not at all', async () => {
    const { page } = await withStock(2500, (n) => (n % 8 ? LATER : SOON));
    expect(names((await page(EXPIRING, '2')).assets)).toEqual(newestFirst(2500, (n) => n % 8 === 0).slice(50, 100));
    await expect(page(EXPIRING, '3')).rejects.toThrow('cannot be opened by its number');
  });

  it('gives each record once while others are added and deleted', async () => {
    const { page, user, catalog, record } = await withStock(2500, (n) => (n % 100 ? LATER : SOON));
    const pages = await user.allPages(
      (more) => page(EXPIRING, more),
      ({ length }) => {
        if (length > 1) return void addRecords(catalog(), 30, () => ({ recordCreated: 2e12, usableUntil: LATER }), 'x');
        for (let n = 1500; n < 1520; n++) catalog().removeRecord(record(`stock-${n}.jpg`).id);
      },
    );
    expect(namesIn(pages)).toEqual(newestFirst(2500, (n) => n % 100 === 0));
  });

  it('lists 2,500 photos with 25 keywords each under a root category', async () => {
    const { user } = await signedIn({
      marketing: { ...usage, rootCategory: 'Stock' },
      prepare({ catalog }) {
        const keywords = Array.from({ length: 25 }, (_, n) => catalog().addCategory(2, `keyword ${n}`));
        for (const added of addRecords(catalog(), 2500, () => ({})))
          added.categories = [...added.categories, ...keywords];
      },
    });
    expect((await user.folder('all:marketing', { filters: USABLE })).assets).toHaveLength(50);
  });
});

it('keeps the order across catalogs, wherever each has examined its share', async () => {
  const { user, catalog } = await signedIn({
    catalogs: ['marketing', 'archive'].map((alias) => ({ alias, usableUntil: 'Usable Until' })),
    prepare({ catalog }) {
      catalog('archive').fields = catalog().fields;
    },
  });
  const all = [
    ...addRecords(catalog(), 2300, () => ({}), 'a'),
    ...addRecords(catalog('archive'), 1200, (n) => ({ recordCreated: 1e12 + n * 2000 + 500 }), 'b'),
  ].sort((a, b) => b.values.recordCreated - a.values.recordCreated);
  const choice = [fc.uniqueArray(fc.nat(all.length - 1), { maxLength: 40 }), fc.integer({ min: 4, max: 30 })];

  const property = fc.asyncProperty(...choice, async (expiring, size) => {
    for (const [index, { values }] of all.entries()) values.usableUntil = expiring.includes(index) ? SOON : LATER;
    const expected = expiring.sort((a, b) => a - b).map((index) => all[index].values.name);
    const page = (more) => user.search('stock', { filters: EXPIRING, size, more });
    expect(namesIn(await user.allPages(page))).toEqual(expected);
    const second = await page('2').catch(({ message }) => void expect(message).toContain('by its number'));
    if (second) expect(names(second.assets)).toEqual(expected.slice(size, 2 * size));
  });
  await fc.assert(property, { seed: 28, numRuns: 8 });
});

it('asks for fewer records at once where a reply is too large', async () => {
  const world = await signedIn({
    prepare: ({ catalog }) => addRecords(catalog(), 50, () => ({ notes: 'long '.repeat(20_000) })),
  });
  const listing = await world.user.search('stock', { parentId: 'all:marketing' });
  const withNotes = listing.assets.filter((asset) => JSON.stringify(asset).includes('long long'));
  expect([withNotes.length, noticesOf(listing)]).toEqual([50, []]);
});

since('10.0')('does so for a collection too', async () => {
  const { user, state, catalog } = await signedIn();
  const members = addRecords(catalog(), 200, () => ({ notes: 'long '.repeat(20_000) })).map(({ id }) => ({
    catalog: catalog(),
    id,
  }));
  state.storedCollections.set('long', { id: 'long', name: 'Long', type: 'private', creator: 'designer', members });
  const listing = await user.folder('collection:marketing:long');
  expect([listing.totalAssetsCount, JSON.stringify(listing.assets[0]).includes('long long')]).toEqual([200, true]);
});
