import { ifRefused } from '../../cip/errors.js';
import { formatQuery } from '../../cip/query/text.js';
import { EVERYTHING } from '../../cip/query/tree.js';
import type { Facet } from '../../cip/services/filter-sets.js';
import type { Slot } from '../../cip/sessions/collection-pool.js';
import type { Connection } from '../../cip/sessions/connection.js';
import { compareWithin, rankOf } from '../../filters/orders.js';
import type { Catalog } from '../../model/catalog.js';
import { addFilterSet, withCollection } from '../../runtime/borrowed-collections.js';
import type { Context } from '../../runtime/context.js';
import { fingerprint } from '../../util/caching.js';
import type { BuiltSearch } from '../build-search.js';
import { type Read, readOn, type Slice, type Sorted, type Stretch, unsieved } from './finding-the-place.js';
import { readerOf, readStretch } from './stretches.js';

/** A stored collection and a filter set work only on a collection in the CIP session, which a search must fill first. */

/** A stored collection of up to this many records is read whole and sorted here, which saves the round trip of a search. */
const MOST_SORTED_HERE = 500;

/**
 * Fills a session's collection with the records that a search finds. `facets` is there when `withFacets` or the search
 * has picks. `isEmpty` means that no record has a picked option, whatever the collection holds.
 */
export async function fillSessionCollection(
  connection: Connection,
  slot: Slot,
  { catalog, query, queryName, quicksearch, stored, picks }: BuiltSearch,
  { withFacets, ...options }: { locale: string; sortBy?: string[]; withFacets?: boolean },
): Promise<{ facets?: Facet[]; isEmpty?: boolean }> {
  const { alias, settings } = catalog;
  const { cip } = connection;
  await cip.records.search({ ...options, alias, query, queryName, quicksearch, collection: slot.name });
  if (stored !== undefined) await cip.collections.load({ alias, id: stored }, slot.name, 'narrow');
  if (!settings.filterSet || !(withFacets || picks.size > 0)) return {};

  let facets = await addFilterSet(connection, slot, settings.filterSet);
  for (const [id, chosen] of picks) {
    const facetNow = () => facets.find((facet) => facet.id.toLowerCase() === id);
    const names = facetNow()?.single ? chosen.slice(-1) : chosen;
    if (!facetNow()?.options.some(({ name }) => names.includes(name))) return { isEmpty: true, facets };
    for (const name of names) {
      const option = facetNow()?.options.find((candidate) => candidate.name === name);
      if (option) facets = await cip.filterSets.select(slot.name, id, option.value);
    }
  }
  return { facets };
}

async function sortedHere(catalog: Catalog, wanted: Sorted, read: Read, length: number): Promise<Slice> {
  const { order, sorting } = wanted;
  const { items, total } = await read({ offset: 0, count: Math.max(1, length) });
  const all = items
    .map((item) => ({ item, rank: rankOf({ catalog, item }, order) }))
    .sort((a, b) => compareWithin(sorting, a.rank, b.rank, order))
    .map(({ item }) => item);
  return readOn(
    async ({ offset, count = total }) => ({ items: all.slice(offset, offset + count), offset, total }),
    catalog,
    wanted,
  );
}

/**
 * The collection is kept for the later pages. Where it is gone (a new session, another replica) or has lost records, it
 * is filled again.
 */
export async function readFromCollection(
  context: Context,
  search: BuiltSearch,
  wanted: Sorted,
): Promise<Stretch & { collectionKey?: string }> {
  const { catalog, query, queryName, quicksearch, stored, picks, sieves, sortBy } = search;
  const [{ order, size, from }, { locale }] = [wanted, context];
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
    readerOf(search, wanted, (window) => cip.records.readCollection(name, { ...window, locale }));
  const isWhole =
    stored !== undefined && query === EVERYTHING && !queryName && !quicksearch && picks.size + sieves.length === 0;

  if (from?.collectionKey && sieves.length === 0) {
    const { collectionKey, offset, total = Number.POSITIVE_INFINITY } = from;
    const reread = (read: Read) =>
      isWhole && total <= MOST_SORTED_HERE ? sortedHere(catalog, wanted, read, total) : read({ offset, count: size });
    const kept = await context.session.run((connection) =>
      connection
        .rereadCollection(collectionKey, contents, (slot) => reread(reader(connection, slot)))
        .catch(ifRefused(undefined)),
    );
    if (kept?.items.length && kept.items.length === Math.min(size, kept.total - kept.offset))
      return { ...unsieved(kept, size), collectionKey };
  }

  return withCollection(context, contents, async (connection, slot) => {
    const read = reader(connection, slot);
    if (isWhole) {
      const total = await connection.cip.collections.load({ alias: catalog.alias, id: stored }, slot.name);
      if (total <= MOST_SORTED_HERE)
        return { ...unsieved(await sortedHere(catalog, wanted, read, total), size), collectionKey: slot.keep() };
    }
    const { isEmpty } = await fillSessionCollection(connection, slot, search, { locale, sortBy });
    if (isEmpty) return unsieved({ items: [], offset: 0, total: 0 }, size);
    // Several catalogs are merged, so even a part that reaches the end may be needed again.
    return { ...(await readStretch(context, search, wanted, read)), collectionKey: slot.keep() };
  });
}
