import { describe, expect, it } from 'vitest';
import { addDescribed } from '../../tools/sandbox/adding-assets.js';
import { inMemory } from '../../tools/sandbox/files.js';
import { htmlPage } from '../support/proxy.js';
import { since } from '../support/release.js';
import { names, signedIn } from '../support/world.js';

const idsOf = (pages) => pages.flatMap((page) => page.assets.map(({ id }) => id));
const add = (catalog, name) => addDescribed(catalog, { name, file: inMemory(Buffer.from('x')) });

describe.each(['newest', 'oldest', 'name', 'nameDescending', 'largest', 'changed'])('in the order %s', (order) => {
  it.each(['one session', 'expiring sessions', 'two replicas'])(
    'gives every asset once with %s, while others add and delete',
    async (kind) => {
      const { user, replica, expireSessions, catalog } = await signedIn({ sandbox: { count: 150 } });
      const filters = [`sort:${order}`];
      const before = idsOf([await user.search('', { filters, size: 200 })]);
      const users = [user, kind === 'two replicas' ? user.on(replica()) : user];
      const deletedUnseen = [];
      const remove = (id) => catalog(id.split(':')[1]).removeRecord(Number(id.split(':')[2]));

      const pages = await user.allPages(
        (more, n) => users[n % 2].search('', { filters, size: 30, more }),
        (sofar) => {
          const seen = idsOf(sofar);
          const next = before.find((id) => !seen.includes(id) && !deletedUnseen.includes(id));
          // The whole last page goes, and the record that would come next: no anchor is left.
          if (sofar.length === 2) for (const id of [...seen.slice(-30), next]) remove(id);
          if (sofar.length === 2) deletedUnseen.push(next);
          for (let n = 0; n < (sofar.length === 3 ? 45 : sofar.length < 3 ? 2 : 0); n++)
            add(catalog(), `${n % 2 ? 'a' : 'z'} new ${sofar.length}-${n}`);
          if (kind === 'expiring sessions') expireSessions();
        },
      );
      const seen = idsOf(pages);
      expect(new Set(seen).size).toBe(seen.length);
      expect(seen.filter((id) => before.includes(id))).toEqual(before.filter((id) => !deletedUnseen.includes(id)));
    },
  );
});

describe('paging', () => {
  it('merges catalogs into one order', async () => {
    const { user } = await signedIn();
    const pages = await user.allPages((page) => user.search('logo', { filters: ['sort:name'], size: 2, page }));
    expect(pages.flatMap((page) => names(page.assets))).toEqual([
      'logo-1998.png',
      'logo-green.png',
      'logo-primary.png',
      'logo-primary.svg',
      'Press logo.png',
    ]);
  });

  it('searches once for each later page, with two listings open at once', async () => {
    const { user, proxy, category } = await signedIn({ sandbox: { count: 30 } });
    const read = [
      (more) => user.folder(category('Bulk'), { size: 2, more }),
      (more) => user.search('harbour', { size: 2, more, parentId: 'all:marketing' }),
    ];
    const first = [await read[0](), await read[1]()];
    proxy.reset();
    const second = [await read[0](first[0].more), await read[1](first[1].more)];
    expect(proxy.count('metadata/search')).toBe(2);
    expect(second.flatMap((page) => names(page.assets))).toEqual([
      'bulk-000028.jpg',
      'bulk-000027.jpg',
      'bulk-000014.jpg',
      'bulk-000007.jpg',
    ]);
    await expect(read[1](first[0].more)).rejects.toThrow('belongs to another list');
  });

  since('10.0')('keeps few collections per session, and goes on from one whose name was reused', async () => {
    const { user, state } = await signedIn();
    const read = (more) => user.search('o', { parentId: 'collection:marketing:Launch%20kit', size: 1, more });
    const { more } = await read();
    await Promise.all(Array.from({ length: 60 }, () => read()));
    expect([...state.sessions.values()][0].collections.size).toBe(16);
    expect(names((await read(more)).assets)).toEqual(['Mountain lake.jpg']);
  });

  it.each([
    [25, 10],
    [20, 10],
    [7, 10],
  ])('tells the user where a cap of %i cuts pages of %i', async (resultCap, size) => {
    const { user, category } = await signedIn({ sandbox: { count: 60, resultCap } });
    const pages = await user.allPages((more) => user.folder(category('Bulk'), { size, more }));
    expect(new Set(idsOf(pages)).size).toBe(resultCap);
    expect(pages.at(-1).filters[0].options[0].name).toBe(
      `Cumulus limits this list to the first ${resultCap} results of "Marketing". Narrow it to see the rest.`,
    );
  });

  it('tells on the first page where the settings know the cap', async () => {
    const { user, category } = await signedIn({ sandbox: { count: 60, resultCap: 25 }, resultCap: 25 });
    expect((await user.folder(category('Bulk'), { size: 10 })).filters[0].id).toBe('notice');
  });

  it('fails a later page rather than skip a catalog, and caps the page size', async () => {
    const { user, proxy } = await signedIn({ sandbox: { count: 300 } });
    const { more, assets } = await user.search('', { size: 99_999 });
    expect(assets).toHaveLength(200);
    proxy.rule = () => htmlPage(500);
    await expect(user.search('', { more })).rejects.toMatchObject({ status: 502 });
  });
});
