import { ifAble } from '../abilities/side-calls.js';
import { hasCode, ifUnexplained, isUnexplainedRefusal } from '../cip/errors.js';
import type { Category } from '../cip/services/categories.js';
import { joinPath } from '../mapping/record-categories.js';
import { quoted, UserError } from '../messages/user-error.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { categoriesRefused, descendantsOf, idAtPath, TREE } from './category-tree.js';

/** Finding the category that a setting names. */

/**
 * The id of the only category with a name, which takes the whole tree to find. By alias and name. Users see different
 * parts of the tree, so each has an answer of their own.
 */
const namedCategories = defineCache<number>({ until: 'full', freshMs: 60 * MINUTES });

/** A refusal without a code is asked again. Taken for "not found", it could make the setting name another category. */
function tryPath({ cip }: Context, alias: string, path: string): Promise<number | undefined> {
  return idAtPath(cip, alias, path)
    .catch((error: unknown) => {
      if (!isUnexplainedRefusal(error) || hasCode(error, 'item.not.found')) throw error;
      return idAtPath(cip, alias, path);
    })
    .catch(ifUnexplained(undefined));
}

function atPathIn(parent: Category, path: string): Category | undefined {
  for (const child of parent.children) {
    const own = joinPath([child.name]);
    const found = own === path ? child : path.startsWith(`${own}:`) && atPathIn(child, path.slice(own.length + 1));
    if (found) return found;
  }
  return undefined;
}

/** An admin's category: an id, a path with or without its `$Categories`, or a name that only one category has. */
export async function findCategory(context: Context, alias: string, wanted: string | number): Promise<number> {
  const { categories } = context.cip;
  if (typeof wanted === 'number') {
    await categories.getTree(alias, { id: wanted, levels: 0 }).catch((error: unknown) => {
      if (hasCode(error, 'item.not.found')) throw new UserError((w) => w.categoryGone, 404);
      if (!isUnexplainedRefusal(error)) throw error;
    });
    return wanted;
  }
  const paths = wanted.startsWith('$') ? [wanted] : [wanted, `$${wanted}`, `$Categories:${wanted}`];
  const found = (await Promise.all(paths.map((path) => tryPath(context, alias, path)))).find((id) => id !== undefined);
  if (found !== undefined) return found;
  const key = JSON.stringify([alias, wanted]);
  const known = namedCategories.peek(context, key);
  if (known !== undefined && (await categories.getName({ alias, id: known }).catch(ifUnexplained(''))) === wanted)
    return known;

  const tree = await ifAble(context, alias, TREE, () => categories.getTree(alias, { levels: 'all' }));
  if (!tree) throw categoriesRefused(alias);
  const atPath = paths.map((path) => atPathIn(tree, path)).find(Boolean);
  if (atPath) return atPath.id;
  const all = descendantsOf(tree);
  const named = all.filter(({ name }) => name === wanted);
  const [only, second] = named.length > 0 ? named : all.filter(({ id }) => String(id) === wanted);
  if (!only || second)
    throw new UserError((w) => (only ? w.severalCategories : w.noSuchCategory)(quoted(alias), quoted(wanted)));
  namedCategories.set(context, key, only.id);
  return only.id;
}
