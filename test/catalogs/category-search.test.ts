import { describe, expect, it } from 'vitest';
import { addDescribed } from '../../tools/sandbox/adding-assets.js';
import { inMemory } from '../../tools/sandbox/files.js';
import { names, signedIn } from '../support/world.js';

const BY_ID = /\{af4b2e0c[^}]*\} == ":(B )?\d+:"/g;

/** Each stands for a Cumulus that reads the query by a category's id in another way. */
const READINGS = {
  'refuses it': (query) => query.replace(BY_ID, 'nonsense'),
  'finds nothing': (query) => query.replace(BY_ID, 'ID !*'),
  'finds everything': (query) => query.replace(BY_ID, 'ID *'),
  'ignores B': (query) => query.replaceAll('":B ', '":'),
  'always adds those below': (query) => query.replace(/":(?=\d)/g, '":B '),
};

async function onServerThat(reading, options) {
  const world = await signedIn(options);
  world.proxy.rule = ({ params }) => {
    if (!params.has('querystring')) return false;
    const changed = new URLSearchParams(params);
    changed.set('querystring', reading(params.get('querystring')));
    return (forward) => forward(undefined, String(changed));
  };
  return world;
}

describe.each(Object.entries(READINGS))('where Cumulus %s', (_, reading) => {
  it('a folder lists exactly its own assets', async () => {
    const { user, category } = await onServerThat(reading);
    const pages = await user.allPages((more) =>
      user.folder(category('Brand'), { filters: ['multi$scope:below', 'sort:name'], size: 4, more }),
    );
    expect([pages[0].totalAssetsCount, ...pages.map(({ assets }) => assets.length)]).toEqual([6, 4, 2]);
    expect(names((await user.folder(category('Brand'))).assets)).toEqual(['Brand guidelines.pdf']);
    const { folders } = await user.folder(category('Campaigns'));
    const counts = await Promise.all(folders.map(async ({ id }) => (await user.folder(id)).totalAssetsCount));
    expect(counts).toEqual([3, 2, 0]);
  });

  it('the root category holds in lists and by id', async () => {
    const { user, id } = await onServerThat(reading, { marketing: { rootCategory: 'Brand' } });
    expect((await user.folder('all:marketing')).totalAssetsCount).toBe(6);
    expect((await user.versions(id('logo-green.png'))).name).toBe('logo-green.png');
    await expect(user.link(id('Mountain lake.jpg'))).rejects.toMatchObject({ status: 404 });
  });
});

it('checks an empty answer by name where there was no record to try the query on', async () => {
  const prepare = ({ catalog, category }) => {
    for (const record of catalog().records.values()) if (record.id > 1) record.categories = [];
    addDescribed(catalog(), { name: 'a.txt', file: inMemory(Buffer.from('x')), categories: [] });
    category('Empty');
  };
  const { user, category } = await onServerThat(READINGS['finds nothing'], { prepare });
  expect(names((await user.folder(category('Brand', 'Logos'))).assets)).toEqual(['logo-primary.svg']);
});
