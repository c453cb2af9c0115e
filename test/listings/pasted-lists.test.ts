import { describe, expect, it } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { cipError, htmlPage, json } from '../support/proxy.js';
import { addRecords, numbered } from '../support/records.js';
import { since } from '../support/release.js';
import { names, noticesOf, signedIn } from '../support/world.js';

/** Only `marketing` is asked, because `archive` has no ratings and would get a notice. */
const RATED = ['multi$rating:5', 'multi$catalog:marketing'];
const FILES = ['QX-7100_front.png', 'QX-7101_front.png', 'QX-7102_front.png'];
const missing = (...entries) => [`Nothing was found for ${entries.length} of the entries: "${entries.join('", "')}".`];

/** What the text was taken for is the subject of test/search. */
const warningsOf = (listing) => noticesOf(listing).filter((notice) => !notice.startsWith('This was read as'));

async function withArticles(options, records = FILES) {
  const world = await signedIn(options);
  await addRecords(world, records);
  const list = async (text, query) => {
    const listing = await world.user.search(text, query);
    return [names(listing.assets).sort(), warningsOf(listing)];
  };
  return { ...world, list };
}

it('finds every entry, however they are parted, and names those without an asset', async () => {
  const { list } = await withArticles();
  for (const between of ['\n', '\r\n', '\t', ' ', ', ', ';', ',\n', ' \n\n']) {
    expect(await list(['QX-7100', 'qx-7101', 'QX-7102', 'QX-7100'].join(between))).toEqual([FILES, []]);
    expect(await list(['QX-7100', 'QX-9998', 'QX-7101', 'QX-9999', ''].join(between))).toEqual([
      FILES.slice(0, 2),
      missing('QX-9998', 'QX-9999'),
    ]);
  }
});

it('takes neither one cell, nor a query, nor plain words, nor text that finds something for a list', async () => {
  const { list } = await withArticles({}, [...FILES, 'QX-7100 and QX-7101.png']);
  expect(await list('QX-7102 front\r\n')).toEqual([[FILES[2]], []]);
  expect(await list('query: "Record Name" ? 7102\n&& Status == approved')).toEqual([[FILES[2]], []]);
  expect(await list('QX-7102 *.jpg')).toEqual([[], []]);
  expect(await list('"QX-7102 QX-7101"')).toEqual([[], []]);
  for (const text of ['7,10', '1. 5. 2024', 'QX-7102 –7102']) expect(await list(text), text).toEqual([[], []]);
  expect(await list('QX-7102 lake')).toEqual([[], []]);
  expect(await list('QX-7102 -QX-7102')).toEqual([[], []]);
  expect(await list('QX-7100 QX-7101')).toEqual([['QX-7100 and QX-7101.png'], []]);
  expect(await list('QX-7100 QX-7101', { filters: RATED })).toEqual([[], []]);
});

it("looks in names and the admin's fields, and takes only a whole asset id for an id", async () => {
  const records = [['Chair.png', { notes: 'Article 4711', caption: '4712' }]];
  const { list, id, record } = await withArticles({ marketing: { searchFields: ['Notes'], details: [] } }, records);
  const number = String(record('Chair.png').id);
  expect(await list(`4711\n4712\n${id('Mountain lake.jpg')}\nasset:marketing:9999`)).toEqual([
    ['Chair.png', 'Mountain lake.jpg'],
    missing('4712', 'asset:marketing:9999'),
  ]);
  expect((await list(`${number}\nnothing`))[0]).not.toContain('Chair.png');
});

