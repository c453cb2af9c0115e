import { FIELD, localId } from '../cip/fields.js';
import { readDate, readNumber, readText } from '../cip/values.js';
import { UserError } from '../messages/user-error.js';
import { type Ability, can } from '../model/abilities.js';
import { type Catalog, fieldOf, type Row } from '../model/catalog.js';

/** Each order's field, by preference, and whether it runs backwards. */
export const ORDERS = {
  newest: { fields: [FIELD.recordCreated], descending: true },
  oldest: { fields: [FIELD.recordCreated], descending: false },
  changed: { fields: [FIELD.modified, FIELD.recordModified], descending: true },
  name: { fields: [FIELD.recordName], descending: false },
  nameDescending: { fields: [FIELD.recordName], descending: true },
  largest: { fields: [FIELD.size, FIELD.shortSize], descending: true },
};

export type Order = keyof typeof ORDERS;

/** Where a record stands in an order. */
export interface Rank {
  key: string | number;
  id: number;
}

const collator = new Intl.Collator('en', { sensitivity: 'base' });

export const orderField = ({ layout }: Catalog, order: Order): string | undefined =>
  ORDERS[order].fields.find((uid) => layout.get(uid)?.sortable);

/** What CIP sorts a list by: the order's field and then the id, only one of them, or nothing. */
export const SORTINGS = ['both', 'field', 'id', 'none'] as const;
export type Sorting = (typeof SORTINGS)[number];

export const isByField = (sorting: Sorting): boolean => sorting === 'both' || sorting === 'field';

/** The id breaks ties, so that two searches give the same order. */
export function sortBy(catalog: Catalog, order: Order, sorting: Sorting = 'both'): string[] {
  const direction = ORDERS[order].descending ? 'descending' : 'ascending';
  const uids = [isByField(sorting) && orderField(catalog, order), (sorting === 'both' || sorting === 'id') && FIELD.id];
  return uids.filter(Boolean).map((uid) => `${uid}:${direction}`);
}

export function rankOf(row: Pick<Row, 'catalog' | 'item'>, order: Order): Rank {
  const uid = orderField(row.catalog, order);
  const raw = fieldOf(row, uid);
  return {
    key: uid === FIELD.recordName ? (readText(raw) ?? '') : (readDate(raw) ?? readNumber(raw) ?? -1),
    id: row.item.id,
  };
}

export function compareRanks(a: Rank, b: Rank, order: Order): number {
  const byKey =
    typeof a.key === 'number' && typeof b.key === 'number'
      ? a.key - b.key
      : collator.compare(String(a.key), String(b.key));
  return (byKey || localId(a.id) - localId(b.id)) * (ORDERS[order].descending ? -1 : 1);
}

/** Compares two records of a list that has this sorting. */
export const compareWithin = (sorting: Sorting, a: Rank, b: Rank, order: Order): number =>
  compareRanks(a, isByField(sorting) ? b : { ...b, key: a.key }, order);

export const orderLost = (): UserError => new UserError((w) => w.orderLost, 409);

/** The abilities that a list with this sorting needs. The next page finds its place by the field, so that is read too. */
export function neededFor(catalog: Catalog, order: Order, sorting: Sorting): Ability[] {
  const uid = orderField(catalog, order);
  const byField: Ability[] = [`field ${uid}`, `sort-field ${uid}`];
  return { both: [...byField, `sort-twice ${uid}`], field: byField, id: ['sort-id'], none: [] }[sorting] as Ability[];
}

/** A list keeps the sorting of its `earlier` pages, or assets would be skipped or doubled. */
export function chooseSorting(catalog: Catalog, order: Order, earlier?: Sorting): Sorting {
  const hasField = catalog.properties.has(orderField(catalog, order) ?? '');
  const sorting = (earlier ? [earlier] : SORTINGS).find(
    (each) =>
      (hasField || !isByField(each)) && neededFor(catalog, order, each).every((ability) => can(catalog, ability)),
  );
  if (!sorting) throw orderLost();
  return sorting;
}
