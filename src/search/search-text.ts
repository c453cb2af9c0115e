import { parseQuery } from '../cip/query/parser.js';
import type { Query } from '../cip/query/tree.js';
import { extensionOf } from '../mapping/file-names.js';
import { matchAssetId } from '../mapping/ids.js';
import type { Words } from '../messages/english.js';
import { allLanguages } from '../messages/languages.js';

/** What someone typed into the search box. */
export type SearchText = { kind: 'native'; query: Query } | { kind: 'asset'; alias: string; id: number } | SearchWords;

export interface SearchWords {
  kind: 'words';
  /** Without invisible characters. */
  text: string;
  /** As it was typed or pasted. A file name can have invisible characters in it. */
  typed?: string;
  /** All of the outer list must match, and any of each inner one. */
  terms: Term[][];
  leftOut: Term[];
  /** The terms that may also be a record's id: those in quotes or beside an OR. */
  mayBeIds?: Set<Term>;
  /** The sides of OR, where one of them may be a file name with spaces in it. */
  sides?: string[];
}

/** A word or phrase, cut at its wildcards. */
type Term = string[];

/** Languages pair these in many ways, such as „…“, »…« and ”…”, so any of them opens and any closes. */
const DOUBLE = '"“”„‟«»‹›「」『』《》〈〉〝〞〟＂';
/** These are also apostrophes, so they quote only where they enclose whole words. */
const SINGLE = "'‘’‚‛";
const MINUS = '-−–－';
/** Japanese and Chinese put no space around their marks. */
const CORNERS = /([「『《〈〝])([^」』》〉〞〟]+)([」』》〉〞〟])/g;

/** Punctuation that does not count before and after a word or phrase. */
const BEFORE = '[,;(\\[{]*';
const AFTER = '[,;)\\]}.]*';
const QUOTED = `[${DOUBLE}]([^${DOUBLE}]+)[${DOUBLE}]|[${SINGLE}](\\S.*?)[${SINGLE}]`;
/** A comma or semicolon between two letters parts words, as a space does. */
const WORD = '(?:\\S(?!(?<=\\p{L})[,;]\\p{L}))*\\S';

const TOKEN = new RegExp(
  `${BEFORE}([${MINUS.replace('-', '\\-')}](?=[^\\s${MINUS.replace('-', '\\-')}]))?(?:(?:${QUOTED})(?:${AFTER}(?=\\s|$)|(?=[,;]))|(${WORD}))`,
  'gu',
);
const LOOSE_MARK = new RegExp(`^[${DOUBLE}](?=[^${DOUBLE}]+$)|(?<=^[^${DOUBLE}]+)[${DOUBLE}]$`);
const AROUND = /^[,;()[\]{}]+|[,;()[\]{}.]+$/g;

export const withoutPunctuation = (word: string): string => word.replace(AROUND, '');

/** A record id has no leading zero. */
export const isRecordId = (text: string): boolean => /^[1-9]\d{0,8}$/.test(text);

/** Text that is pasted from mail or a layout brings soft hyphens and other invisible characters along. */
export const withoutInvisible = (text: string): string => text.replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '');

type Operator = keyof Words['operators'];

/**
 * Those of all languages. They are in capitals, so that "black and white" stays three words. Each is a word too where it
 * has nothing to act on.
 */
const OPERATORS = new Map<string, Operator>([
  ...['&&', '&', '＆'].map((word) => [word, 'and'] as const),
  ...allLanguages().flatMap(({ operators }) =>
    Object.entries(operators).map(([operator, word]) => [word, operator as Operator] as const),
  ),
]);

/** A query in Cumulus's own language. */
export const NATIVE = /^\s*query:(.*)$/is;

function sidesOf(text: string): string[] | undefined {
  const sides = text
    .replace(/(?<= )\S+(?= )/g, (word) => (OPERATORS.get(word) === 'or' ? '\n' : word))
    .split('\n')
    .map((side) => side.trim());
  const hasName = sides.some((side) => extensionOf(side) && /^[^"“„]+ /.test(side));
  return sides.length > 1 && hasName && !sides.some((side) => NATIVE.test(side)) ? sides : undefined;
}

export function parseSearchText(typed: string): SearchText {
  const native = NATIVE.exec(typed)?.[1];
  if (native !== undefined) return { kind: 'native', query: parseQuery(native) };

  const raw = typed.replace(/[\p{Cc}\ufeff]/gu, (character) => (character === '\ufeff' ? '' : ' ')).trim();
  const text = withoutInvisible(raw).trim();
  const asset = matchAssetId(text);
  if (asset) return { kind: 'asset', alias: asset.alias, id: asset.id };

  // Invisible characters stay only within a word, where they may be part of a name.
  const tokens = [
    ...raw
      .replace(
        /(?<![\p{L}\p{N}\p{M}])[\u00ad\u200b\u200e\u200f\u2060]|[\u00ad\u200b\u200e\u200f\u2060](?![\p{L}\p{N}])/gu,
        '',
      )
      .replace(
        CORNERS,
        (phrase, _open, _inner, _close, at: number) =>
          `${MINUS.includes(text.charAt(at - 1) || ' ') ? '' : ' '}${phrase} `,
      )
      .matchAll(TOKEN),
  ];
  const terms: Term[][] = [];
  const leftOut: Term[] = [];
  const mayBeIds = new Set<Term>();
  // Punctuation counts where there is nothing else.
  const hasWords = /[^\s,;()[\]{}.]/.test(text);
  let pending: Operator | undefined;
  /** The text without what it leaves out. */
  const sought: string[] = [];
  for (const [index, [token, minus, double, single, word = '']] of tokens.entries()) {
    const last = terms.at(-1);
    const operator = index < tokens.length - 1 ? OPERATORS.get(token.replace(/^[([{]+/, '')) : undefined;
    const hasLeftSide = operator === 'or' ? last : terms.length + leftOut.length > 0;
    if (operator === 'not' ? pending !== 'not' : operator && hasLeftSide && !pending) {
      pending = operator;
      if (operator !== 'not') sought.push(token);
      continue;
    }
    // A quotation mark without a partner is a slip.
    const bare = (hasWords ? withoutPunctuation(word) : token).replace(LOOSE_MARK, '');
    const term = (double ?? single ?? bare)
      .replace(/\s{2,}/g, ' ')
      .trim()
      .split(/[*＊]/)
      .filter((piece) => piece.trim());
    if (!minus && pending !== 'not') sought.push(token);
    else if (OPERATORS.has(sought.at(-1) ?? '')) sought.pop();
    if (term.length > 0) {
      if (minus || pending === 'not') leftOut.push(term);
      else if (pending === 'or') last?.push(term);
      else terms.push([term]);
      if (!word) mayBeIds.add(term);
    }
    pending = undefined;
  }
  for (const alternatives of terms)
    if (alternatives.length > 1 || terms.length + leftOut.length === 1)
      for (const term of alternatives) mayBeIds.add(term);
  const sides = sidesOf(leftOut.length === 0 ? text : sought.join(' '));
  return { kind: 'words', text, typed: typed.trim(), terms, leftOut, mayBeIds, sides };
}
