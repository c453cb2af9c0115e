import { expect, it } from 'vitest';
import { json } from '../support/proxy.js';
import { since } from '../support/release.js';
import { signedIn } from '../support/world.js';

const labelOf = async (user) =>
  (await user.call('info')).createAssetOptions.find(({ id }) => id === 'handlingSet')?.name;

since('10.0')("uploads with the catalog's handling set, whatever the dialog says", async () => {
  const { user, catalog, record } = await signedIn({ marketing: { handlingSet: 'Standard' } });
  catalog().vaultMode = 'As Set in Asset Handling Set';
  for (const [name, createAssetOptions] of [
    ['a.txt', []],
    ['b.txt', ['handlingSet:Skip_20_duplicates']],
  ]) {
    await user.upload('all:marketing', name, 'one', { createAssetOptions });
    expect(catalog().isInVault(record(name))).toBe(true);
  }
});

since('10.0').each([
  [[{}, {}], 'Asset handling set'],
  [[{ handlingSet: 'Standard' }, {}], 'Asset handling set (archive)'],
  [[{ handlingSet: 'Standard', readOnly: true }, {}], 'Asset handling set'],
  [[{ handlingSet: 'Standard' }, { readOnly: true }], undefined],
  [[{ handlingSet: 'Standard' }, { handlingSet: 'Standard' }], undefined],
])('offers the choice for %j as %s', async ([marketing, archive], label) => {
  const { user } = await signedIn({
    catalogs: [
      { alias: 'marketing', ...marketing },
      { alias: 'archive', ...archive },
    ],
  });
  expect(await labelOf(user)).toBe(label);
});

it('refuses an upload where CIP is too old to be told the set', async () => {
  const { user, proxy } = await signedIn({ sandbox: { release: '9.2' }, marketing: { handlingSet: 'Standard' } });
  await expect(user.upload('all:marketing', 'a.txt')).rejects.toThrow('handlingSet needs CIP 10.0 or later');
  expect(proxy.count('asset/import')).toBe(0);
});

it('points to the Central Asset Location however an import fails', async () => {
  const { user, catalog, proxy } = await signedIn();
  catalog().hasCentralLocation = false;
  await expect(user.upload('all:marketing', 'a.txt')).rejects.toThrow('Central Asset Location');
  proxy.on('asset/import', json({ failedassets: ['a.txt'] }));
  await expect(user.upload('all:marketing', 'a.txt')).rejects.toThrow('Central Asset Location');
});
