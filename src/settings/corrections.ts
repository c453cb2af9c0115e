import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { isObject } from '../cip/values.js';
import type { Path } from './terms.js';

/** What an admin has clearly meant with a faulty value. A guess that is pasted can do harm, so in doubt there is none. */

/** A value to write in place of a setting's present one. */
export interface Change {
  path: Path;
  value: unknown;
}

const wordsOf = (text: string): string[] =>
  text
    .slice(0, 200)
    .toLowerCase()
    .split(/[\s_/-]+/)
    .filter(Boolean);
const digitsIn = (text: string): string => text.replace(/\D/g, '');

/**
 * Whether a letter was added, left out, or has changed places with the next. Another letter counts only in a long word,
 * because it often makes another word, such as "Iceland" of "Ireland". A short word or a number has no slips.
 */
function isSlip(typed: string, word: string): boolean {
  if (Math.min(typed.length, word.length) < 4 || /\d/.test(typed + word)) return false;
  const at = [...typed].findIndex((letter, index) => letter !== word[index]);
  if (at >= 0 && typed.slice(0, at) + typed.charAt(at + 1) + typed.charAt(at) + typed.slice(at + 2) === word)
    return true;
  return distance(typed, word) === 1 && (typed.length !== word.length || word.length >= 8);
}

/** The only choice that differs from `typed` by letter case and spacing, or else by a slip in one word. */
export function nearSpelling(typed: string, choices: string[]): string | undefined {
  const wanted = wordsOf(typed);
  const all = [...new Set(choices)].map((choice) => ({ choice, words: wordsOf(choice) }));
  const same = all.filter(({ words }) => words.join('') === wanted.join(''));
  const near = all.filter(({ words }) => {
    const [at, second] = wanted.flatMap((word, index) => (word === words[index] ? [] : index));
    return words.length === wanted.length && at !== undefined && !second && isSlip(wanted[at] ?? '', words[at] ?? '');
  });
  const [only, second] = same.length > 0 ? same : near;
  return second ? undefined : only?.choice;
}

/** For a name that CIP does not list: the other ways to write it, which can be tried. */
export function otherCases(name: string): string[] {
  const lower = name.toLowerCase();
  const forms = [lower, lower.replace(/(^|\s)\p{L}/gu, (start) => start.toUpperCase()), name.toUpperCase()];
  return [...new Set([...forms, lower.replaceAll(' ', '-'), lower.replaceAll(' ', '')])].filter(
    (form) => form !== name,
  );
}

/** The values that destroy files or weaken a protection. No advice ever holds one. */
const UNSAFE = new Map<string | number | undefined, unknown>([
  ['deleteFiles', true],
  ['allowDelete', true],
  ['allowOverwrite', true],
  ['allowHttp', true],
  ['allowPrivate', true],
  ['showOwnUploads', true],
  ['readOnly', false],
  ['checkDownloads', false],
]);

export function isSafe({ path, value }: Change): boolean {
  if (typeof value !== 'object' || value === null) return UNSAFE.get(path.at(-1)) !== value;
  return Object.entries(value).every(([key, inner]) => isSafe({ path: [key], value: inner }));
}

/**
 * The setting that a misspelt name stands for. Never one that is there to permit more, or one with another unit.
 * `allowDelete` is on by default, so it is there to permit less.
 */
export function settingMeant(typed: string, known: string[]): string | undefined {
  const meant = nearSpelling(typed, known);
  const permitsMore = meant === 'servers' || (UNSAFE.get(meant) === true && meant !== 'allowDelete');
  const hasOtherUnit = meant?.endsWith('MB') && /[^m]b$/i.test(typed);
  // Several secrets belong in `previousSecrets`.
  return permitsMore || hasOtherUnit || typed === 'secrets' ? undefined : meant;
}

const [YES, NO] = ['true yes on 1 ja an ein oui enabled', 'false no off 0 nein aus non disabled never'].map((words) =>
  words.split(' '),
);

function flagFor(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (YES?.includes(word) || nearSpelling(word, ['true'])) return true;
  return NO?.includes(word) || nearSpelling(word, ['false']) ? false : undefined;
}

/** A city without its continent must be spelt right, or "Eastern" would lead to Easter Island. */
function timeZoneFor(text: string): string | undefined {
  const zones = Intl.supportedValuesOf('timeZone');
  const [only, second] = zones.filter((zone) => wordsOf(zone.split('/').at(-1) ?? '').join() === wordsOf(text).join());
  return only && !second ? only : nearSpelling(text, zones);
}

/** A catalog is often given as its bare alias. */
const entryFor = (path: Path, text: string): unknown =>
  path[0] === 'catalogs' && path.length < 3 ? { alias: text } : text;

function valueOfType(expected: string, path: Path, typed: unknown): unknown {
  if (expected === 'array' && isObject(typed)) return [typed];
  if (Array.isArray(typed)) return expected === 'string' && typed.length === 1 ? typed[0] : undefined;
  if (typeof typed === 'object' || typed === undefined) return undefined;
  const text = String(typed).trim();
  switch (expected) {
    case 'boolean':
      return flagFor(text);
    case 'array':
      return text
        .split(/\s*[,;\n]\s*/)
        .filter(Boolean)
        .map((entry) => entryFor(path, entry));
    case 'object':
      return path.at(-1) === 'tasks' ? { enabled: flagFor(text) ?? text } : entryFor(path, text);
    case 'int':
    case 'number':
      return /^(\d+|\d{1,3}([,.' ]\d{3})+)( ?px)?$/.test(text) ? Number(digitsIn(text)) : undefined;
    default:
      return undefined;
  }
}

/** The value that was meant where the schema has refused `typed`. The caller must see that the schema takes it. */
export function valueMeant(issue: z.core.$ZodIssue, typed: unknown): unknown {
  const path = issue.path as Path;
  if (issue.code === 'invalid_type') return valueOfType(issue.expected, path, typed);
  if (path.at(-1) === 'allowDelete') return nearSpelling(String(typed), ['unused']) ?? flagFor(String(typed));
  if (typeof typed !== 'string') return undefined;
  if (issue.code === 'invalid_value') return nearSpelling(typed, issue.values.map(String));
  switch (path.findLast((part) => typeof part === 'string')) {
    case 'checkDownloads':
      return nearSpelling(typed, ['always']) ?? flagFor(typed);
    case 'timeZone':
      return timeZoneFor(typed.trim());
    case 'locales':
      return /^([a-z]{2})[-_][a-z]{2}$/i.exec(typed.trim())?.[1]?.toLowerCase();
    case 'extension':
      return /^\*?\.(\w+)$/.exec(typed.trim())?.[1];
    default:
      return undefined;
  }
}
