import { CipError, isRefusal } from '../cip/errors.js';
import { isTransient } from '../cip/http/retries.js';
import { operationOf } from '../cip/operations.js';
import type { Facet } from '../cip/services/filter-sets.js';
import type { Slot } from '../cip/sessions/collection-pool.js';
import type { Connection } from '../cip/sessions/connection.js';
import type { Context } from '../runtime/context.js';
import type { Source } from './sources.js';

/**
 * A stored collection and a filter set work only on a collection in the CIP session, which a search must fill first.
 */

/**
 * Lends `work` a collection of the session. A change of filters cannot be sent twice to one collection, so where its
 * reply is lost, `work` starts again on another.
 */
export function withCollection<T>(
  { session }: Context,
  contents: string,
  work: (connection: Connection, slot: Slot) => Promise<T>,
): Promise<T> {
  const attempt = () =>
    session.run((connection) => connection.fillCollection(contents, (slot) => work(connection, slot)));
  return attempt().catch((error: unknown) =>
    error instanceof CipError && operationOf(error).changesFilters && isTransient(error) && error.outcomeUnknown
      ? attempt()
      : Promise.reject(error),
  );
}

export async function addFilterSet({ cip }: Connection, slot: Slot, filterSet: string): Promise<Facet[]> {
  // An option's English name is its id, so that a choice holds when the user changes the language.
  const facets = await cip.filterSets.add(slot.name, filterSet, 'en').catch((error: unknown) => {
    // Part of the set may be attached by now.
    if (isRefusal(error)) slot.retire();
    throw error;
  });
  slot.filterSet = filterSet;
  return facets;
}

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