it('passes over what mail and spreadsheets put around the entries', async () => {
  const { list } = await withArticles();
  for (const text of [
    'QX-7100,\nQX-7101.',
    '(QX-7100)\n[QX-7101]',
    'QX-7100, QX-7101,\nQX-7100',
    '- QX-7100\n• QX-7101',
    '1.\tQX-7100\n-\tQX-7101',
    '1. QX-7100 2. QX-7101',
    '• QX-7100 • QX-7101',
    '"QX-7100\nQX-7101"',
    '"QX-7100", "QX-7101"',
    '1\tQX-7100\n2\tQX-7101',
    '1 QX-7100 2 QX-7101',
    '1\nQX-7100\n2\nQX-7101',
    '\t1\tQX-7100\n\t2\tQX-7101',
    '•\tQX-7100\no\tQX-7101',
    '05\tQX-7100\n06\t\n08\tQX-7101',
    '1.\tQX-7100\n2.\t\n3.\tQX-7101',
    '\ufeff1. QX-7100\v2. QX-7101',
    '> 1. QX-7100\n> 2. QX-7101',
    '11.\tQX-7100\n12.\tQX-7101',
    'o\tQX-7100\na)\tQX-7101',
    '(1) QX-7100\nb. QX-7101',
    '\uf0b7 QX-7100\n●QX-7101',
    '-QX-7100\n> QX-7101',
    '« QX-7100 »\n»QX-7101«',
    '« QX-7100 », « QX-7101 »',
    "'QX-7100'\n‘QX-7101’",

    'QX-7100,QX-7101,\nQX-7100',
    'QX-7100 QX-7101\nQX-7100',
    '7100.\n7101.',
    'QX\u20117100\n\u202aQX-7101\u202c',
  ])
    expect(await list(text), text).toEqual([FILES.slice(0, 2), []]);
});

it('takes short numbers for entries, unless they number the rows', async () => {
  const { list } = await withArticles({}, ['A-471.png', 'A-472.png']);
  for (const text of ['471.\n472.', '471. 472.', '471\t472', '471\t\n472\t', '1 471 2 472', '471,472\n471'])
    expect(await list(text)).toEqual([['A-471.png', 'A-472.png'], []]);
});

it('drops no short article number in silence', async () => {
  const { list, user } = await withArticles();
  expect((await list('85\tHammock\n86\tAnvil'))[1]).toEqual(missing('85', '86'));
  expect(noticesOf(await user.search('QX-7100, QX-7101, 85.'))).toEqual([expect.stringContaining('Passed over: "85"')]);
});

it('keeps an entry whole that has a space in it, and parts others at each comma', async () => {
  const { list } = await withArticles({}, ['IMG_4711.jpg', '10 200 300.png', '12-345.png', '12-346.png']);
  expect(await list('IMG_4711 2.jpg\n10 200 300\n10 200 999')).toEqual([
    ['10 200 300.png'],
    missing('IMG_4711 2.jpg', '10 200 999'),
  ]);
  expect(await list('12-345,12-346,12-347')).toEqual([['12-345.png', '12-346.png'], missing('12-347')]);
});

it('compares whole values in a field of numbers, and in one without Contain Search', async () => {
  const prepare = ({ catalog }) => {
    catalog().fields = catalog().fields.map((field) => (field.key === 'notes' ? { ...field, contains: false } : field));
  };
  const marketing = { searchFields: ['Horizontal Pixels', 'Notes'] };
  const { list } = await withArticles({ marketing, prepare }, [
    ['A.png', { width: 4711 }],
    ['B.png', { notes: 'A100(B)' }],
  ]);
  expect(await list('4711\n471\nA100(B)\nA10')).toEqual([['A.png', 'B.png'], missing('471', 'A10')]);
  expect(await list('A100(B)')).toEqual([['B.png'], []]);
});

it('finds names as a listing shows them', async () => {
  const { list } = await withArticles({}, [
    ['hero.png', { name: 'Winter hero' }],
    ['a.png', { name: 'Q3: plan.png' }],
    'Cafe\u0301 1.png',
    'con.png',
    ['Scan', { format: 'TIFF' }],
  ]);
  expect(await list('_con.png\nScan.tif')).toEqual([
    ['Scan.tif', '_con.png'],
    [expect.stringMatching(/^Only similar/)],
  ]);
  expect(await list('"Winter hero.png" "Mountain lake.jpg"')).toEqual([['Mountain lake.jpg', 'Winter hero.png'], []]);
  expect(await list('Winter hero.png\nQ3_ plan.png\nCafé 1.png\nno_such.png')).toEqual([
    ['Cafe\u0301 1.png', 'Q3_ plan.png', 'Winter hero.png'],
    [expect.stringMatching(/^Only similar .*"Q3_ plan.png"/), ...missing('no_such.png')],
  ]);
});

