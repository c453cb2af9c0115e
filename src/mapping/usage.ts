import { isObject, readDate, readNumber } from '../cip/values.js';
import type { Words } from '../messages/english.js';
import { type Catalog, fieldOf, findField, type Layout, type Row } from '../model/catalog.js';
import type { CatalogSettings } from '../settings/schema.js';
import { type Clock, DAY_MS, minuteIn } from './clock.js';

/** Whether an asset may be placed today, by the date fields that `usableFrom` and `usableUntil` name. */

const WARNING_DAYS = 30;

export interface Usage {
  /** `unknown` where a date cannot be had. Such an asset cannot be placed either. */
  state: 'usable' | 'expiring' | 'expired' | 'notYet' | 'unknown';
  /** The last day of use, or for `notYet` the first. With the time, where the date has one. */
  day?: string;
  /** For `unknown`: the setting that names the field. */
  setting?: string;
}

/** The time that a date stands for: one moment, or all of its day, month or year. */
interface Period {
  firstDay: string;
  lastDay: string;
  moment?: number;
}

function readPeriod(raw: unknown, clock: Clock): Period | 'empty' | 'unreadable' {
  if (raw === null || raw === undefined || raw === '') return 'empty';
  const written = typeof raw === 'string' ? /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/.exec(raw)?.slice(1) : undefined;
  const parts = isObject(raw) && 'year' in raw && !('hour' in raw) ? [raw.year, raw.month, raw.day] : written;
  if (!parts) {
    const moment = readDate(raw);
    if (moment === undefined) return 'unreadable';
    const day = minuteIn(clock.timeZone, moment);
    return { firstDay: day, lastDay: day, moment };
  }

  const [year = 0, month = 0, day = 0] = parts.map(readNumber);
  if (year === 0) return 'empty';
  if (!(year >= 100 && year <= 9999 && month >= 0 && month <= 12 && day >= 0 && day <= 31)) return 'unreadable';
  const text = (monthIndex: number, date: number) =>
    new Date(Date.UTC(year, monthIndex, date)).toISOString().slice(0, 10);
  // Day 0 of a month is the last day of the month before.
  if (month === 0) return { firstDay: text(0, 1), lastDay: text(12, 0) };
  return { firstDay: text(month - 1, day || 1), lastDay: day ? text(month - 1, day) : text(month, 0) };
}

const USABLE: Usage = { state: 'usable' };

export function usageOf(row: Row, clock: Clock): Usage {
  const { usageFields } = row.catalog;
  if (usageFields.usableFrom === undefined && usageFields.usableUntil === undefined) return USABLE;
  const periodIn = (uid: string | null | undefined) =>
    uid === null || row.unread.has(uid ?? '') ? 'unreadable' : readPeriod(fieldOf(row, uid), clock);
  const [from, until] = [periodIn(usageFields.usableFrom), periodIn(usageFields.usableUntil)];
  if (from === 'unreadable') return { state: 'unknown', setting: 'usableFrom' };
  if (until === 'unreadable') return { state: 'unknown', setting: 'usableUntil' };

  const { now, today } = clock;
  if (until !== 'empty' && (until.moment === undefined ? today > until.lastDay : now > until.moment))
    return { state: 'expired', day: until.lastDay };
  if (from !== 'empty' && (from.moment === undefined ? today < from.firstDay : now < from.moment))
    return { state: 'notYet', day: from.firstDay };
  if (until === 'empty') return USABLE;
  const timeLeft = until.moment === undefined ? Date.parse(until.lastDay) - Date.parse(today) : until.moment - now;
  return timeLeft < WARNING_DAYS * DAY_MS ? { state: 'expiring', day: until.lastDay } : USABLE;
}

/** Undefined for a record that does not have both dates. */
export function endsBeforeItStarts(row: Row, clock: Clock): boolean | undefined {
  const { usableFrom, usableUntil } = row.catalog.usageFields;
  const [from, until] = [usableFrom, usableUntil].map((uid) => readPeriod(fieldOf(row, uid ?? undefined), clock));
  return typeof from === 'object' && typeof until === 'object' ? until.lastDay < from.firstDay.slice(0, 10) : undefined;
}

export const mayBePlaced = ({ state }: Usage): boolean => state === 'usable' || state === 'expiring';

/** What an asset's `states` say of it. */
export function usageStates({ state, day = '' }: Usage, words: Words): string[] {
  if (state === 'usable') return [];
  return [state === 'expiring' ? words.usableUntil(day) : words[state]];
}

export function findUsageFields(layout: Layout, settings: CatalogSettings): Catalog['usageFields'] {
  const uidOf = (name: string | undefined) => {
    if (name === undefined) return undefined;
    const field = findField(layout, name);
    return field && /^Date/.test(field.type) ? field.key : null;
  };
  return { usableFrom: uidOf(settings.usableFrom), usableUntil: uidOf(settings.usableUntil) };
}

export const usageUids = ({ usageFields }: Pick<Catalog, 'usageFields'>): string[] =>
  Object.values(usageFields).filter((uid) => typeof uid === 'string');
