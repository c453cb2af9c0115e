import { type CategoryScope, rootScopes } from '../catalogs/category-search.js';
import { mayPass } from '../cip/http/retries.js';
import { CipError, type Connection, type Facet, type Query, type Slot } from '../cip/index.js';
import type { Catalog } from '../mapping/catalog.js';
import { quoted, UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';

/** What a folder holds of one catalog, before the user's words and filters and the admin's restriction. */
export interface Scope {
  query?: Query;
  category?: CategoryScope;
  /** A query from cip-config.xml. */
  queryName?: string;
  /** The id of a collection that the Cumulus server keeps. */
  stored?: string;
}

/** One catalog's part of a listing. */
export interface Source extends Scope {
  catalog: Catalog;
  query: Query;
  /** Options of the filter set that only CIP can apply: their names, by filter id. */
  picks?: Map<string, string[]>;
}

/** The categories that a source's records must be in. They are not part of its `query`. */
export const categoryScopesOf = ({ category, catalog }: Source): CategoryScope[] => [
  ...(category ? [category] : []),
  ...rootScopes(catalog),
];

/** Lends `work` a collection of the session. A step that must not run twice on one collection is made up for on another. */
export function withCollection<T>(
  { session }: Context,
  key: string,
  work: (connection: Connection, slot: Slot) => Promise<T>,
): Promise<T> {
  const attempt = () => session.run((connection) => connection.fillCollection(key, (slot) => work(connection, slot)));
  const isFilterStep = ({ operation }: CipError) => /filter/.test(operation);
  return attempt().catch((error: unknown) =>
    error instanceof CipError && isFilterStep(error) && mayPass(error) && error.outcomeUnknown
      ? attempt()
      : Promise.reject(error),
  );
}

/**
 * Fills a session's collection with the records that match a source's `query`. `facets` is there when `withFacets` or
 * the source has picks. `isEmpty` means that no record has a picked option, whatever the collection holds.
 */
export async function fill(
  { cip }: Connection,
  slot: Slot,
  { catalog, query, queryName, stored, picks = new Map() }: Source,
  { withFacets, ...options }: { locale: string; sortBy?: string[]; withFacets?: boolean },
): Promise<{ facets?: Facet[]; isEmpty?: boolean }> {
  const { alias, settings } = catalog;
  await cip.records.search({ ...options, alias, query, queryName, collection: slot.name });
  if (stored !== undefined) await cip.collections.load({ alias, id: stored }, slot.name, 'narrow');
  if (!settings.filterSet || !(withFacets || picks.size > 0)) return {};

  let facets = await cip.filterSets.add(slot.name, settings.filterSet, options.locale);
  slot.filterSet = settings.filterSet;
  for (const [id, names] of picks) {
    const facetNow = () => facets.find((facet) => facet.id.toLowerCase() === id);
    const facet = facetNow();
    if (!facet?.options.some(({ name }) => names.includes(name))) return { isEmpty: true, facets };
    if (facet.single && names.length > 1) throw new UserError((w) => w.oneOption(quoted(facet.name)));
    for (const name of names) {
      const option = facetNow()?.options.find((candidate) => candidate.name === name);
      if (option) facets = await cip.filterSets.select(slot.name, id, option.value);
    }
  }
  return { facets };
}
