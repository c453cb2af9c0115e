import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, NOTHING, type Query } from '../cip/query/tree.js';
import { clockAt } from '../mapping/clock.js';
import { can } from '../model/abilities.js';
import { type Catalog, findFields } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { hasOptions, hasValue, isListKey, listFieldOf, storedValueOf } from './list-fields.js';
import { facetIdOf, lastChosen, type Selection } from './selection.js';
import type { Sieve } from './sieve.js';
import { definitionOf, FILTERS, type FilterContext, type FilterDefinition } from './table.js';

/** What a user's choices in the filters mean for one catalog. Options within a filter are OR, and filters are AND. */

/** The chosen values that are options of the filter. Any other matches no record. */
function chosenOptions(key: string, filter: FilterDefinition, { selection, words }: ChosenFilters): string[] {
  const chosen = filter.many ? (selection.get(key) ?? []) : lastChosen(selection, key);
  return chosen.filter((value) => filter.options(words).some((option) => option.value === value));
}

/** A list field goes by its UID, because an admin may replace it with another of the same name. */
export function isRefusedFilter(catalog: Catalog, key: string): boolean {
  if (facetIdOf(key)) return !can(catalog, `filter-options ${catalog.settings.filterSet}`);
  const fields = definitionOf(key)?.reads ?? [];
  return (
    !can(catalog, `filter ${listFieldOf(catalog, key)?.key ?? key}`) ||
    fields.some((uid) => !can(catalog, `field ${uid}`))
  );
}

/** A query of each filter, by which a survey can tell whether CIP takes it. A filter set may offer any list field. */
export function sampleQueries(catalog: Catalog, context: FilterContext): { key: string; name: string; query: Query }[] {
  const { layout, settings } = catalog;
  const lists = findFields(layout, settings.filterSet ? [...layout.keys()] : [FIELD.status, ...settings.filterFields]);
  return [
    ...Object.entries(FILTERS)
      .filter(([, filter]) => filter.isOffered(catalog) && !filter.hasOwnFallback)
      .map(([key, { label, options, query }]) => ({
        key,
        name: label(context.words),
        query: anyOf(...options(context.words).map(({ value }) => query(value, catalog, context))),
      })),
    ...lists.filter(hasOptions).map((field) => ({
      key: field.key,
      name: field.name,
      query: hasValue(field, field.values[0]?.id ?? false),
    })),
  ];
}

/** Undefined for a key that narrows nothing, such as that of the sort order. */
function queryFor(key: string, catalog: Catalog, chosen: ChosenFilters): Query | undefined {
  const filter = definitionOf(key);
  if (filter) return anyOf(...chosenOptions(key, filter, chosen).map((value) => filter.query(value, catalog, chosen)));
  const field = listFieldOf(catalog, key);
  return (
    field && anyOf(...(chosen.selection.get(key) ?? []).map((option) => hasValue(field, storedValueOf(field, option))))
  );
}

/** A catalog that does not have a filter has no record that matches it. */
export function lacksFilter(catalog: Catalog, key: string): boolean {
  const filter = definitionOf(key);
  if (filter) return !filter.isOffered(catalog) && !filter.appliesEverywhere;
  return facetIdOf(key) ? !hasFilterSet(catalog) : isListKey(key) && !listFieldOf(catalog, key);
}

export const isChosen = ({ alias }: Catalog, selection: Selection): boolean =>
  selection.get('catalog')?.includes(alias) ?? true;

export const hasFilterSet = ({ settings, release }: Catalog): boolean =>
  Boolean(settings.filterSet) && release.has.collections;

export interface ChosenFilters extends FilterContext {
  selection: Selection;
}

export async function chosenFilters(
  { session, words, settings }: Context,
  selection: Selection,
): Promise<ChosenFilters> {
  return { selection, user: (await session.connect()).user, words, clock: clockAt(Date.now(), settings.timeZone) };
}

/** `picks` are the options of a filter set that only CIP can apply: their names, by filter id. */
export function filtersFor(
  catalog: Catalog,
  chosen: ChosenFilters,
): { query: Query; sieves: Sieve[]; picks: Map<string, string[]> } {
  const { selection } = chosen;
  const keys = [...selection.keys()].filter((key) => !isRefusedFilter(catalog, key));
  const picks = new Map(
    keys.flatMap((key) => [facetIdOf(key) ?? []].flat().map((id) => [id, selection.get(key) ?? []] as const)),
  );
  const isLeftOut = !isChosen(catalog, selection) || keys.some((key) => lacksFilter(catalog, key));
  const sieves = keys.flatMap((key) => {
    const filter = definitionOf(key);
    return filter?.sieve?.(chosenOptions(key, filter, chosen), catalog, chosen) ?? [];
  });
  return { query: isLeftOut ? NOTHING : allOf(...keys.map((key) => queryFor(key, catalog, chosen))), sieves, picks };
}
