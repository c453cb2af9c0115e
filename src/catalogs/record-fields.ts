import { FIELD } from '../cip/fields.js';
import type { LayoutField } from '../cip/services/records.js';
import { type Catalog, containsOrIs, type Unread } from '../mapping/catalog.js';
import { hashFields } from '../mapping/records.js';
import { usageUids } from '../mapping/usage.js';
import type { Context } from '../runtime/context.js';
import { DROP, type Extra, type Has } from '../runtime/extras.js';
import { isInUse } from '../runtime/fallbacks.js';
import { withExtras } from '../runtime/with-extras.js';
import { oncePer } from '../util/once-per.js';

/** Asking for a record's fields. One field that CIP cannot read fails the whole request, so each field is an extra. */

export const RIGHTS: Extra = { kind: 'rights', search: { field: FIELD.modifiable }, dropAt: DROP.order };
export const RECORD_CATEGORIES: Extra = {
  kind: 'record-categories',
  search: { field: FIELD.categories },
  dropAt: DROP.order,
};

export const SORT_BY_ID: Extra = {
  kind: 'sort-id',
  search: { sortBy: [`${FIELD.id}:descending`] },
  dropAt: DROP.order,
};

/** A file that is placed or saved by a wrong name or type does lasting harm, so no click drops these on its own. */
const NAME_FIELDS: string[] = [FIELD.recordName, FIELD.assetName, FIELD.format];
/** These are dropped together with the sort order, unless the hash or a decision needs them. */
const ORDER_FIELDS: string[] = [FIELD.recordCreated, FIELD.recordModified, FIELD.shortSize];

const extrasByField = oncePer((catalog: Catalog) => {
  const [hash, decisions] = [hashFields(catalog), [catalog.lockField, ...usageUids(catalog)]];
  const extraOf = (uid: string): Extra => {
    if (uid === FIELD.modifiable) return RIGHTS;
    if (uid === FIELD.categories) return RECORD_CATEGORIES;
    const named = {
      subject: uid === FIELD.pageCount ? 'Page Count' : catalog.layout.get(uid)?.name,
      search: { field: uid },
    };
    if (hash.includes(uid)) return { ...named, kind: 'vital-field', dropAt: DROP.hash };
    if (decisions.includes(uid)) return { ...named, kind: 'vital-field', dropAt: DROP.decisions };
    if (NAME_FIELDS.includes(uid)) return { ...named, kind: 'field' };
    return { ...named, kind: 'field', dropAt: ORDER_FIELDS.includes(uid) ? DROP.order : DROP.details };
  };
  return new Map([...catalog.properties.keys()].map((uid) => [uid, extraOf(uid)]));
});

/** Whether a probe has shown that CIP refuses this field. */
export function isRefused(context: Context, catalog: Catalog, uid: string): boolean {
  const extra = extrasByField(catalog).get(uid);
  return extra !== undefined && !isInUse(context, catalog.alias, extra);
}

/** The fields of one attempt to read records. */
export interface Fields {
  uids: string[];
  unread: Unread;
}

/**
 * Runs `read` with those of the catalog's fields that CIP gives. It may ask `has` about further extras of the same call.
 * The click fails rather than drop one of the fields in `needed` on its own.
 */
export function withFields<T>(
  context: Context,
  catalog: Catalog,
  read: (fields: Fields, has: Has) => Promise<T>,
  { needed = [] }: { needed?: (string | undefined)[] } = {},
): Promise<T> {
  const attempt = (has: Has) => {
    const uids: string[] = [];
    const unread = new Map<string, 'refused' | 'failed'>();
    for (const [uid, extra] of extrasByField(catalog)) {
      if (has(needed.includes(uid) ? { ...extra, dropAt: undefined } : extra)) uids.push(uid);
      else unread.set(uid, isRefused(context, catalog, uid) ? 'refused' : 'failed');
    }
    return read({ uids, unread }, has);
  };
  // A field that has just been removed is no reason for a fallback: the request is run again with the new layout.
  return withExtras(context, catalog.alias, attempt, { passThroughCodes: context.mayRetry ? ['field.not.found'] : [] });
}

/** What a probe searches for. */
export const PROBE_WORD = 'cihub';

export const searchIn = (field: LayoutField): Extra => ({
  kind: 'search-field',
  subject: field.name,
  search: { query: containsOrIs(field, PROBE_WORD) },
  notice: 'searchReduced',
});
