import { CipError, isRefusal } from '../cip/errors.js';
import { isTransient } from '../cip/http/retries.js';
import { operationOf } from '../cip/operations.js';
import type { Facet } from '../cip/services/filter-sets.js';
import type { Slot } from '../cip/sessions/collection-pool.js';
import type { Connection } from '../cip/sessions/connection.js';
import type { Context } from './context.js';

/** Borrowing a collection of the CIP session, and giving it a filter set. */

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
