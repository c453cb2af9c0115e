import { expect, it } from 'vitest';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { cipError } from '../support/proxy.js';
import { addRecords, numbered } from '../support/records.js';
import { names, signedIn } from '../support/world.js';

it('puts the file of exactly that name first, once, in one round trip', async () => {
  const world = await signedIn();
  const { user, proxy } = world;
  await addRecords(world, [
    'seal.png',
    ['seal.jpg', { name: 'seal', notes: 'from seal.png' }],
    ...numbered(54, (n) => `partner${n}-seal.png`),
  ]);
  await addRecords(world, [['seal.png', { name: 'Seal' }]], 'archive');
  const parentId = 'all:marketing';
  for (const [text, size] of [
    ['seal.png', 50],
    ['"SEAL.png"', 1],
    ['seal.png,', 20],
  ]) {
    const pages = await user.allPages((more) => user.search(text, { more, size, parentId }));
    const found = pages.flatMap(({ assets }) => names(assets));
    expect([found[0], found.length, new Set(found).size, pages[0].totalAssetsCount]).toEqual(['seal.png', 55, 55, 55]);
  }
  expect(names((await user.search('seal.png')).assets)[0]).toBe('Seal.png');
  expect(names((await user.search('seal.png', { parentId, page: 2, size: 2 })).assets)).toEqual([
    'partner52-seal.png',
    'partner51-seal.png',
  ]);
  expect((await countRoundTrips(() => user.search('seal.png', { parentId }))).roundTrips).toBe(1);

  proxy.rule = ({ params }) => params.get('querystring')?.includes(' != ') && cipError(undefined);
  expect((await user.search('seal.png', { parentId })).totalAssetsCount).toBe(55);
});

it('passes over punctuation, and takes names and ids as parts of a search', async () => {
  const world = await signedIn();
  await addRecords(world, [
    [
      'Pier.png',
      {
        keywords: 'jetty\nafterglow',
        author: 'Quillon',
        credit: 'Zeta Images',
        headline: 'Tidal',
        city: 'Oban',
        copyright: 'Nordlys',
      },
    ],
    ['Comma.png', { caption: 'mooring, evening' }],
    ['Plain.png', { caption: 'mooring evening' }],
    ['IMG_1.png', { name: 'Winter hero' }],
  ]);
  const [pier, comma] = ['Pier.png', 'Comma.png'].map((name) => world.record(name).id);
  const cases = [
    ...[
      'jetty, afterglow',
      'jetty;afterglow',
      '(jetty) [afterglow].',
      'jetty , afterglow',
      '"jetty", "afterglow".',
      'jetty ET afterglow',
    ].map((text) => [text, ['Pier.png']]),
    ...['quillon', 'zeta', 'tidal', 'oban', 'nordlys'].map((text) => [text, ['Pier.png']]),
    ['mooring, evening', ['Comma.png', 'Plain.png']],
    ['"mooring, evening"', ['Comma.png']],
    ['mooring SAUF comma.', ['Plain.png']],
    ['(mooring, -comma)', ['Plain.png']],
    ['"Winter hero.png"', ['Winter hero.png']],
    ['"Winter hero.png" OU jetty', ['Pier.png', 'Winter hero.png']],
    ['Winter hero.png OR jetty', ['Pier.png', 'Winter hero.png']],
    [`Winter hero.png OR asset:marketing:${pier}`, ['Pier.png', 'Winter hero.png']],
    ['Winter hero.png OR query: x', []],
    ['-comma Plain.png OR Comma.png', ['Plain.png']],
    ['Winter hero.png OR Comma.png OR Plain.png -comma', ['Plain.png', 'Winter hero.png']],
    ['Winter hero.png OR -comma OR Plain.png', []],
    ['Plain.png OR Winter hero.png AND NOT comma', ['Plain.png', 'Winter hero.png']],
    ['Winter hero.png,', ['Winter hero.png']],
    ['(Winter hero.png)', ['Winter hero.png']],
    ['jetty ier.png OR omma.png', ['Pier.png']],
    ['"jetty","afterglow"', ['Pier.png']],
    ['mooring (NOT comma)', ['Plain.png']],
    ['Pier.png OR Winter hero.png', ['Pier.png', 'Winter hero.png']],
    [`${pier} OR ${comma}`, ['Comma.png', 'Pier.png']],
    [`"${pier}" jetty`, ['Pier.png']],
    [`${pier} jetty`, []],
    [`asset:marketing:${pier} OR comma`, ['Comma.png', 'Pier.png']],
  ];
  for (const [text, expected] of cases)
    expect(await world.user.found(text, { parentId: 'all:marketing' }), text).toEqual(expected);
});

it('puts a name first that is too long for one query', async () => {
  const world = await signedIn();
  const name = "L'équipe de l'hôtel d'été à Genève près du lac Léman.jpg";
  await addRecords(world, [name, `Copy ${name}`]);
  const pages = await world.user.allPages((more) => world.user.search(name, { more, size: 1 }));
  expect(pages.flatMap(({ assets }) => names(assets))).toEqual([name, `Copy ${name}`]);
});

it('looks in Credit and in the field that the admin has put in its place', async () => {
  const world = await signedIn({ marketing: { captionFields: { credit: 'Special Instructions' } } });
  await addRecords(world, [
    ['A.png', { credit: 'Zeta' }],
    ['B.png', { instructions: 'Zeta' }],
  ]);
  expect(await world.user.found('zeta')).toEqual(['A.png', 'B.png']);
});
