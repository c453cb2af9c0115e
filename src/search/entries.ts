import { matchAssetId } from '../mapping/ids.js';
import { isFileName, type Token, textBetween, withoutInvisible, withoutPath } from './tokens.js';

/**
 * Finds the entries of a pasted list by what they are: file names, or else article numbers that look alike. What stands
 * around them is passed over, so quantities, headings and remarks need no rules of their own.
 */

export interface Entry {
  text: string;
  /** A `cut` number is one that a spreadsheet has turned into an exponent. A `row` is neither a name nor a number. */
  kind: 'name' | 'number' | 'row' | 'cut';
  /** The whole row, where it has more than this one entry's words. A name that holds all of it is the one that is meant. */
  row?: string;
}

export interface EntryList {
  entries: Entry[];
  passedOver: string[];
}

/** How many words before its extension can belong to a file name. */
const LONGEST_NAME = 12;

/** They join or number the entries, and nobody needs to be told that they were passed over. */
const JOINING = /^(and|or|und|oder|et|ou|plus|sowie)$/i;
const ITEM_NUMBER = /^(\(?(\d{1,3}|[a-z])[.)]|o)$/;
/** These stand before a number without being a part of it. */
const LABELS = /^(SKU|EAN|GTIN|UPC|ISBN|PLU|ART|REF|NR|NO|ID|ITEM|POS|EUR|USD|CHF|GBP)$/;
const PREFIX = /^\p{Lu}{1,5}$/u;
const NEGATION = /^(not|nicht|sauf)$/i;
const UNIT = /^(pcs?|pieces|stk|stück|px|dpi|mm|cm|ml|kg|eur|usd|chf|gbp)$/i;
const CUT_NUMBER = /^\d([.,]\d+)?E\+\d+$/i;
const YEAR = /^(19[5-9]|20[0-3])\d$/;

