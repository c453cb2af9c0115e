import { askEach, describeUnavailable, type Unavailable } from '../../catalogs/opening.js';
import { compareRanks, isByField, type Order, orderField, orderLost, rankOf } from '../../filters/orders.js';
import { hashFields } from '../../mapping/records.js';
import { quoted, UserError } from '../../messages/user-error.js';
import { type Row, requireReadable } from '../../model/catalog.js';
import type { Context } from '../../runtime/context.js';
import { FIRST, type Source } from '../build-search.js';
import { formatCursor, type Position, parseCursor } from './cursor.js';
import { type Part, readPart } from './next-records.js';
import { MOST_EXAMINED } from './sieved-lists.js';

/**
 * One page of a listing over several catalogs. Each page is a new search. Its cursor holds each catalog's place, as an
 * offset and as the record that stood there. So every asset comes once while others add and delete, on any replica.
 */

export interface PageRequest {
  /** The fingerprint of all that defines the listing. */
  listing: string;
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
  /** The aliases of the catalogs that have not answered, on this page or an earlier one. */
  leftOut: string[];
  /** Those that have not answered now. */
  failed: Unavailable[];
}

/** One catalog's next records, and how many of those that were examined the page has gone through. */
interface Reading extends Part {
  source: Source;
  /** The listed ones, by id. */
  rows: Map<number, Row>;
  taken: number;
}

function readingOf(source: Source, part: Part): Reading {
  const rows = new Map(part.items.map((item) => [item.id, { catalog: source.catalog, item, unread: part.unread }]));
  return { ...part, source, rows, taken: 0 };
}

/**
 * Merges the catalogs' sorted records into one page. It never reorders within a catalog, because Cumulus may sort names
 * differently from us, and the next page goes on from Cumulus's order. The page ends where a catalog that has more runs
 * out of examined records, because one of its next may belong before those of the others.
 */
function merge(readings: Reading[], order: Order, size: number): Row[] {
  const headOf = (reading: Reading) => {
    const item = reading.examined[reading.taken];
    const { catalog, part } = reading.source;
    return item ? [{ reading, id: item.id, tier: Number(part !== FIRST), rank: rankOf({ catalog, item }, order) }] : [];
  };
  const heads = readings.flatMap(headOf);
  const rows: Row[] = [];
  while (rows.length < size && heads.length > 0) {
    const first = heads.reduce((best, head) =>
      (head.tier - best.tier || compareRanks(head.rank, best.rank, order)) < 0 ? head : best,
    );
    const { reading } = first;
    const row = reading.rows.get(first.id);
    if (row) rows.push(row);
    if (++reading.taken === reading.examined.length && reading.rest === 'more') break;
    heads.splice(heads.indexOf(first), 1, ...headOf(reading));
  }
  return rows;
}

const nameOfSource = ({ catalog: { alias }, part }: Source): Pick<Position, 'alias' | 'part'> => ({ alias, part });

/** Where the next page goes on in this catalog. Nothing where it has no more. */
function positionAfter(reading: Reading, order: Order): Position[] {
  const { source, examined, rows, taken, offset, collectionKey, candidates: total, sorting } = reading;
  const next = examined.findIndex(({ id }, index) => index >= taken && rows.has(id));
  const shown = next < 0;
  const item = examined.at(next);
  if (!item || (shown && reading.rest !== 'more')) return [];
  const anchor = { ...rankOf({ catalog: source.catalog, item }, order), shown };
  return [
    {
      ...nameOfSource(source),
      offset: offset + (shown ? examined.length : next),
      total,
      collectionKey,
      sorting,
      anchor,
    },
  ];
}

function resultCapNotice(
  { settings, words }: Context,
  { source, rest, offset, examined, candidates }: Reading,
): string[] {
  const knownCap = settings.resultCap ?? Number.POSITIVE_INFINITY;
  if (rest !== 'cut' && candidates < knownCap) return [];
  const cap = Math.min(rest === 'cut' ? offset + examined.length : knownCap, knownCap);
  return [words.listCut(cap, quoted(source.catalog.name))];
}

