import { expect, it } from 'vitest';
import { startChecking } from '../support/check-page.js';
import { cipError, htmlPage } from '../support/proxy.js';
import { addRecords, numbered } from '../support/records.js';
import { ENDPOINT, startWorld } from '../support/world.js';

const text = (html) => html.replace(/<[^>]*>/g, ' ').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const LAKE = 'Mountain lake.jpg';
const REASONS = {
  restriction: /restriction/,
  root: /rootCategory/,
  date: /usage date/,
  lock: /locked/,
  permission: /permission/,
  original: /is missing/,
  readOnly: /readOnly/,
};

async function start(options) {
  const world = await startWorld({ linkAlias: undefined, ...options });
  const lookUp = async (asset, username = 'designer') => {
    const body = { username, password: username, check: 'true', asset };
    const { html } = await world.integration.login({ endpointUrl: ENDPOINT }, { query: {}, body });
    const found = text(/id="lookup">(.*?)<\/section>/s.exec(html)[1]);
    return { html, found, reasons: Object.keys(REASONS).filter((key) => REASONS[key].test(found)) };
  };
  const downloads = (name) =>
    world.proxy.calls.filter(
      ({ operation, path }) => operation === 'asset/download' && Number(path[1]) === world.record(name).id,
    );
  return { ...world, lookUp, downloads };
}

const ALL_SET = {
  restriction: 'Status == approved',
  rootCategory: 'Photos',
  usableFrom: 'Usable From',
  usableUntil: 'Usable Until',
};
const set =
  (values) =>
  ({ record, catalog }) =>
    catalog().change(record(LAKE), values);
const refuse =
  (code) =>
  ({ proxy }) => {
    proxy.rule = ({ operation }) => operation === 'asset/download' && cipError(code);
  };

it.each([
  [[], 'can find it, can place it and can change it', () => {}],
  [['restriction'], 'cannot find it', set({ status: 2 })],
  [['root'], 'cannot find it', set({}), { rootCategory: 'Brand' }],
  [['restriction', 'root'], 'cannot find it', set({ status: 2 }), { rootCategory: 'Brand' }],
  [['date'], '2001-02-03', set({ usableUntil: { year: 2001, month: 2, day: 3 } })],
  [['date'], '2101-02-03', set({ usableFrom: { year: 2101, month: 2, day: 3 } })],
  [['lock'], 'can place it, but cannot change it', async ({ signIn, id }) => (await signIn('editor')).lock(id(LAKE))],
  [[], 'can change it', async ({ signIn, id }) => (await signIn()).lock(id(LAKE))],
  [['permission'], 'Show Original Asset', refuse('permission.denied')],
  [['permission'], 'but cannot place its original', refuse('permission.denied')],
  [['permission'], 'The file may be offline', refuse(undefined)],
  [['original'], 'but cannot place it', refuse('asset.not.found')],
  [['readOnly'], 'cannot change it', () => {}, { readOnly: true }],
])('names the reasons %j, and no other: %s', async (expected, says, prepare, marketing) => {
  const world = await start({ marketing: { ...ALL_SET, ...marketing } });
  await prepare(world);
  world.proxy.calls.length = 0;
  const { found, reasons } = await world.lookUp(world.id(LAKE));
  expect([reasons, found]).toEqual([expected, expect.stringContaining(says)]);
  if (['restriction', 'root', 'date'].includes(expected[0])) expect(world.downloads(LAKE)).toEqual([]);
});

it('names the permission that a viewer lacks, and shows nothing that Cumulus hides', async () => {
  const world = await start();
  expect((await world.lookUp(LAKE, 'viewer')).found).toContain('"Modify Item"');
  world.catalog().change(Object.assign(world.record(LAKE), { visibleTo: ['editor'] }), {});
  const { found } = await world.lookUp(world.id(LAKE));
  expect([found.includes('Mountain'), found]).toEqual([false, expect.stringContaining('"View Item"')]);
});

it('prefers the exact name, and shows only a few matches', async () => {
  const world = await start();
  await addRecords(world, [...numbered(7, (n) => `partner${n}-seal.png`), 'seal.png']);
  expect((await world.lookUp(' seal.png ')).found.match(/\S*seal\.png/g)).toEqual(['"seal.png']);
  expect((await world.lookUp('-seal')).found).toContain('5 of 7 matches');
  expect((await world.lookUp(String(world.record(LAKE).id))).found).toContain(LAKE);
});

