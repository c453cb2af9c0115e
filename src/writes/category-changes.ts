import { queryByNames } from '../catalogs/category-search.js';
import { isFixedCategory, noteSighting, requireInsideRoot, siblingsOf } from '../catalogs/category-tree.js';
import { hasCode, ifRefused } from '../cip/errors.js';
import { CATEGORY_FIELD, FIELD, localId } from '../cip/fields.js';
import { allOf, inCategory } from '../cip/query/tree.js';
import type { Item } from '../cip/services/records.js';
import { readAssignments } from '../mapping/record-categories.js';
import { deniedJob } from '../messages/explain.js';
import { quoted, UserError } from '../messages/user-error.js';
import { type Catalog, inCatalogOf } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { requireContainer } from './filing.js';
import { requireRenamed, writeOnce } from './lost-replies.js';
import { oneAtATime } from './one-at-a-time.js';
import { requireFreeName } from './preconditions.js';

/** Of two changes of names in one catalog at the same moment, each could miss the other's. */
const oneNameAtATime = <T>(context: Context, { alias }: Catalog, work: () => Promise<T>) =>
  oneAtATime(context, `category names ${alias}`, work);

/** Returns the category's name. */
async function requireChangeable(context: Context, catalog: Catalog, id: number): Promise<string> {
  // Whether it may be changed depends on its true name, so here a refusal has no fallback.
  const [name] = await Promise.all([
    context.cip.categories.getName({ alias: catalog.alias, id }),
    requireInsideRoot(context, catalog, id, { fresh: true }),
  ]);
  if (isFixedCategory(catalog, id, name)) throw new UserError((w) => w.fixedFolder, 403);
  return name;
}

export function createCategory(context: Context, catalog: Catalog, parent: number, name: string): Promise<number> {
  const { alias } = catalog;
  const { categories } = context.cip;
  const children = async () => (await categories.getTree(alias, { id: parent })).children;
  return oneNameAtATime(context, catalog, async () => {
    const [siblings] = await Promise.all([
      children(),
      requireContainer(context, catalog, { kind: 'category', id: parent }),
    ]);
    requireFreeName(name, siblings);
    const id = await writeOnce(context, {
      what: (w) => w.theNewFolder(quoted(name)),
      send: () => categories.create({ alias, id: parent }, name),
      verify: async () => (await children()).find((child) => child.name === name)?.id,
    });
    noteSighting(context, catalog, id, { parent, name });
    return id;
  });
}

export function renameCategory(context: Context, catalog: Catalog, id: number, name: string): Promise<void> {
  const category = { alias: catalog.alias, id };
  const { categories, records } = context.cip;
  return oneNameAtATime(context, catalog, async () => {
    const old = await requireChangeable(context, catalog, id);
    requireFreeName(name, await siblingsOf(context, catalog, id));
    const rename = () =>
      records.setValues(category, { [CATEGORY_FIELD.name]: name }, 'Categories').catch((error: unknown) => {
        throw hasCode(error, 'permission.denied') ? deniedJob('renameCategory') : error;
      });
    const isRenamed = async () => (await categories.getName(category)).normalize() === name.normalize();
    await writeOnce(context, { what: (w) => w.theNewName(quoted(old)), send: rename, verify: isRenamed });
    await requireRenamed(context, quoted(old), isRenamed);
  });
}

/**
 * Asks by the category's name, as the guide does. A record whose own categories cannot be read, or that lies beyond
 * the result cap, counts as in it.
 */
async function hasRecordsByName(context: Context, catalog: Catalog, id: number, name: string): Promise<boolean> {
  const query = allOf(inCatalogOf(catalog, id), queryByNames([name]));
  const { items = [], total } = await context.cip.records.search({
    alias: catalog.alias,
    query,
    fields: [`categories:${FIELD.categories}`],
  });
  const isElsewhere = ({ categories }: Item) => {
    const own = readAssignments(categories);
    return own.length > 0 && own.every((each) => each.id !== undefined && localId(each.id) !== localId(id));
  };
  return items.length < total || !items.every(isElsewhere);
}

/** CIP would delete a whole subtree with all its assignments. So every way of looking must show the category empty. */
export async function deleteCategory(context: Context, catalog: Catalog, id: number): Promise<void> {
  const category = { alias: catalog.alias, id };
  const { categories, records } = context.cip;
  const ownName = await requireChangeable(context, catalog, id);
  const name = quoted(ownName);
  // The searches ignore the admin's restriction. Only the count includes records that are hidden from the user.
  const [tree, byId, byName, count] = await Promise.all([
    categories.getTree(catalog.alias, { id }),
    records
      .search({ alias: catalog.alias, query: allOf(inCatalogOf(catalog, id), inCategory(id, true)), count: 1 })
      .catch((error: unknown) =>
        hasCode(error, 'permission.denied') ? Promise.reject(error) : ifRefused(undefined)(error),
      ),
    hasRecordsByName(context, catalog, id, ownName),
    categories.countRecords(category).catch(ifRefused(undefined)),
  ]);
  if (tree.hasChildren || byId?.total || byName || count) throw new UserError((w) => w.categoryNotEmpty(name), 409);
  if (count !== 0) throw new UserError((w) => w.emptinessUnknown(name), 409);

  const isGone = () =>
    categories.getName(category).then(
      () => false,
      (error: unknown) => hasCode(error, 'item.not.found') || Promise.reject(error),
    );
  await writeOnce(context, {
    what: (w) => w.theDeletion(name),
    send: () => categories.deleteTree(category),
    verify: isGone,
  });
}
