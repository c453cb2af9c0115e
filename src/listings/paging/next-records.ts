import { rootScopes, withinCategories } from '../../catalogs/category-search.js';
import { type Fields, withFields } from '../../catalogs/record-fields.js';
import { readRecords } from '../../catalogs/records-by-id.js';
import { ifRefused } from '../../cip/errors.js';
import { FIELD } from '../../cip/fields.js';
import { formatQuery } from '../../cip/query/text.js';
import { allOf, EVERYTHING } from '../../cip/query/tree.js';
import type { ItemPage, Window } from '../../cip/services/records.js';
import type { Slot } from '../../cip/sessions/collection-pool.js';
import type { Connection } from '../../cip/sessions/connection.js';
import { compareWithin, isByField, orderField, rankOf, type Sorting, sortBy } from '../../filters/orders.js';
import { specifiers, type Unread } from '../../mapping/catalog.js';
import { bytesIn } from '../../runtime/caches.js';
import type { Context } from '../../runtime/context.js';
import type { Has } from '../../runtime/extras.js';
import { fingerprint } from '../../util/fingerprint.js';
import { fillSessionCollection, withCollection } from '../session-collections.js';
import { categoryScopesOf, type Source, withWords } from '../sources.js';
import { type Read, readOn, type Slice, type Sorted, type Wanted } from './finding-the-place.js';
import { chooseSorting } from './sorting.js';

/** The next records of one catalog's part of a listing. */

/** `collectionKey` names the session's collection that holds the list, if one does. */
type Records = Slice & { collectionKey?: string };

export type Part = Records & { sorting: Sorting; unread: Unread };

/** One way of asking for a source's records, with the extras that CIP takes. */
interface Request extends Sorted {
  source: Source;
  fields: Fields;
  sortBy: string[];
}

/** Asks CIP for some of a list's records. */
type Fetch = (window: Window) => Promise<ItemPage>;

/**
 * A long stretch of a list is read in pieces of this many records, a few at a time, so that no single reply is large.
 */
const PIECE = 2000;
const PIECES_AT_ONCE = 4;
/** Past this much memory the list counts as cut, as it does at CIP's result cap. */
const MOST_BYTES = 96 * 2 ** 20;

async function fetchInPieces(fetch: Fetch, fields: string[], offset: number, count: number): Promise<Slice> {
  const piece = async (start: number) => {
    const size = Math.min(PIECE, offset + count - start);
    const { items = [], total } = await fetch({ fields, start, count: size });
    return { items: items.slice(0, size), total };
  };
  const { items, total } = await piece(offset);
  const end = Math.min(total, offset + count);
  let isWhole = items.length === PIECE;
  for (
    let start = offset + PIECE, bytes = 0;
    isWhole && start < end && bytes < MOST_BYTES;
    start += PIECES_AT_ONCE * PIECE
  ) {
    const starts = Array.from({ length: PIECES_AT_ONCE }, (_, n) => start + n * PIECE).filter((each) => each < end);
    for (const next of await Promise.all(starts.map(piece))) {
      items.push(...next.items);
      bytes += bytesIn(next.items);
      isWhole = next.items.length > 0;
    }
  }
  return { items, offset, total };
}

function readerOf(context: Context, request: Request, fetch: Fetch): Read {
  const {
    source,
    order,
    fields: { uids },
  } = request;
  const { catalog, sieves = [] } = source;
  const read: Read = (offset, count = Number.POSITIVE_INFINITY, onlyRanks) => {
    const few = [FIELD.recordName, orderField(catalog, order), ...sieves.flatMap((sieve) => sieve.fields)];
    if (categoryScopesOf(source).length > 0) few.push(FIELD.categories);
    return fetchInPieces(
      fetch,
      specifiers(catalog, onlyRanks ? uids.filter((uid) => few.includes(uid)) : uids),
      offset,
      count,
    );
  };
  return sieves.length > 0 ? sieved(context, request, read) : read;
}

