import { describe, expect, it } from 'vitest';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { cipError, htmlPage, json } from '../support/proxy.js';
import { addRecords, numbered } from '../support/records.js';
import { names, noticesOf, signedIn } from '../support/world.js';

const front = (n) => `KD-${n}_front.png`;
const [JUG, MUG, LAMP] = [4410, 4411, 4412].map(front);
const FILES = [
  ...numbered(10, (n) => front(4410 + n)),
  ...['TRV 5101.png', 'TRV 5102.png', 'ZZ-10041_a.png', 'ZZ-2008_a.png', 'ZZ-00077_a.png', 'proof_6601.tif'],
  ...['Küche.png', 'weiß.png', 'Bœuf.png', 'Lamp – brass.png', 'Müller_Köln_2024.jpg', 'Plan 2023.png', 'Plan Q3.png'],
];

async function withFiles(records = FILES, options = {}) {
  const world = await signedIn({ catalogs: [{ alias: 'marketing' }], ...options });
  await addRecords(world, records);
  await world.user.search('logo');
  const search = async (text, query) => {
    const listing = await world.user.search(text, query);
    return { found: names(listing.assets), folders: names(listing.folders), said: noticesOf(listing).join(' ') };
  };
  return { ...world, search };
}

const conditionsSent = ({ calls }) =>
  calls.flatMap(({ params }) => params.get('querystring')?.split(/ (?:&&|\|\|) /) ?? []).length;

it('says what it took a text for, with line breaks and without', async () => {
  const { search } = await withFiles();
  const cases = [
    ['KD-4410\t2\nKD-4411\t1\nKD-4412\t4', [JUG, MUG, LAMP], /Passed over: "2", "1" and "4"/],
    ['KD-4410;Steel jug;19,90\nKD-4411;Clay mug;7,50', [JUG, MUG], /Passed over: "Steel jug"/],
    ['KD-4410, KD-4411 and KD-4412', [JUG, MUG, LAMP], /^This was read as a list of 3 entries.$/],
    ['- KD-4410 (front)\n- KD-4411: side', [JUG, MUG], /Passed over: "front" and "side"/],
    ['TRV 5101, TRV 5102', ['TRV 5101.png', 'TRV 5102.png'], /list of 2/],
    ['4,09999E+12\n4,09998E+12', [], /spreadsheet/],
    ['ZZ-1004\nZZ-2008', ['ZZ-2008_a.png'], /Nothing was found for 1 of the entries: "ZZ-1004"/],
    ['ZZ-1004*\nZZ-077', ['ZZ-10041_a.png', 'ZZ-00077_a.png'], /similar assets were found for "ZZ-077"/],
    ['KD–4410\nKD–4411', [JUG, MUG], /similar/],
    ['KD-4417\nKD-4411\nKD-4419', [4417, 4411, 4419].map(front), /^$|list of 3/],
    ['"D:\\Jobs\\Links\\KD-4410_front.png"', [JUG], /"KD-4410_front.png"/],
    ['/Volumes/Jobs/KD-4411_front.png\nD:\\Links\\KD-4410_front.png', [MUG, JUG], /^$|list of 2/],
    ['proof_6601.jpg', ['proof_6601.tif'], /similar/],
    ['kuche', ['Küche.png'], /similar/],
    ['Kueche', ['Küche.png'], /similar/],
    ['weiss', ['weiß.png'], /similar/],
    ['boeuf', ['Bœuf.png'], /similar/],
    ['Lamp - brass.png', ['Lamp – brass.png'], /similar/],
    ['2023 Q3', ['Plan 2023.png', 'Plan Q3.png'], /read as a list/],
    ['logo NOT (green OR primary)', [], /NOT/],
    ['lake OR NOT logo', [], /NOT/],
    ['lo\u00adgo -「green」', ['logo-primary.png', 'logo-primary.svg'], /^$/],
    ['Küche', ['Küche.png'], /^$/],
  ];
  for (const [lines, found, said] of cases)
    for (const text of new Set([lines, lines.replace(/\s+/g, ' ')]))
      expect(await search(text), text).toEqual({ found, folders: [], said: expect.stringMatching(said) });
});

