import { findCategory } from '../../src/catalogs/named-categories.js';
import type { CheckedCatalog } from '../../src/checks/checked-catalog.js';
import { fail, type Outcome, ok } from '../../src/checks/report.js';
import { ifRefused, ifUnexplained } from '../../src/cip/errors.js';
import { FIELD } from '../../src/cip/fields.js';
import { where } from '../../src/cip/query/tree.js';
import { ENGLISH } from '../../src/messages/english.js';
import { permissionsFor } from '../../src/messages/permissions.js';
import type { Catalog } from '../../src/model/catalog.js';
import type { Context } from '../../src/runtime/context.js';

/** The category under which the write checks make theirs. */
export const scratchParent = (context: Context, { alias, rootCategory }: Catalog): Promise<number> =>
  findCategory(context, alias, rootCategory ?? '$Categories');

/** Removes the records, category and collection whose names start with `scratch`, and looks again. */
export async function removeScratch({ context, catalog, release }: CheckedCatalog, scratch: string): Promise<Outcome> {
  const { cip } = context;
  const { alias } = catalog;
  const isOurs = ({ name }: { name: string }) => name.startsWith(scratch);
  const parent = await scratchParent(context, catalog);
  const find = () =>
    Promise.all([
      cip.records.search({ alias, query: where(FIELD.recordName, '^', scratch) }).then(({ items = [] }) => items),
      cip.categories.getTree(alias, { id: parent }).then(({ children }) => children.filter(isOurs)),
      release.has.collections ? cip.collections.list(alias).then((all) => all.filter(isOurs), ifUnexplained([])) : [],
    ]);

  const [records, categories, collections] = await find();
  await Promise.allSettled([
    ...collections.map(({ id }) => cip.collections.delete({ alias, id })),
    ...categories.map(({ id }) => cip.categories.deleteTree({ alias, id })),
    ...records.map(async ({ id }) => {
      if (catalog.lockField) await cip.assets.undoCheckOut({ alias, id }).catch(ifRefused(undefined));
      await cip.assets.delete({ alias, id }, true);
    }),
  ]);
  const left = (await find()).flat().length;
  return left === 0
    ? ok('Nothing that was made is left.')
    : fail(
        `${left} things that were made could not be deleted.`,
        `In Cumulus, delete all that is named ${scratch}. This account may lack one of ${permissionsFor('delete', ENGLISH)}.`,
      );
}
