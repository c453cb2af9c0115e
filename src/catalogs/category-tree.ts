import { ifAble } from '../abilities/side-calls.js';
import type { CipClient } from '../cip/client.js';
import { hasCode, hasNoKnownCause, ifUnexplained, isTooLarge, isUnexplainedRefusal } from '../cip/errors.js';
import { catalogRoot, FIELD, localId } from '../cip/fields.js';
import { allOf, inCategory } from '../cip/query/tree.js';
import type { Category } from '../cip/services/categories.js';
import { isSystemCategory } from '../mapping/file-names.js';
import { joinPath, readAssignments } from '../mapping/record-categories.js';
import { quoted, SettingMisfit, UserError } from '../messages/user-error.js';
import { type Question, questionOn } from '../model/abilities.js';
import { type Catalog, inCatalogOf } from '../model/catalog.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';

/**
 * Where a category stands in the tree. A catalog can have 100,000 categories, so all of them are read only as a last
 * resort.
 */

export const descendantsOf = (category: Category): Category[] =>
  category.children.flatMap((child) => [child, ...descendantsOf(child)]);

/** The ability to read the tree of categories. */
export const TREE = questionOn('categories');

export const categoriesRefused = (alias: string): UserError =>
  new UserError((w) => w.categoriesRefused(quoted(alias)), 502);

/** The root is no category, so a CIP that answers with it has not found the path. */
export async function idAtPath(cip: CipClient, alias: string, path: string): Promise<number | undefined> {
  const { id } = await cip.categories.getTree(alias, { path, levels: 0 });
  return id > 0 && localId(id) !== 0 ? id : undefined;
}

const subtrees = defineCache<Map<number, string>>({ until: 'refresh', freshMs: 5 * MINUTES });

/** The names of all categories below one, by id. Unless `fresh`, the answer can be about five minutes old. */
export function subtreeOf(
  context: Context,
  { alias }: Catalog,
  id: number,
  { fresh = false } = {},
): Promise<Map<number, string>> {
  const key = `${id} ${alias}`;
  if (fresh) subtrees.forget(context, key);
  return subtrees.get(context, key, async () => {
    const tree = await context.cip.categories.getTree(alias, { id, levels: 'all' });
    return new Map(descendantsOf(tree).map((category) => [category.id, category.name]));
  });
}

/** A category as the listing of its parent has shown it. CIP does not tell a category's parent in any other way. */
interface Sighting {
  parent?: number;
  name: string;
}

/** By alias and id. Where CIP refuses to read a category's name, a folder without an entry here shows its number. */
const namesSeen = defineCache<string>({ until: 'idle', freshMs: 30 * MINUTES });
/** By alias and id. A category can be moved, so these end when the user opens the top level. */
const parentsSeen = defineCache<number | undefined>({ until: 'refresh', freshMs: 30 * MINUTES });
const MOST_SIGHTINGS = 2000;

const parentSeen = (context: Context, { alias }: Catalog, id: number): number | undefined =>
  parentsSeen.peek(context, `${id} ${alias}`);

export function noteSighting(context: Context, { alias }: Catalog, id: number, { parent, name }: Sighting): void {
  namesSeen.set(context, `${id} ${alias}`, name);
  parentsSeen.set(context, `${id} ${alias}`, parent);
}

/** A category with those directly below it. Without `parent`, the top of the tree. */
export async function readChildren(context: Context, catalog: Catalog, parent?: number): Promise<Category> {
  const tree = await context.cip.categories.getTree(catalog.alias, { id: parent });
  for (const { id, name } of tree.children.slice(0, MOST_SIGHTINGS))
    noteSighting(context, catalog, id, { parent, name });
  return tree;
}

/** A category's name and, if asked, its subcategories, as far as CIP gives them. Fails where the category is gone. */
export async function readCategory(
  context: Context,
  catalog: Catalog,
  id: number,
  { withChildren }: { withChildren: boolean },
): Promise<{ name: string; tree?: Category }> {
  const { alias } = catalog;
  const { categories } = context.cip;
  const failures: unknown[] = [];
  const tryFor = <T>(question: Question, call: () => Promise<T>) =>
    ifAble(context, alias, question, call).catch((error: unknown) => {
      if (!isUnexplainedRefusal(error) && !isTooLarge(error)) throw error;
      failures.push(error);
      return undefined;
    });

  const [name, tree] = await Promise.all([
    localId(id) === 0
      ? (catalog.joined.find((root) => root.id === id)?.name ?? catalog.name)
      : tryFor(questionOn('category-name'), () => categories.getName({ alias, id })),
    withChildren ? tryFor(TREE, () => readChildren(context, catalog, id)) : undefined,
  ]);
  // An answer to either call shows that the category exists. If CIP is known to refuse both, it is assumed to.
  const isThere =
    name !== undefined ||
    tree ||
    (!withChildren && (await tryFor(TREE, () => categories.getTree(alias, { id, levels: 0 }))));
  if (!isThere && failures.length > 0 && !failures.some(isTooLarge)) {
    const telling = failures.find((error) => hasCode(error, 'item.not.found')) ?? failures[0];
    throw hasNoKnownCause(telling) ? new UserError((w) => w.categoryUnread, 404) : telling;
  }
  if (withChildren && !tree) context.notices.addFor(catalog.name, 'foldersMissing');
  return {
    name: name || tree?.name || namesSeen.peek(context, `${id} ${alias}`) || context.words.category(localId(id)),
    tree,
  };
}

