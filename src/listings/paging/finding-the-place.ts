import type { Item } from '../../cip/services/records.js';
import {
  compareWithin,
  isByField,
  type Order,
  orderLost,
  type Rank,
  rankOf,
  type Sorting,
} from '../../filters/orders.js';
import type { Catalog } from '../../model/catalog.js';
import type { Position } from './cursor.js';

/**
 * Going on in a list that may have changed since the page before. The anchor is the record at which that page ended.
 * It is looked for near its old offset, then further off, and last in the whole list.
 */

/** Consecutive records of a list. */
export interface Slice {
  items: Item[];
  offset: number;
  total: number;
}

export interface Range {
  offset: number;
  /** All that follow, where absent. */
  count?: number;
  /** With only the fields that order and sieve the records. */
  sortKeysOnly?: boolean;
}

export type Read = (range: Range) => Promise<Slice>;

export interface Wanted {
  order: Order;
  size: number;
  /** Without an anchor, the offset is the number of listed records to pass over. */
  from?: Pick<Position, 'offset'> & Partial<Position>;
  sortKeysOnly?: boolean;
  /** The UIDs of fields that are read beside the sort keys. */
  alsoRead?: string[];
  /** How many candidates of a sieved list are examined at most, where that is more than usual. */
  examine?: number;
}

export type Sorted = Wanted & { sorting: Sorting };

/** How far the list may have shifted for the place to be found in one call, and in a second. */
const SLACK = 5;
const WIDE_SLACK = 1000;

/** Where to go on, or undefined where that place lies outside the slice. */
function locate(
  catalog: Catalog,
  { order, sorting }: Sorted,
  anchor: Position['anchor'],
  slice: Slice,
): number | undefined {
  const { items, offset, total } = slice;
  const ranks = items.map((item) => rankOf({ catalog, item }, order));
  const isSame = (key: Rank['key']) =>
    anchor.isClipped ? String(key).startsWith(String(anchor.key)) : key === anchor.key;
  const exact = ranks.findIndex(({ id, key }) => id === anchor.id && (isSame(key) || !isByField(sorting)));
  if (exact >= 0) return offset + exact + Number(anchor.shown);
  // The anchor was deleted or has moved, so the place is where it used to sort. That takes an order without ties.
  const mayTie = sorting === 'field' || anchor.isClipped;
  if (sorting === 'none' || (mayTie && ranks.some(({ key }) => isSame(key)))) return undefined;
  const after = ranks.findIndex((rank) => compareWithin(sorting, rank, anchor, order) > 0);
  if (after > 0 || (after === 0 && offset === 0)) return offset + after;
  return after < 0 && ranks.length > 0 && offset + ranks.length >= total ? total : undefined;
}

/** The next `size` records after the anchor. The slice is short only at the end of the list, or at CIP's result cap. */
export async function readOn(read: Read, catalog: Catalog, wanted: Sorted): Promise<Slice> {
  const { sorting, size, from, sortKeysOnly } = wanted;
  const { offset: expected = 0, anchor } = from ?? {};
  if (!anchor) return read({ offset: expected, count: size, sortKeysOnly });

  const near = await read({ offset: Math.max(0, expected - SLACK), count: size + 2 * SLACK, sortKeysOnly });
  if (near.total === 0) return near;
  const within = (slice: Slice) => locate(catalog, wanted, anchor, slice);
  const wide = { offset: Math.max(0, expected - WIDE_SLACK), count: 2 * WIDE_SLACK, sortKeysOnly: true };
  let offset = within(near) ?? within(await read(wide));
  if (offset === undefined) {
    const all = await read({ offset: 0, sortKeysOnly: true });
    offset = within(all);
    if (offset === undefined && (sorting === 'none' || sorting === 'field' || anchor.isClipped)) throw orderLost();
    offset ??= all.items.length;
  }
  const items = offset < near.offset ? [] : near.items.slice(offset - near.offset, offset - near.offset + size);
  return items.length >= Math.min(size, near.total - offset)
    ? { items, offset, total: near.total }
    : read({ offset, count: size, sortKeysOnly });
}

/** What one click reads of one catalog's list. */
export interface Stretch {
  /** Consecutive candidates. The first stands at `offset` among all `candidates`. */
  examined: Item[];
  offset: number;
  candidates: number;
  /** Those of `examined` that are listed. */
  items: Item[];
  /** How many records the list has, where a candidate that was not examined counts as one. */
  total: number;
  /** What comes after `examined`. `cut` is more that CIP does not give, because of its result cap. */
  rest: 'nothing' | 'more' | 'cut';
}

export function restAfter({ items, offset, total }: Slice, asked: number): Stretch['rest'] {
  if (offset + items.length >= total) return 'nothing';
  return items.length < asked ? 'cut' : 'more';
}

/** The stretch of a list that has no sieve, where `asked` records were asked for. */
export const unsieved = (slice: Slice, asked: number): Stretch => ({
  ...slice,
  examined: slice.items,
  candidates: slice.total,
  rest: restAfter(slice, asked),
});
