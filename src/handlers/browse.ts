import { startRechecks } from '../abilities/rechecks.js';
import { openCatalog, openCatalogs } from '../catalogs/opening.js';
import type { Folder } from '../cihub/shapes.js';
import { chosenBelow, scopeFilter } from '../filters/offers.js';
import { NAME } from '../identity.js';
import { listAssets, withNotices } from '../listings/asset-list.js';
import { folderCapabilities, outlineOf } from '../listings/folder-outlines.js';
import { scopeOf } from '../listings/scopes.js';
import { placeFor } from '../mapping/assets.js';
import { type CatalogFolderRef, formatFolderId } from '../mapping/ids.js';
import { catalogLabel } from '../messages/explain.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { awaitedLater } from '../util/promises.js';
import { absentIfEmpty, cursorOf, folderId, pageRequest } from './input.js';
import { signedIn } from './signed-in.js';

const noAssets = () => ({ assets: [], filters: [], totalAssetsCount: 0 });

async function listRoot(context: Context): Promise<Folder> {
  const { signIn, settings, words } = context;
  // Opening the top level is how a user picks up changed rights and layouts, and ends what is left of a fault.
  const { hasClicked, refusedOriginals } = signIn.memory;
  if (hasClicked) context.caches.forget(signIn, 'refresh');
  refusedOriginals.clear();
  startRechecks(context, { all: hasClicked });
  const { answers, unavailable } = await openCatalogs(context);
  const folders = settings.catalogs.flatMap((catalog) => {
    const isIt = ({ alias }: { alias: string }) => alias === catalog.alias;
    const id = formatFolderId({ kind: 'catalog', alias: catalog.alias });
    if (answers.some(isIt)) return { id, name: catalogLabel(catalog) };
    // Opening it shows what is wrong.
    return unavailable.some(isIt) ? { id, name: `${catalogLabel(catalog)} (${words.unavailable})` } : [];
  });
  return { ...noAssets(), id: 'root', name: NAME, folders, capabilities: folderCapabilities(context) };
}

/** The folder whose assets this one shows, if any. With a root category, the catalog's folder is that category. */
function contentsOf(folder: CatalogFolderRef, { alias, rootCategory }: Catalog): CatalogFolderRef | undefined {
  if (folder.kind === 'catalog' && rootCategory !== undefined) return { kind: 'category', alias, id: rootCategory };
  return ['catalog', 'collections', 'shared', 'queries'].includes(folder.kind) ? undefined : folder;
}

const folderRequest = pageRequest.extend({ folderId: absentIfEmpty(folderId) });

export const getFolder = signedIn(folderRequest, async (context, request): Promise<Folder> => {
  const { folderId: folder = { kind: 'root' }, filters, size } = request;
  if (folder.kind === 'root') return listRoot(context);
  const id = formatFolderId(folder);
  const catalog = await openCatalog(context, folder.alias);
  const contents = contentsOf(folder, catalog);
  const outlineSoon = outlineOf(context, catalog, folder);
  const place = awaitedLater(outlineSoon.then((outline) => placeFor(contents ?? folder, outline.may?.removeAssets)));
  const list = async (shown: CatalogFolderRef) => {
    const scope = await scopeOf(context, catalog, shown, { below: chosenBelow(filters, { byDefault: false }) });
    return listAssets(context, {
      folderId: id,
      place,
      catalogs: [catalog],
      scope,
      filters,
      size,
      cursor: cursorOf(request),
    });
  };
  const listingSoon = contents && awaitedLater(list(contents));
  // The outline's failure comes first, because it tells whether the folder is gone.
  const outline = await outlineSoon;
  const listing = (await listingSoon) ?? noAssets();

  const scope = contents?.kind === 'category' ? [scopeFilter(filters, context.words, { belowByDefault: false })] : [];
  return withNotices(context, {
    ...listing,
    id,
    name: outline.name,
    folders: outline.folders ?? [],
    filters: [...listing.filters, ...scope],
    capabilities: folderCapabilities(context, outline.may),
  });
});
