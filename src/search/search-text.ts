import { parseQuery } from '../cip/query/parser.js';
import type { Query } from '../cip/query/tree.js';
import { extensionOf } from '../mapping/file-names.js';
import { matchAssetId } from '../mapping/ids.js';
import type { Words } from '../messages/english.js';
import { allLanguages } from '../messages/languages.js';
import { UserError } from '../messages/user-error.js';
import { type EntryList, findEntries } from './entries.js';
import { isFileName, type Token, textBetween, tokenize, withoutInvisible, withoutPath } from './tokens.js';

/** Reads what someone has typed or pasted into the search box. Nothing here knows a catalog. */

export type SearchText = { kind: 'native'; query: Query } | { kind: 'asset'; alias: string; id: number } | SearchWords;

/** A word or phrase. */
export interface Term {
  /** It is cut at its stars. */
  pieces: string[];
  /** A file name is looked for in names only. */
  isName?: boolean;
  mayBeId?: boolean;
}

export interface SearchWords {
  kind: 'words';
  text: string;
  /** All of the outer list must match, and any of each inner one. */
  terms: Term[][];
  leftOut: Term[];
  /** Another reading of a text with OR, in which the words before an extension are one file name. */
  sides?: Term[];
  /** The whole text is this file name. */
  name?: string;
  /** The asset of this name comes first. */
  first?: string;
  /** The text has operators that cannot be honoured. It then finds only an asset that has it in its name. */
  isUnsupported?: boolean;
  /** Unless it `isCertain`, the text is a list only where it finds nothing as it is. */
  list?: EntryList & { isCertain: boolean; hasLines: boolean };
}

/** A search travels in a URL. */
const MOST_ENTRIES = 500;
const MOST_CHARACTERS = 8000;
/** No asset has more numbers than this in it, so a longer row of them is not tried as one search. */
const MOST_AS_ONE_SEARCH = 20;

/** A record id has no leading zero. */
export const isRecordId = (text: string): boolean => /^[1-9]\d{0,8}$/.test(text);

type Operator = keyof Words['operators'];

/** Those of all languages. They are in capitals, so that "black and white" stays three words. */
const OPERATORS = new Map<string, Operator>([
  ...['&&', '&', '＆'].map((word) => [word, 'and'] as const),
  ...allLanguages().flatMap(({ operators }) =>
    Object.entries(operators).map(([operator, word]) => [word, operator as Operator] as const),
  ),
]);
const OTHER_OPERATORS = /\s(\|\|?|XOR|NEAR)\s/;

export const piecesOf = (text: string): string[] => text.split(/[*＊]/).filter((piece) => piece.trim());

function termOf(token: Pick<Token, 'text'>): Term {
  const pieces = piecesOf(token.text.replace(/\s{2,}/g, ' '));
  return { pieces, isName: pieces.length === 1 && isFileName(token) };
}

/** An operand, with the operator before it. An operator that has nothing to act on is a word. */
interface Operand extends Token {
  joinedBy?: Operator;
  isLeftOut: boolean;
  /** A parenthesis opens after its NOT or minus sign. */
  leavesOutGroup: boolean;
}

