import { askEach } from '../catalogs/opening.js';
import type { Named } from '../cihub/shapes.js';
import { EVERYTHING } from '../cip/query/tree.js';
import { hasFilterSet } from '../filters/filter-queries.js';
import { quoted } from '../messages/user-error.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { isNamed } from '../search/entry-matching.js';
import { matchFor } from '../search/search-query.js';
import type { SearchText, SearchWords } from '../search/search-text.js';
import { asEntry, widerQueries } from '../search/wider-queries.js';
import { oncePer } from '../util/caching.js';
import { askingFor, canMatch, isFiltered, type Source, withNameFirst } from './build-search.js';
import { among, fitsOneQuery, type Hit, HitFinder, IDS_PER_QUERY } from './hits.js';
import { completeList, findAsListed, similarTo } from './list-entries.js';
import { type Cursor, parseCursor } from './paging/cursor.js';
import { readPart } from './paging/next-records.js';
import { readPageOfHits } from './paging/page-of-hits.js';
import { type Page, type PageRequest, readPage } from './paging/pages.js';

/**
 * A text is looked for as it was typed, then as a list, and then more widely. The first step that finds anything is the
 * result. The user's filters have no say in that, and the cursor remembers it for the later pages.
 */

export interface SearchRequest extends PageRequest {
  text: SearchText;
  /** Takes only the first step. */
  staysAsTyped?: boolean;
  /** Is told each step's sources as soon as they are known, so that they can be counted meanwhile. */
  onSources?(sources: Source[]): void;
  /** The folders whose path has the words. They are shown where no asset was found as typed. */
  findFolders?(words: SearchWords): Promise<Named[]>;
}

const keyOf = ({ row }: Hit): string => `${row.catalog.alias} ${row.item.id}`;

/** A record that comes twice keeps its first place. */
function pageOf(
  context: Context,
  request: SearchRequest,
  finder: HitFinder,
  step: Cursor['step'],
  found: Hit[],
): Promise<Page> {
  const hits = [...new Map(found.toReversed().map((hit) => [keyOf(hit), hit])).values()];
  request.onSources?.(
    finder.sources.flatMap((source) => {
      const ids = hits.filter(({ row }) => row.catalog === source.catalog).map(({ row }) => row.item.id);
      return Array.from(
        { length: hasFilterSet(source.catalog) ? Math.ceil(ids.length / IDS_PER_QUERY) : Math.min(1, ids.length) },
        (_, n) => ({
          ...askingFor(source, { only: among(source.catalog, ids.slice(n * IDS_PER_QUERY, (n + 1) * IDS_PER_QUERY)) }),
          part: String(n),
        }),
      );
    }),
  );
  // A list comes as it was pasted, unless the user has chosen an order.
  const isAsPasted = step === 'list' && !request.sources[0]?.asked.filters?.selection.has('sort');
  const ordering = { order: isAsPasted ? ('name' as const) : request.order, isGrouped: isAsPasted || step !== 'list' };
  return readPageOfHits(context, { ...request, ...ordering, step, unavailable: finder.unavailable }, hits);
}

/** `exists` says whether the text finds anything without the filters, where that is known. */
async function asTyped(context: Context, request: SearchRequest): Promise<Page & { exists?: boolean }> {
  const { text } = request;
  // A query in Cumulus's own language may name a field that only some of the catalogs have.
  const { answers, unavailable } = await askEach(
    context,
    request.sources.map((source) => ({ source, alias: source.catalog.alias })),
    async ({ source }) => ({ source, query: matchFor(text, source.catalog).query ?? EVERYTHING }),
  );
  const usable = {
    ...request,
    sources: answers.map(({ source }) => source),
    unavailable: [...request.unavailable, ...unavailable],
  };
  if (text.kind !== 'words' || answers.every(({ query }) => fitsOneQuery(query))) {
    const sources = usable.sources.map((source) => askingFor(source, { text }));
    request.onSources?.(sources);
    return readPage(context, { ...usable, sources: sources.filter(canMatch).flatMap(withNameFirst) });
  }
  const finder = new HitFinder(context, usable);
  const { hits } = await finder.find((catalog) => {
    const { query = EVERYTHING, quicksearch, isReduced } = matchFor(text, catalog);
    if (isReduced) context.notices.addFor(catalog.name, 'searchReduced');
    return { query, quicksearch };
  });
  const found = hits.map((hit) => ({ ...hit, group: Number(!isNamed(hit.row, text.first)) }));
  return { ...(await pageOf(context, usable, finder, 'typed', found)), exists: hits.length > 0 };
}