it('takes the same entries from a row, whatever else it holds', async () => {
  const more = ['58210.png', '58227.png', '58261.png', 'ABC 5101.png', '7788 AB.png', '7788 CD.png', 'banner_1500.png'];
  const { search } = await withFiles([...FILES, ...more, 'IMG_1.jpg', 'Smith, John.jpg', 'John.jpg']);
  const [trv, digits] = [['TRV 5101.png', 'TRV 5102.png'], more.slice(0, 3)];
  for (const [text, found] of [
    ['KD-4410,2\nKD-4411,12', [JUG, MUG]],
    ['58210,2,10.50 58227,1,8.90 58261,3,7.00', digits],
    ['KD-4410 58210 IMG_1.jpg', [JUG, '58210.png', 'IMG_1.jpg']],
    ['KD-4410 58210 KD-4411 58227', [JUG, '58210.png', MUG, '58227.png']],
    ['Order 77120\nTRV 5101\nTRV 5102\nTotal 1500', trv],
    ['TRV 5101 1500 TRV 5102 1500', trv],
    ['trv 5101\ntrv 5102', trv],
    ['TRV 5101\nKD-4410', [trv[0], JUG]],
    ['7788 AB\n7789 AB', ['7788 AB.png']],
    ['58210\n58227\nalso 58261', digits],
    ['58210\t250\n58227\t2500\n58261\t1500', digits],
    ['KD-4410;Steel jug;19,90', [JUG]],
    ['Smith, John.jpg\nIMG_1.jpg', ['Smith, John.jpg', 'IMG_1.jpg']],
    ['KD-4410\nKD-4411\nNOT KD-4412', [JUG, MUG]],
  ])
    expect.soft((await search(text)).found, text).toEqual(found);
  expect((await search('Uncle John.jpg\nIMG_1.jpg')).said).toMatch(/similar assets were found for "Uncle John.jpg"/);
});

it('leaves out a catalog that fails when the page is read', async () => {
  const world = await withFiles([JUG], { catalogs: [{ alias: 'marketing' }, { alias: 'archive' }] });
  const other = [...world.catalog('archive').records.values()][0].values.name;
  let searches = 0;
  world.proxy.rule = ({ path }) => path[0] === 'archive' && searches++ > 0 && htmlPage(503);
  expect(await world.search(`${JUG}\n${other}`)).toMatchObject({
    found: expect.arrayContaining([JUG]),
    said: expect.stringContaining('"archive" is left out'),
  });
});

it('looks for a file name in the other fields only where no asset has that name', async () => {
  const { search } = await withFiles([JUG, ['Sheet.pdf', { notes: `Uses ${JUG} and lost.png` }]]);
  expect(await search(JUG)).toMatchObject({ found: [JUG], said: '' });
  expect(await search('lost.png')).toMatchObject({ found: ['Sheet.pdf'], said: expect.stringContaining('similar') });
  expect((await search(`lost.png\n${JUG}`)).found).toEqual(['Sheet.pdf', JUG]);
});

it('does not let a price list hide the pictures of its numbers', async () => {
  const { search } = await withFiles([JUG, MUG, ['Prices.pdf', { documentText: 'KD-4410 KD-4411' }]]);
  expect((await search('KD-4410 KD-4411')).found).toEqual([JUG, MUG]);
  expect((await search('KD-4410')).found).toEqual(['Prices.pdf', JUG]);
});

it('puts the asset of a number first', async () => {
  const { search } = await withFiles(['3050.png', ...numbered(55, (n) => `3050${n}.png`)]);
  expect((await search('3050')).found[0]).toBe('3050.png');
});

it('narrows the related assets by words', async () => {
  const { search, id, record, catalog } = await withFiles([JUG, 'KD-4410_side.png', 'Set.png', 'Other front.png']);
  const [{ type }] = catalog().relations;
  for (const name of [JUG, 'KD-4410_side.png'])
    catalog().relations.push({ type, master: record('Set.png').id, sub: record(name).id });
  const related = id('Set.png').replace('asset', 'related');
  expect((await search(related)).found).toHaveLength(2);
  expect((await search(`${related} front`)).found).toEqual([JUG]);
});

it('takes one round trip for what it finds as typed, and at most four for anything else', async () => {
  const { search } = await withFiles();
  const roundTripsOf = async (text, query) => (await countRoundTrips(() => search(text, query))).roundTrips;
  for (const text of ['KD-4410', JUG, 'Müller_Köln_2024.jpg', 'plan 2023'])
    expect(await roundTripsOf(text), text).toBe(1);
  for (const text of ['kuche', 'nowhere', 'proof_6601.jpg', 'KD-4410 KD–4411 KD-9999', 'KD-4410\nKD-9999'])
    for (const filters of [[], ['multi$type:png']])
      expect(await roundTripsOf(text, { filters }), text).toBeLessThanOrEqual(4);
});