it('keeps to the restriction and the folder, and names the same entries under a filter', async () => {
  const records = [[FILES[0], { rating: 5 }], FILES[1], [FILES[2], { status: 2 }]];
  const { list, category } = await withArticles({ marketing: { restriction: 'Status == approved' } }, records);
  for (const text of ['QX-7100\nQX-7101\nQX-7102', 'QX-7100 QX-7101 QX-7102'])
    expect(await list(text, { filters: RATED })).toEqual([[FILES[0]], missing('QX-7102')]);
  expect(await list('QX-7100\nMountain lake.jpg', { parentId: category('Photos') })).toEqual([
    ['Mountain lake.jpg'],
    missing('QX-7100'),
  ]);
});

since('10.0')('counts the options of a filter set', async () => {
  const { user } = await withArticles({ marketing: { filterSet: 'designers' } });
  const { filters } = await user.search('QX-7100\nQX-7101', { parentId: 'all:marketing' });
  expect(filters.find(({ id }) => id === 'status').options).toMatchObject([{ name: 'approved', count: 2 }]);
});

it('calls no entry missing where CIP does not search in one of the fields', async () => {
  const { list, proxy } = await withArticles({ marketing: { searchFields: ['Notes'] } }, [
    ...FILES,
    ['A.png', { notes: '4711' }],
  ]);
  proxy.rule = ({ params }) => params.get('querystring')?.includes(FIELD.notes) && cipError(undefined);
  expect(await list('4711\nQX-7100')).toEqual([
    [FILES[0]],
    [expect.stringMatching(/^It is not known .*"4711"/), expect.stringContaining('cannot run the whole search')],
  ]);
});

it.each(['is open', 'is not open yet'])(
  'calls no entry missing while a catalog that %s does not answer',
  async (state) => {
    const { list, proxy } = await withArticles();
    if (state === 'is open') await list('logo');
    proxy.rule = ({ path }) => path[0] === 'archive' && htmlPage(502);
    const [found, notices] = await list('QX-7100\nlogo-1998');
    expect(found).toEqual([FILES[0]]);
    expect(notices).toEqual([
      expect.stringMatching(/^It is not known .*"logo-1998"/),
      expect.stringContaining('"Archive" is left out'),
    ]);
  },
);

