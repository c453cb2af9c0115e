import type { Facet } from '../cip/services/filter-sets.js';
import type { Slot } from '../cip/sessions/collection-pool.js';
import type { Connection } from '../cip/sessions/connection.js';
import { addFilterSet } from '../runtime/borrowed-collections.js';
import type { Source } from './sources.js';

/**
 * A stored collection and a filter set work only on a collection in the CIP session, which a search must fill first.
 */

/**
 * Fills a session's collection with the records that match a source's `query`. `facets` is there when `withFacets` or
 * the source has picks. `isEmpty` means that no record has a picked option, whatever the collection holds.
 */
export async function fillSessionCollection(
  connection: Connection,
  slot: Slot,
  { catalog, query, queryName, quicksearch, stored, picks = new Map() }: Source,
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
    const names: string[] = facetNow()?.single ? chosen.slice(-1) : chosen;
    if (!facetNow()?.options.some(({ name }) => names.includes(name))) return { isEmpty: true, facets };
    for (const name of names) {
      const option = facetNow()?.options.find((candidate) => candidate.name === name);
      if (option) facets = await cip.filterSets.select(slot.name, id, option.value);
    }
  }
  return { facets };
}
