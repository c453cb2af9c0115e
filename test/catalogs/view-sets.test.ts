import { expect, it } from 'vitest';
import { cipError } from '../support/proxy.js';
import { names, signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const marketing = { viewSet: 'Standard' };

async function detailsWith(options, query) {
  const { user, id, log } = await signedIn(options);
  const { assets } = await user.search(id(LAKE), query);
  const rows = assets[0].values.filter((row) => !row.id.startsWith('related'));
  const headings = names(rows.filter((row) => row.id.startsWith('group-')));
  return { rows: names(rows).map((name) => name.trim()), headings, log };
}

it('shows the fields of the Asset Info Window in its order, under its separators', async () => {
  const { rows, headings } = await detailsWith({ marketing, sandbox: { release: '11.1' } });
  expect([rows.slice(0, 4), headings]).toEqual([
    ['Record Name', 'Status', 'Content', 'Object Name'],
    ['Content', 'Rights', 'Picture'],
  ]);
  expect(rows).not.toContain('Asset Name');
});

it("gives the headings in the user's language", async () => {
  const { headings } = await detailsWith({ marketing, sandbox: { release: '11.1' } }, { uiLocale: 'de' });
  expect(headings).toEqual(['Inhalt', 'Rechte', 'Bild']);
});

it('does not take a heading for a field', async () => {
  const { user } = await signedIn({ marketing, sandbox: { release: '11.1' } });
  await expect(user.search('query: Inhalt == x', { parentId: 'all:marketing', uiLocale: 'de' })).rejects.toThrow(
    'hat kein Feld',
  );
});

it('has no headings before CIP 11.0.4', async () => {
  const { rows, headings } = await detailsWith({ marketing, sandbox: { release: '11.0.2' } });
  expect([rows.slice(0, 3), headings]).toEqual([['Record Name', 'Status', 'Object Name'], []]);
});

it.each([
  [{ details: ['Status'] }, ['Status']],
  [{ view: 'rights' }, ['Copyright Notice', 'Status']],
])('gives way to %j', async (other, expected) => {
  expect((await detailsWith({ marketing: { ...marketing, ...other } })).rows).toEqual(expected);
});

it('shows all fields, and tells the admin, where CIP refuses the view set', async () => {
  const prepare = ({ proxy }) => proxy.on('configuration/getview', cipError());
  const { rows, log } = await detailsWith({ marketing, prepare });
  expect([rows.includes('Asset Name'), log.join()]).toEqual([true, expect.stringContaining('Record View Set')]);
});

it("does not show a file's server, volume or folder unless the admin asks for it", async () => {
  const places = { af4b2e6b: 'Server Name', af4b2e6a: 'Volume Name', af4b2e5e: 'Folder Name' };
  function prepare({ catalog, record }) {
    for (const [key, en] of Object.entries(places)) {
      catalog().fields.push({ key, uid: `{${key}-5f6a-11d2-8f20-0000c0e166dc}`, name: { en, de: en }, type: 'String' });
      record(LAKE).values[key] = 'files';
    }
  }
  expect((await detailsWith({ prepare })).rows.filter((name) => Object.values(places).includes(name))).toEqual([]);
  expect((await detailsWith({ prepare, marketing: { details: ['Folder Name'] } })).rows).toEqual(['Folder Name']);
});
