export const DAY_MS = 86_400_000;

/** Making a formatter costs more than a page of assets does. There are only some hundred time zones. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** The day that a moment falls on in a time zone, as YYYY-MM-DD. */
export function dayIn(timeZone: string, ms: number): string {
  const key = timeZone.toLowerCase();
  const format =
    formats.get(key) ?? new Intl.DateTimeFormat('en', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
  formats.set(key, format);
  const [month, day, year = ''] = format.format(ms).split('/');
  return `${year.padStart(4, '0')}-${month}-${day}`;
}

const timeFormats = new Map<string, Intl.DateTimeFormat>();

/** The day and time of a moment in a time zone, as YYYY-MM-DD HH:MM. */
export function minuteIn(timeZone: string, ms: number): string {
  const key = timeZone.toLowerCase();
  const format =
    timeFormats.get(key) ?? new Intl.DateTimeFormat('en', { timeZone, timeStyle: 'short', hourCycle: 'h23' });
  timeFormats.set(key, format);
  return `${dayIn(timeZone, ms)} ${format.format(ms)}`;
}

/** The time of one request, so that all of its assets are judged alike. */
export interface Clock {
  now: number;
  today: string;
  timeZone: string;
}

export const clockAt = (now: number, timeZone: string): Clock => ({ now, today: dayIn(timeZone, now), timeZone });
