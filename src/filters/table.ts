import { FIELD } from '../cip/fields.js';
import { anyOf, EVERYTHING, NOTHING, type Query, where } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import type { CipUser } from '../cip/services/system.js';
import { isLoginOf, readUser, withoutDomain } from '../cip/values.js';
import { type Clock, DAY_MS, dayIn } from '../mapping/clock.js';
import { stars } from '../mapping/field-values.js';
import { FILE_TYPES } from '../mapping/file-types.js';
import { extensionOfRow } from '../mapping/records.js';
import { type Usage, usageOf, usageUids } from '../mapping/usage.js';
import type { Words } from '../messages/english.js';
import { can } from '../model/abilities.js';
import { type Catalog, fieldOf, findFields } from '../model/catalog.js';
import { mayHaveOrientation, type Orientation, orientationOf } from './orientation.js';
import type { Choice } from './selection.js';
import type { Sieve } from './sieve.js';
import { candidatesFor } from './usage-query.js';

/**
 * The filters that every catalog can have. A new one takes an entry in `FILTERS`, and its labels in each language.
 * Filters on list fields follow from a catalog's layout instead: see list-fields.ts.
 */

export interface FilterContext {
  user: CipUser;
  words: Words;
  clock: Clock;
}

export interface FilterDefinition {
  label(words: Words): string;
  /** Several options can be chosen at once. A record then has to match one of them. */
  many: boolean;
  options(words: Words): Choice[];
  /** A catalog that does not offer the filter has no record that matches it, unless `appliesEverywhere`. */
  isOffered(catalog: Catalog): boolean;
  appliesEverywhere?: true;
  /** Its query adapts to what CIP lacks. Any other filter whose query CIP refuses is no longer offered. */
  hasOwnFallback?: true;
  /** The fields that its sieve cannot do without. Where CIP refuses one, the filter is no longer offered. */
  reads?: string[];
  /** The records of one option. `value` is always that of an option. */
  query(value: string, catalog: Catalog, context: FilterContext): Query;
  /** For a filter whose query finds too much. */
  sieve?(values: string[], catalog: Catalog, context: FilterContext): Sieve | undefined;
}

const PERIODS = { week: ['>=', 7], month: ['>=', 30], year: ['>=', 365], older: ['<', 365] } as const;

const USAGE_STATES = {
  usable: ['usable', 'expiring'],
  expiring: ['expiring'],
  notUsable: ['expired', 'notYet', 'unknown'],
} satisfies Record<string, Usage['state'][]>;

type Period = keyof typeof PERIODS;
type UsageOption = keyof typeof USAGE_STATES;

/** One option for each of a group of labels. A label's key is the option's value. */
const optionsFrom = (labels: Record<string, string>): Choice[] =>
  Object.entries(labels).map(([value, name]) => ({ value, name }));

const periodOf = (field: string, label: FilterDefinition['label']): FilterDefinition => ({
  label,
  many: false,
  options: (words) => optionsFrom(words.periods),
  isOffered: ({ layout }) => layout.has(field),
  query(value, _, { clock }) {
    const [operator, days] = PERIODS[value as Period];
    return where(field, operator, { word: dayIn(clock.timeZone, clock.now - days * DAY_MS) });
  },
});

/** The fields in which a file's type can be looked for, the best first. The result is whole with any of them. */
export const typeFieldsOf = ({ layout }: Catalog): LayoutField[] =>
  findFields(layout, [FIELD.format, FIELD.assetName, FIELD.recordName]).filter((field) => field.containsearchable);

const typeField = (catalog: Catalog): string | undefined =>
  typeFieldsOf(catalog).find(({ key }) => can(catalog, `search-field ${key}`))?.key;

const lacksUsageField = ({ usageFields }: Catalog): boolean => Object.values(usageFields).includes(null);

const SIDES = [FIELD.width, FIELD.height];
const LEAST_PIXELS = [1000, 2000, 3000, 4000, 6000];
const hasPixels = ({ layout }: Catalog): boolean => SIDES.every((uid) => layout.has(uid));

/** The filter for the records whose field names the user. A user field is compared by the user's id. */
function naming(fieldIn: (catalog: Catalog) => string): Pick<FilterDefinition, 'query' | 'sieve'> {
  const holdsIds = (catalog: Catalog) => catalog.layout.get(fieldIn(catalog))?.type === 'UserUID';
  // Where CIP has not told that id, each record's user is compared here.
  const isSieved = (catalog: Catalog, { uid }: CipUser) =>
    !uid && holdsIds(catalog) && catalog.properties.has(fieldIn(catalog));
  return {
    query(_, catalog, { user }) {
      const field = fieldIn(catalog);
      if (isSieved(catalog, user)) return where(field, '*');
      if (user.uid) return where(field, '==', holdsIds(catalog) ? user.uid : user.login);
      const logins = new Set([user.login, withoutDomain(user.login).toLowerCase()]);
      return anyOf(...[...logins].map((login) => where(field, '==', login)));
    },
    sieve(_, catalog, { user }) {
      const field = fieldIn(catalog);
      if (!isSieved(catalog, user)) return undefined;
      return { fields: [field], passes: (row) => isLoginOf(user, readUser(fieldOf(row, field))?.login ?? '') };
    },
  };
}

