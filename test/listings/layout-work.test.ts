import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatCursor, parseCursor } from '../../src/listings/paging/cursor.js';
import { addRecords, numbered } from '../support/records.js';
import { names, signedIn } from '../support/world.js';

const shot = (width, height) => [`shot ${width}x${height}.png`, { width, height }];

describe('filters', () => {
  it('tell the orientations apart, also by one pixel', async () => {
    const world = await signedIn();
    const side = fc.integer({ min: 1, max: 20_000 });
    const sizes = fc.sample(fc.tuple(side, side), { seed: 1, numRuns: 40 }).flatMap(([a, b]) => [
      [a, b],
      [a, a],
      [a, a + 1],
    ]);
    await addRecords(world, [...sizes.map((size) => shot(...size)), 'shot.txt']);
    for (const [option, sign] of Object.entries({ portrait: -1, square: 0, landscape: 1 }))
      expect(
        await world.user.found('shot', {
          parentId: 'all:marketing',
          size: 200,
          filters: [`multi$orientation:${option}`],
        }),
      ).toEqual(
        sizes
          .filter(([a, b]) => Math.sign(a - b) === sign)
          .map((size) => shot(...size)[0])
          .sort(),
      );
  });

  it('leave the usual landscapes to Cumulus when portraits are wanted', async () => {
    const world = await signedIn();
    await addRecords(world, [shot(300, 400), ...numbered(1100, (n) => shot(400 + 4 * n, 300 + 3 * n))]);
    const listing = await world.user.search('shot', {
      parentId: 'all:marketing',
      filters: ['multi$orientation:portrait'],
    });
    expect([names(listing.assets), listing.more]).toEqual([['shot 300x400.png'], undefined]);
  });

  it('find a least size by the longer side, and what the user has added', async () => {
    const world = await signedIn();
    const { user, category, signIn } = world;
    await addRecords(world, [shot(4000, 10), shot(10, 4001), shot(3999, 3999)]);
    expect(await user.found('shot', { filters: ['pixels:4000'] })).toEqual(['shot 10x4001.png', 'shot 4000x10.png']);
    await user.upload(category('Photos'), 'mine.txt');
    await (await signIn('editor')).upload(category('Photos'), 'theirs.txt');
    expect(await user.found('', { filters: ['multi$addedBy:me'] })).toEqual(['mine.txt']);
  });

  it('offer Yes and No for a yes/no field, as an upload does', async () => {
    const { user, category, record } = await signedIn({
      marketing: { filterFields: ['Model Release'], uploadFields: ['Model Release'] },
    });
    const optionsIn = (filters) => filters.find(({ name }) => name.startsWith('Model Release')).options;
    const offered = optionsIn((await user.call('info')).createAssetOptions);
    const [yes, no] = optionsIn((await user.search('')).filters);
    expect([names(offered), yes.name, no.name]).toEqual([['Yes', 'No'], 'Yes', 'No']);
    for (const { id, name } of offered)
      await user.upload(category('Photos'), `model ${name}.txt`, name, { createAssetOptions: [id] });
    await user.upload(category('Photos'), 'model unset.txt');
    expect(['Yes', 'No'].map((name) => record(`model ${name}.txt`).values.released)).toEqual([true, false]);
    expect(await user.found('model txt', { filters: [yes.id] })).toEqual(['model Yes.txt']);
    expect(await user.found('model txt', { filters: [no.id] })).toEqual(['model No.txt', 'model unset.txt']);
  });
});

describe('details', () => {
  const rowsOf = async (marketing, values, query) => {
    const world = await signedIn({ marketing });
    await addRecords(world, [['print.png', values]]);
    const [{ values: rows }] = (await world.user.search('print.png', query)).assets;
    return rows.filter(({ name }) => /Print size|Druck|Image|Resolution/.test(name)).map(({ value }) => value);
  };
  const print = { inches: 3, inchesHigh: 2, resolution: 300 };

  it.each([
    [{}, print, {}, ['3 × 2 in (7.6 × 5.1 cm), 300 dpi']],
    [{}, print, { uiLocale: 'de' }, ['3 × 2 Zoll (7,6 × 5,1 cm), 300 dpi']],
    [{}, { width: 900, height: 600, resolution: 300 }, {}, ['3 × 2 in (7.6 × 5.1 cm), 300 dpi']],
    [{}, { width: 900, height: 600 }, {}, []],
    [{ details: ['Image Height', 'Horizontal Resolution'] }, print, {}, ['2 in (5.1 cm)', '300 dpi']],
  ])('show the print size with its units: %#', async (marketing, values, query, expected) => {
    expect(await rowsOf(marketing, values, query)).toEqual(expected);
  });

  it('take each caption from the field that the admin names, and from no other', async () => {
    const captionFields = { credit: 'Author', caption: 'Notes', city: 'Town', countryName: 'Countries' };
    const world = await signedIn({ marketing: { captionFields, details: [] } });
    await addRecords(world, [
      [
        'print.png',
        { author: 'A', credit: 'B', notes: 'C', caption: 'D', city: 'E', headline: 'F', countries: ['Chad', 'Peru'] },
      ],
    ]);
    const [{ iptc, caption }] = (await world.user.search('print.png')).assets;
    expect([iptc, caption]).toEqual([{ credit: 'A', caption: 'C', headline: 'F', countryName: 'Chad, Peru' }, 'C']);
  });
});

it('keeps the cursor of 50 catalogs with long names within 4,000 characters', () => {
  const keys = fc.sample(fc.string({ minLength: 200, maxLength: 255, unit: 'grapheme' }), { seed: 1, numRuns: 50 });
  const positions = keys.map((key, n) => ({
    alias: `catalog-${n}`,
    sorting: 'both',
    offset: n * 7,
    total: n * 997,
    anchor: { key, id: n * 131, shown: false },
  }));
  const text = formatCursor({ listing: 'x', positions, total: 1, notices: [] });
  expect(text.length).toBeLessThanOrEqual(4000);
  const anchors = parseCursor(text, 'x').positions.map(({ anchor }) => anchor);
  expect(anchors.map(({ id, key, isClipped }, n) => [id, isClipped && keys[n].startsWith(key)])).toEqual(
    numbered(50, (n) => [n * 131, true]),
  );
});

it('goes on from a name of which the cursor has only the start', async () => {
  const world = await signedIn();
  const name = (n) => `long ${String(n).repeat(4)} ${fc.sample(fc.uuid(), { seed: n, numRuns: 200 }).join('')}`;
  await addRecords(
    world,
    numbered(4, (n) => [`${n}.png`, { name: name(n) }]),
  );
  const read = (more) =>
    world.user.search('long', { parentId: 'all:marketing', size: 1, filters: ['sort:name'], more });
  const deleteSecond = (pages) => pages.length === 1 && world.catalog().removeRecord(world.record(name(1)).id);
  const pages = await world.user.allPages(read, deleteSecond);
  expect(pages.map(({ assets }) => assets[0].name.slice(0, 9))).toEqual(['long 0000', 'long 2222', 'long 3333']);
  expect(pages[0].more.length).toBeLessThanOrEqual(4000);
});