it('keeps the typed text as text, and out of the mail and the log', async () => {
  const world = await start();
  const name = '<b>odd</b> || ID *.png';
  await addRecords(world, [['odd.png', { name }]]);
  const { html, found } = await world.lookUp(name);
  expect(found.match(/This user/g)).toHaveLength(1);
  expect(html).not.toContain('<b>');
  expect(/<textarea.*<\/textarea>/s.exec(html)[0] + world.log.join()).not.toContain('odd');
});

it('takes a name in quotes, and names an alias that is not connected', async () => {
  const { lookUp } = await start();
  for (const typed of [`"${LAKE}"`, `"${LAKE}",`, `(${LAKE})`])
    expect((await lookUp(typed)).found, typed).toContain('can find it');
  expect((await lookUp('asset:joined:1')).found).toMatch(
    /"joined", which is not among the catalogs in the settings\.\s*$/,
  );
});

it('blames no spelling or permission where a catalog was not searched', async () => {
  const { lookUp, proxy } = await start();
  proxy.rule = ({ params }) => params.get('querystring')?.includes('Mountain') && htmlPage(500);
  const { found, reasons } = await lookUp(LAKE);
  expect([reasons, found]).toEqual([[], expect.stringMatching(/lookup failed in "Marketing".*it is unknown/s)]);
});

it('looks nothing up while a setting is faulty', async () => {
  const { check } = await startChecking();
  for (const fault of [{ restirction: 'Status == rejected' }, { restriction: 'Status == (' }]) {
    const { html } = await check({ catalogs: [{ alias: 'marketing', ...fault }] }, { asset: LAKE });
    expect([html.includes('can find it'), html.includes('was not looked up')]).toEqual([false, true]);
  }
});

it.each([
  ['an id', ({ id }) => id(LAKE)],
  ['a number', ({ record }) => String(record(LAKE).id)],
])('does not call %s misspelt where its search is refused', async (_, typed) => {
  const world = await start();
  const isLookup = ({ params }) => params.get('maxreturned') === '35';
  world.proxy.rule = (call) => isLookup(call) && call.path[0] === 'marketing' && cipError(undefined);
  const { found } = await world.lookUp(typed(world));
  expect([found.includes('misspelt'), found]).toEqual([false, expect.stringContaining('lookup failed in "Marketing"')]);
});

it('says first that no asset has exactly that name, and then shows the similar ones', async () => {
  const world = await start();
  await addRecords(world, ['partner-seal.png']);
  expect((await world.lookUp('seal.png')).found).toMatch(/no asset of exactly that name.*"View Item".*partner-seal/s);
});

it('gives the ids of further assets of the same name', async () => {
  const world = await start();
  await addRecords(world, Array(7).fill('twin.png'));
  const { found } = await world.lookUp('twin.png');
  expect(new Set(found.match(/asset:marketing:\d+/g)).size).toBe(7);
});

it('takes an id as it is pasted, and names a version that does not exist', async () => {
  const { lookUp, id } = await start();
  expect((await lookUp(`\u200b${id(LAKE)}.`)).found).toContain('can place it');
  expect((await lookUp(`${id(LAKE)}::99`)).found).toMatch(/cannot place it.*It has no version 99/s);
});

it('says what it could not find out', async () => {
  const { lookUp, proxy } = await start({ marketing: { lockUserField: 'Checkout By' } });
  proxy.on('asset/download', htmlPage(502));
  expect((await lookUp(LAKE)).found).toMatch(
    /This user can find it\..*unknown whether it can be placed.*unknown whether someone has locked it/s,
  );
});

it('names links that do not work', async () => {
  const { lookUp, proxy } = await start({ linkAlias: 'links' });
  proxy.on('preview/thumbnail', htmlPage(403));
  expect((await lookUp(LAKE)).found).toMatch(/cannot place it.*No link to a file works/s);
});

it.each([
  ['Banner 16_9.jpg', 'Banner 16:9.jpg'],
  ["'90s party.jpg", "'90s party.jpg"],
])('takes %s for an exact name', async (shown, name) => {
  const world = await start();
  await addRecords(world, [['a.jpg', { name }]]);
  const { found } = await world.lookUp(shown);
  expect([found.includes('exactly'), found]).toEqual([false, expect.stringContaining('can find it')]);
});

it('names a lack of licences, and keeps its answer where the versions do not come', async () => {
  const { lookUp, proxy } = await start();
  const faults = { 'asset/download': cipError(undefined, 'No license'), 'asset/getversions': htmlPage(502) };
  proxy.rule = ({ operation }) => faults[operation];
  expect((await lookUp('logo-1998.png')).found).toMatch(/can find it\..*no free licence.*did not give its versions/s);
});
