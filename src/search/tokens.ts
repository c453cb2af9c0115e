import { extensionOf } from '../mapping/file-names.js';
import { isKnownExtension } from '../mapping/file-types.js';

/** Cuts the text of the search box into words and phrases. Both of its readings, as words and as a list, start here. */

export interface Token {
  /** Without the quotes, bullet and punctuation around it. */
  text: string;
  /** As it stands in the box, and where. */
  raw: string;
  start: number;
  row: number;
  /** Tabs, commas, semicolons and bars part the cells of a row. */
  column: number;
  isQuoted: boolean;
  hasMinus: boolean;
  /** How many parentheses open before it, and close after it. */
  opens: number;
  closes: number;
}

/** Languages pair these in many ways, such as „…“, »…« and ”…”, so any of them opens and any closes. */
const DOUBLE = '"“”„‟«»‹›＂';
/** These are also apostrophes, so they quote only where they enclose whole words. */
const SINGLE = "'‘’‚‛";
/** Japanese and Chinese put no space around their marks. */
const [CORNER, END_OF_CORNER] = ['「『《〈〝', '」』》〉〞〟'];
const MINUS = '−–－\\-';
/** The last two are from Word's symbol fonts. */
const BULLETS = '•·▪◦●○■>#\uf0a7\uf0b7';
const LINE_BREAK = '\n\r\v\u2028\u2029';
const INVISIBLE = '\u00ad\u200b\u200e\u200f\u2060\ufeff';

/** A comma parts no cells in a price such as 19,90, in a number that a spreadsheet has cut, or in `pipe_1,5.jpg`. */
const INNER_COMMA =
  /(?<=(?<![\w,.'-])\d{1,3}(?:[.']\d{3}){0,2}),(?=\d\d?(?![\w-]|[.,]\d))|(?<=\d),(?=\d+[Ee]\+|\d\d?\.[a-z])/.source;

const TOKEN = new RegExp(
  [
    `(?<lineBreak>[${LINE_BREAK}])|(?<nextCell>[\t,;|])|`,
    `[([{${INVISIBLE}]*(?<minus>[${MINUS}](?=[^\\s,;${MINUS}]))?(?:`,
    `(?:[${DOUBLE}](?<double>[^${DOUBLE}${LINE_BREAK}\t]+)[${DOUBLE}]|[${SINGLE}](?<single>\\S[^${LINE_BREAK}\t]{0,300}?)[${SINGLE}])[)\\]}.:]*(?=[\\s,;|]|$)`,
    `|[${CORNER}](?<corner>[^${END_OF_CORNER}${LINE_BREAK}]{1,300})[${END_OF_CORNER}]`,
    `|(?<word>[^\\s,;|](?:[^\\s,;|${CORNER}]|${INNER_COMMA})*))`,
  ].join(''),
  'gu',
);

const MARKS = `${DOUBLE}${SINGLE}${INVISIBLE}\u202a-\u202e\u2066-\u2069`;
const ANY_INVISIBLE = new RegExp(`[${INVISIBLE}]`, 'g');
const BEFORE = new RegExp(`^[([{${BULLETS}${MARKS}]+`);
const AFTER = new RegExp(`[.:!?${MARKS}]`);
const PAIRS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Text that is pasted from mail or a layout brings soft hyphens and other invisible characters along. */
export const withoutInvisible = (text: string): string => text.replace(ANY_INVISIBLE, '');

/** A bracket at the end stays where it has its partner within the word, as in `A100(B)`. */
export function withoutPunctuation(word: string): string {
  const text = word.replace(/^\*\*(.+)\*\*/, '$1').replace(BEFORE, '');
  const isLoose = (last: string, end: number) =>
    AFTER.test(last) ||
    ',;'.includes(last) ||
    (last in PAIRS && text.lastIndexOf(last, end - 2) >= text.lastIndexOf(PAIRS[last] ?? '', end - 2));
  let end = text.length;
  while (end > 0 && isLoose(text.charAt(end - 1), end)) end--;
  return text.slice(0, end);
}

const count = (text: string, character: string): number => text.split(character).length - 1;

export function tokenize(typed: string): Token[] {
  const tokens: Token[] = [];
  let [row, column] = [0, 0];
  for (const { 0: raw, index: start, groups = {} } of typed.matchAll(TOKEN)) {
    const { lineBreak, nextCell, minus, word = '' } = groups;
    if (lineBreak) [row, column] = [row + 1, 0];
    if (nextCell) column++;
    if (lineBreak || nextCell) continue;
    const phrase = groups.double ?? groups.single ?? groups.corner;
    const text = (phrase?.trim() ?? withoutPunctuation(word)).replace(/\p{Cc}/gu, ' ');
    const at = raw.indexOf(text);
    const [opens, closes] = [count(raw.slice(0, text ? at : undefined), '('), count(raw.slice(at + text.length), ')')];
    tokens.push({
      text,
      raw,
      start,
      row,
      column,
      isQuoted: phrase !== undefined,
      hasMinus: Boolean(minus),
      opens,
      closes,
    });
  }
  return tokens;
}

/** These end the addresses in a mail, and are extensions too. */
const DOMAINS = ['com', 'org', 'net', 'pl', 'es', 'cc', 'me', 'in', 'ac'];

export function isFileName({ text }: Pick<Token, 'text'>): boolean {
  const extension = extensionOf(text);
  return isKnownExtension(extension) && !DOMAINS.includes(extension) && !text.startsWith('*.');
}

/** The text from one token to another as it was typed, without the punctuation at its ends. */
export function textBetween(typed: string, first: Token, last: Token): string {
  if (first === last) return first.text;
  const isWrapped = (first.opens > 0 && last.closes > 0) || (!first.isQuoted && first.opens === 0);
  const start = first.start + (isWrapped ? first.raw.indexOf(first.text) - Number(first.hasMinus) : 0);
  const text = typed
    .slice(Math.max(start, first.start), last.start + last.raw.indexOf(last.text) + last.text.length)
    .replace(/\p{Cc}/gu, ' ');
  return last.closes > 0 && count(text, '(') > count(text, ')') ? `${text})` : text;
}

/** A path that ends in a file name counts as that name. */
export const withoutPath = (name: string): string => name.replace(/^.*[\\/](?=[^\\/]*[^\\/.]\.[^\\/]+$)/, '');
