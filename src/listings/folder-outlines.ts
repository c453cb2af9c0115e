import { optional } from '../abilities/side-calls.js';
import { isFixedCategory, readCategory, readChildren, requireInsideRoot, TREE } from '../catalogs/category-tree.js';
import {
  countVisible,
  hasHiddenMembers,
  listCollectionsIfAble,
  mayCreate,
  mayDo,
  requireCollection,
} from '../catalogs/stored-collections.js';
import type { Named } from '../cihub/shapes.js';
import { catalogIndex, localId } from '../cip/fields.js';
import type { Category } from '../cip/services/categories.js';
import { categoryLabel } from '../mapping/file-names.js';
import { type CatalogFolderRef, formatFolderId } from '../mapping/ids.js';
import { type Catalog, wouldHideUploads } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { listSavedQueries } from './scopes.js';

/** A folder apart from its assets. */
export interface Outline {
  name: string;
  folders?: Named[];
  may?: { addAsset?: boolean; addFolder?: boolean; change?: boolean; removeAssets?: boolean };
}

const entry = (folder: CatalogFolderRef, name: string): Named => ({ id: formatFolderId(folder), name });
const byName = (a: Named, b: Named) => a.name.localeCompare(b.name);

/** CI HUB takes a folder's subfolders all at once. */
const MOST_FOLDERS = 20_000;

function foldersOf(
  { notices, words }: Context,
  { alias }: Catalog,
  { children = [] }: Partial<Category> = {},
): Named[] {
  if (children.length > MOST_FOLDERS) notices.add(words.foldersCut(MOST_FOLDERS));
  return children
    .slice(0, MOST_FOLDERS)
    .map(({ id, name }) => entry({ kind: 'category', alias, id }, categoryLabel(name, words)));
}

async function catalogOutline(context: Context, catalog: Catalog): Promise<Outline> {
  const { alias, rootCategory, settings } = catalog;
  const { words } = context;
  const { has } = (await context.session.connect()).release;
  const folders = [
    entry({ kind: 'all', alias }, words.allAssets),
    ...foldersOf(
      context,
      catalog,
      await optional(context, alias, TREE, () => readChildren(context, catalog, rootCategory), {
        notice: 'foldersMissing',
      }),
    ),
    ...(has.collections ? [entry({ kind: 'collections', alias }, words.collections)] : []),
    ...(has.options || settings.queries.length > 0 ? [entry({ kind: 'queries', alias }, words.savedQueries)] : []),
  ];
  const isCategory = catalog.mayWrite && rootCategory !== undefined && localId(rootCategory) !== 0;
  return {
    name: catalog.name,
    folders,
    may: { addAsset: isCategory && !wouldHideUploads(catalog), addFolder: isCategory },
  };
}

async function categoryOutline(context: Context, catalog: Catalog, id: number): Promise<Outline> {
  const isTop = localId(id) === 0;
  const [{ name, tree }] = await Promise.all([
    readCategory(context, catalog, id, { withChildren: true }),
    requireInsideRoot(context, catalog, id),
  ]);
  const folders = foldersOf(context, catalog, tree);
  const writable = catalog.mayWrite && !isTop;
  // CIP imports only into the first catalog of an alias.
  const addAsset = writable && catalogIndex(id) === 0;
  const change = writable && !isFixedCategory(catalog, id, name);
  const removeAssets = writable && Boolean(catalog.settings.allowDelete);
  return {
    name: categoryLabel(name, context.words),
    folders,
    may: { addAsset, addFolder: writable, change, removeAssets },
  };
}

/** Collections lists all of them, after the folder that lists only the shared ones. */
async function collectionsOutline(
  context: Context,
  catalog: Catalog,
  kind: 'collections' | 'shared',
): Promise<Outline> {
  const [{ alias }, { words }] = [catalog, context];
  const all = await listCollectionsIfAble(context, catalog);
  const folders = (all ?? [])
    .filter(({ type }) => kind === 'collections' || type === 'shared')
    .map(({ id, name }) => entry({ kind: 'collection', alias, id }, name))
    .sort(byName);
  const may = {
    addFolder: all !== undefined && (await mayCreate(context, catalog, kind === 'shared' ? 'shared' : 'private')),
  };
  if (kind === 'shared') return { name: words.sharedCollections, folders, may };
  if (all) folders.unshift(entry({ kind: 'shared', alias }, words.sharedCollections));
  return { name: words.collections, folders, may };
}

export async function outlineOf(context: Context, catalog: Catalog, folder: CatalogFolderRef): Promise<Outline> {
  const { alias, mayWrite } = catalog;
  const mayUpload = mayWrite && !wouldHideUploads(catalog);
  const { words } = context;
  switch (folder.kind) {
    case 'catalog':
      return catalogOutline(context, catalog);
    case 'category':
      return categoryOutline(context, catalog, folder.id);
    case 'all':
      return {
        name: words.allAssets,
        may: {
          addAsset: mayUpload,
          removeAssets: mayWrite && Boolean(catalog.settings.allowDelete),
        },
      };
    case 'collections':
    case 'shared':
      return collectionsOutline(context, catalog, folder.kind);
    case 'collection': {
      const [collection, visible] = await Promise.all([
        requireCollection(context, catalog, folder.id),
        countVisible(context, catalog, folder.id),
      ]);
      const [modify, change] = await Promise.all([
        mayDo(context, catalog, 'modify', collection),
        mayDo(context, catalog, 'own', collection),
      ]);
      const may = { addAsset: modify && mayUpload, change, removeAssets: modify };
      return { name: collection.name, may: hasHiddenMembers(collection, visible) ? {} : may };
    }
    case 'queries': {
      const folders = [
        ...(await listSavedQueries(context, catalog)).map(({ id, name }) => entry({ kind: 'query', alias, id }, name)),
        ...catalog.settings.queries.map((id) => entry({ kind: 'cipquery', alias, id }, id)),
      ];
      return { name: words.savedQueries, folders: folders.sort(byName) };
    }
    case 'related':
      return { name: words.related };
    default:
      return { name: folder.id };
  }
}

export function folderCapabilities({ sdk }: Context, may: Outline['may'] = {}): Record<string, boolean> {
  const { addAsset = false, addFolder = false, change = false, removeAssets = false } = may;
  return {
    ...sdk.defaultFolderCapabilities,
    canAddAsset: addAsset,
    // CI HUB's pages use both names.
    canAddFolder: addFolder,
    canCreateFolder: addFolder,
    canRenameFolder: change,
    canDeleteFolder: change,
    // CIP cannot move a category.
    canMoveFolder: false,
    canDeleteAsset: removeAssets,
  };
}