async function existsWithoutFilters(context: Context, { text }: SearchRequest, sources: Source[]): Promise<boolean> {
  const { answers } = await askEach(
    context,
    sources.map((source) => ({ source: askingFor(source, { text, filters: undefined }), alias: source.catalog.alias })),
    ({ source }) => readPart(context, source, { order: 'newest', size: 1, sortKeysOnly: true }),
  );
  return answers.some(({ total }) => total > 0);
}

async function findWider(finder: HitFinder, text: SearchWords): Promise<Hit[]> {
  const entry = asEntry(text);
  const queriesFor = oncePer((catalog: Catalog) => widerQueries(text, catalog));
  const [similar, byWords] = await Promise.all([
    finder
      .find((catalog) => ({ query: queriesFor(catalog).similar }))
      .then(({ hits }) => (entry ? similarTo(entry, hits) : [])),
    finder.find((catalog) => ({ query: queriesFor(catalog).words })),
  ]);
  return [...similar, ...byWords.hits.map((hit) => ({ ...hit, group: 1 }))];
}

export async function searchPage(context: Context, request: SearchRequest): Promise<Page & { folders?: Named[] }> {
  const { text, cursor, listing } = request;
  if (text.kind !== 'words' || text.terms.length + text.leftOut.length === 0) return asTyped(context, request);
  const { notices, words } = context;
  const { list } = text;
  const earlier = typeof cursor === 'string' ? (parseCursor(cursor, listing).step ?? 'typed') : undefined;
  const isTypedFirst = request.staysAsTyped || (earlier ? earlier === 'typed' : !list?.isCertain);
  const typed = isTypedFirst ? await asTyped(context, request) : undefined;
  const explainTyped = (page: Page) => {
    if (text.isUnsupported && page.total === 0) notices.explain(words.unsupportedSearch);
    else if (text.name && /[\\/]/.test(text.text) && !/[\\/]/.test(text.name))
      notices.explain(words.readAsName(quoted(text.name)));
    return page;
  };
  if (typed && (typed.total > 0 || typed.exists || earlier || request.staysAsTyped)) return explainTyped(typed);

  const finder = new HitFinder(context, { ...request, unavailable: typed?.failed ?? request.unavailable });
  const isInDoubt = typed && typed.exists === undefined && request.sources.some(isFiltered);
  // A list's first round trip goes out beside that question, so that it takes no more than four in all.
  const [exists, listed] = await Promise.all([
    isInDoubt && existsWithoutFilters(context, request, finder.sources),
    list && findAsListed(context, finder, list.entries),
  ]);
  if (typed && exists) return explainTyped(typed);

  const findFolders = async () =>
    (cursor === undefined && !text.isUnsupported && !list?.isCertain && request.findFolders?.(text)) || [];
  if (list && listed) {
    const hits = await completeList(context, finder, list, listed);
    return {
      ...(await pageOf(context, request, finder, 'list', hits)),
      folders: hits.length > 0 ? [] : await findFolders(),
    };
  }
  const [hits, folders] = await Promise.all([findWider(finder, text), findFolders()]);
  if (hits.some(({ isShown }) => isShown)) notices.explain(words.onlySimilar(quoted(text.name ?? text.text)));
  else if (hits.length === 0 && folders.length > 0) notices.explain(words.onlyFolders);
  else if (text.isUnsupported) notices.explain(words.unsupportedSearch);
  return { ...(await pageOf(context, request, finder, 'wider', hits)), folders };
}
