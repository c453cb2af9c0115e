import { FIELD } from '../cip/fields.js';
import { EVERYTHING } from '../cip/query/tree.js';
import type { Item } from '../cip/services/records.js';
import { can } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { SAMPLE_SIZE } from './category-trials.js';

/** The records from which a catalog's sample, and the guess of whether the user may write, are taken. */

export const NEWEST_FIRST = [`${FIELD.id}:descending`];

export async function searchNewest(
  { cip }: Context,
  catalog: Pick<Catalog, 'alias' | 'abilities'>,
  { withCategories }: { withCategories: boolean },
): Promise<Item[]> {
  const reads = (uid: string) => can(catalog, `field ${uid}`);
  // CIP tells the user's rights only on fields that are asked for in the same search, so the name is asked for too.
  const fields = [
    reads(FIELD.recordName) && `name:${FIELD.recordName}`,
    reads(FIELD.recordName) && reads(FIELD.modifiable) && `rights:${FIELD.modifiable}`,
    reads(FIELD.categories) && withCategories && `categories:${FIELD.categories}`,
  ].filter((field) => field !== false);
  const search = { alias: catalog.alias, query: EVERYTHING, fields, count: SAMPLE_SIZE };
  const { items = [] } = await cip.records.search({ ...search, sortBy: can(catalog, 'sort-id') ? NEWEST_FIRST : [] });
  return items.slice(0, SAMPLE_SIZE);
}
