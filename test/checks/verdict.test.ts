import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseXml, startChecking, valueOfXml } from '../support/check-page.js';
import { cipError, htmlPage } from '../support/proxy.js';
import { errorOf, noticesOf, signedIn } from '../support/world.js';

const site = (more, catalog) => ({ linkAlias: 'cihub-links', catalogs: [{ alias: 'marketing', ...catalog }], ...more });
const findingsOf = (entries) => entries.map(({ finding }) => finding);

it("is green for the blocks in the admin's manual", async () => {
  const blocks = readFileSync('docs/admin.md', 'utf8').match(/<clientConfiguration name=.*?<\/clientConfiguration>/gs);
  const { check } = await startChecking({ showcase: true });
  for (const xml of blocks)
    expect(await check(valueOfXml(parseXml(xml)))).toMatchObject({ verdict: 'Ready', troubles: [] });
});

it('puts faults first, and says what several catalogs share once', async () => {
  const { check } = await startChecking({ contrary: true });
  const catalogs = [{ alias: 'marketing' }, { alias: 'archive' }, { alias: 'guest', view: 'nope' }];
  const { verdict, advice } = await check(site({ catalogs }));
  const labels = advice.map(({ label }) => label);
  expect([verdict, [...new Set(labels)]]).toEqual(['Not ready', ['Fix this', 'Warning', 'Note']]);
  expect(advice.filter(({ finding }) => finding.includes('"Licences"'))).toMatchObject([
    { about: expect.stringMatching(/^Aliases "marketing", .*"guest"$/) },
  ]);
  expect(labels.filter((label) => label === 'Warning').length).toBeLessThan(22);
  expect(JSON.stringify(advice)).not.toMatch(/doctor|cipUrl|cumulus\.[a-z]/);
  expect((await check(site())).verdict).toBe('Ready with limits');
});

it('asks only for the password to check again', async () => {
  const { check, url } = await startChecking();
  const inputs = [...(await check(site())).html.matchAll(/<input[^>]*>/g)].map(([input]) =>
    ['name', 'type', 'value'].map((attribute) => new RegExp(` ${attribute}="([^"]*)"`).exec(input)?.[1]),
  );
  expect(inputs).toEqual([
    ['check', 'hidden', 'true'],
    ['kept', 'hidden', expect.any(String)],
    ['serverUrl', 'hidden', url],
    ['username', 'hidden', 'designer'],
    ['asset', 'text', ''],
    ['password', 'password', undefined],
  ]);
});

it.each(['cumulus.acme.example', 'Photos[2024]'])('leaves the name %s as it is', async (name) => {
  const { html } = await (await startChecking()).check(site({}, { name }));
  expect(html).toContain(`&#34;${name}&#34; opens`);
});

it.each([
  [{ deleteFiles: 'true' }, 'destroys its original file'],
  [{ allowOverwrite: 'true' }, 'destroys the old file'],
  [{ restriction: `$\{MASTERS_ONLY}` }, 'may also hide pictures'],
])('says what %j does', async (catalog, text) => {
  const { verdict, advice } = await (await startChecking()).check(site({}, catalog));
  expect([verdict, findingsOf(advice)]).toEqual(['Ready', expect.arrayContaining([expect.stringContaining(text)])]);
});

it('notes details that are cut off', async () => {
  const { check, catalog } = await startChecking();
  for (let n = 0; n < 100; n++) {
    const uid = `{5a4db0c5-0000-4000-8001-${String(n).padStart(12, '0')}}`;
    catalog.fields.push({ key: `more${n}`, uid, name: { en: `More ${n}`, de: `Mehr ${n}` }, type: 'String' });
  }
  const cut = async (catalog) =>
    (await check(site({}, catalog))).advice.filter(({ text }) => text.includes('first 80'));
  expect(await cut()).toMatchObject([{ label: 'Note', text: expect.stringMatching(/viewSet.*details/) }]);
  expect(await cut({ viewSet: 'Standard' })).toEqual([]);
});

it.each([
  ['no header', undefined],
  ['another origin', 'https://portal.example'],
])('warns where CORS gives %s', async (_, allowed) => {
  const { check, proxy } = await startChecking();
  proxy.on('preview/thumbnail', async (forward) => {
    const {
      headers: { 'access-control-allow-origin': own, ...headers },
      ...reply
    } = await forward();
    return { ...reply, headers: { ...headers, ...(allowed && { 'access-control-allow-origin': allowed }) } };
  });
  expect((await check(site())).troubles).toMatchObject([
    { label: 'Warning', text: expect.stringContaining('cors.allow.origin.pattern') },
  ]);
  expect(proxy.calls.filter(({ headers }) => headers.origin)).toHaveLength(1);
});

it('warns where a proxy refuses a request that has an origin', async () => {
  const { check, proxy } = await startChecking();
  proxy.rule = ({ headers }) => headers.origin && htmlPage(403);
  expect(findingsOf((await check(site())).troubles)).toEqual([expect.stringContaining('by CORS')]);
});

it('says that files can be destroyed also of a catalog that does not open', async () => {
  const { advice } = await (await startChecking()).check(site({}, { deleteFiles: 'true', rootCategory: 'Nope' }));
  expect(findingsOf(advice).join()).toContain('destroys its original file');
});

it("names a login page in front of CIP, and none of the operator's settings", async () => {
  const { hosted, url, proxy } = await startChecking();
  proxy.rule = () => htmlPage(302, { location: 'https://login.example' });
  expect(errorOf(await hosted.submit(url, { check: 'true' }))).toMatch(
    /perhaps to a login page.*: the address that was entered must be CIP's final address/,
  );
});

const brandHub = {
  sections: [{ name: 'Colours', alias: 'marketing', query: '"Record Name" ? cihubcolor', type: 'colors' }],
};

it('downloads one original and one colour, and warns where the account may not', async () => {
  const { check, proxy } = await startChecking({ showcase: true });
  expect([(await check(site({ brandHub }))).verdict, proxy.count('asset/download')]).toEqual(['Ready', 2]);
  const { troubles } = await check(site({ brandHub }), { username: 'reviewer', password: 'reviewer' });
  expect(troubles).toMatchObject(
    ['Fix this', 'Warning'].map((label) => ({ label, text: expect.stringContaining('"Show Original Asset"') })),
  );
});

it('tells designers who may not download the colours, and asks again only from the top level', async () => {
  const { user, proxy } = await signedIn({ sandbox: { showcase: true }, brandHub });
  const colors = () => user.call('getBrandAssets', { query: { folderId: 'brand:marketing:Colours' } });
  proxy.on('asset/download', cipError('permission.denied'));
  const notices = [noticesOf(await colors()), noticesOf(await colors())];
  expect([notices, proxy.count('asset/download')]).toEqual([
    Array(2).fill([expect.stringContaining('does not let you')]),
    3,
  ]);
  proxy.reset();
  await user.folder('root');
  expect((await colors()).assets.filter(({ ciHubColor }) => ciHubColor)).toHaveLength(3);
});

it('gives the whole cause of a write that was not confirmed', async () => {
  const { user, proxy, id } = await signedIn();
  proxy.rule = ({ operation }) =>
    (operation === 'metadata/setfieldvalues' || proxy.count('metadata/setfieldvalues') > 0) &&
    cipError(undefined, 'Error no. 5. The disk is full');
  await expect(user.rename(id('Mountain lake.jpg'), 'Other')).rejects.toThrow(
    '(Error no. 5. The disk is full). It is unknown',
  );
});
