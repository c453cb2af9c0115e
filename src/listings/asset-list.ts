import { askEach, type Unavailable } from '../catalogs/opening.js';
import type { Filter, Listing } from '../cihub/shapes.js';
import { chosenFilters, isRefusedFilter } from '../filters/filter-queries.js';
import { listFieldOf } from '../filters/list-fields.js';
import { catalogFilter, chosenOrder, narrowingFilters, orderFilter } from '../filters/offers.js';
import { facetIdOf, noticeFilter, type Selection, selectionKey } from '../filters/selection.js';
import { definitionOf } from '../filters/table.js';
import { prepareViewer } from '../links/asset-links.js';
import { type Place, toAsset } from '../mapping/assets.js';
import { quoted } from '../messages/user-error.js';
import { can } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import type { PastedList } from '../search/pasted-list.js';
import { soughtName } from '../search/search-query.js';
import { parseSearchText } from '../search/search-text.js';
import { fingerprint } from '../util/caching.js';
import { canMatch, type Scope, withNameFirst } from './build-search.js';
import { countedOffers, countsByCursor, startCounting, withListKeys } from './counted-filters.js';
import { sourcesOfList } from './list-entries.js';
import { withinLimit } from './long-searches.js';
import { readPage } from './paging/pages.js';

export interface ListingRequest {
  folderId: string;
  /** May still be on its way, because it can depend on the user's rights on the folder. */
  place: Place | Promise<Place>;
  catalogs: Catalog[];
  unavailable?: Unavailable[];
  scope?: Scope;
  text?: string;
  /** The text as a pasted list. */
  entries?: string[];
  filters: Selection;
  size: number;
  cursor?: string | number;
}

const narrows = (selection: Selection): boolean =>
  [...selection.keys()].some((key) => key !== 'sort' && key !== 'scope');

function noteWhatIsLacking({ notices, words }: Context, catalog: Catalog, selection: Selection): void {
  const name = quoted(catalog.name);
  for (const [setting, uid] of Object.entries(catalog.usageFields))
    if (uid === null || (uid && !can(catalog, `field ${uid}`)))
      notices.add(String(words.usageUnreadable(name, setting)));
  for (const key of selection.keys()) {
    if (!isRefusedFilter(catalog, key)) continue;
    const uid = listFieldOf(catalog, key)?.key ?? facetIdOf(key) ?? '';
    const label = definitionOf(key)?.label(words) ?? catalog.labels.get(uid)?.name ?? words.filter;
    notices.add(words.filterRefused(quoted(label), name));
  }
}

/** A page of assets, with the filters that go with it. Its caller adds the notices with `withNotices`. */
export async function listAssets(context: Context, request: ListingRequest): Promise<Omit<Listing, 'folders'>> {
  const { folderId, catalogs, scope, text = '', entries, cursor } = request;
  const { words, settings } = context;
  const search = text && !entries ? parseSearchText(text) : undefined;
  const selection = withListKeys(request.filters, catalogs);
  const asked = { scope, text: search, filters: await chosenFilters(context, selection) };
  const viewerFor = prepareViewer(context, catalogs);

  // A native query may name a field that only some of the catalogs have.
  const whole = await askEach(context, catalogs, (catalog) =>
    search ? withinLimit(context, { catalog, asked }) : Promise.resolve([{ catalog, asked }]),
  );
  const failed = [...(request.unavailable ?? []), ...whole.unavailable];
  const options = { isNarrowed: narrows(selection), lacksCatalog: failed.length > 0 };
  const listed = entries && (await sourcesOfList(context, whole.answers.flat(), entries, options));
  const sources = (listed ?? whole).answers.flat();
  const unavailable = [...failed, ...(listed?.unavailable ?? [])];
  const listing = [folderId, entries ?? text, selectionKey(selection)];
  const kept = typeof cursor === 'string' ? countsByCursor.peek(context, fingerprint([listing, cursor])) : undefined;
  const pageSoon = readPage(context, {
    listing,
    sources: sources
      .filter(canMatch)
      .flatMap((source) => withNameFirst(source, search?.kind === 'words' ? soughtName(search) : undefined)),
    unavailable,
    order: chosenOrder(selection),
    size: Math.min(request.size, settings.limits.pageSize),
    cursor,
  });
  const countsWithout = kept ? () => kept : startCounting(context, sources);
  const page = await pageSoon;
  const counts = await countsWithout(page.leftOut);
  if (page.more && !counts.some(({ hasFailed }) => hasFailed) && counts.some(({ facets }) => facets))
    countsByCursor.set(context, fingerprint([listing, page.more]), counts);

  const viewer = await viewerFor(page.rows, await request.place);
  for (const catalog of catalogs) noteWhatIsLacking(context, catalog, selection);
  if (page.total === 0 && catalogs.every(({ seemsEmpty }) => seemsEmpty))
    for (const { name } of catalogs) context.notices.addFor(name, 'seesNothing');
  const counted = countedOffers(context, sources, counts, selection);
  return {
    assets: page.rows.map((row) => toAsset(row, viewer)),
    filters: [
      ...catalogFilter(catalogs, selection, words),
      ...narrowingFilters(catalogs, counted, selection, words, settings),
      orderFilter(selection, words),
    ],
    more: page.more,
    totalAssetsCount: page.total,
  };
}

/** Lists the text as one search, or as a pasted list where it is one. */
export async function listFound(
  context: Context,
  request: ListingRequest,
  list?: PastedList,
): ReturnType<typeof listAssets> {
  const asList = () => listAssets(context, { ...request, entries: list?.entries });
  if (!list || list.isCertain) return asList();
  // Neither a filter nor the page may change what the text is taken for.
  const isWhole = request.cursor === undefined && !narrows(request.filters);
  const trial = await listAssets(
    context,
    isWhole ? request : { ...request, filters: new Map(), cursor: undefined, size: 1 },
  );
  if (trial.totalAssetsCount === 0) return asList();
  return isWhole ? trial : listAssets(context, request);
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
