import { requireInsideRoot } from '../catalogs/category-tree.js';
import { openCatalog, openCatalogs } from '../catalogs/opening.js';
import type { Listing } from '../cihub/shapes.js';
import { chosenBelow, scopeFilter } from '../filters/offers.js';
import { listFound, withNotices } from '../listings/asset-list.js';
import { scopeOf } from '../listings/scopes.js';
import { placeFor } from '../mapping/assets.js';
import { formatFolderId, matchFolderId } from '../mapping/ids.js';
import { quoted, UserError } from '../messages/user-error.js';
import { readList } from '../search/pasted-list.js';
import { absentIfEmpty, cursorOf, folderId, pageRequest, text } from './input.js';
import { signedIn } from './signed-in.js';

const searchRequest = pageRequest.extend({
  query: absentIfEmpty(text),
  parentId: absentIfEmpty(folderId),
  dataBase64: absentIfEmpty(text),
});

export const search = signedIn(searchRequest, async (context, request): Promise<Listing> => {
  if (request.dataBase64) throw new UserError((w) => w.noImageSearch);
  const typed = request.query ?? '';
  const list = readList(typed, context.settings.limits.queryLength);
  // An asset's details offer this id as the search for its related assets.
  const pasted = list ? undefined : matchFolderId(typed.trim());
  const [folder, words] =
    pasted?.kind === 'related' ? [pasted, ''] : [request.parentId ?? { kind: 'root' as const }, typed];
  const { filters, size } = request;
  // A hit's path is that of its own category, not of the one that was searched.
  const place = { deletes: placeFor(request.parentId ?? folder).deletes };
  const asked = { folderId: formatFolderId(folder), place, text: words, filters, size, cursor: cursorOf(request) };

  if (folder.kind === 'root') {
    const { answers: catalogs, unavailable } = await openCatalogs(context);
    return withNotices(context, {
      ...(await listFound(context, { ...asked, catalogs, unavailable }, list)),
      folders: [],
    });
  }
  const catalog = await openCatalog(context, folder.alias);
  const scope = await scopeOf(context, catalog, folder, { below: chosenBelow(filters, { byDefault: true }) });
  const [listing] = await Promise.all([
    listFound(context, { ...asked, catalogs: [catalog], scope }, list),
    folder.kind === 'category' && requireInsideRoot(context, catalog, folder.id),
  ]);
  if (folder.kind === 'category') listing.filters.push(scopeFilter(filters, context.words, { belowByDefault: true }));
  // CIP cannot search in several collections or named queries at once.
  const isWider = ['collections', 'shared', 'queries'].includes(folder.kind);
  const isWhole = context.notices.inWords(context.words).length === 0;
  if (isWider) context.notices.add(context.words.searchedCatalog(quoted(catalog.name)));
  return withNotices(context, { ...listing, folders: [] }, isWider && isWhole ? context.words.widerSearch : undefined);
});
