import { findCategory } from '../../src/catalogs/named-categories.js';
import type { CheckedCatalog } from '../../src/checks/checked-catalog.js';
import { fail, type Outcome, ok } from '../../src/checks/report.js';
import { hasCode, hasNoKnownCause, ifRefused } from '../../src/cip/errors.js';
import { FIELD } from '../../src/cip/fields.js';
import { anyOf, type Query, where } from '../../src/cip/query/tree.js';
import { among } from '../../src/listings/hits.js';
import { ENGLISH } from '../../src/messages/english.js';
import { permissionsFor } from '../../src/messages/permissions.js';
import { can } from '../../src/model/abilities.js';
import type { Catalog } from '../../src/model/catalog.js';
import type { Context } from '../../src/runtime/context.js';

/** The category under which the write checks make theirs. */
export const scratchParent = (context: Context, { alias, rootCategory }: Catalog): Promise<number> =>
  findCategory(context, alias, rootCategory ?? '$Categories');

/** What the write checks have made. All of it has `name` at the start of its own. An id is missing where CIP gave none. */
export interface Scratch {
  name: string;
  records: number[];
  categories: number[];
  collections: string[];
}

/** Removes what was made by its ids and by its name, because either may have been misread. Then it looks for both. */
export async function removeScratch({ context, catalog, release }: CheckedCatalog, made: Scratch): Promise<Outcome> {
  const { cip } = context;
  const { alias } = catalog;
  const ours = <T>(all: { id: T; name: string }[], ids: T[]) =>
    all.filter(({ id, name }) => name.startsWith(made.name) || ids.includes(id)).map(({ id }) => id);
  const search = (query: Query) => cip.records.search({ alias, query, count: 100 });
  const byName = where(FIELD.recordName, '^', made.name);
  const categoriesLeft = async () =>
    ours((await cip.categories.getTree(alias, { id: await scratchParent(context, catalog) })).children, []);
  const collectionsLeft = async () =>
    release.has.collections && can(catalog, 'collections')
      ? ours(await cip.collections.list(alias), made.collections)
      : [];
  const withFound = async <T>(ids: T[], found: Promise<T[]>) => [
    ...new Set([...ids, ...(await found.catch(() => []))]),
  ];

  const [records, categories, collections] = await Promise.all([
    withFound(
      made.records,
      search(byName).then(({ items = [] }) => items.map(({ id }) => id)),
    ),
    withFound(made.categories, categoriesLeft()),
    withFound(made.collections, collectionsLeft()),
  ]);
  const deleted = await Promise.allSettled(collections.map((id) => cip.collections.delete({ alias, id })));
  await Promise.allSettled([
    ...categories.map((id) => cip.categories.deleteTree({ alias, id })),
    ...records.map(async (id) => {
      if (catalog.lockField) await cip.assets.undoCheckOut({ alias, id }).catch(ifRefused(undefined));
      await cip.assets.delete({ alias, id }, true);
    }),
  ]);

  // A list that was misread looks empty, so only a refusal shows that a category is gone.
  const isThere = (id: number) =>
    cip.categories.getTree(alias, { id, levels: 0 }).then(
      () => 1,
      (error: unknown) => (hasCode(error, 'item.not.found') || hasNoKnownCause(error) ? 0 : Promise.reject(error)),
    );
  const counts = await Promise.all([
    search(anyOf(byName, among(catalog, records))).then(({ total }) => total),
    ...categories.map(isThere),
    categoriesLeft().then((ids) => ids.filter((id) => !categories.includes(id)).length),
    collectionsLeft().then(({ length }) =>
      Math.max(length, deleted.filter(({ status }) => status === 'rejected').length),
    ),
  ]).catch(() => undefined);
  const byHand = `In Cumulus, delete all that is named ${made.name}.`;
  if (!counts) return fail('It is unknown whether all that was made is gone, because CIP did not say so.', byHand);
  const left = counts.reduce((sum, count) => sum + count, 0);
  return left === 0
    ? ok('Nothing that was made is left.')
    : fail(
        `${left} things that were made could not be deleted.`,
        `${byHand} This account may lack one of ${permissionsFor('delete', ENGLISH)}.`,
      );
}
