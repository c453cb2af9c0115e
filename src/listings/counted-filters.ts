import { optional } from '../abilities/side-calls.js';
import { queryFormOf } from '../catalogs/category-search.js';
import { FIELD } from '../cip/fields.js';
import { NOTHING } from '../cip/query/tree.js';
import type { Facet } from '../cip/services/filter-sets.js';
import type { LayoutField } from '../cip/services/records.js';
import { hasFilterSet } from '../filters/filter-queries.js';
import { listChoice, listFieldOf, listKey, listOffer } from '../filters/list-fields.js';
import { mergeOffers } from '../filters/offers.js';
import { facetIdOf, type Offer, SET_PREFIX, type Selection } from '../filters/selection.js';
import { explain } from '../messages/explain.js';
import { can, questionOn } from '../model/abilities.js';
import { type Catalog, choiceName, findChoice } from '../model/catalog.js';
import { withCollection } from '../runtime/borrowed-collections.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { awaitedLater } from '../util/promises.js';
import { type BuiltSearch, buildSearch, type Source } from './build-search.js';
import { fillSessionCollection } from './paging/session-collections.js';

/**
 * The filters of a CIP filter set, which come with counts. One on a list field is the same filter as without a set, and
 * its choices are part of the query. The choices of any other are left to CIP.
 */

export const keyOfFacet = (id: string): string => SET_PREFIX + id.slice(1, -1);

const listFieldIn = ({ layout }: Catalog, id = ''): LayoutField | undefined =>
  layout.get(id)?.values.length ? layout.get(id) : undefined;

/**
 * A client may have kept a choice in a list field under its id from the filter set, and in the language of its values.
 */
export function withListKeys(selection: Selection, catalogs: Catalog[]): Selection {
  const entries = [...selection].map(([key, values]): [string, string[]] => {
    const catalog = catalogs.find((each) => listFieldIn(each, facetIdOf(key)));
    const field = catalog && listFieldIn(catalog, facetIdOf(key));
    if (!catalog || !field) return [key, values];
    const inEnglish = (name: string) =>
      choiceName(field, findChoice(catalog.choices.get(field.key), name) ?? Number.NaN) ?? name;
    return [listKey(field), values.map(inEnglish)];
  });
  return new Map(entries);
}

/** What CIP has counted in one catalog. */
export interface Counts {
  alias: string;
  part?: string;
  /** Undefined where nothing was counted. */
  facets?: Facet[];
  hasFailed?: boolean;
  /** No record of the catalog is in the listing. */
  isEmpty: boolean;
  /** The keys of the list filters with a choice whose other options were counted too, by a search without that choice. */
  widened: string[];
  /** A sieve takes records out that CIP has counted. */
  isSieved: boolean;
}

/**
 * Starts counting, and gives a function that waits for the counts of the catalogs that the page has not left out. Counts
 * that fail cost only themselves.
 */
export function startCounting(context: Context, sources: Source[]): (leftOut: string[]) => Promise<Counts[]> {
  if (!sources.some(({ catalog }) => hasFilterSet(catalog))) return async () => [];
  const started = sources.map((source) => ({
    source,
    counts: awaitedLater(countIn(context, source)),
  }));
  const without = ({ catalog: { alias, name }, part }: Source, error: unknown): Counts => {
    if (explain(error, context.settings).endsRequest) throw error;
    context.notices.addFor(name, 'partlyRead');
    context.failures.write('counts left out', error, { alias });
    return { alias, part, hasFailed: true, isEmpty: false, widened: [], isSieved: false };
  };
  return (leftOut) =>
    Promise.all(
      started
        .filter(({ source }) => !leftOut.includes(source.catalog.alias))
        .map(({ source, counts }) => counts.catch((error: unknown) => without(source, error))),
    );
}

