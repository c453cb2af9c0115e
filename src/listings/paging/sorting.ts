import { SORT_BY_ID } from '../../catalogs/record-fields.js';
import { isByField, type Order, orderField, type Sorting, sortBy } from '../../filters/orders.js';
import type { Catalog } from '../../mapping/catalog.js';
import { UserError } from '../../messages/user-error.js';
import { DROP, type Extra, type Has } from '../../runtime/extras.js';

/** How much of an order CIP is asked for. A list keeps what its first page had, or assets would be skipped or doubled. */

export const orderLost = (): UserError => new UserError((w) => w.orderLost, 409);

interface Wish {
  catalog: Catalog;
  order: Order;
  /** The UIDs of the fields that are read. */
  uids: string[];
  /** That of the pages before. */
  earlier?: Sorting;
}

export function chooseSorting({ catalog, order, uids, earlier }: Wish, hasExtra: Has): Sorting {
  // A later page fails rather than do without its order for one click.
  const has: Has = (extra) => hasExtra(earlier ? { ...extra, dropAt: undefined } : extra);
  const uid = orderField(catalog, order) ?? '';
  const byField: Extra = {
    kind: 'sort-field',
    subject: catalog.layout.get(uid)?.name,
    search: { sortBy: sortBy(catalog, order, 'field') },
    dropAt: DROP.order,
  };
  const twice: Extra = {
    kind: 'sort-twice',
    search: { sortBy: sortBy(catalog, order) },
    needs: [byField],
    dropAt: DROP.order,
  };
  // The next page finds its place by the field's values, so they must be read too.
  const canSortByField = () => uids.includes(uid) && has(byField);

  if (!earlier) {
    if (canSortByField()) return has(twice) ? 'both' : 'field';
    return has(SORT_BY_ID) ? 'id' : 'none';
  }
  const isPossible = isByField(earlier)
    ? canSortByField() && (earlier === 'field' || has(twice))
    : earlier === 'none' || has(SORT_BY_ID);
  if (!isPossible) throw orderLost();
  return earlier;
}
