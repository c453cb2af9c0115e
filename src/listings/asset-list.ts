import type { Unavailable } from '../catalogs/opening.js';
import type { Filter, Listing, Named } from '../cihub/shapes.js';
import { chosenFilters, isChosen, isRefusedFilter, lacksFilter } from '../filters/filter-queries.js';
import { listFieldOf } from '../filters/list-fields.js';
import { catalogFilter, chosenOrder, narrowingFilters, orderFilter } from '../filters/offers.js';
import { facetIdOf, noticeFilter, type Selection, selectionKey } from '../filters/selection.js';
import { definitionOf } from '../filters/table.js';
import { prepareViewer } from '../links/asset-links.js';
import { type Place, toAsset } from '../mapping/assets.js';
import { toToken } from '../mapping/ids.js';
import { quoted } from '../messages/user-error.js';
import { can } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import type { SearchText } from '../search/search-text.js';
import { fingerprint } from '../util/caching.js';
import { canMatch, type Scope, type Source } from './build-search.js';
import { type Counts, countedOffers, countsByCursor, startCounting, withListKeys } from './counted-filters.js';
import { type Page, readPage } from './paging/pages.js';
import { type SearchRequest, searchPage } from './search-steps.js';

export interface ListingRequest {
  folderId: string;
  /** May still be on its way, because it can depend on the user's rights on the folder. */
  place: Place | Promise<Place>;
  catalogs: Catalog[];
  unavailable?: Unavailable[];
  scope?: Scope;
  /** What was typed, and how it was read. */
  search?: { typed: string; text: SearchText } & Pick<SearchRequest, 'findFolders'>;
  filters: Selection;
  size: number;
  cursor?: string | number;
}

function noteWhatIsLacking({ notices, words }: Context, catalog: Catalog): void {
  for (const [setting, uid] of Object.entries(catalog.usageFields))
    if (uid === null || (uid && !can(catalog, `field ${uid}`)))
      notices.add(String(words.usageUnreadable(quoted(catalog.name), setting)));
}

/** Names the catalogs to which a chosen filter cannot be applied. `shown` are the listing's filters. */
function noteUnappliedFilters(
  { notices, words }: Context,
  catalogs: Catalog[],
  selection: Selection,
  counts: Counts[],
  shown: Filter[],
): void {
  const chosen = catalogs.filter((catalog) => isChosen(catalog, selection));
  for (const key of selection.keys()) {
    const id = facetIdOf(key);
    const labelIn = (catalog: Catalog) =>
      quoted(
        definitionOf(key)?.label(words) ??
          catalog.labels.get(listFieldOf(catalog, key)?.key ?? id ?? '')?.name ??
          shown.find((filter) => filter.id === toToken(key))?.name ??
          words.filter,
      );
    const hasOtherSet = ({ alias }: Catalog) =>
      id &&
      counts.some((each) => each.alias === alias && !each.isEmpty && each.facets?.every((facet) => facet.id !== id));
    for (const catalog of chosen.filter((each) => isRefusedFilter(each, key)))
      notices.add(words.filterRefused(labelIn(catalog), quoted(catalog.name)));
    const lacking = chosen.filter(
      (each) => !isRefusedFilter(each, key) && (lacksFilter(each, key) || hasOtherSet(each)),
    );
    if (lacking[0])
      notices.add(words.filterLacking(labelIn(lacking[0]), words.listed(lacking.map(({ name }) => quoted(name)))));
  }
}

/** A page of assets, with the filters that go with it. Its caller adds the notices with `withNotices`. */
export async function listAssets(context: Context, request: ListingRequest): Promise<Listing> {
  const { folderId, catalogs, scope, search, cursor } = request;
  const { words, settings } = context;
  const selection = withListKeys(request.filters, catalogs);
  const asked = { scope, filters: await chosenFilters(context, selection) };
  const viewerFor = prepareViewer(context, catalogs);
  const listing = fingerprint([context.signIn.site.address, folderId, search?.typed ?? '', selectionKey(selection)]);
  const wanted = {
    listing,
    sources: catalogs.map((catalog): Source => ({ catalog, asked })),
    unavailable: request.unavailable ?? [],
    order: chosenOrder(selection),
    size: Math.min(request.size, settings.limits.pageSize),
    cursor,
  };

  const kept = typeof cursor === 'string' ? countsByCursor.peek(context, fingerprint([listing, cursor])) : undefined;
  let { sources } = wanted;
  let countsWithout = async (_leftOut: string[]) => kept ?? [];
  const onSources = (listed: Source[]) => {
    sources = listed;
    if (!kept) countsWithout = startCounting(context, listed);
  };
  if (!search) onSources(sources);
  const page: Page & { folders?: Named[] } = search
    ? await searchPage(context, { ...wanted, ...search, onSources })
    : await readPage(context, { ...wanted, sources: sources.filter(canMatch) });
  const counts = await countsWithout(page.leftOut);
  if (page.more && !counts.some(({ hasFailed }) => hasFailed) && counts.some(({ facets }) => facets))
    countsByCursor.set(context, fingerprint([listing, page.more]), counts);

  const viewer = await viewerFor(page.rows, await request.place);
  for (const catalog of catalogs) noteWhatIsLacking(context, catalog);
  if (page.total === 0 && catalogs.every(({ seemsEmpty }) => seemsEmpty))
    for (const { name } of catalogs) context.notices.addFor(name, 'seesNothing');
  const filters = narrowingFilters(
    catalogs,
    countedOffers(context, sources, counts, selection),
    selection,
    words,
    settings,
  );
  noteUnappliedFilters(context, catalogs, selection, counts, filters);
  return {
    folders: page.folders ?? [],
    assets: page.rows.map((row) => toAsset(row, viewer)),
    filters: [...catalogFilter(catalogs, selection, words), ...filters, orderFilter(selection, words)],
    more: page.more,
    totalAssetsCount: page.total,
  };
}

/**
 * Puts before a reply's filters why it may be wrong or incomplete. Call it when all of the request's calls are through.
 */
export const withNotices = <T extends { filters: Filter[] }>(
  { notices, words }: Context,
  reply: T,
  heading?: string,
): T => ({
  ...reply,
  filters: [...noticeFilter(notices, words, heading), ...reply.filters],
});
