import { readRecordsWith } from '../../abilities/record-reads.js';
import { isUnchecked, queryFormOf, rootScopes, withinCategories } from '../../catalogs/category-search.js';
import { readRecords } from '../../catalogs/records-by-id.js';
import { ifRefused } from '../../cip/errors.js';
import { FIELD } from '../../cip/fields.js';
import { formatQuery } from '../../cip/query/text.js';
import { allOf, EVERYTHING } from '../../cip/query/tree.js';
import type { Slot } from '../../cip/sessions/collection-pool.js';
import type { Connection } from '../../cip/sessions/connection.js';
import { compareWithin, orderField, rankOf, type Sorting, sortBy } from '../../filters/orders.js';
import type { Ability } from '../../model/abilities.js';
import { type Catalog, type Fields, fieldsOf, specifiers, type Unread } from '../../model/catalog.js';
import { withCollection } from '../../runtime/borrowed-collections.js';
import type { Context } from '../../runtime/context.js';
import { isReduced } from '../../search/search-query.js';
import { fingerprint } from '../../util/caching.js';
import { fillSessionCollection } from '../session-collections.js';
import { categoryScopesOf, type Source, withWords } from '../sources.js';
import { type Read, readOn, type Slice, type Sorted, type Wanted } from './finding-the-place.js';
import { type Fetch, fetchInPieces } from './pieces.js';
import { chooseSorting, neededFor } from './sorting.js';
import { readSieved, type Stretch, unsieved } from './stretches.js';

/** The next records of one catalog's part of a listing. */

/** `collectionKey` names the session's collection that holds the list, if one does. */
type Records = Stretch & { collectionKey?: string };

export type Part = Records & { sorting: Sorting; unread: Unread };

/** One way of asking for a source's records, with the abilities of its catalog. */
interface Request extends Sorted {
  source: Source;
  fields: Fields;
  sortBy: string[];
}

function readerOf({ source, order, fields: { uids }, sortKeysOnly: keepsRanks }: Request, fetch: Fetch): Read {
  const { catalog, sieves = [], alsoRead = [] } = source;
  const few = [FIELD.recordName, orderField(catalog, order), ...alsoRead, ...sieves.flatMap((sieve) => sieve.fields)];
  // The records that the caller gets are held against their categories.
  if (keepsRanks && categoryScopesOf(source).length > 0) few.push(FIELD.categories);
  return ({ offset, count = Number.POSITIVE_INFINITY, sortKeysOnly }) => {
    const fields = specifiers(catalog, sortKeysOnly ? uids.filter((uid) => few.includes(uid)) : uids);
    return fetchInPieces(fetch, { fields, start: offset, count });
  };
}

async function readStretch(context: Context, request: Request, read: Read): Promise<Stretch> {
  const { source, fields, size } = request;
  const { catalog, sieves = [] } = source;
  if (sieves.length === 0) return unsieved(await readOn(read, catalog, request), size);
  return readSieved(request, {
    catalog,
    read,
    passes: (item) => sieves.every(({ passes }) => passes({ catalog, item, unread: fields.unread })),
    readInFull: (ids) => readRecords(context, catalog, ids),
  });
}

/** A search pages by itself, so each page is one call and CIP keeps nothing. */
function readFromSearch(context: Context, request: Request): Promise<Records> {
  const { catalog, query, queryName, quicksearch } = request.source;
  const search = {
    alias: catalog.alias,
    query,
    queryName,
    quicksearch,
    locale: context.locale,
    sortBy: request.sortBy,
  };
  const read = readerOf(request, (window) => context.cip.records.search({ ...search, ...window }));
  return readStretch(context, request, read);
}

/**
 * A stored collection of up to this many records is read whole and sorted here, which saves the round trip of a search.
 */
const MOST_SORTED_HERE = 500;

function sortedHere({ source: { catalog }, order, sorting }: Request, read: Read, length: number): Read {
  let whole: Promise<Slice> | undefined;
  return async ({ offset, count }) => {
    whole ??= read({ offset: 0, count: length });
    const { items, total } = await whole;
    const ranked = items
      .map((item) => ({ item, rank: rankOf({ catalog, item }, order) }))
      .sort((a, b) => compareWithin(sorting, a.rank, b.rank, order));
    const wanted = ranked.slice(offset, count === undefined ? undefined : offset + count);
    return { items: wanted.map(({ item }) => item), offset, total };
  };
}

