import { askEach, describeUnavailable, type Unavailable } from '../../catalogs/opening.js';
import { compareRanks, isByField, type Order, orderField, rankOf } from '../../filters/orders.js';
import { type Row, requireReadable } from '../../mapping/catalog.js';
import { hashFields } from '../../mapping/records.js';
import { quoted } from '../../messages/user-error.js';
import type { Context } from '../../runtime/context.js';
import { fingerprint } from '../../util/fingerprint.js';
import type { Source } from '../sources.js';
import { formatCursor, type Position, parseCursor } from './cursor.js';
import { type Part, readPart } from './next-records.js';
import { orderLost } from './sorting.js';

/**
 * One page of a listing over several catalogs. Each page is a new search. Its cursor holds each catalog's place, as an
 * offset and as the record that stood there. So every asset comes once while others add and delete, on any replica.
 */

export interface PageRequest {
  /** All that defines the listing. */
  listing: unknown;
  sources: Source[];
  /** Catalogs that belong to the listing but could not be opened. */
  unavailable: Unavailable[];
  order: Order;
  size: number;
  /** The `more` of the page before, or a page's number. */
  cursor?: string | number;
}

export interface Page {
  rows: Row[];
  more?: string;
  total: number;
}

/** One catalog's next records, and how many of them the page has taken. */
interface Reading extends Part {
  source: Source;
  taken: number;
}

/**
 * Merges the catalogs' sorted records into one page. It never reorders within a catalog, because Cumulus may sort names
 * differently from us, and the next page goes on from Cumulus's order.
 */
function merge(readings: Reading[], order: Order, size: number): Row[] {
  const headOf = (reading: Reading) => {
    const item = reading.items[reading.taken];
    const row = item && { catalog: reading.source.catalog, item, unread: reading.unread };
    return row ? [{ reading, row, rank: rankOf(row, order) }] : [];
  };
  const heads = readings.flatMap(headOf);
  const rows: Row[] = [];
  while (rows.length < size && heads.length > 0) {
    const first = heads.reduce((best, head) => (compareRanks(head.rank, best.rank, order) < 0 ? head : best));
    rows.push(first.row);
    first.reading.taken++;
    heads.splice(heads.indexOf(first), 1, ...headOf(first.reading));
  }
  return rows;
}

const reached = ({ offset, items }: Reading): number => offset + items.length;

/** Where the next page goes on in this catalog. Nothing where it has no more. */
function positionAfter(reading: Reading, order: Order, size: number): Position[] {
  const { source, items, taken, offset, collectionKey, total, sorting } = reading;
  const shown = taken === items.length;
  const item = items[taken - Number(shown)];
  if (!item || (shown && (items.length < size || reached(reading) >= total))) return [];
  const anchor = { ...rankOf({ catalog: source.catalog, item }, order), shown };
  return [{ alias: source.catalog.alias, offset: offset + taken, total, collectionKey, sorting, anchor }];
}

function resultCapNotice({ settings, words }: Context, reading: Reading, size: number): string[] {
  const knownCap = settings.resultCap ?? Number.POSITIVE_INFINITY;
  const isCut = reading.items.length < size && reached(reading) < reading.total;
  if (!isCut && reading.total < knownCap) return [];
  const cap = Math.min(isCut ? reached(reading) : knownCap, knownCap);
  return [words.listCut(cap, quoted(reading.source.catalog.name))];
}

/** For a page that is asked for by its number: each catalog's offset after `skipped` records of the merged list. */
async function offsetsAfter(context: Context, { sources, order }: PageRequest, skipped: number) {
  const read = async (source: Source): Promise<Reading> => ({
    ...(await readPart(context, source, { order, size: skipped, onlyRanks: true })),
    source,
    taken: 0,
  });
  if (sources.length === 1) return sources.map(({ catalog }) => ({ alias: catalog.alias, offset: skipped }));
  const readings = await Promise.all(sources.map(read));
  merge(readings, order, skipped);
  return readings.map(({ source, taken, sorting }) => ({ alias: source.catalog.alias, offset: taken, sorting }));
}

/** All catalogs are read at once. Why the listing is not complete, if it is not, goes into `context.notices`. */
export async function readPage(context: Context, request: PageRequest): Promise<Page> {
  const { order, size } = request;
  const listing = fingerprint([context.signIn.site.address, request.listing]);
  const cursor = typeof request.cursor === 'string' ? parseCursor(request.cursor, listing) : undefined;
  const places =
    typeof request.cursor === 'number'
      ? await offsetsAfter(context, request, (request.cursor - 1) * size)
      : cursor?.positions;

  // A catalog that has no place in the cursor has no more records.
  const targets = request.sources
    .map((source) => ({
      source,
      alias: source.catalog.alias,
      from: places?.find(({ alias }) => alias === source.catalog.alias),
    }))
    .filter(({ from }) => from || !places);
  const { answers: readings, unavailable } = await askEach(context, targets, async ({ source, from }) => {
    const { catalog } = source;
    const part = await readPart(context, source, { order, size, from });
    for (const uid of hashFields(catalog)) requireReadable({ catalog, unread: part.unread }, uid);
    return { ...part, source, taken: 0 };
  });
  const missing = [...request.unavailable, ...unavailable];
  // Going on without a catalog that earlier pages had would lose its place in the order.
  const lost = missing.find(({ alias }) => cursor?.positions.some((position) => position.alias === alias));
  if (lost) throw lost.error;
  if (cursor && cursor.positions.length > targets.length) throw orderLost();

  const rows = merge(readings, order, size);
  const positions = readings.flatMap((reading) => positionAfter(reading, order, size));
  const total = cursor?.total ?? readings.reduce((sum, reading) => sum + reading.total, 0);
  const earlier = cursor?.notices ?? missing.map((catalog) => describeUnavailable(context, catalog));
  const notices = [...new Set([...earlier, ...readings.flatMap((reading) => resultCapNotice(context, reading, size))])];
  // A catalog that has no field for an order is always listed by id, so that needs no notice.
  for (const { source, sorting } of readings)
    if (!isByField(sorting) && orderField(source.catalog, order))
      context.notices.addFor(source.catalog.name, 'notSorted');
  for (const notice of notices) context.notices.add(notice);
  return { rows, total, more: positions.length > 0 ? formatCursor({ listing, positions, total, notices }) : undefined };
}
