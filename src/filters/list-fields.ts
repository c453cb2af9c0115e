import { FIELD } from '../cip/fields.js';
import { anyOf, NOTHING, type Query, where } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import type { Words } from '../messages/english.js';
import { type Catalog, choiceName, findChoice, findField } from '../model/catalog.js';
import type { Choice, Offer, Selection } from './selection.js';

/**
 * The filters on a catalog's list fields: Status, and those that the admin names in `filterFields`. A yes/no field counts
 * as a list of two.
 */

const ANSWERS = new Map([
  ['yes', true],
  ['no', false],
]);

export const isYesOrNo = ({ type }: LayoutField): boolean => type === 'Boolean';
export const hasOptions = (field: LayoutField): boolean => field.values.length > 0 || isYesOrNo(field);

/** What Cumulus stores for an option, if the field has it. */
export const storedValueOf = (field: LayoutField, option: string): number | boolean | undefined =>
  isYesOrNo(field) ? ANSWERS.get(option.toLowerCase()) : findChoice(field, option);

/** A box that nobody has ticked has no value, and counts as No. */
export function hasValue({ key }: LayoutField, value: number | boolean | undefined): Query {
  if (typeof value !== 'boolean') return value === undefined ? NOTHING : where(key, '==', value);
  return anyOf(where(key, '==', { word: String(value) }), value ? undefined : where(key, '!*'));
}

export const listKey = (field: LayoutField): string => (field.key === FIELD.status ? 'status' : `field-${field.name}`);

export const isListKey = (key: string): boolean => key === 'status' || key.startsWith('field-');

/** The list field that a filter's key stands for. */
export function listFieldOf({ layout }: Catalog, key: string): LayoutField | undefined {
  const name = key === 'status' ? FIELD.status : key.startsWith('field-') ? key.slice('field-'.length) : undefined;
  const field = name === undefined ? undefined : findField(layout, name);
  return field && hasOptions(field) ? field : undefined;
}

/** The English name is the value, because it is the same in every data locale and across catalogs, and ids are not. */
export function listChoice(catalog: Catalog, field: LayoutField, value: string): Choice {
  const translated = catalog.choices === catalog.layout ? undefined : catalog.choices.get(field.key);
  return { value, name: (translated && choiceName(translated, findChoice(field, value) ?? Number.NaN)) ?? value };
}

/** One more than `most` of the field's values, so that the filter can say that there are more, and the chosen ones. */
export function listOffer(
  catalog: Catalog,
  field: LayoutField,
  most: number,
  selection: Selection,
  words: Words,
): Offer {
  const key = listKey(field);
  const first = field.values.slice(0, most + 1).map(({ displaystring }) => displaystring);
  const chosen = selection.get(key)?.filter((value) => findChoice(field, value) !== undefined) ?? [];
  const choices = isYesOrNo(field)
    ? (['yes', 'no'] as const).map((value) => ({ value, name: words[value] }))
    : [...first, ...chosen].map((value) => listChoice(catalog, field, value));
  return { key, name: catalog.labels.get(field.key)?.name ?? field.name, many: true, choices };
}