function operandsOf(tokens: Token[]): { operands: Operand[]; isDoubled: boolean } {
  const operands: Operand[] = [];
  let operators: Operator[] = [];
  let [opens, opensBeforeNot, isDoubled] = [0, 0, false];
  for (const [index, token] of tokens.entries()) {
    const operator =
      token.isQuoted || token.hasMinus || index === tokens.length - 1 ? undefined : OPERATORS.get(token.text);
    const last = operands.at(-1);
    opens += token.opens;
    if (operator === 'not' || (operator && last && operators.length === 0)) {
      operators.push(operator);
      opensBeforeNot = opens;
    } else if (!token.text && !token.hasMinus) {
      // Parentheses may stand apart from their words.
      if (last) last.closes += token.closes;
    } else {
      const nots = operators.filter((each) => each === 'not').length + Number(token.hasMinus);
      const leavesOutGroup = token.hasMinus
        ? /^.\(/.test(token.raw.replace(/^\(+/, ''))
        : nots > 0 && opens > opensBeforeNot;
      operands.push({
        ...token,
        opens,
        joinedBy: operators.find((each) => each !== 'not'),
        isLeftOut: nots > 0,
        leavesOutGroup,
      });
      isDoubled ||= nots > 1 || (leavesOutGroup && !token.text);
      [operators, opens] = [[], 0];
    }
  }
  return { operands, isDoubled };
}

/** OR joins only its two neighbours, and NOT leaves out only the next. Anything else would get another meaning. */
function asksTooMuch(operands: Operand[]): boolean {
  const isBesideOr = (from: number, to = from) =>
    operands[from]?.joinedBy === 'or' || operands[to + 1]?.joinedBy === 'or';
  return operands.some((operand, from) => {
    if (operand.isLeftOut && isBesideOr(from)) return true;
    if (operand.opens <= operand.closes) return false;
    const to = operands.findIndex(({ closes }, n) => n > from && closes > 0);
    const group = operands.slice(from + 1, to < 0 ? undefined : to + 1);
    return (
      group.length > 0 &&
      (operand.leavesOutGroup ||
        (isBesideOr(from, from + group.length) && group.some(({ joinedBy }) => joinedBy !== 'or')))
    );
  });
}

/** Undefined unless each side of OR is one word or a file name, and one of those has a space in it. */
function sidesOf(operands: Operand[], typed: string): Term[] | undefined {
  const sides: Operand[][] = [];
  for (const operand of operands) if (operand.joinedBy === 'or' || !sides.at(-1)?.push(operand)) sides.push([operand]);
  const long = sides.filter(({ length }) => length > 1);
  if (sides.length < 2 || long.length === 0 || !long.every((side) => isFileName(side.at(-1) as Operand)))
    return undefined;
  return sides.map((side) => ({
    ...termOf({ text: textBetween(typed, side[0] as Operand, side.at(-1) as Operand) }),
    mayBeId: true,
  }));
}

function wordsIn(tokens: Token[], typed: string): SearchWords & { hasOperators: boolean } {
  const text = typed.replace(/\p{Cc}/gu, ' ').trim();
  const { operands: all, isDoubled } = operandsOf(tokens);
  const operands = all.filter((operand) => piecesOf(operand.text).length > 0);
  const sought = operands.filter(({ isLeftOut }) => !isLeftOut);
  const terms: Term[][] = [];
  for (const [n, operand] of sought.entries()) {
    const isAlternative = operand.joinedBy === 'or' || sought[n + 1]?.joinedBy === 'or';
    const term = { ...termOf(operand), mayBeId: operand.isQuoted || isAlternative || operands.length === 1 };
    if (operand.joinedBy !== 'or' || !terms.at(-1)?.push(term)) terms.push([term]);
  }
  // Punctuation counts where there is nothing else.
  if (operands.length === 0 && piecesOf(withoutInvisible(text)).length > 0 && all.length === 0)
    terms.push([{ pieces: [text] }]);

  const isUnsupported = isDoubled || OTHER_OPERATORS.test(typed) || asksTooMuch(operands);
  const hasOperators = operands.some(
    ({ joinedBy, isLeftOut, start }) =>
      isLeftOut || joinedBy === 'or' || (joinedBy && !/[&＆]\s*$/.test(typed.slice(0, start))),
  );
  const [head, last] = [tokens[0], operands.at(-1)];
  const whole =
    head && last && !/[*＊]/.test(text)
      ? textBetween(typed, head, tokens.find(({ start }) => start === last.start) ?? last)
      : '';
  const isName = whole && !hasOperators && operands.filter(isFileName).length === 1 && isFileName({ text: whole });
  const name = isName ? withoutPath(whole) : undefined;
  const isNumber = operands.length === 1 && !hasOperators && /\d/.test(whole);
  return {
    kind: 'words',
    text,
    terms: name && name !== whole ? [[termOf({ text: name })]] : terms,
    leftOut: operands.filter(({ isLeftOut }) => isLeftOut).map(termOf),
    sides: sidesOf(sought, typed),
    name,
    first: name ?? (isNumber || extensionOf(whole) ? whole : undefined),
    isUnsupported,
    hasOperators,
  };
}

/** Refuses text that is longer than `longest`, unless it is a list within the limits for those. */
export function parseSearchText(typed: string, longest = Number.POSITIVE_INFINITY): SearchText {
  const tooLong = () => new UserError((w) => w.searchTooLong(longest));
  const native = /^\s*query:(.*)$/is.exec(typed)?.[1];
  if (native !== undefined && typed.length > longest) throw tooLong();
  if (native !== undefined) return { kind: 'native', query: parseQuery(native) };
  const asset = matchAssetId(withoutInvisible(typed).trim());
  if (asset) return { kind: 'asset', alias: asset.alias, id: asset.id };

  const start = typed.slice(0, Math.max(Math.min(longest, typed.length), MOST_CHARACTERS) + 1);
  const tokens = tokenize(start);
  const found = findEntries(tokens, start);
  const { entries } = found;
  const rows = tokens.filter(({ text }) => /[\p{L}\p{N}]/u.test(text));
  const hasLines = rows[0]?.row !== rows.at(-1)?.row;
  const isCertain =
    entries.length > 0 &&
    (hasLines || entries.length > MOST_AS_ONE_SEARCH || (entries.length > 1 && typed.length > longest));
  if (!isCertain && typed.length > longest) throw tooLong();
  if (isCertain && (entries.length > MOST_ENTRIES || typed.trimEnd().length > MOST_CHARACTERS))
    throw new UserError((w) => w.listTooLong(MOST_ENTRIES, MOST_CHARACTERS));
  if (entries.some(({ text }) => text.length > longest)) throw new UserError((w) => w.entryTooLong(longest));

  const { hasOperators, ...words } = wordsIn(tokens, start);
  const isList =
    hasLines || typed.length > longest
      ? isCertain
      : !hasOperators &&
        (entries.length > 1 || entries[0]?.kind === 'cut' || (entries.length === 1 && /\S *[\t;] *\S/.test(typed)));
  return isList ? { ...words, list: { ...found, isCertain, hasLines } } : words;
}