/** By key, in the order in which they are shown. */
export const FILTERS: Record<string, FilterDefinition> = {
  type: {
    label: (words) => words.fileType,
    many: true,
    options: () => Object.entries(FILE_TYPES).map(([value, { name }]) => ({ value, name })),
    isOffered: (catalog) => typeFieldsOf(catalog).length > 0,
    hasOwnFallback: true,
    query(value, catalog) {
      const [uid, { formats = [], extensions = [] } = {}] = [typeField(catalog), FILE_TYPES[value]];
      if (!uid) return EVERYTHING;
      const parts = uid === FIELD.format ? formats : extensions.map((extension) => `.${extension}`);
      return anyOf(...parts.map((part) => where(uid, '?', part)));
    },
    sieve(values, catalog) {
      if (typeField(catalog) === FIELD.format) return undefined;
      // A query cannot say "ends in", so `.ai` in a name also finds `.aiff`.
      const extensions = values.flatMap((value) => FILE_TYPES[value]?.extensions ?? []);
      return { fields: [FIELD.assetName, FIELD.format], passes: (row) => extensions.includes(extensionOfRow(row)) };
    },
  },

  usage: {
    label: (words) => words.usage,
    many: true,
    options: (words) => optionsFrom(words.usageOptions),
    isOffered: ({ settings }) => (settings.usableFrom ?? settings.usableUntil) !== undefined,
    // In a catalog without usage dates, every asset is usable.
    appliesEverywhere: true,
    hasOwnFallback: true,
    query(value, catalog) {
      if (lacksUsageField(catalog)) return value === 'notUsable' ? EVERYTHING : NOTHING;
      return value === 'usable' || usageUids(catalog).length > 0 ? EVERYTHING : NOTHING;
    },
    sieve(values, catalog, { clock }) {
      const fields = usageUids(catalog);
      if (fields.length === 0) return undefined;
      const states = values.flatMap((value): Usage['state'][] => USAGE_STATES[value as UsageOption]);
      return {
        fields,
        passes: (row) => states.includes(usageOf(row, clock).state),
        narrowing: anyOf(...states.map((state) => candidatesFor(state, catalog, clock))),
      };
    },
  },

  orientation: {
    label: (words) => words.orientation,
    many: true,
    options: (words) => optionsFrom(words.orientations),
    isOffered: hasPixels,
    reads: SIDES,
    query: (value) => mayHaveOrientation(value as Orientation),
    sieve: (values) => ({ fields: SIDES, passes: (row) => values.includes(orientationOf(row) ?? '') }),
  },

  pixels: {
    label: (words) => words.longerSide,
    many: false,
    options: (words) => LEAST_PIXELS.map((pixels) => ({ value: String(pixels), name: words.atLeastPixels(pixels) })),
    isOffered: hasPixels,
    query: (value) => anyOf(...SIDES.map((uid) => where(uid, '>=', Number(value)))),
  },

  rating: {
    label: (words) => words.rating,
    many: true,
    options: () => [5, 4, 3, 2, 1].map((rating) => ({ value: String(rating), name: stars(rating) })),
    isOffered: ({ layout }) => layout.has(FIELD.rating),
    query: (value) => where(FIELD.rating, '==', Number(value)),
  },

  modified: periodOf(FIELD.modified, (words) => words.modified),
  added: periodOf(FIELD.recordCreated, (words) => words.added),

  addedBy: {
    label: (words) => words.addedBy,
    many: true,
    options: (words) => [{ value: 'me', name: words.addedByMe }],
    isOffered: ({ layout }) => layout.has(FIELD.catalogingUser),
    ...naming(() => FIELD.catalogingUser),
  },

  locked: {
    label: (words) => words.checkedOut,
    many: true,
    options: (words) => [{ value: 'me', name: words.byMe }],
    isOffered: ({ lockField }) => lockField !== undefined,
    ...naming(({ lockField }) => lockField ?? ''),
  },
};

export const definitionOf = (key: string): FilterDefinition | undefined =>
  Object.hasOwn(FILTERS, key) ? FILTERS[key] : undefined;
