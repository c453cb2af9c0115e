import { FIELD } from '../cip/fields.js';
import type { Catalog } from '../mapping/catalog.js';
import { oncePer } from '../mapping/once-per.js';
import { hashFields } from '../mapping/records.js';
import { usageUids } from '../mapping/usage.js';
import type { Context } from '../runtime/context.js';
import type { Extra, Has } from '../runtime/fallbacks.js';
import { withExtras } from '../runtime/fallbacks.js';

/** Asking for a record's fields. One field that CIP cannot read fails the whole request, so each field is an extra. */

export const RIGHTS: Extra = { kind: 'rights' };
export const RECORD_CATEGORIES: Extra = { kind: 'record-categories' };

const extrasByField = oncePer((catalog: Catalog) => {
  const vital = [catalog.lockField, ...hashFields(catalog), ...usageUids(catalog)];
  const extraOf = (uid: string): Extra => {
    if (uid === FIELD.modifiable) return RIGHTS;
    if (uid === FIELD.categories) return RECORD_CATEGORIES;
    const subject = uid === FIELD.pageCount ? 'Page Count' : catalog.layout.get(uid)?.name;
    return { kind: vital.includes(uid) ? 'vital-field' : 'field', subject };
  };
  return new Map([...catalog.properties.keys()].map((uid) => [uid, extraOf(uid)]));
});

/**
 * Runs `read` with those of the catalog's fields that CIP gives, and notes the others in `catalog.unreadable`.
 * `others` are further extras of the same call.
 */
export async function withFields<T>(
  context: Context,
  catalog: Catalog,
  others: Extra[],
  read: (uids: string[], has: Has) => Promise<T>,
): Promise<T> {
  const fields = [...extrasByField(catalog)];
  const extras = [...others, ...fields.map(([, extra]) => extra)];
  const attempt = async (has: Has) => {
    const uids = fields.filter(([, extra]) => has(extra)).map(([uid]) => uid);
    return { uids, result: await read(uids, has) };
  };
  // A field that has just been removed is no reason for a fallback: the request is run again with the new layout.
  const trueAnswers = context.mayRetry ? ['field.not.found'] : [];
  const { uids, result } = await withExtras(context, catalog.alias, extras, attempt, trueAnswers);
  if (uids.length < fields.length) for (const [uid] of fields) if (!uids.includes(uid)) catalog.unreadable.add(uid);
  return result;
}
