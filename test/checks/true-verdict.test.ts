import { expect, it } from 'vitest';
import { readPage, startChecking } from '../support/check-page.js';
import { changeReplies, renameKey } from '../support/proxy.js';
import { addRecords } from '../support/records.js';
import { ENDPOINT, startWorld } from '../support/world.js';

const site = (catalog, more) => ({ linkAlias: 'cihub-links', catalogs: [{ alias: 'marketing', ...catalog }], ...more });
const textOf = ({ troubles }) => troubles.map(({ text }) => text).join('\n');

async function checkWorld(world, username = 'designer', asset = '') {
  const body = { username, password: username, check: 'true', asset };
  return readPage(await world.integration.login({ endpointUrl: ENDPOINT }, { query: {}, body }));
}

it('is not ready where the settings hide everything, show too much or cannot be read', async () => {
  const { check } = await startChecking();
  const section = { brandHub: { sections: [{ name: 'A', alias: 'marketng', category: 'Logos' }] } };
  for (const [settings, finding] of [
    [site({ restriction: 'Categories != Wintr' }), /no category "Wintr".*Categories != Winter/s],
    [site({ restriction: 'Categories != ":99999:"' }), /no category with the id 99999/],
    [site({ restriction: 'Status != 77' }), /has no value "77"/],
    [site({ restriction: 'Rating > 5' }), /hides every record/],
    [site({ usableFrom: 'Usable Until', usableUntil: 'Usable From' }), /swapped/],
    [site({ restriction: 'Status == needs approval' }), /in quotes/],
    [site({ alias: 'marketng' }, section), /no alias "marketng". It also stands in .*"sections"/],
    [site({ alias: 'archive', lockUserField: 'Locked By' }), /no field "Locked By"/],
  ]) {
    const page = await check(settings);
    expect.soft([page.verdict, textOf(page)]).toEqual(['Not ready', expect.stringMatching(finding)]);
  }
});

it('takes an empty category for sound, and says so where it cannot tell', async () => {
  const { check, state } = await startChecking();
  state.aliases.get('marketing').catalogs[0].ensureCategory('Embargoed');
  expect((await check(site({ restriction: 'Categories != Embargoed' }))).verdict).toBe('Ready');
  for (const restriction of ['Author != Nobody', 'Keywords !? confidental'])
    expect(textOf(await check(site({ restriction })))).toMatch(/unknown whether that is spelt right/);
  const { advice } = await check(site({}, { checkoutLocation: 'checkouts' }), {
    username: 'viewer',
    password: 'viewer',
  });
  expect(advice.map(({ finding }) => finding).join()).toMatch(/"checkouts", was not checked/);
});

it("finds no fault where the user may see none of a shared collection's assets", async () => {
  const world = await startWorld({ catalogs: [{ alias: 'marketing' }], linkAlias: 'links' });
  const members = [...world.state.storedCollections.values()].flatMap(({ members }) => members);
  for (const { id } of members) Object.assign(world.catalog().records.get(id) ?? {}, { visibleTo: ['editor'] });
  expect((await checkWorld(world)).troubles).toEqual([]);
});

it('drops a warning of the contrary sandbox once its advice is followed', async () => {
  const { check } = await startChecking({ contrary: true });
  const warnings = [/which records a user may change/, /search in the field "Notes"/];
  const [before, after] = [await check(site()), await check(site({ readOnly: 'true', searchFields: ['Record Name'] }))];
  expect(warnings.map((warning) => [before, after].map((page) => warning.test(textOf(page))))).toEqual([
    [true, false],
    [true, false],
  ]);
  expect(before.html).not.toMatch(/Not offered:[^<]*sorting/);
});

it('does not say that a user can change an asset where CIP does not tell', async () => {
  const world = await startWorld({ catalogs: [{ alias: 'marketing' }], sandbox: { contrary: true } });
  const { html } = await checkWorld(world, 'viewer', 'Mountain lake.jpg');
  expect([html.includes('can change it'), html.includes('unknown whether it can be changed')]).toEqual([false, true]);
});

it('gives the reason for an asset that is named without its extension, and a next step for one that it cannot see', async () => {
  const world = await startWorld({ catalogs: [{ alias: 'marketing', usableUntil: 'Usable Until' }] });
  await addRecords(world, [['Stock harbour.jpg', { usableUntil: { year: 2020, month: 1, day: 1 } }]]);
  const { html } = await checkWorld(world, 'designer', 'Stock harbour');
  expect([html.includes('It has expired'), html.includes('It may be misspelt')]).toEqual([true, false]);
  expect((await checkWorld(world, 'designer', 'Hidden.jpg')).html).toContain('as a user who sees everything');
});

it.each([
  [renameKey('subcategories', 'subCategories'), /get no folders/],
  [changeReplies(({ versions, supportsversioning, ...rest }) => rest), /neither "supportsversioning" nor "versions"/],
])('takes no reply without its keys for an empty one (%#)', async (change, finding) => {
  const { check, proxy } = await startChecking();
  proxy.rule = () => change;
  expect(textOf(await check(site()))).toMatch(finding);
});

it.each([
  ['metadata/search', 'totalcount', 'totalCount'],
  ['asset/getversions', 'versionnumber', 'number'],
  ['collection/list', 'id', 'key'],
])('names the keys of a reply to %s that has no %s', async (operation, key, other) => {
  const { check, proxy } = await startChecking();
  proxy.on(operation, renameKey(key, other));
  const text = textOf(await check(site()));
  expect(text).toMatch(new RegExp(`unexpected [\\w.]*${key} in the reply, which has the keys .*${other}`));
  expect(text).not.toMatch(/logs of CIP|Allow /);
});
