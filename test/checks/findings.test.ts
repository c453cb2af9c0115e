import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { settingMeant } from '../../src/settings/corrections.js';
import { readSettings } from '../../src/settings/read.js';
import { configOf } from '../../tools/host/local-sdk.js';
import { readPage, startChecking } from '../support/check-page.js';
import { skipAhead } from '../support/clock.js';
import { ENDPOINT, errorOf, SECRET, startWorld } from '../support/world.js';

const site = (marketing, others) => ({
  catalogs: [{ alias: 'marketing', ...marketing }],
  linkAlias: 'links',
  ...others,
});
const troublesOf = ({ troubles }) => troubles.map(({ label, text }) => `${label} ${text}`);
const CURRENT = { release: '11.1' };

describe('usage dates', () => {
  it('are a fault where nothing can be placed, and are never one of the dates of Cumulus', async () => {
    const { check } = await startChecking(CURRENT);
    expect(troublesOf(await check(site({ usableUntil: 'Record Creation Date' })))).toEqual([
      expect.stringMatching(/^Fix this.* 0 of the \d+ newest.*by itself/s),
    ]);
    for (const usableUntil of ['Expiry', 'Record Creaton Date'])
      expect(troublesOf(await check(site({ usableUntil })))).toEqual([
        expect.stringMatching(/date fields: "Usable Until", "Usable From"\.$/),
      ]);
    expect((await check(site({ usableUntil: 'Usable Until' }))).html).toMatch(
      /(\d+) of the \1 newest assets can be placed/,
    );
  });

  it('are noticed when they are swapped, by their names or their values', async () => {
    const { check, catalog } = await startChecking(CURRENT);
    const swapped = [expect.stringMatching(/^Fix this.*swapped/s)];
    expect(troublesOf(await check(site({ usableFrom: 'Usable Until', usableUntil: 'Usable From' })))).toEqual(swapped);
    expect(troublesOf(await check(site({ usableFrom: 'Usable Until' })))).toEqual(swapped);
    expect(troublesOf(await check(site({ usableUntil: 'Usable From' })))).toEqual(swapped);
    expect(troublesOf(await check(site({ usableFrom: 'Usable From', usableUntil: 'Usable From' })))).toEqual([
      expect.stringContaining('Both usage dates name'),
    ]);
    catalog.change([...catalog.records.values()][0], { usableFrom: { year: 2099 }, usableUntil: { year: 2001 } });
    expect(troublesOf(await check(site({ usableFrom: 'Usable From', usableUntil: 'Usable Until' })))).toEqual(swapped);
  });
});

it.each([
  ['deleteFolders', undefined],
  ['deleteFile', undefined],
  ['allowOverwrit', undefined],
  ['usableTo', undefined],
  ['usableUntill', 'usableUntil'],
  ['restirction', 'restriction'],
  ['allowHttps', undefined, 'top'],
  ['server', undefined, 'top'],
  ['secrets', undefined, 'top'],
])('suggests for the setting %s: %s', (key, meant, top) => {
  const cumulus = {
    cipUrl: 'https://dam.example.com',
    secret: SECRET,
    catalogs: [{ alias: 'a', ...(!top && { [key]: true }) }],
    ...(top && { [key]: true }),
  };
  expect(() => readSettings(configOf({ cumulus }))).toThrow(
    new RegExp(`is no setting\\.${meant ? ` Did you mean "${meant}"\\?` : ''}$`),
  );
});

it('links to the public address, which it has not checked', async () => {
  const { check } = await startChecking(CURRENT);
  const { advice, html } = await check(site({}, { publicCipUrl: 'https://localhost:1/CIP' }));
  expect(advice.map(({ finding }) => finding)).toContainEqual(
    expect.stringContaining('https://localhost:1/CIP, was not checked'),
  );
  expect(html).toContain('<a href="https://localhost:1/CIP/system/getversion"');
});

it('tries CORS on its one download', async () => {
  const { check, proxy } = await startChecking(CURRENT);
  proxy.rule = ({ operation }) =>
    operation === 'asset/download' &&
    (async (forward) => {
      const {
        headers: { 'access-control-allow-origin': _, ...headers },
        ...reply
      } = await forward();
      return { ...reply, headers };
    });
  expect(troublesOf(await check(site()))).toEqual([expect.stringContaining('but a download does not')]);
  expect(proxy.calls.filter(({ operation }) => operation === 'asset/download')).toHaveLength(1);
});

it('says whether the old settings hold while the new ones are faulty', async () => {
  const { check, hosted, url, configure } = await startChecking(CURRENT);
  expect(troublesOf(await check(site({ readOnly: 'maybe' })))).toEqual([expect.stringContaining('nobody can sign in')]);
  configure({});
  await hosted.signIn(url);
  expect(troublesOf(await check(site({ readOnly: 'maybe' })))).toEqual([
    expect.stringContaining('keeps the old settings'),
  ]);
  skipAhead(10);
  await hosted.signIn(url);
});

