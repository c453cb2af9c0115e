import { expect, it } from 'vitest';
import { names, signedIn } from '../support/world.js';

it('fails a later page while one of its catalogs is down, and goes on from the same place afterwards', async () => {
  const { user, catalog } = await signedIn();
  const page = (more) => user.search('logo', { size: 2, filters: ['sort:newest'], more });
  const { more } = await page();
  catalog('archive').down = true;
  await expect(page(more)).rejects.toThrow('CIP cannot reach the Cumulus server of "Archive".');
  catalog('archive').down = false;
  const rest = await user.allPages((next) => page(next ?? more));
  expect(names(rest.flatMap(({ assets }) => assets))).toEqual([
    'logo-primary.png',
    'logo-primary.svg',
    'logo-1998.png',
  ]);
});