/**
 * A stored collection, or an option that only CIP can apply, takes several steps in a collection of the session. That
 * is kept for the later pages. Where it is gone (a new session, another replica) or has lost records, it is filled
 * again.
 */
async function readFromCollection(context: Context, request: Request): Promise<Records> {
  const { source, order, size, from, sortBy } = request;
  const { catalog, query, queryName, quicksearch, stored, picks = new Map(), sieves = [] } = source;
  const { locale } = context;
  const contents = fingerprint([
    catalog.alias,
    formatQuery(query),
    queryName,
    quicksearch,
    stored,
    [...picks],
    order,
    sortBy,
    locale,
  ]);
  const reader = ({ cip }: Connection, { name }: Slot) =>
    readerOf(request, (window) => cip.records.readCollection(name, { ...window, locale }));
  const readWhole = (read: Read, length: number) =>
    readOn(sortedHere(request, read, Math.max(1, length)), catalog, request);
  const isWhole =
    stored !== undefined && query === EVERYTHING && !queryName && !quicksearch && picks.size + sieves.length === 0;

  if (from?.collectionKey && sieves.length === 0) {
    const { collectionKey, offset, total = Number.POSITIVE_INFINITY } = from;
    const reread = (read: Read) =>
      isWhole && total <= MOST_SORTED_HERE ? readWhole(read, total) : read({ offset, count: size });
    const kept = await context.session.run((connection) =>
      connection
        .rereadCollection(collectionKey, contents, (slot) => reread(reader(connection, slot)))
        .catch(ifRefused(undefined)),
    );
    if (kept?.items.length && kept.items.length === Math.min(size, kept.total - kept.offset))
      return { ...unsieved(kept, size), collectionKey };
  }

  return withCollection(context, contents, async (connection, slot) => {
    if (isWhole) {
      const total = await connection.cip.collections.load({ alias: catalog.alias, id: stored }, slot.name);
      if (total <= MOST_SORTED_HERE)
        return { ...unsieved(await readWhole(reader(connection, slot), total), size), collectionKey: slot.keep() };
    }
    const { isEmpty } = await fillSessionCollection(connection, slot, source, { locale, sortBy });
    if (isEmpty) return unsieved({ items: [], offset: 0, total: 0 }, size);
    // Several catalogs are merged, so even a part that reaches the end may be needed again.
    return { ...(await readStretch(context, request, reader(connection, slot))), collectionKey: slot.keep() };
  });
}

export async function readPart(context: Context, source: Source, wanted: Wanted): Promise<Part> {
  const { catalog, words, sieves = [] } = source;
  const { order, from } = wanted;
  const readFrom = source.stored !== undefined || source.picks?.size ? readFromCollection : readFromSearch;
  const scopes = categoryScopesOf(source);

  const attempt = async (reducedCatalog: Catalog) => {
    const fields = fieldsOf(reducedCatalog);
    const searched = withWords({ ...source, catalog: reducedCatalog });
    const sorting = chooseSorting(reducedCatalog, order, from?.sorting);
    const narrowings = sieves
      .filter((sieve) => !sieve.fields.some((uid) => fields.unread.has(uid)))
      .map(({ narrowing }) => narrowing);
    const records = await withinCategories({ context, catalog: reducedCatalog, scopes }, (inCategories, sieve) =>
      readFrom(context, {
        ...wanted,
        source: {
          ...searched,
          query: allOf(searched.query, ...narrowings, inCategories),
          sieves: sieve ? [...sieves, sieve] : sieves,
        },
        fields,
        sorting,
        sortBy: sortBy(reducedCatalog, order, sorting),
      }),
    );
    return { reducedCatalog, part: { ...records, sorting, unread: fields.unread } };
  };
  const decisive = [...sieves.flatMap(({ fields }) => fields), ...rootScopes(catalog).map(() => FIELD.categories)];
  const needed = [
    ...decisive.map((uid): Ability => `field ${uid}`),
    // A later page fails rather than do without its order for one click.
    ...neededFor(catalog, order, from?.sorting ?? 'none'),
  ];
  const forms = [...new Set(scopes.map(queryFormOf))];
  const { reducedCatalog, part } = await readRecordsWith(context, catalog, attempt, { needed, forms });
  if (words && isReduced(words, reducedCatalog)) context.notices.addFor(reducedCatalog.name, 'searchReduced');
  if (isUnchecked(reducedCatalog, scopes)) context.notices.addFor(reducedCatalog.name, 'categoryUnchecked');
  return part;
}