it('gives advice that fits searchFields, captionFields and an old CIP', async () => {
  const contrary = await startChecking({ ...CURRENT, contrary: true });
  expect((await contrary.check(site({ searchFields: ['Caption'] }))).html).not.toContain('not found by its name');
  const { check } = await startChecking({ release: '9.2' });
  expect(
    troublesOf(await check({ catalogs: [{ alias: 'marketing', restriction: `\${MASTERS_ONLY}` }] })),
  ).toContainEqual(expect.stringMatching(/Take \S+ out of the query, or upgrade CIP\.$/));
  expect(
    troublesOf(await check({ catalogs: [{ alias: 'marketing', captionFields: { credit: 'Photographer' } }] })),
  ).toContainEqual(expect.stringMatching(/captionFields.*has no field "Photographer"/s));
});

describe('where the time goes', () => {
  const isList = ({ params }) => params.has('sortby') && params.has('field');
  it.each([
    ['the network link to CIP is slow', () => true],
    ['A search takes \\d+ ms.*the cause is Cumulus', isList],
    ['reading and sending their fields', (call) => isList(call) && call.params.get('maxreturned') === '50'],
    ['A thumbnail takes \\d+ ms.*the cause is Cumulus', ({ operation }) => operation === 'preview/thumbnail'],
  ])('%s', async (expected, isSlow) => {
    const { check, proxy } = await startChecking(CURRENT);
    const now = performance.now.bind(performance);
    let late = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now() + late);
    onTestFinished(() => vi.restoreAllMocks());
    proxy.rule = (call) => {
      late += isSlow(call) ? 1500 : 0;
    };
    const aliases = expected.includes('link') ? ['marketing', 'archive'] : ['marketing'];
    const { advice } = await check(site({}, { catalogs: aliases.map((alias) => ({ alias })) }));
    expect(advice.map(({ finding }) => finding).filter((each) => / ms/.test(each))).toEqual([
      expect.stringMatching(expected),
    ]);
  });
});

it('keeps its report after a mistyped password, and checks again without a state', async () => {
  const { integration, replica } = await startWorld({ marketing: { filterFields: ['Chanels'] } });
  const login = (query, body, to = integration) =>
    to.login({ endpointUrl: ENDPOINT }, { query, body: { username: 'designer', check: 'true', ...body } });
  const first = await login({ state: 'early' }, { password: 'designer' });
  expect(first.html).toContain('needs a restart');
  expect(first.html).toContain(`action="${ENDPOINT}"`);
  const kept = /name="kept" value="(.*?)"/.exec(first.html)[1];

  const mistyped = await login({}, { password: 'wrong', kept }, replica().integration);
  expect([errorOf(mistyped), readPage(mistyped).advice]).toEqual([
    expect.stringContaining('password is wrong'),
    readPage(first).advice,
  ]);
  expect(mistyped.html).toContain('state=early');
  expect((await login({}, { password: 'wrong', kept: `${kept}x` })).html).not.toContain('id="verdict"');

  skipAhead(15);
  const later = await login({}, { password: 'designer', kept });
  expect([readPage(later).verdict, later.html.includes('early')]).toEqual(['Not ready', false]);
});

it.each([
  ['uploadGb', undefined],
  ['uploadB', undefined],
  ['uploadMb', 'uploadMB'],
])('suggests for the limit %s: %s', (key, meant) => {
  expect(settingMeant(key, ['uploadMB'])).toBe(meant);
});

it('blames neither of two settings alone where they leave no record', async () => {
  const { check, catalog } = await startChecking();
  catalog.ensureCategory('Empty');
  const { html } = await check({ catalogs: [{ alias: 'marketing', restriction: 'ID *', rootCategory: 'Empty' }] });
  expect(html).toMatch(/restriction.* together with .*rootCategory.* hides every record/);
});

it('takes "Go to Market" for a first day', async () => {
  const { check, catalog } = await startChecking();
  catalog.fields = catalog.fields.map((field) =>
    field.key === 'usableFrom' ? { ...field, name: { ...field.name, en: 'Go to Market' } } : field,
  );
  const { verdict } = await check({
    linkAlias: 'links',
    catalogs: [{ alias: 'marketing', usableFrom: 'Go to Market' }],
  });
  expect(verdict).toBe('Ready');
});

it('has one finding for a misspelt filter set', async () => {
  const { check } = await startChecking(CURRENT);
  expect((await check(site({ filterSet: 'desginers' }))).troubles).toHaveLength(1);
});
