import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, NOTHING, type Query } from '../cip/query/tree.js';
import { can } from '../model/abilities.js';
import { type Catalog, findFields } from '../model/catalog.js';
import { hasOptions, hasValue, isListKey, listFieldOf, storedValueOf } from './list-fields.js';
import { facetIdOf, lastChosen, type Selection } from './selection.js';
import type { Sieve } from './sieve.js';
import { definitionOf, FILTERS, type FilterContext, type FilterDefinition } from './table.js';

/** What a user's choices in the filters mean for one catalog. Options within a filter are OR, and filters are AND. */

/** The chosen values that are options of the filter. Any other matches no record. */
function chosenOptions(
  key: string,
  filter: FilterDefinition,
  selection: Selection,
  { words }: FilterContext,
): string[] {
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
function queryFor(key: string, catalog: Catalog, selection: Selection, context: FilterContext): Query | undefined {
  if (isRefusedFilter(catalog, key)) return undefined;
  const filter = definitionOf(key);
  if (filter) {
    if (!filter.isOffered(catalog) && !filter.appliesEverywhere) return NOTHING;
    return anyOf(
      ...chosenOptions(key, filter, selection, context).map((value) => filter.query(value, catalog, context)),
    );
  }
  if (!isListKey(key)) return undefined;
  const field = listFieldOf(catalog, key);
  return field
    ? anyOf(...(selection.get(key) ?? []).map((option) => hasValue(field, storedValueOf(field, option))))
    : NOTHING;
}

export const isChosen = ({ alias }: Catalog, selection: Selection): boolean =>
  selection.get('catalog')?.includes(alias) ?? true;

export function filterQuery(catalog: Catalog, selection: Selection, context: FilterContext): Query {
  if (!isChosen(catalog, selection)) return NOTHING;
  return allOf(...[...selection.keys()].map((key) => queryFor(key, catalog, selection, context)));
}

export const filterSieves = (catalog: Catalog, selection: Selection, context: FilterContext): Sieve[] =>
  Object.entries(FILTERS)
    .filter(([key]) => selection.has(key) && !isRefusedFilter(catalog, key))
    .flatMap(([key, filter]) => filter.sieve?.(chosenOptions(key, filter, selection, context), catalog, context) ?? []);
