import { FIELD } from '../cip/fields.js';
import type { LayoutField } from '../cip/services/records.js';
import { type Catalog, choiceName, findChoice, findField } from '../mapping/catalog.js';
import type { Choice, Offer, Selection } from './selection.js';

/** The filters on a catalog's list fields: Status, and those that the admin names in `filterFields`. */

export const listKey = (field: LayoutField): string => (field.key === FIELD.status ? 'status' : `field-${field.name}`);

export const isListKey = (key: string): boolean => key === 'status' || key.startsWith('field-');

/** The list field that a filter's key stands for. */
export function listFieldOf({ layout }: Catalog, key: string): LayoutField | undefined {
  const name = key === 'status' ? FIELD.status : key.startsWith('field-') ? key.slice('field-'.length) : undefined;
  const field = name === undefined ? undefined : findField(layout, name);
  return field?.values.length ? field : undefined;
}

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
