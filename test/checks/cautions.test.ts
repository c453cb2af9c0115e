import { expect, it } from 'vitest';
import { startChecking } from '../support/check-page.js';

const site = (catalog) => ({ linkAlias: 'links', catalogs: [{ alias: 'marketing', ...catalog }] });
const about = (word, { advice }) => advice.filter(({ text }) => text.includes(word));

it("notes Vault's mode and allowDelete for a catalog with version control, and promises nothing", async () => {
  const { check } = await startChecking();
  const page = await check(site());
  expect(page.html).not.toContain('No setting lets');
  expect([page.verdict, about('allowDelete', page)]).toMatchObject([
    'Ready',
    [{ label: 'Note', finding: expect.stringContaining('"Always and Exclusive"') }],
  ]);
  for (const alias of ['marketing', 'archive']) {
    expect(about('to "unused"', await check(site({ alias })))).toHaveLength(1);
    expect(about('to "unused"', await check(site({ alias, allowDelete: 'unused' })))).toEqual([]);
  }
  for (const catalog of [{ allowDelete: 'false' }, { readOnly: 'true' }, { alias: 'archive' }])
    expect(about('Exclusive', await check(site(catalog)))).toEqual([]);
});

it.each([
  [{}, 'Note', 'rejected'],
  [{ showOwnUploads: 'true' }, 'Note', 'rejected'],
  [{ showOwnUploads: 'true', alias: 'archive' }, 'Warning', 'Add the field Cataloging User'],
])('speaks of showOwnUploads beside a restriction with %j, and gives no XML', async (catalog, label, part) => {
  const { check } = await startChecking();
  const page = await check(site({ restriction: 'Status == approved', ...catalog }));
  expect(about('showOwnUploads', page)).toMatchObject([{ label, text: expect.stringContaining(part), blocks: [] }]);
});

it('corrects a misspelt handling set, and points to one where an asset is not in Vault', async () => {
  const { check, state } = await startChecking();
  expect(about('handlingSet', await check(site({ handlingSet: 'Standart' })))).toMatchObject([
    { label: 'Fix this', blocks: [{ xml: '<value name="handlingSet">Standard</value>' }] },
  ]);
  expect((await check(site({ handlingSet: 'Standard' }))).verdict).toBe('Ready');
  for (const record of state.catalogs[0].records.values()) record.outsideVault = true;
  expect(about('handlingSet', await check(site()))).toMatchObject([{ finding: expect.stringContaining('not in it') }]);
});
