import { FIELD } from '../cip/fields.js';
import type { Query } from '../cip/query/tree.js';
import { allOf, anyOf, EVERYTHING, NOTHING, where } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import type { CipUser } from '../cip/services/system.js';
import { withoutDomain } from '../cip/values.js';
import type { Catalog } from '../mapping/catalog.js';
import { findChoice, findField } from '../mapping/catalog.js';
import type { Clock } from '../mapping/clock.js';
import { DAY_MS, dayIn } from '../mapping/clock.js';
import { FILE_TYPES } from '../mapping/file-types.js';
import { extensionOfRow } from '../mapping/records.js';
import type { Sieve } from '../mapping/sieve.js';
import type { Usage } from '../mapping/usage.js';
import { usageOf, usageUids } from '../mapping/usage.js';
import type { Words } from '../messages/english.js';
import type { Selection } from './selection.js';
import { lastChosen } from './selection.js';

/** What a user's choices in the filters mean for one catalog. Options within a filter are OR, and filters are AND. */

export const PERIODS = { week: ['>=', 7], month: ['>=', 30], year: ['>=', 365], older: ['<', 365] } as const;
export const PERIOD_FIELDS = { modified: FIELD.modified, added: FIELD.recordCreated };

export const USAGE_CHOICES = {
  usable: ['usable', 'expiring'],
  expiring: ['expiring'],
  notUsable: ['expired', 'notYet', 'unknown'],
} satisfies Record<string, Usage['state'][]>;

export interface FilterContext {
  user: CipUser;
  words: Words;
  clock: Clock;
}

export const listKey = (field: LayoutField): string => (field.key === FIELD.status ? 'status' : `field-${field.name}`);

/** The list field that a filter's key stands for. */
export function listFieldOf({ layout }: Catalog, key: string): LayoutField | undefined {
  const name = key === 'status' ? FIELD.status : key.startsWith('field-') ? key.slice('field-'.length) : undefined;
  const field = name === undefined ? undefined : findField(layout, name);
  return field?.values.length ? field : undefined;
}

/** The field in which a file's type is looked for. */
export const typeField = ({ layout }: Catalog): string | undefined =>
  [FIELD.format, FIELD.assetName, FIELD.recordName].find((uid) => layout.get(uid)?.containsearchable);

const entryOf = <T>(table: Record<string, T>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

function lockedByMe({ layout, lockField }: Catalog, user: CipUser): Query {
  if (!lockField) return NOTHING;
  if (user.uid) return where(lockField, '==', layout.get(lockField)?.type === 'UserUID' ? user.uid : user.login);
  const logins = new Set([user.login, withoutDomain(user.login).toLowerCase()]);
  return anyOf(...[...logins].map((login) => where(lockField, '==', login)));
}

/** The records that one option stands for. A catalog that lacks the field or the value has none. */
function optionQuery(catalog: Catalog, key: string, value: string, { user, clock }: FilterContext): Query {
  const { layout } = catalog;
  if (key === 'type') {
    const [uid, type] = [typeField(catalog), entryOf(FILE_TYPES, value)];
    if (!uid || !type) return NOTHING;
    const parts = uid === FIELD.format ? type.formats : type.extensions.map((extension) => `.${extension}`);
    return anyOf(...parts.map((part) => where(uid, '?', part)));
  }
  if (key === 'rating')
    return layout.has(FIELD.rating) && /^[1-5]$/.test(value) ? where(FIELD.rating, '==', Number(value)) : NOTHING;
  if (key === 'locked') return value === 'me' ? lockedByMe(catalog, user) : NOTHING;
  if (key === 'usage') {
    if (!entryOf(USAGE_CHOICES, value)) return NOTHING;
    const isUnknown = Object.values(catalog.usageFields).includes(null);
    return (isUnknown ? value === 'notUsable' : value === 'usable' || usageUids(catalog).length > 0)
      ? EVERYTHING
      : NOTHING;
  }

  const [dateField, period] = [entryOf(PERIOD_FIELDS, key), entryOf(PERIODS, value)];
  if (dateField) {
    if (!period || !layout.has(dateField)) return NOTHING;
    return where(dateField, period[0], { word: dayIn(clock.timeZone, clock.now - period[1] * DAY_MS) });
  }
  const field = listFieldOf(catalog, key);
  const id = findChoice(field, value);
  return field && id !== undefined ? where(field.key, '==', id) : NOTHING;
}

export const NARROWING = /^(type|status|rating|modified|added|locked|usage|field-.*)$/s;

export const isChosen = ({ alias }: Catalog, selection: Selection): boolean =>
  selection.get('catalog')?.includes(alias) ?? true;

export function filterQuery(catalog: Catalog, selection: Selection, context: FilterContext): Query {
  if (!isChosen(catalog, selection)) return NOTHING;
  const active = [...selection].filter(([key]) => NARROWING.test(key));
  return allOf(
    ...active.map(([key, all]) => {
      const values = key in PERIOD_FIELDS ? lastChosen(selection, key) : all;
      return anyOf(...values.map((value) => optionQuery(catalog, key, value, context)));
    }),
  );
}

export function filterSieves(catalog: Catalog, selection: Selection, { clock }: FilterContext): Sieve[] {
  const [types, usages] = [selection.get('type'), selection.get('usage')];
  const sieves: Sieve[] = [];
  // A query cannot say "ends in", so `.ai` in a name also finds `.aiff`.
  if (types && typeField(catalog) !== FIELD.format) {
    const extensions = types.flatMap((type) => entryOf(FILE_TYPES, type)?.extensions ?? []);
    sieves.push({ fields: [FIELD.assetName], passes: (row) => extensions.includes(extensionOfRow(row)) });
  }
  // No source says how Cumulus compares a date that has no day, or in which time zone.
  if (usages && usageUids(catalog).length > 0) {
    const states: string[] = usages.flatMap((usage) => entryOf<string[]>(USAGE_CHOICES, usage) ?? []);
    const needsDate = !states.includes('usable') && !Object.values(catalog.usageFields).includes(null);
    sieves.push({
      fields: usageUids(catalog),
      passes: (row) => states.includes(usageOf(row, clock).state),
      narrowing: needsDate ? anyOf(...usageUids(catalog).map((uid) => where(uid, '*'))) : undefined,
    });
  }
  return sieves;
}
