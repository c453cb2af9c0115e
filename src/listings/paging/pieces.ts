import { isTooLarge } from '../../cip/errors.js';
import type { ItemPage, Window } from '../../cip/services/records.js';
import { bytesIn } from '../../runtime/caches.js';
import type { Slice } from './finding-the-place.js';

/** Reading consecutive records of a list so that no single reply is too large. */

export type Fetch = (window: Window) => Promise<ItemPage>;

/** A long range is read in pieces of this many records, a few at a time. */
const PIECE = 2000;
const PIECES_AT_ONCE = 4;
/** Past this much memory the list counts as cut, as it does at CIP's result cap. */
const MOST_BYTES = 96 * 2 ** 20;
/** How often a piece is halved before its reply counts as too large. Three times take at most 15 calls. */
const MOST_HALVINGS = 3;

async function fetchPiece(fetch: Fetch, window: Required<Window>, halvings = 0): Promise<Slice> {
  const { start, count } = window;
  try {
    const { items = [], total } = await fetch(window);
    return { items: items.slice(0, count), offset: start, total };
  } catch (error) {
    if (!isTooLarge(error) || count < 2 || halvings === MOST_HALVINGS) throw error;
  }
  const half = Math.ceil(count / 2);
  const first = await fetchPiece(fetch, { ...window, count: half }, halvings + 1);
  if (first.items.length < half) return first;
  const second = await fetchPiece(fetch, { ...window, start: start + half, count: count - half }, halvings + 1);
  return { ...first, items: [...first.items, ...second.items] };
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