/** The ids from a category's parent upwards, as far as this user's browsing has shown them. */
function ancestorsSeen(context: Context, catalog: Catalog, id: number): number[] {
  const ancestors: number[] = [];
  let parent = parentSeen(context, catalog, id);
  while (parent !== undefined && !ancestors.includes(parent)) {
    ancestors.push(parent);
    parent = parent === catalog.rootCategory ? undefined : parentSeen(context, catalog, parent);
  }
  return ancestors;
}

/**
 * The ids from a category's parent upwards, by the path that one of its records gives. Empty where that shows nothing.
 */
async function ancestorsByPath({ cip }: Context, catalog: Catalog, id: number): Promise<number[]> {
  const { alias } = catalog;
  const query = allOf(inCatalogOf(catalog, id), inCategory(id, true));
  const [name, { items = [] }] = await Promise.all([
    cip.categories.getName({ alias, id }),
    cip.records.search({ alias, query, fields: [`categories:${FIELD.categories}`], count: 1 }),
  ]);
  const path = readAssignments(items[0]?.categories).find((each) => each.path.includes(name))?.path ?? [];
  const starts = path
    .slice(0, Math.min(path.lastIndexOf(name) + 1, 30))
    .map((_, end) => joinPath(path.slice(0, end + 1)));
  const ids = await Promise.all(starts.map((start) => idAtPath(cip, alias, start).catch(ifUnexplained(undefined))));
  // Two categories can have one path. It counts only where CIP takes it to lead to this one.
  return ids
    .slice(0, Math.max(0, ids.indexOf(id)))
    .filter((each) => each !== undefined)
    .reverse();
}

async function isBelow(context: Context, catalog: Catalog, id: number, root: number, fresh: boolean): Promise<boolean> {
  const seen = ancestorsSeen(context, catalog, id);
  const holdsNext = async (parent: number, index: number) =>
    (await readChildren(context, catalog, parent)).children.some((child) => child.id === (seen[index - 1] ?? id));
  // Browsing shows the way up as far as it goes, and a record's path shows the rest.
  const [isUnchanged, above] = await Promise.all([
    !fresh || Promise.all(seen.map(holdsNext)).then((links) => links.every(Boolean), ifUnexplained(false)),
    seen.includes(root)
      ? seen
      : ancestorsByPath(context, catalog, seen.at(-1) ?? id).catch(ifUnexplained<number[]>([])),
  ]);
  if (isUnchanged && above.includes(root)) return true;
  // Only the whole tree can tell of a category that is outside, or that is empty and was not reached by browsing.
  return (
    (!fresh && (await subtreeOf(context, catalog, root)).has(id)) ||
    (await subtreeOf(context, catalog, root, { fresh: true })).has(id)
  );
}

/** Refuses a category outside the admin's root category. A write must ask `fresh`. */
export async function requireInsideRoot(
  context: Context,
  catalog: Catalog,
  id: number,
  { fresh = false } = {},
): Promise<void> {
  const { rootCategory: root } = catalog;
  if (root === undefined || id === root || (localId(root) === 0 && catalogRoot(id) === root)) return;
  const isInside = await ifAble(context, catalog.alias, TREE, () => isBelow(context, catalog, id, root, fresh));
  if (isInside === undefined) throw new SettingMisfit('rootCategory', categoriesRefused(catalog.alias).phrase);
  if (!isInside) throw new UserError((w) => w.categoryGone, 404);
}

/** The other categories that have the same parent. */
export async function siblingsOf(context: Context, catalog: Catalog, id: number): Promise<Category[]> {
  const within = ({ children }: Category): Category[] | undefined =>
    children.some((child) => child.id === id)
      ? children.filter((child) => child.id !== id)
      : children.map(within).find(Boolean);
  const parent =
    parentSeen(context, catalog, id) ??
    (await ancestorsByPath(context, catalog, id).catch(ifUnexplained<number[]>([])))[0];
  const nearby = parent === undefined ? undefined : within(await readChildren(context, catalog, parent));
  return (
    nearby ??
    within(await context.cip.categories.getTree(catalog.alias, { id: catalog.rootCategory, levels: 'all' })) ??
    []
  );
}

/** The `$` roots, a joined catalog's root and the admin's root category are never renamed or deleted. */
export const isFixedCategory = (catalog: Catalog, id: number, name: string): boolean =>
  isSystemCategory(name) || localId(id) === 0 || id === catalog.rootCategory;