/** Keeps the records that pass all sieves. Pages and totals are right only after a look at the whole list. */
function sieved(context: Context, { source, fields }: Request, read: Read): Read {
  const { catalog, sieves = [] } = source;
  let whole: Promise<Slice> | undefined;
  return async (offset, count, onlyRanks) => {
    whole ??= read(0, undefined, true);
    const all = await whole;
    const kept = all.items.filter((item) =>
      sieves.every(({ passes }) => passes({ catalog, item, unread: fields.unread })),
    );
    const wanted = kept.slice(offset, count === undefined ? undefined : offset + count);
    const rows = onlyRanks
      ? undefined
      : await readRecords(
          context,
          catalog,
          fields,
          wanted.map(({ id }) => id),
        );
    const items = rows ? wanted.flatMap(({ id }) => rows.get(id)?.item ?? []) : wanted;
    // What lies beyond CIP's result cap still counts, so that the list is known to be cut.
    return { items, offset, total: kept.length + all.total - all.items.length };
  };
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
  return readOn(
    readerOf(context, request, (window) => context.cip.records.search({ ...search, ...window })),
    catalog,
    request,
  );
}

/**
 * A stored collection of up to this many records is read whole and sorted here, which saves the round trip of a search.
 */
const MOST_SORTED_HERE = 500;

function sortedHere({ source: { catalog }, order, sorting }: Request, read: Read): Read {
  let whole: Promise<Slice> | undefined;
  return async (offset, count) => {
    whole ??= read(0, undefined, false);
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
    readerOf(context, request, (window) => cip.records.readCollection(name, { ...window, locale }));
  const readWhole = (read: Read) => readOn(sortedHere(request, read), catalog, request);
  const isWhole =
    stored !== undefined && query === EVERYTHING && !queryName && !quicksearch && picks.size + sieves.length === 0;

  if (from?.collectionKey && sieves.length === 0) {
    const { collectionKey, offset, total = Number.POSITIVE_INFINITY } = from;
    const reread = (read: Read) => (isWhole && total <= MOST_SORTED_HERE ? readWhole(read) : read(offset, size, false));
    const kept = await context.session.run((connection) =>
      connection
        .rereadCollection(collectionKey, contents, (slot) => reread(reader(connection, slot)))
        .catch(ifRefused(undefined)),
    );
    if (kept?.items.length && kept.items.length === Math.min(size, kept.total - kept.offset))
      return { ...kept, collectionKey };
  }

  return withCollection(context, contents, async (connection, slot) => {
    if (isWhole) {
      const total = await connection.cip.collections.load({ alias: catalog.alias, id: stored }, slot.name);
      if (total <= MOST_SORTED_HERE)
        return { ...(await readWhole(reader(connection, slot))), collectionKey: slot.keep() };
    }
    const { isEmpty } = await fillSessionCollection(connection, slot, source, { locale, sortBy });
    if (isEmpty) return { items: [], offset: 0, total: 0 };
    // Several catalogs are merged, so even a part that reaches the end may be needed again.
    return { ...(await readOn(reader(connection, slot), catalog, request)), collectionKey: slot.keep() };
  });
}

export function readPart(context: Context, source: Source, wanted: Wanted): Promise<Part> {
  const { catalog, sieves = [] } = source;
  const { order, from } = wanted;
  const readFrom = source.stored !== undefined || source.picks?.size ? readFromCollection : readFromSearch;
  const scopes = categoryScopesOf(source);

  const attempt = async (fields: Fields, has: Has): Promise<Part> => {
    const { uids, unread } = fields;
    const searched = withWords(source, has);
    const sorting = chooseSorting({ catalog, order, uids, earlier: from?.sorting }, has);
    const narrowings = sieves
      .filter((sieve) => !sieve.fields.some((uid) => unread.has(uid)))
      .map(({ narrowing }) => narrowing);
    const records = await withinCategories({ context, catalog, scopes, unread, has }, (inCategories, sieve) =>
      readFrom(context, {
        ...wanted,
        source: {
          ...searched,
          query: allOf(searched.query, ...narrowings, inCategories),
          sieves: sieve ? [...sieves, sieve] : sieves,
        },
        fields,
        sorting,
        sortBy: sortBy(catalog, order, sorting),
      }),
    );
    return { ...records, sorting, unread };
  };
  const needed = [
    ...sieves.flatMap((sieve) => sieve.fields),
    rootScopes(catalog).length > 0 ? FIELD.categories : undefined,
    from?.sorting && isByField(from.sorting) ? orderField(catalog, order) : undefined,
  ];
  return withFields(context, catalog, attempt, { needed });
}