async function countIn(context: Context, { catalog, asked, part }: Source): Promise<Counts> {
  const { alias, settings } = catalog;
  const { filters } = asked;
  const whole = buildSearch(catalog, asked);
  // A chosen list filter is counted without its own choice, or it would lose the options that could be added to it.
  const without = (key: string) =>
    filters && { ...filters, selection: new Map([...filters.selection].filter(([other]) => other !== key)) };
  const widened = [...(filters?.selection.keys() ?? [])]
    .filter((key) => listFieldOf(catalog, key))
    .map((key) => ({ key, search: buildSearch(catalog, { ...asked, filters: without(key) }) }))
    .filter(({ search }) => search.query !== NOTHING);

  const facetsOf = async (search: BuiltSearch) => {
    if (search.query === NOTHING) return [];
    const { facets = [] } = await withCollection(context, '', (connection, slot) =>
      fillSessionCollection(connection, slot, search, { locale: context.locale, withFacets: true }),
    );
    return facets.map((facet) => ({ ...facet, id: facet.id.toLowerCase() }));
  };
  const count = async () => {
    const [all = [], ...others] = await Promise.all([whole, ...widened.map(({ search }) => search)].map(facetsOf));
    const own = widened.flatMap(
      ({ key }, index) => others[index]?.filter(({ id }) => id === listFieldOf(catalog, key)?.key) ?? [],
    );
    return [...new Map([...all, ...own].map((facet) => [facet.id, facet])).values()];
  };

  const canCount = hasFilterSet(catalog) && whole.categories.every((scope) => can(catalog, queryFormOf(scope)));
  const facets = canCount
    ? await optional(context, alias, questionOn('filter-set', settings.filterSet), count)
    : undefined;
  return {
    alias,
    part,
    facets,
    isEmpty: whole.query === NOTHING,
    widened: widened.map(({ key }) => key),
    isSieved: whole.sieves.length > 0,
  };
}

/** The counted filters of all catalogs together. A count is shown only where choosing the option finds that many. */
export function countedOffers(context: Context, sources: Source[], counts: Counts[], selection: Selection): Offer[] {
  const { settings } = context;
  const parts = sources.flatMap((source) => {
    const own = counts.find(({ alias, part }) => alias === source.catalog.alias && part === source.part);
    return own ? { ...own, catalog: source.catalog, isExact: !own.isSieved } : [];
  });

  const offers = parts.flatMap(({ catalog, facets = [] }) =>
    facets.map(({ id, name, options, single }): Offer => {
      const field = listFieldIn(catalog, id);
      const key = field ? listKey(field) : keyOfFacet(id);
      // A choice that CIP applies leaves out the catalogs that have no filter set. A choice in a list field does not.
      const inPlay = parts.filter((part) => !part.isEmpty || part.widened.includes(key));
      const concerned = inPlay.filter((part) => (field ? listFieldOf(part.catalog, key) : part.facets));
      const isComplete = concerned.every((part) => part.facets?.some((facet) => facet.id === id));
      const isTrue = isComplete && concerned.every(({ isExact }) => isExact);
      const label = catalog.labels.get(id)?.name ?? name;

      if (field && !isTrue) {
        const all = concerned.flatMap((part) => {
          const own = listFieldOf(part.catalog, key);
          return own
            ? listOffer(part.catalog, own, settings.limits.filterOptions, selection, context.words).choices
            : [];
        });
        return { key, name: label, many: true, choices: all };
      }
      // The plain filter by file type covers the catalogs without a filter set too.
      const leavesOut = id === FIELD.format && concerned.length < inPlay.length && !selection.has(key);
      const chosen = field ? (selection.get(key) ?? []).map((value) => listChoice(catalog, field, value)) : [];
      const choices = options.map(({ name: value, count }) => ({
        ...(field ? listChoice(catalog, field, value) : { value, name: value }),
        ...(isTrue && { count }),
      }));
      return { key, name: label, many: Boolean(field) || !single, choices: leavesOut ? [] : [...choices, ...chosen] };
    }),
  );
  return [...mergeOffers(offers.filter(({ choices }) => choices.length > 0)).values()];
}

/**
 * Like its total, a listing's counts are those of its first page. They are kept for the cursor that leads on from a
 * page.
 */
export const countsByCursor = defineCache<Counts[]>({ until: 'idle', freshMs: 10 * MINUTES });
