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
  for (const catalog of [{ allowDelete: 'false' }, { readOnly: 'true' }, { alias: 'archive' }])
    expect(about('Exclusive', await check(site(catalog)))).toEqual([]);
});
