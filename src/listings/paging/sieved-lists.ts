import type { Item } from '../../cip/services/records.js';
import { rankOf } from '../../filters/orders.js';
import type { Catalog, Row } from '../../model/catalog.js';
import { type Read, readOn, restAfter, type Sorted, type Stretch, unsieved } from './finding-the-place.js';

/**
 * In a sieved list, CIP's query finds the candidates, and a sieve takes some of them out.
 * A click examines only so many candidates, so a page of a sieved list can be short or empty although more follows.
 */

export const MOST_EXAMINED = 1000;

interface SievedList {
  catalog: Catalog;
  read: Read;
  passes(item: Item): boolean;
  readInFull(ids: number[]): Promise<Map<number, Row>>;
}

/**
 * Takes at most three round trips. The first reads twice the page with all fields, which is enough where most records
 * pass. The second examines the other candidates by a few fields, and the third reads those of them that are listed.
 */
export async function readSieved(wanted: Sorted, { catalog, read, passes, readInFull }: SievedList): Promise<Stretch> {
  const { size, order, sortKeysOnly, examine = MOST_EXAMINED } = wanted;
  const from = wanted.from?.anchor ? wanted.from : undefined;
  const skipped = from ? 0 : (wanted.from?.offset ?? 0);
  const firstSize = Math.min(2 * (skipped + size), examine);
  const first = await readOn(read, catalog, {
    ...wanted,
    from,
    size: firstSize,
    sortKeysOnly: sortKeysOnly || skipped > 0,
  });
  let { examined, offset, rest } = unsieved(first, firstSize);
  let passing = examined.filter(passes);

  // Only the first page gives the total.
  const canCountAll = !from && first.total <= examine;
  const last = examined.at(-1);
  if (last && rest === 'more' && firstSize < examine && (canCountAll || passing.length < skipped + size)) {
    const anchor = { ...rankOf({ catalog, item: last }, order), shown: true };
    const others = {
      from: { offset: offset + firstSize, anchor },
      size: examine - firstSize,
      sortKeysOnly: true,
    };
    const second = await readOn(read, catalog, { ...wanted, ...others });
    examined = [...examined, ...second.items];
    passing = [...passing, ...second.items.filter(passes)];
    rest = restAfter(second, others.size);
    // The list may have shifted between the two reads.
    offset = Math.max(0, second.offset - firstSize);
  }

  const listed = passing.slice(skipped, skipped + size);
  const isComplete = (item: Item) => sortKeysOnly || (skipped === 0 && first.items.includes(item));
  const rows = await readInFull(listed.filter((item) => !isComplete(item)).map(({ id }) => id));
  // The next page starts at the first record that passes and does not fit on this one.
  const next = passing[skipped + size];
  return {
    examined: next ? examined.slice(0, examined.indexOf(next)) : examined,
    offset,
    candidates: first.total,
    items: listed.flatMap((item) => (isComplete(item) ? item : (rows.get(item.id)?.item ?? []))),
    total: Math.max(passing.length, first.total - (examined.length - passing.length)),
    rest: next ? 'more' : rest,
  };
}