describe('a long search', () => {
  const article = (n) => `ART-${1000 + n}`;
  const views = (count) => numbered(count, article).flatMap((name) => [`${name}_a.png`, `${name}_b.png`]);
  const longest = ({ calls }) => Math.max(...calls.map(({ params }) => params.get('querystring')?.length ?? 0));

  it.each(['\n', ' '])('is sent in pieces, and paged in order, with %j between its entries', async (between) => {
    const { user, proxy } = await withArticles({}, views(498));
    const text = numbered(500, article).join(between);
    const read = (more) => user.search(text, { more, size: 200, filters: ['sort:name'] });
    const pages = await user.allPages(read);
    expect(pages.flatMap(({ assets }) => names(assets))).toEqual(views(498));
    for (const page of pages)
      expect([page.totalAssetsCount, warningsOf(page)]).toEqual([996, missing('ART-1498', 'ART-1499')]);
    expect(longest(proxy)).toBeLessThan(16_100);
    expect(names((await user.search(text, { page: 3, size: 5, filters: ['sort:name'] })).assets)).toEqual(
      views(8).slice(10, 15),
    );
  });

  it('takes three round trips for 100 entries, of which ten are widened', async () => {
    const { user } = await withArticles({}, views(90));
    await user.search('logo');
    const search = () =>
      user.search(numbered(100, (n) => `${article(n)}_a.png`).join(' '), { parentId: 'all:marketing' });
    expect((await countRoundTrips(search)).roundTrips).toBe(3);
  });

  it('is sent in pieces where it is no list, too', async () => {
    const notes = numbered(60, (n) => `word${n}x`).join(' ');
    const { list, proxy } = await withArticles({}, [...views(3), ['Wordy.png', { notes: `all ${notes}` }]]);
    expect(await list(numbered(70, (n) => article(n + 2)).join(' OR '))).toEqual([views(3).slice(4), []]);
    expect(await list(`all ${notes}`)).toEqual([['Wordy.png'], []]);
    expect(await list(`all ${notes} other`)).toEqual([[], []]);
    expect(longest(proxy)).toBeLessThan(16_100);
  });

  it("finds the other entries beside one that runs into CIP's result cap", async () => {
    const { list } = await withArticles({ sandbox: { resultCap: 30 } }, [FILES[0], ...views(20)]);
    const [found, notices] = await list('ART-*\nQX-7100\nQX-9999', {
      parentId: 'all:marketing',
      filters: ['sort:oldest'],
    });
    expect(found).toContain(FILES[0]);
    expect(notices).toEqual(expect.arrayContaining([...missing('QX-9999'), expect.stringContaining('Narrow it')]));
  });

  it('calls no entry missing where the result cap cuts the count too', async () => {
    const { list, proxy } = await withArticles({ sandbox: { resultCap: 30 }, resultCap: 30 }, views(20));
    proxy.on('metadata/search', async (forward) => {
      const reply = JSON.parse((await forward()).body);
      return json({ ...reply, totalcount: Math.min(30, reply.totalcount) })();
    });
    const [found, notices] = await list(numbered(20, article).join('\n'));
    expect([found, notices.filter((notice) => notice.includes('ART'))]).toEqual([views(20), []]);
  });

  it('can be filtered, and can leave words out, beyond the result cap', async () => {
    const { list } = await withArticles({ sandbox: { resultCap: 30 } }, [
      ['ART-Oldest.png', { rating: 5 }],
      ...views(20),
    ]);
    expect((await list('ART-*\nQX-9999', { filters: ['multi$rating:5'] }))[0]).toEqual(['ART-Oldest.png']);
    const few = numbered(60, (n) => `${article(n)}_a`).filter((_, n) => n === 0 || n > 19);
    expect(await list(`png ${few.join(' OR ')}`)).toEqual([['ART-1000_a.png'], []]);
    expect(await list(`ART-Oldest ${numbered(18, (n) => `-w${n}`).join(' ')}`)).toEqual([['ART-Oldest.png'], []]);
  });

  it.each([250, 251])('pages on while %i pairs of records become more or fewer', async (count) => {
    const world = await withArticles({}, views(count));
    const change = () =>
      count === 250
        ? addRecords(world, ['ART-0.png'])
        : views(1).map((name) => world.catalog().removeRecord(world.record(name).id));
    const read = (more) => world.user.search('ART-*\nQX-9999', { more, size: 200, filters: ['sort:name'] });
    const pages = await world.user.allPages(read, ({ length }) => length === 1 && change());
    expect(pages.flatMap(({ assets }) => names(assets))).toEqual(views(count));
  });

  it.each([
    [numbered(501, article).join('\n'), '500 entries'],
    [numbered(501, article).join(' '), '500 entries'],
    [numbered(100, (n) => article(n).repeat(10)).join('\n'), '8000 characters'],
    [`a\n${'b'.repeat(1001)}`, 'entry of the list is too long: the limit is 1000'],
    ['word '.repeat(201), 'search is too long: the limit is 1000'],
  ])('is refused past its limit, without a call: %#', async (text, message) => {
    const { user, proxy } = await signedIn();
    proxy.reset();
    await expect(user.search(text)).rejects.toThrow(message);
    expect(proxy.calls).toEqual([]);
  });
});
