import { isByField, type Order, orderField, SORTINGS, type Sorting } from '../../filters/orders.js';
import { UserError } from '../../messages/user-error.js';
import { type Ability, can } from '../../model/abilities.js';
import type { Catalog } from '../../model/catalog.js';

/** How much of an order CIP is asked for. A list keeps what its first page had, or assets would be skipped or doubled. */

export const orderLost = (): UserError => new UserError((w) => w.orderLost, 409);

/** The abilities that a list with this sorting needs. The next page finds its place by the field, so that is read too. */
export function neededFor(catalog: Catalog, order: Order, sorting: Sorting): Ability[] {
  const uid = orderField(catalog, order);
  const byField: Ability[] = [`field ${uid}`, `sort-field ${uid}`];
  return { both: [...byField, `sort-twice ${uid}`], field: byField, id: ['sort-id'], none: [] }[sorting] as Ability[];
}

/** `earlier` is the sorting of the pages before. */
export function chooseSorting(catalog: Catalog, order: Order, earlier?: Sorting): Sorting {
  const hasField = catalog.properties.has(orderField(catalog, order) ?? '');
  const sorting = (earlier ? [earlier] : SORTINGS).find(
    (each) =>
      (hasField || !isByField(each)) && neededFor(catalog, order, each).every((ability) => can(catalog, ability)),
  );
  if (!sorting) throw orderLost();
  return sorting;
}
