import type { Filter } from '../cihub/shapes.js';
import { FIELD } from '../cip/fields.js';
import type { LayoutField } from '../cip/services/records.js';
import { type Catalog, choiceName, findChoice, findFields } from '../mapping/catalog.js';
import { stars } from '../mapping/field-values.js';
import { FILE_TYPES } from '../mapping/file-types.js';
import type { Words } from '../messages/english.js';
import type { Settings } from '../settings/schema.js';
import { listFieldOf, listKey, NARROWING, PERIOD_FIELDS, PERIODS, typeField, USAGE_CHOICES } from './filter-queries.js';
import { ORDERS, type Order } from './orders.js';
import { type Choice, lastChosen, type Offer, type Selection, toFilter, withAtMost } from './selection.js';

/** The filters that a listing offers. Each has the same name and the same place in every view. */

/** The English name is the value, because it is the same in every data locale and across catalogs, and ids are not. */
export function listChoice(catalog: Catalog, field: LayoutField, value: string): Choice {
  const translated = catalog.choices === catalog.layout ? undefined : catalog.choices.get(field.key);
  return { value, name: (translated && choiceName(translated, findChoice(field, value) ?? Number.NaN)) ?? value };
}

/** One more than `most` of the field's values, so that the filter can say that there are more, and the chosen ones. */
export function listOffer(catalog: Catalog, field: LayoutField, most: number, selection: Selection): Offer {
  const key = listKey(field);
  const first = field.values.slice(0, most + 1).map(({ displaystring }) => displaystring);
  const chosen = selection.get(key)?.filter((value) => findChoice(field, value) !== undefined) ?? [];
  const choices = [...first, ...chosen].map((value) => listChoice(catalog, field, value));
  return { key, name: catalog.labels.get(field.key)?.name ?? field.name, many: true, choices };
}

function offersOf(catalog: Catalog, selection: Selection, words: Words, most: number): Offer[] {
  const { layout, settings } = catalog;
  const offer = (key: string, name: string, many: boolean, isThere: unknown, choices: Choice[]): Offer[] =>
    isThere ? [{ key, name, many, choices }] : [];
  const named = <K extends keyof typeof PERIODS | keyof typeof USAGE_CHOICES>(table: Record<K, unknown>) =>
    (Object.keys(table) as K[]).map((value) => ({ value, name: words[value] }));
  const lists = new Set([
    ...findFields(layout, [FIELD.status, ...settings.filterFields]).filter(({ values }) => values.length > 0),
    ...[...selection.keys()].flatMap((key) => listFieldOf(catalog, key) ?? []),
  ]);
  const types = Object.entries(FILE_TYPES).map(([value, { name }]) => ({ value, name }));
  const ratings = [5, 4, 3, 2, 1].map((rating) => ({ value: String(rating), name: stars(rating) }));
  return [
    ...offer('type', words.fileType, true, typeField(catalog), types),
    ...[...lists].map((field) => listOffer(catalog, field, most, selection)),
    ...offer('rating', words.rating, true, layout.has(FIELD.rating), ratings),
    ...offer('modified', words.modified, false, layout.has(PERIOD_FIELDS.modified), named(PERIODS)),
    ...offer('added', words.added, false, layout.has(PERIOD_FIELDS.added), named(PERIODS)),
    ...offer('locked', words.checkedOut, true, catalog.lockField, [{ value: 'me', name: words.byMe }]),
    ...offer('usage', words.usage, true, settings.usableFrom ?? settings.usableUntil, named(USAGE_CHOICES)),
  ];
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

/** The key of a filter from a CIP filter set that is no list field starts with this. Its id follows, without braces. */
export const SET_PREFIX = 'set-';
const FORMAT_KEY = SET_PREFIX + FIELD.format.slice(1, -1);

const PLACES = ['type', 'status', 'field-', SET_PREFIX, 'usage', 'rating', 'modified', 'added', 'locked'];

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
  const placeOf = ({ key }: Offer) =>
    followsCumulus && key === 'status'
      ? -1
      : PLACES.findIndex((start) => (isType(key) ? 'type' : key).startsWith(start));

  const byKey = mergeOffers(catalogs.flatMap((catalog) => offersOf(catalog, selection, words, most)));
  for (const offer of counted) byKey.set(offer.key, offer);
  // Both are the file's type, so the second shows only where it has a choice that must be turned off.
  if (byKey.has(FORMAT_KEY) && !selection.has('type')) byKey.delete('type');
  else if (!selection.has(FORMAT_KEY)) byKey.delete(FORMAT_KEY);

  // A choice that was made in another view still empties the list here, so it has to show.
  for (const key of selection.keys()) {
    if (byKey.has(key) || !(NARROWING.test(key) || key.startsWith(SET_PREFIX))) continue;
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
