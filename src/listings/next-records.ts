import { withinCategories } from '../catalogs/category-search.js';
import { withFields } from '../catalogs/record-fields.js';
import { findRecords } from '../catalogs/records-by-id.js';
import { ifRefused } from '../cip/errors.js';
import { FIELD } from '../cip/fields.js';
import { formatQuery } from '../cip/query/text.js';
import { allOf, EVERYTHING } from '../cip/query/tree.js';
import type { ItemPage, Window } from '../cip/services/records.js';
import type { Slot } from '../cip/sessions/collection-pool.js';
import type { Connection } from '../cip/sessions/connection.js';
import type { Catalog } from '../mapping/catalog.js';
import { specifiers } from '../mapping/catalog.js';
import { fingerprint } from '../mapping/cursor.js';
import type { Sieve } from '../mapping/filter-queries.js';
import type { Order } from '../mapping/order.js';
import { compareRanks, orderField, rankOf, sortBy } from '../mapping/order.js';
import { bytesIn } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import type { Extra } from '../runtime/fallbacks.js';
import type { Read, Slice, Wanted } from './finding-the-place.js';
import { readOn } from './finding-the-place.js';
import { fill, withCollection } from './session-collections.js';
import type { Source } from './sources.js';
import { categoryScopesOf, withWords, wordExtras } from './sources.js';

/** The next records of one catalog's part of a listing. */

/** `collectionKey` names the session's collection that holds the list, if one does. */
export type Part = Slice & { collectionKey?: string };

/** One way of asking for a source's records, with the extras that CIP takes. */
interface Request extends Wanted {
  source: Source;
  /** The UIDs of the fields that can be read. */
  fields: string[];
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

function readerOf(context: Context, { source, order, fields }: Request, fetch: Fetch): Read {
  const { catalog, sieves = [] } = source;
  const read: Read = (offset, count = Number.POSITIVE_INFINITY, onlyRanks) => {
    const few = [FIELD.recordName, orderField(catalog, order), ...sieves.flatMap((sieve) => sieve.fields)];
    if (categoryScopesOf(source).length > 0) few.push(FIELD.categories);
    return fetchInPieces(
      fetch,
      specifiers(catalog, onlyRanks ? fields.filter((uid) => few.includes(uid)) : fields),
      offset,
      count,
    );
  };
  return sieves.length > 0 ? sieved(context, catalog, read, sieves) : read;
}

/** Keeps the records that pass all sieves. Pages and totals are right only after a look at the whole list. */
function sieved(context: Context, catalog: Catalog, read: Read, sieves: Sieve[]): Read {
  let whole: Promise<Slice> | undefined;
  return async (offset, count, onlyRanks) => {
    whole ??= read(0, undefined, true);
    const all = await whole;
    const kept = all.items.filter((item) => sieves.every(({ passes }) => passes({ catalog, item })));
    const wanted = kept.slice(offset, count === undefined ? undefined : offset + count);
    const rows = onlyRanks
      ? undefined
      : await findRecords(
          context,
          catalog,
          wanted.map(({ id }) => id),
          undefined,
        );
    const items = rows ? wanted.flatMap(({ id }) => rows.get(id)?.item ?? []) : wanted;
    // What lies beyond CIP's result cap still counts, so that the list is known to be cut.
    return { items, offset, total: kept.length + all.total - all.items.length };
  };
}

/** A search pages by itself, so each page is one call and CIP keeps nothing. */
function readFromSearch(context: Context, request: Request): Promise<Part> {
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

function sortedHere(catalog: Catalog, order: Order, read: Read): Read {
  let whole: Promise<Slice> | undefined;
  return async (offset, count) => {
    whole ??= read(0, undefined, false);
    const { items, total } = await whole;
    const ranked = items
      .map((item) => ({ item, rank: rankOf({ catalog, item }, order) }))
      .sort((a, b) => compareRanks(a.rank, b.rank, order));
    const wanted = ranked.slice(offset, count === undefined ? undefined : offset + count);
    return { items: wanted.map(({ item }) => item), offset, total };
  };
}

/**
 * A stored collection, or an option that only CIP can apply, takes several steps in a collection of the session. That
 * is kept for the later pages. Where it is gone (a new session, another replica) or has lost records, it is filled
 * again.
 */
async function readFromCollection(context: Context, request: Request): Promise<Part> {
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
    locale,
  ]);
  const reader = ({ cip }: Connection, { name }: Slot) =>
    readerOf(context, request, (window) => cip.records.readCollection(name, { ...window, locale }));
  const readWhole = (read: Read) => readOn(sortedHere(catalog, order, read), catalog, request);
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
    const { isEmpty } = await fill(connection, slot, source, { locale, sortBy });
    if (isEmpty) return { items: [], offset: 0, total: 0 };
    // Several catalogs are merged, so even a part that reaches the end may be needed again.
    return { ...(await readOn(reader(connection, slot), catalog, request)), collectionKey: slot.keep() };
  });
}

export function readPart(context: Context, source: Source, wanted: Wanted): Promise<Part> {
  const { catalog } = source;
  const readFrom = source.stored !== undefined || source.picks?.size ? readFromCollection : readFromSearch;
  const byField: Extra = {
    kind: 'sort-field',
    subject: catalog.layout.get(orderField(catalog, wanted.order) ?? '')?.name,
  };
  const [byId, byBoth]: [Extra, Extra] = [{ kind: 'sort-id' }, { kind: 'sort-twice' }];

  return withinCategories(context, catalog, categoryScopesOf(source), (inCategories, sieve) => {
    const sieves = [...(source.sieves ?? []), ...(sieve ? [sieve] : [])];
    const within = { ...source, query: allOf(source.query, inCategories), sieves };
    return withFields(context, catalog, [...wordExtras(source), byField, byId, byBoth], (fields, has) =>
      readFrom(context, {
        ...wanted,
        source: withWords(within, has),
        fields,
        sortBy: sortBy(catalog, wanted.order, has(byField), has(byId)).slice(0, has(byBoth) ? 2 : 1),
      }),
    );
  });
}