/** What has a digit, and is no article number. */
const MEASURES = [
  /^\d\d?([-–/:]\d\d?)?$/,
  /[€$£%]|^\+/,
  /^\d{1,3}([.']\d{3})*,\d\d?$|^\d+,\d\d?$|^\d{1,3}('\d{3})*\.\d\d?$/,
  /^[\d.,]+([x×]\d*)?(x|×|pcs?|[sS]tk?|px|dpi|[mc]?m|k?g|m?l|nd|rd|th)$|^\d*[x×]\d+$/,
  /^(pp?|pg|s)\.\d{1,3}(?!\d)/i,
  /^\d\d?([./])\d\d?\1(\d\d|\d{4})$|^\d{4}-\d\d-\d\d$/,
];

/**
 * Numbers of one shape look alike. The weight says how likely they are article numbers, and not something else. A `code`
 * is like `KD-4410`, a `shortCode` like `KD-44`, and a `tag` like `A4`, `mp3s` or `"Jug 500 ml"`.
 */
const WEIGHTS = { code: 16, digits: 6, longDigits: 6, shortCode: 3, threeDigits: 1, tag: 1, year: 5 };

interface Word extends Token {
  kind: 'name' | 'cut' | 'asset' | 'measure' | 'plain' | keyof typeof WEIGHTS;
  shape: string;
  /** Its place among the words of its cell, and how many those are. */
  index: number;
  cell: Word[];
}

function kindOf(token: Token, next?: Token): Word['kind'] {
  const text = withoutInvisible(token.text).normalize('NFKC');
  const digits = text.replace(/\D/g, '').length;
  if (isFileName(token)) return 'name';
  if (CUT_NUMBER.test(text)) return 'cut';
  if (matchAssetId(text)) return 'asset';
  // `DSC_*` stands for article numbers, and `Price*` has a footnote.
  if (digits === 0) return /^(.*[-_]|\p{Lu}+)\*/u.test(text) ? 'code' : 'plain';
  if (MEASURES.some((measure) => measure.test(text))) return 'measure';
  if (/\p{Ll}.* /u.test(text)) return 'tag';
  if (text.includes('*') || (digits > 2 && /\p{L}/u.test(text))) return 'code';
  if (/\p{L}/u.test(text)) return text.length > 3 && /[\p{Lu}\p{Pd}_]/u.test(text) ? 'shortCode' : 'tag';
  if (next?.row === token.row && next.column === token.column && UNIT.test(next.text)) return 'measure';
  if (YEAR.test(text)) return 'year';
  return digits < 4 ? 'threeDigits' : digits < 9 ? 'digits' : 'longDigits';
}

const isNumber = (word: Word): word is Word & { kind: keyof typeof WEIGHTS } => word.kind in WEIGHTS;
const isClean = (words: Word[]): boolean => words.every(({ kind }) => kind !== 'plain');

function groupBy<T>(items: T[], keyOf: (item: T) => string | number): T[][] {
  const groups = new Map<string | number, T[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/**
 * Makes one word of `TRV 5101`. Capitals may also be a heading or a remark, so they count only where they are all else in
 * their cell, or where they stand before several numbers, and not as often after one.
 */
function withPrefixes(cells: Token[][], typed: string): Token[][] {
  const isPrefix = (token?: Token) =>
    token && PREFIX.test(token.text) && !LABELS.test(token.text) && token.raw.endsWith(token.text);
  const isBare = (token?: Token) => token && /^\d{3}/.test(token.raw) && !isFileName(token);
  const pairsOf = (isFirst: typeof isBare, isSecond: typeof isBare) =>
    cells.flatMap((cell) => cell.filter((token, n) => isFirst(token) && isSecond(cell[n + 1])));
  const [before, after] = [pairsOf(isPrefix, isBare), pairsOf(isBare, isPrefix)];
  const prefixes = new Set(before);
  const areUsual = before.length > 1 && before.length >= after.length;
  return cells.map((cell) =>
    cell.flatMap((token, n) => {
      const joins = (at: number) =>
        prefixes.has(cell[at] as Token) && (areUsual || (cell.length === 2 && cells.length > 1));
      const text = joins(n) && textBetween(typed, token, cell[n + 1] as Token);
      return text
        ? { ...token, text, raw: typed.slice(token.start, typed.indexOf(text, token.start) + text.length) }
        : joins(n - 1)
          ? []
          : token;
    }),
  );
}

/** The words that could be entries or be passed over, which leaves out bullets and the like. */
function wordsOf(tokens: Token[], typed: string): Word[] {
  const isMarker = (token: Token, n: number) =>
    ITEM_NUMBER.test(token.raw) && !/\d{3}/.test(token.raw) && tokens[n + 1]?.row === token.row;
  const real = tokens.filter(
    (token, n) => /[\p{L}\p{N}]/u.test(token.text) && !JOINING.test(token.text) && !isMarker(token, n),
  );
  const cells = withPrefixes(
    groupBy(real, ({ row, column }) => `${row} ${column}`),
    typed,
  );
  return cells.flatMap((own) => {
    const [first, last] = [own[0] as Token, own.at(-1) as Token];
    const whole = textBetween(typed, first, last);
    // A cell such as `10 200 300` holds one number.
    const parts = cells.length > 1 && /^\d{1,3}( \d{3})+$/.test(whole) ? [{ ...first, text: whole, raw: whole }] : own;
    const cell: Word[] = [];
    for (const [index, token] of parts.entries()) {
      const kind = NEGATION.test(parts[index - 1]?.text ?? '') ? 'plain' : kindOf(token, parts[index + 1]);
      const start = /^[^*]*?\d+/
        .exec(token.text)?.[0]
        .replace(/\p{L}+/gu, 'A')
        .replace(/\d+/, '9')
        .replace(/\p{Pd}/gu, '-');
      const isMarked = kind === 'digits' && /\D/.test(token.text);
      const shape = kind.endsWith('ode')
        ? `${start ?? 'A-9'}${kind === 'shortCode' && start === 'A9' ? ' short' : ''}`
        : `${kind === 'year' ? 'digits' : kind}${isMarked ? '-' : ''}`;
      cell.push({ ...token, kind, shape, index, cell });
    }
    return cell;
  });
}

/** The numbers of the shape that has the most weight. One that comes only once counts for less. */
function lookAlikes(words: Word[]): Word[] {
  const years = words.filter(({ kind }) => kind === 'year');
  // Within a text, `A4` and a year are seldom article numbers.
  const isDoubtful = ({ kind, cell, index }: Word) =>
    kind === 'tag'
      ? !isClean(cell)
      : kind === 'year' && years.length < 3 && !isClean(cell.slice(Math.max(0, index - 2), index));
  const groups = groupBy(
    words.filter(isNumber).filter((word) => !isDoubtful(word)),
    ({ shape }) => shape,
  ).map((group) => {
    const distinct = [...new Map(group.map(({ text, kind }) => [text, WEIGHTS[kind]])).values()];
    return { group, weight: distinct.reduce((sum, each) => sum + each, 0) / (distinct.length > 1 ? 1 : 4) };
  });
  return groups.sort((a, b) => b.weight - a.weight)[0]?.group ?? [];
}

/** Bare digits can be anything. Where most of them have one place in their rows, those elsewhere in a text are not meant. */
function inTheirPlace(numbers: Word[], rows: Map<number, Word[]>): Word[] {
  const [usual = []] = groupBy(numbers, ({ column, index }) => `${column} ${index}`).sort(
    (a, b) => b.length - a.length,
  );
  if (usual.length < Math.max(2, numbers.length / 2) || numbers.some(({ kind }) => kind.endsWith('ode')))
    return numbers;
  const rowsWithOne = new Set(usual.map(({ row }) => row));
  const [inPlace, lengths] = [new Set(usual), new Set(usual.map(({ text }) => text.length))];
  const isAside = (word: Word) => {
    const [isInText, isBesideOne] = [!isClean(rows.get(word.row) ?? []), rowsWithOne.has(word.row)];
    return lengths.has(word.text.length)
      ? isInText && isBesideOne
      : isInText || (isBesideOne && word.column !== usual[0]?.column);
  };
  return numbers.filter((word) => inPlace.has(word) || !isAside(word));
}

/** The words that are entries. */
function choose(words: Word[], { isTable }: { isTable: boolean }): Set<Word> {
  const rows = new Map(groupBy(words, ({ row }) => row).map((row) => [row[0]?.row ?? 0, row]));
  const [names, numbers] = [words.filter(({ kind }) => kind === 'name'), inTheirPlace(lookAlikes(words), rows)];
  const main = new Set(names.length > 0 && 2 * names.length >= numbers.length ? names : numbers);
  const [first] = main;
  const others = words.filter((word) => !main.has(word));
  // Names and long numbers with only spaces between them are a column whose line breaks were lost.
  const isOneColumn = words.every(
    ({ kind, text, cell }) => cell === first?.cell && (kind === 'name' || kind === 'code' || /^\d{5,}$/.test(text)),
  );
  if (isOneColumn) return new Set(words);
  // Something that comes with each entry is another column, even where a box of one line has lost the tabs.
  const takeTurns =
    main.size > 1 &&
    others.length >= main.size &&
    words.every((word, n) => !main.has(word) || !main.has(words[n + 1] as Word));
  const [mainRows, mainColumns] = [
    new Set([...main].map(({ row }) => row)),
    new Set([...main].map(({ column }) => column)),
  ];
  const cleanRows = new Set([...rows].filter(([, row]) => isClean(row)).map(([row]) => row));

  const isEntryToo = (word: Word): boolean => {
    const { kind, row, column, cell } = word;
    if (kind === 'cut' || kind === 'asset') return true;
    if (!first || kind === 'plain' || kind === 'measure') return false;
    const isSlight = kind === 'threeDigits' || kind === 'tag' || kind === 'year';
    if (!mainRows.has(row) && cell.length === 1 && mainColumns.has(column)) return !(isSlight && takeTurns);
    // The words before a file name may be a part of it.
    if (first.kind === 'name' && names.length === 1 && cell.includes(first) && word.index < first.index) return false;
    if (main.size === 1 && kind === first.kind) return true;
    if (!cleanRows.has(row) || takeTurns || (isTable && mainRows.has(row))) return false;
    return (
      !isSlight ||
      (rows.size === 1 && first.kind !== 'name' && (kind === 'tag' ? main.size === 1 : !first.kind.endsWith('ode')))
    );
  };
  return new Set(words.filter((word) => main.has(word) || isEntryToo(word)));
}

/** The first word of the entry that ends in this one. */
function startOf(word: Word, chosen: Set<Word>): Word {
  const { cell, index, kind } = word;
  if (kind !== 'name') return word;
  let first = word;
  for (const before of cell.slice(Math.max(0, index - LONGEST_NAME), index).reverse()) {
    if (chosen.has(before) || before.isQuoted || first.isQuoted || before.raw.endsWith(':') || /[\\/]/.test(first.text))
      break;
    first = before;
  }
  return first;
}

/** Where no row has a name or a number, each is an entry. A row that is alone is parted at its tabs. */
function rowsAsEntries(words: Word[], typed: string): Word[][] {
  const rows = groupBy(words, ({ row }) => row);
  const cellsOf = (row: Word[]) => {
    let cell = 0;
    const startsCell = (word: Word, n: number) =>
      /[\t;|]/.test(typed.slice(row[n - 1]?.start ?? word.start, word.start));
    const numbers = new Map(row.map((word, n) => [word, startsCell(word, n) ? ++cell : cell]));
    return groupBy(row, (word) => numbers.get(word) ?? 0);
  };
  if (rows.length > 1) {
    const isNumbered = rows.filter(([first], n) => [n, n + 1].includes(Number(first?.text))).length > 1;
    return rows.map(cellsOf).flatMap((cells) => cells.slice(isNumbered && cells.length > 1 ? 1 : 0).slice(0, 1));
  }
  if (words.length > 1 && words.every(({ text }) => /^\d\d(-\d\d?)?$/.test(text))) return words.map((word) => [word]);
  return /\S\t+\S/.test(typed) ? cellsOf(words) : [];
}

export function findEntries(tokens: Token[], typed: string): EntryList {
  const words = wordsOf(tokens, typed);
  const chosen = choose(words, { isTable: typed.includes('\t') && words[0]?.row !== words.at(-1)?.row });
  const spans =
    chosen.size > 0
      ? [...chosen].map((word) => word.cell.slice(startOf(word, chosen).index, word.index + 1))
      : rowsAsEntries(words, typed);

  const textOf = (span: Word[]) => textBetween(typed, span[0] as Word, span.at(-1) as Word);
  const rows = new Map(groupBy(words, ({ row }) => row).map((row) => [row[0]?.row, row]));
  const entries = spans.map((span): Entry => {
    const last = span.at(-1) as Word;
    const { kind } = last;
    const own = rows.get(last.row) ?? [];
    const row = rows.size > 1 && own.length > span.length && own.length <= LONGEST_NAME ? { row: textOf(own) } : {};
    if (kind === 'name') return { text: withoutPath(textOf(span)), kind, ...row };
    return { text: textOf(span), kind: kind === 'cut' ? kind : chosen.size > 0 ? 'number' : 'row', ...row };
  });
  const used = new Set(spans.flat());
  let run = 0;
  const runs = new Map(
    words.map((word, n) => [word, used.has(word) || word.index === 0 || used.has(words[n - 1] as Word) ? ++run : run]),
  );
  const passedOver = groupBy(
    words.filter((word) => !used.has(word)),
    (word) => runs.get(word) ?? 0,
  ).map(textOf);
  return {
    entries: groupBy(entries, ({ text }) => text.toLowerCase()).flatMap((same) => same.slice(0, 1)),
    passedOver: [...new Set(passedOver)],
  };
}
