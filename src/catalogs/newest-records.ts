import { isUnexplainedRefusal } from '../cip/errors.js';
import { EVERYTHING, FIELD, type Item } from '../cip/index.js';
import { startProbes } from '../runtime/beside-clicks.js';
import type { Context } from '../runtime/context.js';
import type { Extra, Has } from '../runtime/extras.js';
import { causeOf, isInUse, remember } from '../runtime/fallbacks.js';
import { withExtras } from '../runtime/with-extras.js';
import { SAMPLE_SIZE } from './category-trials.js';
import { RECORD_CATEGORIES, RIGHTS, SORT_BY_ID } from './record-fields.js';

/** The records from which a catalog's sample, and the guess of whether the user may write, are taken. */

const RECORD_NAME: Extra = { kind: 'field', subject: 'Record Name', search: { field: FIELD.recordName } };

async function searchNewest({ cip }: Context, alias: string, has: Has): Promise<Item[]> {
  // CIP tells the user's rights only on fields that are asked for in the same search, so the name is asked for too.
  const fields = [
    has(RECORD_NAME) && `name:${FIELD.recordName}`,
    has(RECORD_NAME) && has({ ...RIGHTS, dropAt: undefined }) && `rights:${FIELD.modifiable}`,
    has(RECORD_CATEGORIES) && `categories:${FIELD.categories}`,
  ].filter((field) => field !== false);
  const sortBy = has({ ...SORT_BY_ID, dropAt: undefined }) ? SORT_BY_ID.search?.sortBy : [];
  const { items = [] } = await cip.records.search({ alias, query: EVERYTHING, fields, sortBy, count: SAMPLE_SIZE });
  return items.slice(0, SAMPLE_SIZE);
}

/** One bad record among the newest costs only the guess of whether the user may write. */
const NEWEST: Extra = {
  kind: 'newest-records',
  call: (context, alias) =>
    searchNewest(context, alias, (extra) => extra !== RECORD_CATEGORIES && isInUse(context, alias, extra)),
};

/** The newest records, with the user's rights and with their categories, as far as CIP tells those. Undefined where it tells nothing. */
export async function readNewest(
  context: Context,
  alias: string,
  beside: Promise<unknown>,
): Promise<Item[] | undefined> {
  if (!isInUse(context, alias, NEWEST)) return undefined;
  try {
    // Users see nothing of these categories, so the catalog is not partial without them.
    return await withExtras({ ...context }, alias, (has) => searchNewest(context, alias, has), { beside });
  } catch (error) {
    await beside;
    if (!isUnexplainedRefusal(error)) throw error;
    remember(context, alias, NEWEST, causeOf(error), Date.now());
    startProbes(context);
    return undefined;
  }
}
