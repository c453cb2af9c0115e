import { findCategory } from '../../src/catalogs/named-categories.js';
import type { CheckedCatalog } from '../../src/checks/checked-catalog.js';
import { fail, type Outcome, ok } from '../../src/checks/report.js';
import { ifRefused } from '../../src/cip/errors.js';
import { FIELD } from '../../src/cip/fields.js';
import { anyOf, where } from '../../src/cip/query/tree.js';
import { among } from '../../src/listings/hits.js';
import { ENGLISH } from '../../src/messages/english.js';
import { permissionsFor } from '../../src/messages/permissions.js';
import type { Catalog } from '../../src/model/catalog.js';
import type { Context } from '../../src/runtime/context.js';

/** The category under which the write checks make theirs. */
export const scratchParent = (context: Context, { alias, rootCategory }: Catalog): Promise<number> =>
  findCategory(context, alias, rootCategory ?? '$Categories');

/** What the write checks have made. Each name starts with `name`. An id is undefined until CIP has given it. */
export interface Scratch {
  name: string;
  records: number[];
  categories: (number | undefined)[];
  collections: (string | undefined)[];
}

interface Kind<T> {
  ids: (T | undefined)[];
  list(): Promise<{ id: T; name: string }[]>;
  remove(id: T): Promise<void>;
}

/** Removes by id and by name, because either may have been misread. Gives how many are left, and NaN where that is unknown. */
async function removeListed<T>(name: string, { ids, list, remove }: Kind<T>): Promise<number> {
  if (ids.length === 0) return 0;
  const ours = (all: { id: T; name: string }[]) =>
    all.filter((each) => each.name.startsWith(name) || ids.includes(each.id)).map(({ id }) => id);
  const targets = new Set([...ids, ...ours(await list().catch(() => []))]);
  const results = await Promise.allSettled([...targets].map((id) => id !== undefined && remove(id)));
  const all = await list().catch(() => undefined);
  const isConfirmed = results.every(({ status }) => status === 'fulfilled') && !targets.has(undefined);
  // A list that was misread looks empty, so an empty one proves nothing by itself.
  return all && (all.length > 0 || isConfirmed) ? ours(all).length : Number.NaN;
}

async function removeRecords({ context: { cip }, catalog }: CheckedCatalog, made: Scratch): Promise<number> {
  const { alias } = catalog;
  const search = () =>
    cip.records.search({
      alias,
      query: anyOf(where(FIELD.recordName, '^', made.name), among(catalog, made.records)),
      count: 100,
    });
  const { items = [] } = await search().catch(() => ({ items: [] }));
  await Promise.allSettled(
    [...new Set([...made.records, ...items.map(({ id }) => id)])].map(async (id) => {
      if (catalog.lockField) await cip.assets.undoCheckOut({ alias, id }).catch(ifRefused(undefined));
      await cip.assets.delete({ alias, id }, true);
    }),
  );
  return search().then(
    ({ total }) => total,
    () => Number.NaN,
  );
}

/** Says that nothing is left only where it has seen that. */
export async function removeScratch(checked: CheckedCatalog, made: Scratch): Promise<Outcome> {
  const { context, catalog } = checked;
  const [{ collections, categories }, { alias }] = [context.cip, catalog];
  const counts = [
    await removeListed(made.name, {
      ids: made.collections,
      list: () => collections.list(alias),
      remove: (id) => collections.delete({ alias, id }),
    }),
    await removeRecords(checked, made),
    await removeListed(made.name, {
      ids: made.categories,
      list: async () => (await categories.getTree(alias, { id: await scratchParent(context, catalog) })).children,
      remove: (id) => categories.deleteTree({ alias, id }),
    }),
  ];
  const byHand = `In Cumulus, delete all that is named ${made.name}.`;
  if (counts.some((count) => count > 0))
    return fail(
      'Not all that was made could be deleted.',
      `${byHand} If that happens again, this account may lack one of ${permissionsFor('delete', ENGLISH)}.`,
    );
  return counts.some(Number.isNaN)
    ? fail('It is unknown whether all that was made is gone, because CIP did not show that.', byHand)
    : ok('Nothing that was made is left.');
}
