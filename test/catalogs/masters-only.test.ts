import { expect, it } from 'vitest';
import { names, signedIn } from '../support/world.js';

const MASTERS = `$\{MASTERS_ONLY}`;
const VARIANT = 'logo-primary.png';
const sandbox = { release: '10.2' };

it('hides variants in a restriction, also from a download', async () => {
  const { user, id } = await signedIn({ sandbox, marketing: { restriction: `Status == approved && ${MASTERS}` } });
  expect(await user.found('logo-primary')).toEqual(['logo-primary.svg']);
  await expect(user.link(id(VARIANT))).rejects.toMatchObject({ status: 404 });
});

it("hides variants in a Brand Hub section's query", async () => {
  const query = `${MASTERS} && "Record Name" ? logo-primary`;
  const { user } = await signedIn({ sandbox, brandHub: { sections: [{ name: 'Logos', alias: 'marketing', query }] } });
  expect(names((await user.folder('brand:marketing:Logos')).assets)).toEqual(['logo-primary.svg']);
});

it.each([MASTERS, `query: Notes ? ${MASTERS}`])("stays text in a designer's search %s", async (text) => {
  const { user, record } = await signedIn({ sandbox });
  record(VARIANT).values.notes = MASTERS;
  expect(await user.found(text, { parentId: 'all:marketing' })).toEqual([VARIANT]);
});

it('says on an older CIP that it needs 10.2', async () => {
  const catalogs = [{ alias: 'marketing', restriction: MASTERS }];
  const { user } = await signedIn({ sandbox: { release: '10.0' }, catalogs });
  await expect(user.folder('all:marketing')).rejects.toThrow('needs CIP 10.2 or later');
});
