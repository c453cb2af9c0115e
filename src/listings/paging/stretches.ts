import { readRecords } from '../../catalogs/records-by-id.js';
import { isTooLarge } from '../../cip/errors.js';
import { FIELD } from '../../cip/fields.js';
import type { Item, ItemPage, Window } from '../../cip/services/records.js';
import { orderField } from '../../filters/orders.js';
import { specifiers } from '../../model/catalog.js';
import { bytesIn } from '../../runtime/caches.js';
import type { Context } from '../../runtime/context.js';
import type { BuiltSearch } from '../build-search.js';
import { type Read, readOn, type Slice, type Sorted, type Stretch, unsieved } from './finding-the-place.js';
import { readSieved } from './sieved-lists.js';

/** Reading what a page needs of one list, whether a search or a collection holds it. */

export type Fetch = (window: Window) => Promise<ItemPage>;

/** A long range is read in pieces of this many records, a few at a time. */
const PIECE = 2000;
const PIECES_AT_ONCE = 4;
/** Past this much memory the list counts as cut, as it does at CIP's result cap. */
const MOST_BYTES = 96 * 2 ** 20;
/** A piece that is still too large in this many parts counts as too large. */
const MOST_PARTS = 16;

/** Asks for half as many records each time that a reply is too large. */
async function fetchPiece(fetch: Fetch, { fields, start, count }: Required<Window>): Promise<Slice> {
  const items: Item[] = [];
  for (let size = count; ; ) {
    const asked = Math.min(size, count - items.length);
    try {
      const { items: part = [], total } = await fetch({ fields, start: start + items.length, count: asked });
      items.push(...part.slice(0, asked));
      if (part.length < asked || items.length >= Math.min(count, total - start)) return { items, offset: start, total };
    } catch (error) {
      size = Math.ceil(asked / 2);
      if (!isTooLarge(error) || asked < 2 || size * MOST_PARTS < count) throw error;
    }
  }
}

async function fetchInPieces(fetch: Fetch, { fields, start: offset, count }: Required<Window>): Promise<Slice> {
  const piece = (start: number) => fetchPiece(fetch, { fields, start, count: Math.min(PIECE, offset + count - start) });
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

export function readerOf({ catalog, uids, sieves, categories }: BuiltSearch, wanted: Sorted, fetch: Fetch): Read {
  const { order, alsoRead = [] } = wanted;
  const few = [FIELD.recordName, orderField(catalog, order), ...alsoRead, ...sieves.flatMap((sieve) => sieve.fields)];
  // `recovering` checks by this field that the records are in the categories that were asked for.
  if (wanted.sortKeysOnly && categories.length > 0) few.push(FIELD.categories);
  return ({ offset, count = Number.POSITIVE_INFINITY, sortKeysOnly }) => {
    const fields = specifiers(catalog, sortKeysOnly ? uids.filter((uid) => few.includes(uid)) : uids);
    return fetchInPieces(fetch, { fields, start: offset, count });
  };
}

export async function readStretch(
  context: Context,
  { catalog, sieves, unread }: BuiltSearch,
  wanted: Sorted,
  read: Read,
): Promise<Stretch> {
  if (sieves.length === 0) return unsieved(await readOn(read, catalog, wanted), wanted.size);
  return readSieved(wanted, {
    catalog,
    read,
    passes: (item) => sieves.every(({ passes }) => passes({ catalog, item, unread })),
    readInFull: (ids) => readRecords(context, catalog, ids),
  });
}
