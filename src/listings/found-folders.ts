import type { Named } from '../cihub/shapes.js';
import { isSystemCategory } from '../mapping/file-names.js';
import { formatFolderId } from '../mapping/ids.js';
import { can } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import type { SearchWords, Term } from '../search/search-text.js';
import { comparable } from '../search/spellings.js';
import { mapInTurns, waitAtMost } from '../util/promises.js';

/** The categories whose path has the words of a search. A file's name often says less than the folder that it is in. */

const MOST_FOLDERS = 20;
/** A tree of about 25,000 categories. */
const LARGEST_TREE = 2 * 2 ** 20;
/** A search does not wait longer for a tree. A later one finds it in the cache. */
const PATIENCE_MS = 2000;

interface Branch {
  id: number;
  name: string;
  /** The index of its parent, or -1. A parent comes before its children. */
  parent: number;
  comparableName: string;
}

/** By alias. It is empty where the tree is too large or was not given. That ends like any other entry. */
const trees = defineCache<Branch[]>({ until: 'refresh', freshMs: 5 * MINUTES });

async function readTree({ cip }: Context, { alias, rootCategory: id }: Catalog): Promise<Branch[]> {
  const top = await cip.categories.getTree(alias, { id, levels: 'all', maxBytes: LARGEST_TREE }).catch(() => undefined);
  const all = top?.children.map((category) => ({ category, parent: -1 })) ?? [];
  for (const [parent, { category }] of all.entries())
    for (const child of category.children) all.push({ category: child, parent });
  return mapInTurns(all, ({ category: { id, name }, parent }) => ({
    id,
    name,
    parent,
    comparableName: isSystemCategory(name) ? '' : comparable(name),
  }));
}

/** `within` is the category that was searched, if one was. Folders near the top come first. */
export async function findFolders(
  context: Context,
  catalogs: Catalog[],
  { terms, leftOut }: SearchWords,
  within?: number,
): Promise<Named[]> {
  const comparableTerm = ({ pieces }: Term) => pieces.flatMap((piece) => piece.split(/[\\/>]/)).map(comparable);
  const [wanted, unwanted] = [
    terms.map((alternatives) => alternatives.map(comparableTerm)),
    leftOut.map(comparableTerm),
  ];
  const foldersIn = async (catalog: Catalog) => {
    const { alias, rootCategory } = catalog;
    let tree: Branch[] = [];
    const reading = async () => {
      tree = await trees.get(context, alias, () => readTree(context, catalog));
    };
    if (can(catalog, 'categories')) await waitAtMost(PATIENCE_MS, reading());
    const seen: { path: string; isInside: boolean }[] = [];
    const found = await mapInTurns(tree, ({ id, name, parent, comparableName }) => {
      const { path: above = '', isInside = within === undefined || within === rootCategory } = seen[parent] ?? {};
      const path = `${above}\n${comparableName}`;
      seen.push({ path, isInside: isInside || id === within });
      const has = (pieces: string[]) => pieces.every((piece) => path.includes(piece));
      const isFound = isInside && wanted.every((alternatives) => alternatives.some(has)) && !unwanted.some(has);
      return isFound ? [{ id: formatFolderId({ kind: 'category', alias, id }), name }] : [];
    });
    return found.flat();
  };
  return terms.length > 0 ? (await Promise.all(catalogs.map(foldersIn))).flat().slice(0, MOST_FOLDERS) : [];
}
