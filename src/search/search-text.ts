import { parseQuery, type Query } from '../cip/index.js';
import { matchAssetId } from '../mapping/ids.js';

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

const TOKEN = new RegExp(
  `([${MINUS}](?=[^\\s${MINUS}]))?(?:[${DOUBLE}]([^${DOUBLE}]+)[${DOUBLE}](?=\\s|$)|[${SINGLE}](\\S.*?)[${SINGLE}](?=\\s|$)|(\\S+))`,
  'g',
);

/** Text that is pasted from mail or a layout brings soft hyphens and other invisible characters along. */
export const withoutInvisible = (text: string): string => text.replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '');

/** In capitals, so that "black and white" stays three words. Each is a word too where it has nothing to act on. */
const OPERATORS = new Map([
  ...['OR', 'ODER'].map((word) => [word, 'or'] as const),
  ...['AND', 'UND', '&&', '&', '＆'].map((word) => [word, 'and'] as const),
  ...['NOT', 'NICHT'].map((word) => [word, 'not'] as const),
]);

export function parseSearchText(typed: string): SearchText {
  const native = /^\s*query:(.*)$/is.exec(typed)?.[1];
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
  let pending: 'or' | 'and' | 'not' | undefined;
  for (const [index, [token, minus, double, single, word = '']] of tokens.entries()) {
    const last = terms.at(-1);
    const operator = index < tokens.length - 1 ? OPERATORS.get(token) : undefined;
    const hasLeftSide = operator === 'or' ? last : terms.length + leftOut.length > 0;
    if (operator === 'not' ? pending !== 'not' : operator && hasLeftSide && !pending) {
      pending = operator;
      continue;
    }
    // A quotation mark without a partner is a slip.
    const bare = word.replace(new RegExp(`^[${DOUBLE}](?=[^${DOUBLE}]+$)|(?<=^[^${DOUBLE}]+)[${DOUBLE}]$`), '');
    const term = (double ?? single ?? bare)
      .replace(/\s{2,}/g, ' ')
      .trim()
      .split(/[*＊]/)
      .filter((piece) => piece.trim());
    if (term.length > 0) {
      if (minus || pending === 'not') leftOut.push(term);
      else if (pending === 'or') last?.push(term);
      else terms.push([term]);
    }
    pending = undefined;
  }
  return { kind: 'words', text, typed: typed.trim(), terms, leftOut };
}
