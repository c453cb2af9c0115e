import { requireInsideRoot } from '../catalogs/category-tree.js';
import { openCatalog, openCatalogs } from '../catalogs/opening.js';
import type { Listing } from '../cihub/shapes.js';
import { isChosen } from '../filters/filter-queries.js';
import { chosenBelow, scopeFilter } from '../filters/offers.js';
import { type ListingRequest, listAssets, withNotices } from '../listings/asset-list.js';
import { findFolders } from '../listings/found-folders.js';
import { scopeOf } from '../listings/scopes.js';
import { placeFor } from '../mapping/assets.js';
import { type FolderRef, formatFolderId, matchFolderId } from '../mapping/ids.js';
import { quoted, UserError } from '../messages/user-error.js';
import type { Catalog } from '../model/catalog.js';
import { parseSearchText, type SearchWords } from '../search/search-text.js';
import { inTurn } from '../util/promises.js';
import { absentIfEmpty, cursorOf, folderId, pageRequest, text } from './input.js';
import { signedIn } from './signed-in.js';

const searchRequest = pageRequest.extend({
  query: absentIfEmpty(text),
  parentId: absentIfEmpty(folderId),
  dataBase64: absentIfEmpty(text),
});

/** A longer one takes so long to read that other requests come first. */
const LONG_TEXT = 300;

/** An asset's details offer the id of a folder as the search for its related assets. Words may stand beside it. */
function relatedIn(typed: string): { folder?: FolderRef; rest: string } {
  const [id = ''] = /^\s*related:\S+|\srelated:\S+\s*$/.exec(typed.slice(0, 10_000)) ?? [];
  const folder = matchFolderId(id.trim());
  return { folder, rest: folder ? typed.replace(id, '') : typed };
}

export const search = signedIn(searchRequest, async (context, request): Promise<Listing> => {
  if (request.dataBase64) throw new UserError((w) => w.noImageSearch);
  const { folder = request.parentId ?? { kind: 'root' }, rest: typed } = relatedIn(request.query ?? '');
  const read = () => parseSearchText(typed, context.settings.limits.queryLength);
  const text = typed.length > LONG_TEXT ? await inTurn(read) : read();
  const { filters, size } = request;
  // A hit's path is that of its own category, not of the one that was searched.
  const place = { deletes: placeFor(request.parentId ?? folder).deletes };
  const listIn = (catalogs: Catalog[], more: Pick<ListingRequest, 'scope' | 'unavailable'>) => {
    const hasFolders = ['root', 'catalog', 'all', 'category'].includes(folder.kind);
    const foldersWith = (words: SearchWords) =>
      findFolders(
        context,
        catalogs.filter((catalog) => isChosen(catalog, filters)),
        words,
        folder.kind === 'category' ? folder.id : undefined,
      );
    const search = { typed, text, findFolders: hasFolders ? foldersWith : undefined };
    return listAssets(context, {
      folderId: formatFolderId(folder),
      place,
      catalogs,
      search,
      filters,
      size,
      cursor: cursorOf(request),
      ...more,
    });
  };

  if (folder.kind === 'root') {
    const { answers, unavailable } = await openCatalogs(context);
    return withNotices(context, await listIn(answers, { unavailable }));
  }
  const catalog = await openCatalog(context, folder.alias);
  const scope = await scopeOf(context, catalog, folder, { below: chosenBelow(filters, { byDefault: true }) });
  const [listing] = await Promise.all([
    listIn([catalog], { scope }),
    folder.kind === 'category' && requireInsideRoot(context, catalog, folder.id),
  ]);
  if (folder.kind === 'category') listing.filters.push(scopeFilter(filters, context.words, { belowByDefault: true }));
  // CIP cannot search in several collections or named queries at once.
  const isWider = ['collections', 'shared', 'queries'].includes(folder.kind);
  const isOnlyNotice = context.notices.inWords(context.words).length === 0;
  if (isWider) context.notices.explain(context.words.searchedCatalog(quoted(catalog.name)));
  return withNotices(context, listing, isWider && isOnlyNotice ? context.words.widerSearch : undefined);
});
