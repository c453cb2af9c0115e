import { isTooLarge } from '../../cip/errors.js';
import type { Item, ItemPage, Window } from '../../cip/services/records.js';
import { bytesIn } from '../../runtime/caches.js';
import type { Slice } from './finding-the-place.js';

/** Reading consecutive records of a list so that no single reply is too large. */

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

export async function fetchInPieces(fetch: Fetch, { fields, start: offset, count }: Required<Window>): Promise<Slice> {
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