/** A page that is asked for by its number must be exact, so it cannot end early as others do. */
function refuseIfShort(rows: Row[], size: number, readings: Reading[]): void {
  if (rows.length < size && readings.some(({ rest }) => rest === 'more')) throw new UserError((w) => w.pageTooFar);
}

/** For a page that is asked for by its number: how many of the first `skipped` records each catalog has. */
async function offsetsAfter(context: Context, { sources, order }: PageRequest, skipped: number) {
  if (sources.length === 1) return sources.map((source) => ({ ...nameOfSource(source), offset: skipped }));
  const read = async (source: Source) =>
    readingOf(source, await readPart(context, source, { order, size: skipped, sortKeysOnly: true }));
  const readings = await Promise.all(sources.map(read));
  const rows = merge(readings, order, skipped);
  refuseIfShort(rows, skipped, readings);
  return readings.map(({ source, rows: own, sorting }) => ({
    ...nameOfSource(source),
    offset: rows.filter((row) => own.get(row.item.id) === row).length,
    sorting,
  }));
}

/** All catalogs are read at once. Why the listing is not complete, if it is not, goes into `context.notices`. */
export async function readPage(context: Context, request: PageRequest): Promise<Page> {
  const { listing, order, size } = request;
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
      from: places?.find(({ alias, part }) => alias === source.catalog.alias && part === source.part),
    }))
    .filter(({ from }) => from || !places);
  const { answers, unavailable } = await askEach(context, targets, async ({ source, from }) => {
    const { catalog } = source;
    const part = await readPart(context, source, { order, size, from });
    for (const uid of hashFields(catalog)) requireReadable({ catalog, unread: part.unread }, uid);
    return readingOf(source, part);
  });
  const missing = [...request.unavailable, ...unavailable];
  // A catalog is listed with all of its parts, or not at all.
  const readings = answers.filter(({ source }) => !unavailable.some(({ alias }) => alias === source.catalog.alias));
  if (readings.length === 0 && unavailable[0]) throw unavailable[0].error;
  // Going on without a catalog that earlier pages had would lose its place in the order.
  const lost = missing.find(({ alias }) => cursor?.positions.some((position) => position.alias === alias));
  if (lost) throw lost.error;
  if (cursor?.positions.some(({ alias }) => !request.sources.some(({ catalog }) => catalog.alias === alias)))
    throw orderLost();
  if (cursor?.positions.some(({ part }) => part === FIRST) && !targets.some(({ source }) => source.part === FIRST))
    throw orderLost();

  const rows = merge(readings, order, size);
  if (typeof request.cursor === 'number') refuseIfShort(rows, size, readings);
  const positions = readings.flatMap((reading) => positionAfter(reading, order));
  const total = cursor?.total ?? readings.reduce((sum, reading) => sum + reading.total, 0);
  const earlier = cursor?.notices ?? missing.map((catalog) => describeUnavailable(context, catalog));
  const notices = [...new Set([...earlier, ...readings.flatMap((reading) => resultCapNotice(context, reading))])];
  // A catalog that has no field for an order is always listed by id, so that needs no notice.
  for (const { source, sorting } of readings)
    if (rows.length > 0 && !isByField(sorting) && orderField(source.catalog, order))
      context.notices.addFor(source.catalog.name, 'notSorted');
  for (const notice of notices) context.notices.add(notice);
  if (rows.length === 0 && positions.length > 0) context.notices.add(context.words.noneSoFar(MOST_EXAMINED));
  const leftOut = [...new Set([...(cursor?.leftOut ?? []), ...missing.map(({ alias }) => alias)])];
  const more = positions.length > 0 ? formatCursor({ listing, positions, total, notices, leftOut }) : undefined;
  return { rows, total, more, leftOut, failed: missing };
}
