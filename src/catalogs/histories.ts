import { FIELD } from '../cip/fields.js';
import type { History } from '../cip/services/assets.js';
import { readDate } from '../cip/values.js';
import { formatAssetId } from '../mapping/ids.js';
import { fileStampOf, refOf } from '../mapping/records.js';
import { type Catalog, fieldOf, lockHolder, type Row } from '../model/catalog.js';
import { defineCache } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';

/** CIP tells versions only asset by asset, so a document's 200 links would cost 200 calls each time it is checked. */

const NO_HISTORY: History = { versioned: false, versions: [] };

/** Changes whenever a version is added. Undefined where the record cannot show that. */
function stampOf(row: Row): string | undefined {
  const changed = readDate(fieldOf(row, FIELD.recordModified));
  // Where Cumulus counts whole seconds, a second change within the same one would not show.
  if (changed === undefined || (changed % 1000 === 0 && Math.abs(Date.now() - changed) < 60_000)) return undefined;
  return JSON.stringify([changed, fileStampOf(row), lockHolder(row)?.login]);
}

/** By asset id, each with the state of the record when it was read. */
const histories = defineCache<{ stamp: string; history: History }>({ until: 'idle' });

/**
 * `row` must have been read just now. The user's own earlier answer is reused only if the record has not changed since.
 */
async function historyOf(context: Context, row: Row): Promise<History> {
  const [key, stamp] = [formatAssetId(refOf(row)), stampOf(row)];
  const known = histories.peek(context, key);
  if (known && known.stamp === stamp) return known.history;
  const history = await context.cip.assets.getVersions(refOf(row));
  if (stamp) histories.set(context, key, { stamp, history });
  return history;
}

/**
 * Reads the histories of a batch. A catalog without the lock field probably keeps no versions, but the field may only
 * have another name. So the first record's history is read at once, to see whether the others' are needed.
 */
export function historiesIn(context: Context, catalog: Catalog, firstId: number): (row: Row) => Promise<History> {
  const mayLackVault = catalog.lockField === undefined && catalog.joined.length === 0;
  const asked = { alias: catalog.alias, id: catalog.sample?.record ?? firstId };
  const lacksVault =
    mayLackVault &&
    context.cip.assets.getVersions(asked).then(
      ({ versioned }) => !versioned,
      () => false,
    );
  return async (row) => ((await lacksVault) ? NO_HISTORY : historyOf(context, row));
}
