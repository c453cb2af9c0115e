import type { Value } from '../cihub/shapes.js';
import { FIELD } from '../cip/fields.js';
import type { LayoutField } from '../cip/services/records.js';
import { clip, isObject, readDate, readNumber, readText } from '../cip/values.js';
import { wordsFor } from '../messages/languages.js';
import { dayIn } from './clock.js';
import { categoryLabel } from './file-names.js';

type Shown = Pick<Value, 'type'> & { value: string };

const MOST_LIST_ENTRIES = 50;
const LONGEST_TEXT = 4000;
const SIZE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

// Making a formatter costs more than a page of values does. The locales are those of the settings, so few.
const formatters = new Map<string, { number: Intl.NumberFormat; decimalMark: string; month: Intl.DateTimeFormat }>();

function formattersFor(locale: string) {
  const known = formatters.get(locale) ?? {
    number: new Intl.NumberFormat(locale, { maximumFractionDigits: 4, useGrouping: false }),
    decimalMark: new Intl.NumberFormat(locale).formatToParts(0.5).find(({ type }) => type === 'decimal')?.value ?? '.',
    month: new Intl.DateTimeFormat(locale, { year: 'numeric', month: 'long', timeZone: 'UTC' }),
  };
  formatters.set(locale, known);
  return known;
}

export const stars = (rating: number): string => '★'.repeat(rating).padEnd(5, '☆');

export const isoDate = (ms: number | undefined): string | undefined =>
  ms === undefined ? undefined : new Date(ms).toISOString();

function sizeText(bytes: number, locale: string): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), SIZE_UNITS.length - 1);
  const amount = String(Math.round((10 * bytes) / 1000 ** power) / 10);
  return `${amount.replace('.', formattersFor(locale).decimalMark)} ${SIZE_UNITS[power]}`;
}

/** A date whose day, or day and month, may be 0 for "not known". */
function partialDate(raw: Record<string, unknown>, locale: string): Shown | undefined {
  const [year = 0, month = 0, day = 0] = [raw.year, raw.month, raw.day].map(readNumber);
  if (!(year >= 100 && year <= 9999)) return undefined;
  if (!(month >= 1 && month <= 12)) return { type: 'TEXT', value: String(year) };
  if (!(day >= 1 && day <= 31))
    return { type: 'TEXT', value: formattersFor(locale).month.format(Date.UTC(year, month - 1)) };
  return { type: 'DATE', value: new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10) };
}

/** Reads a value by its shape, which is how unknown types and the cells of tables get shown. */
function plainText(raw: unknown, locale: string, timeZone: string, depth = 0): string | undefined {
  if (raw === null || raw === undefined || depth > 3) return undefined;
  if (typeof raw === 'boolean') return wordsFor(locale)[raw ? 'yes' : 'no'];
  if (typeof raw === 'number') return Number.isInteger(raw) ? String(raw) : formattersFor(locale).number.format(raw);
  if (Array.isArray(raw)) {
    const entries = raw
      .slice(0, MOST_LIST_ENTRIES)
      .flatMap((entry) => plainText(entry, locale, timeZone, depth + 1) ?? []);
    if (raw.length > MOST_LIST_ENTRIES) entries.push('…');
    return entries.join(entries.some((entry) => entry.includes(', ')) ? '; ' : ', ') || undefined;
  }
  const moment = readDate(raw);
  const day = moment === undefined ? undefined : dayIn(timeZone, moment);
  if (!isObject(raw)) return day ?? readText(raw);
  const own = readText(raw) ?? partialDate(raw, locale)?.value ?? day;
  if (own) return own;
  const cells = Object.entries(raw)
    .slice(0, MOST_LIST_ENTRIES)
    .flatMap(([column, cell]) => {
      const shown = column === 'id' ? undefined : plainText(cell, locale, timeZone, depth + 1);
      return shown ? `${column}: ${shown}` : [];
    });
  return cells.join(', ') || undefined;
}

const text = (value: string | undefined): Shown | undefined => (value ? { type: 'TEXT', value } : undefined);

function byType({ key, type }: LayoutField, raw: unknown, locale: string): Shown | undefined {
  if (key === FIELD.categories && Array.isArray(raw))
    return text(raw.map((entry) => categoryLabel(readText(entry) ?? '', wordsFor(locale))).join(', '));
  switch (key === FIELD.shortSize || key === FIELD.size ? 'DataSize' : type) {
    case 'Date':
    case 'DateTime': {
      const value = isoDate(readDate(raw));
      return value ? { type: 'DATETIME', value } : undefined;
    }
    case 'DateOnly':
      return isObject(raw) ? partialDate(raw, locale) : undefined;
    case 'TimeOnly': {
      const ms = readDate(raw);
      return ms === undefined ? undefined : { type: 'TIME', value: new Date(ms).toISOString().slice(-13, -5) };
    }
    case 'Rating': {
      const rating = readNumber(raw) ?? -1;
      return rating >= 0 && rating <= 5 ? text(stars(rating)) : undefined;
    }
    case 'DataSize': {
      const bytes = readNumber(raw);
      return bytes === undefined ? undefined : text(sizeText(bytes, locale));
    }
    case 'Label':
      return text(readText(raw) ?? (isObject(raw) ? (readText(raw.color) ?? readText(raw.id)) : undefined));
    default:
      return undefined;
  }
}

const graphemes = new Intl.Segmenter();

/** Cuts between characters as a reader sees them, so that no emoji or accent is split. */
function shortened(value: string): string {
  if (value.length <= LONGEST_TEXT) return value;
  const start = clip(value, LONGEST_TEXT - 64).length;
  const end = graphemes.segment(value.slice(start, LONGEST_TEXT + 32)).containing(LONGEST_TEXT - start)?.index ?? 0;
  return `${value.slice(0, start + end)}…`;
}

/** A field's value as people read it. Undefined where there is nothing to show; never throws. */
export function showValue(field: LayoutField, raw: unknown, locale: string, timeZone = 'UTC'): Shown | undefined {
  if (raw === null || raw === undefined) return undefined;
  const typed = byType(field, raw, locale);
  if (typed) return typed;
  // A date whose parts are all 0 is no date.
  const value = isObject(raw) && raw.year === 0 ? undefined : plainText(raw, locale, timeZone);
  return value ? { type: 'TEXT', value: shortened(value) } : undefined;
}
