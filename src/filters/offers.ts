import type { Filter } from '../cihub/shapes.js';
import { FIELD } from '../cip/fields.js';
import type { Words } from '../messages/english.js';
import { type Catalog, findFields } from '../model/catalog.js';
import type { Settings } from '../settings/schema.js';
import { isRefusedFilter } from './filter-queries.js';
import { hasOptions, isListKey, listFieldOf, listOffer } from './list-fields.js';
import { ORDERS, type Order } from './orders.js';
import { lastChosen, type Offer, SET_PREFIX, type Selection, toFilter, withAtMost } from './selection.js';
import { definitionOf, FILTERS } from './table.js';

/** The filters that a listing offers. Each has the same name and the same place in every view. */

function offersOf(catalog: Catalog, selection: Selection, words: Words, most: number): Offer[] {
  const { layout, settings } = catalog;
  const lists = new Set([
    ...findFields(layout, [FIELD.status, ...settings.filterFields]).filter(hasOptions),
    ...[...selection.keys()].flatMap((key) => listFieldOf(catalog, key) ?? []),
  ]);
  return [
    ...Object.entries(FILTERS)
      .filter(([, { isOffered }]) => isOffered(catalog))
      .map(([key, { label, many, options }]) => ({ key, name: label(words), many, choices: options(words) })),
    ...[...lists].map((field) => listOffer(catalog, field, most, selection, words)),
  ].filter(({ key }) => !isRefusedFilter(catalog, key));
}

/** Offers with the same key become one. */
export function mergeOffers(offers: Offer[]): Map<string, Offer> {
  const byKey = new Map<string, Offer>();
  for (const offer of offers) {
    const known = byKey.get(offer.key);
    byKey.set(offer.key, known ? { ...known, choices: [...known.choices, ...offer.choices] } : offer);
  }
  return byKey;
}

const FORMAT_KEY = SET_PREFIX + FIELD.format.slice(1, -1);

/** The keys in the order of the filters. One that ends in a hyphen stands for all that start with it. */
const PLACES = ['type', 'status', 'field-', SET_PREFIX, ...Object.keys(FILTERS)];

/**
 * The filters that narrow a listing over these catalogs. `counted` ones take the place of plain ones with the same key.
 */
export function narrowingFilters(
  catalogs: Catalog[],
  counted: Offer[],
  selection: Selection,
  words: Words,
  settings: Pick<Settings, 'catalogs' | 'limits'>,
): Filter[] {
  const most = settings.limits.filterOptions;
  // A site that has a filter set keeps Cumulus's name for the file type, and Status first, also in views without
  // counts.
  const followsCumulus = settings.catalogs.some(({ filterSet }) => filterSet);
  const formatName = followsCumulus
    ? catalogs.map(({ labels }) => labels.get(FIELD.format)?.name).find(Boolean)
    : undefined;
  const isType = (key: string) => key === 'type' || key === FORMAT_KEY;
  const kindOf = (key: string) =>
    isType(key) ? 'type' : (['field-', SET_PREFIX].find((start) => key.startsWith(start)) ?? key);
  const placeOf = ({ key }: Offer) => (followsCumulus && key === 'status' ? -1 : PLACES.indexOf(kindOf(key)));

  const byKey = mergeOffers(catalogs.flatMap((catalog) => offersOf(catalog, selection, words, most)));
  const isGone = (key: string) => !byKey.has(key) && catalogs.some((catalog) => isRefusedFilter(catalog, key));
  for (const offer of counted) if (!isGone(offer.key)) byKey.set(offer.key, offer);
  // Both are the file's type, so the second shows only where it has a choice that must be turned off.
  if (byKey.has(FORMAT_KEY) && !selection.has('type')) byKey.delete('type');
  else if (!selection.has(FORMAT_KEY)) byKey.delete(FORMAT_KEY);

  // A choice that was made in another view still empties the list here, so it has to show.
  for (const key of selection.keys()) {
    if (byKey.has(key) || isGone(key) || !(definitionOf(key) || isListKey(key) || key.startsWith(SET_PREFIX))) continue;
    const name = key.startsWith(SET_PREFIX) ? words.filter : key.replace('field-', '');
    byKey.set(key, { key, name, many: true, choices: [] });
  }
  return [...byKey.values()]
    .sort((a, b) => placeOf(a) - placeOf(b) || (a.key < b.key ? -1 : 1))
    .map(({ key, name, choices, many }) =>
      withAtMost(
        most,
        toFilter({ key, name: isType(key) ? (formatName ?? words.fileType) : name, choices, many }, selection),
        words,
      ),
    );
}

export function catalogFilter(catalogs: Catalog[], selection: Selection, words: Words): Filter[] {
  const choices = catalogs.map(({ alias, name }) => ({ value: alias, name }));
  return catalogs.length > 1 || selection.has('catalog')
    ? [toFilter({ key: 'catalog', name: words.catalog, choices, many: true }, selection)]
    : [];
}

export function orderFilter(selection: Selection, words: Words): Filter {
  const choices = (Object.keys(ORDERS) as Order[]).map((value) => ({ value, name: words.order[value] }));
  return toFilter({ key: 'sort', name: words.sort, choices, many: false }, selection);
}

export const chosenOrder = (selection: Selection): Order =>
  lastChosen(selection, 'sort').find((value): value is Order => Object.hasOwn(ORDERS, value)) ?? 'newest';

/** A folder shows exactly its category and a search also those below, unless the user turns that round. */
export function scopeFilter(
  selection: Selection,
  words: Words,
  { belowByDefault }: { belowByDefault: boolean },
): Filter {
  const value = belowByDefault ? 'exact' : 'below';
  const own: Selection = new Map([['scope', selection.get('scope')?.filter((chosen) => chosen === value) ?? []]]);
  return toFilter(
    { key: 'scope', name: words.subcategories, choices: [{ value, name: words[value] }], many: true },
    own,
  );
}

export const chosenBelow = (selection: Selection, { byDefault }: { byDefault: boolean }): boolean =>
  selection.get('scope')?.includes(byDefault ? 'exact' : 'below') ? !byDefault : byDefault;