it('sends at most 40 conditions for a name that exists, and 200 more for one that does not', async () => {
  const existing = ['Müller_Köln_2024.jpg', "L'été à l'hôtel_1.png", 'a_b_c_d_e_f.png', 'Oak chair with arms 2.png'];
  const { search, proxy } = await withFiles(existing);
  for (const name of existing) {
    proxy.reset();
    expect((await search(name)).found).toEqual([name]);
    expect(conditionsSent(proxy), name).toBeLessThanOrEqual(40);
    proxy.reset();
    await search(`Große_Öfen_${name.replaceAll(' ', '_')}`);
    // The first two calls are for the name as it was typed.
    expect(conditionsSent({ calls: proxy.calls.slice(2) }), name).toBeLessThanOrEqual(200);
  }
});

describe('the step', () => {
  it('is the same with every filter', async () => {
    const { search } = await withFiles(['cafe.png', ['café.png', { rating: 5 }]]);
    expect(await search('cafe.png', { filters: ['multi$rating:5'] })).toEqual({ found: [], folders: [], said: '' });
  });

  it('is the same on every page, although an asset is added that has the text as typed', async () => {
    const files = numbered(5, (n) => `Küche ${n}.png`);
    const world = await withFiles(files);
    const read = (more) => world.user.search('kuche', { more, size: 2, filters: ['sort:name'] });
    const pages = await world.user.allPages(read, ({ length }) => length === 1 && addRecords(world, ['A kuche.png']));
    expect(pages.flatMap(({ assets }) => names(assets))).toEqual(files);
    expect(new Set(pages.map((page) => noticesOf(page).join())).size).toBe(1);
  });
});

it('gives each hit of a list once, however CIP sorts and although one is added', async () => {
  const articles = numbered(100, (n) => `${n % 2 ? 'ab' : 'CD'}-${1000 + n}`);
  const files = articles.flatMap((article) => numbered(10, (n) => `${article}_${n}.png`));
  const world = await withFiles(files);
  world.proxy.rule = ({ params }) =>
    params.has('sortby') &&
    (async (forward) => {
      const reply = JSON.parse((await forward()).body);
      return json({ ...reply, items: reply.items.reverse() })();
    });
  for (const filters of [[], ['sort:name']]) {
    const read = (more) => world.user.search(articles.join('\n'), { more, size: 200, filters });
    const add = ({ length }) => length === 3 && addRecords(world, [`ab-1001_new${filters.length}.png`]);
    const found = (await world.user.allPages(read, add)).flatMap(({ assets }) => names(assets));
    const old = found.filter((name) => !name.includes('new'));
    expect(filters.length > 0 ? old.sort() : old).toEqual(filters.length > 0 ? files.toSorted() : files);
  }
});

describe('folders', () => {
  const PATHS = ['Furniture/Chairs/Bergen', 'Furniture/Tables/Bergen', 'Travel/Bergen/Chairs'];
  const prepare = ({ catalog }) => {
    for (const path of [...PATHS, ...numbered(25, (n) => `Zöo/Pen ${n}`)]) catalog().ensureCategory(...path.split('/'));
  };

  it('are shown where their path has all the words, and no asset has', async () => {
    const { search, category } = await withFiles([], { prepare });
    expect(await search('Chairs Bergen')).toEqual({
      found: [],
      folders: ['Bergen', 'Chairs'],
      said: expect.stringContaining('folders'),
    });
    expect((await search('Chairs Bergen', { parentId: category('Travel') })).folders).toEqual(['Chairs']);
    expect((await search('zoo pen')).folders).toHaveLength(20);
    expect((await search('Photos')).folders).toEqual([]);
  });

  it('stay within the root category', async () => {
    const { search } = await withFiles([], { prepare, catalogs: [{ alias: 'marketing', rootCategory: 'Furniture' }] });
    expect((await search('Chairs Bergen')).folders).toEqual(['Bergen']);
  });

  it('are done without where CIP does not give the tree', async () => {
    const { search, proxy } = await withFiles(['Küche.png'], { prepare });
    proxy.on('metadata/getcategories', cipError(undefined));
    expect(await search('kuche')).toMatchObject({ found: ['Küche.png'], folders: [] });
  });
});
