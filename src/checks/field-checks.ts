import { FIELD } from '../cip/fields.js';
import type { LayoutField } from '../cip/services/records.js';
import { hasOptions } from '../filters/list-fields.js';
import { countCutDetails, MOST_DEFAULT_DETAILS } from '../mapping/columns.js';
import { quoted } from '../messages/user-error.js';
import { findField, isWholeNumber, type Layout } from '../model/catalog.js';
import { nearSpelling } from '../settings/corrections.js';
import type { CatalogSettings } from '../settings/schema.js';
import type { CheckedCatalog } from './checked-catalog.js';
import { type Check, chooseFrom, misfit, note, type Outcome, ok, skip } from './report.js';

/** Whether the catalog has the fields that the settings name, and those that designers expect. */

const STANDARD_FIELDS = {
  'Record Name': FIELD.recordName,
  'Asset Name': FIELD.assetName,
  'Asset Modification Date': FIELD.modified,
  Categories: FIELD.categories,
  'Horizontal Pixels': FIELD.width,
  'Object Name': FIELD.title,
  Caption: FIELD.caption,
  'Copyright Notice': FIELD.copyright,
  Keywords: FIELD.keywords,
};

interface Kind {
  /** What such fields are called. */
  plural: string;
  /** What is said of a field that does not fit. */
  lack?: string;
  fits(field: LayoutField): boolean;
  /** A field that fits, but that no advice should lead to. */
  isUnwise?(field: LayoutField): boolean;
}

const OWN_DATES: string[] = [FIELD.recordCreated, FIELD.recordModified, FIELD.created, FIELD.modified];

/** A date that Cumulus fills in by itself. */
export const isOwnDate = ({ key, name }: LayoutField): boolean =>
  OWN_DATES.includes(key) || /^check[- ]?(out|in) date$/i.test(name);

const LIST: Kind = { plural: 'list and yes/no fields', lack: 'is no list field', fits: hasOptions };
const DATE: Kind = {
  plural: 'date fields',
  lack: 'is no date field',
  fits: ({ type }) => type.startsWith('Date'),
  isUnwise: isOwnDate,
};

/** The settings that name fields, with what such a field must be. */
const KINDS = {
  details: { plural: 'fields', fits: () => true },
  captionFields: { plural: 'fields', lack: 'holds no text', fits: ({ type }) => !/^(Date|Boolean)/.test(type) },
  searchFields: {
    plural: 'fields with the option Contain Search',
    lack: 'is not indexed for "contains"',
    fits: (field) => field.containsearchable || isWholeNumber(field),
  },
  filterFields: LIST,
  uploadFields: LIST,
  usableFrom: DATE,
  usableUntil: DATE,
} satisfies Partial<Record<keyof CatalogSettings, Kind>>;

type Names = string | NonNullable<CatalogSettings['details' | 'captionFields']>;

const namesIn = (given: Names): string[] =>
  (typeof given === 'string' ? [given] : Object.values(given)).flatMap((entry: string | { fields: string[] }) =>
    typeof entry === 'string' ? entry : entry.fields,
  );

function withNames(given: Names, rename: (name: string) => string): Names {
  if (typeof given === 'string') return rename(given);
  if (!Array.isArray(given)) return Object.fromEntries(Object.entries(given).map(([key, name]) => [key, rename(name)]));
  const entries = given.map((entry) =>
    typeof entry === 'string' ? rename(entry) : { ...entry, fields: entry.fields.map(rename) },
  );
  return [...new Set(entries)];
}

/** The field that a misspelt name stands for. One that is near the name but does not fit is not replaced by another. */
export function fieldMeant(layout: Layout, name: string, fits: Kind['fits']): string | undefined {
  const near = nearSpelling(
    name,
    [...layout.values()].map((field) => field.name),
  );
  const field = findField(layout, near ?? '');
  return field && fits(field) ? field.name : undefined;
}

function misfitsIn(
  { catalog: { layout }, path }: CheckedCatalog,
  setting: string,
  given: Names,
  kind: Kind,
): Outcome[] {
  const faulty = namesIn(given).filter((name) => ![findField(layout, name) ?? []].flat().some(kind.fits));
  const isOffered = (field: LayoutField) => kind.fits(field) && !kind.isUnwise?.(field);
  const meant = new Map([...new Set(faulty)].slice(0, 10).map((name) => [name, fieldMeant(layout, name, isOffered)]));
  const corrected = withNames(given, (name) => meant.get(name) ?? name);
  const choices = chooseFrom(
    kind.plural,
    [...layout.values()].filter(isOffered).map(({ name }) => name),
  );
  return [...meant].map(([name, right]) => {
    const problem = findField(layout, name)
      ? `${quoted(name)} ${kind.lack}.`
      : `the catalog has no field ${quoted(name)}.${right ? ` The nearest is ${quoted(right)}.` : ''}`;
    return misfit([...path, setting], problem, `Name a field in English. ${choices}`, right && corrected);
  });
}

export const fieldChecks: Record<string, Check<CheckedCatalog>> = {
  async fields(checked) {
    const { layout, settings } = checked.catalog;
    const misfits = Object.entries(KINDS).flatMap(([setting, kind]) =>
      misfitsIn(checked, setting, settings[setting as keyof typeof KINDS] ?? [], kind),
    );
    if (misfits.length > 0) return misfits;
    const missing = Object.entries(STANDARD_FIELDS).flatMap(([name, uid]) => (layout.has(uid) ? [] : name));
    return missing.length === 0
      ? ok('It has all the standard fields that the adapter shows.')
      : note(
          `It lacks the fields ${missing.join(', ')}.`,
          'Assets are listed without them. Add them to the catalog if designers need them.',
        );
  },

  async details({ catalog: { layout, settings } }) {
    if (settings.details ?? settings.view ?? settings.viewSet) return skip('The settings choose the details.');
    const cut = countCutDetails(layout);
    return cut === 0
      ? ok("An asset's details show all descriptive fields.")
      : note(
          `An asset's details show only the first ${MOST_DEFAULT_DETAILS} descriptive fields, and leave out ${cut}.`,
          "To choose the fields, name a Record View Set in the catalog's setting viewSet, or list them in details.",
        );
  },
};
