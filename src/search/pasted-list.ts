import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, NOTHING, type Query, where } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import { readText } from '../cip/values.js';
import { asSeen, extensionOf, UNSAFE_IN_NAMES } from '../mapping/file-names.js';
import { matchAssetId } from '../mapping/ids.js';
import { nameOf } from '../mapping/records.js';
import { UserError } from '../messages/user-error.js';
import { can } from '../model/abilities.js';
import { type Catalog, documentTextIn, fieldOf, findFields, isWholeNumber, type Row } from '../model/catalog.js';
import { APOSTROPHE, byExactName, containsAllPieces, HYPHEN, isAsset, isSearchable } from './search-query.js';
import { NATIVE, withoutInvisible } from './search-text.js';

/** A list of names or article numbers that someone has pasted into the search box. */

/** A search travels in a URL. */
const MOST_ENTRIES = 500;
const MOST_CHARACTERS = 8000;
/** No asset has more numbers than this in it, so a longer row of them is not tried as one search. */
const MOST_AS_ONE_SEARCH = 20;

export interface PastedList {
  entries: string[];
  /** False for text that is a list only if it finds nothing as one search. */
  isCertain: boolean;
}

/** The number or letter of an item in a numbered list, such as `1.`, `(2)` or `a)`. */
const ITEM_NUMBER = String.raw`\(?(?:\d{1,3}|[a-z])[.)]`;
const ITEM = new RegExp(`^${ITEM_NUMBER}$`);
/** A table's first column may number its rows without a full stop. Word has a small o among its bullets. */
const FIRST_CELL = /^\(?(\d{1,3}|[a-z])[.)]?$/;
/** The last two are from Word's symbol fonts. */
const BULLETS = '•·▪◦●○■>\uf0a7\uf0b7';
const BEFORE_CELL = new RegExp(String.raw`^[-–—${BULLETS}\s]*(?:${ITEM_NUMBER}\s+(?=\S))?`);
const QUOTES = `"“”„«»‹›'‘’‚`;
const AROUND = new RegExp(String.raw`^(?:[${BULLETS}${QUOTES}\s]|\*\s)+|\s?[${QUOTES}]?[,;.]{0,3}$`, 'g');

/** A name in quotes, a number such as 9,99, or a word. */
const WORD = /["“„«»][^"“”„«»]+["“”«»]|(?<!\S)[^\s,;]*\d,\d\d?(?=[,;.]?(?:\s|$))|[^\s,;]+/g;

/** Without the bullet, quotes, brackets and punctuation that a spreadsheet or a brief puts around it. */
export const entryOf = (line: string): string =>
  withoutInvisible(line)
    .replace(/[\u202a-\u202e\u2066-\u2069]/g, '')
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .replace(AROUND, '')
    .replace(/^[([]([^()[\]]*)[)\]]?$|^([^()[\]]*)[)\]]$/, '$1$2')
    .trim();

const entriesOf = (parts: string[]): string[] => parts.map(entryOf).filter((entry) => /[\p{L}\p{N}]/u.test(entry));

/** Not a word that is left out, nor one with a star. Only a file name may have spaces. */
const isNumberOrName = (word: string): boolean =>
  !/^[-−–－]|[*＊]/.test(word) && (extensionOf(word) !== '' || (/\p{Nd}/u.test(word) && !/\s/.test(word)));

/** A mail program may have wrapped a row of entries with commas between them. */
function entriesIn(line: string): string[] {
  const parts = entriesOf(line.split(/,\s|;/));
  return parts.every(isNumberOrName) ? parts : entriesOf([line]);
}

/**
 * An entry that has found nothing may be a wrapped row of several, with only spaces or commas between them. Spaces part
 * nothing where a piece is as short as those of `10 200 300`, or where only one is a file name, as in `IMG_4711 2.jpg`.
 */
export function partsOfEntry(entry: string): string[] {
  const words = entriesOf(entry.match(WORD) ?? []);
  const names = words.filter(extensionOf);
  const areAlike = names.length === 0 || names.length === words.length;
  const isClear = !/\s/.test(entry) || (areAlike && words.every(({ length }) => length > 3));
  return words.length > 1 && isClear && words.every(isNumberOrName) ? words : [entry];
}

/** Numbers that start at 100 or more are article numbers, and count no items. */
const countsItems = ([first]: string[]): boolean => first !== undefined && !/\d{3}/.test(first);

/** The entries of each cell, without a column that numbers the rows. Nearly every name has such a digit in it. */
function cellsOf(text: string): string[][] {
  const rows = text.split(/[\n\r\v\u2028\u2029]/).map((row) =>
    row
      .trimStart()
      .split('\t')
      .map((cell) => cell.trim()),
  );
  const numbered = rows.filter(([first = '', ...others]) => others.length > 0 && FIRST_CELL.test(first));
  // Beside a column of plain words, short numbers are the article numbers.
  const hasEntries = numbered.some((row) => entriesOf(row.slice(1)).some(isNumberOrName));
  const areCounted = numbered.length > 1 && hasEntries && countsItems(numbered.map(([first = '']) => first));
  for (const row of numbered) if (areCounted || /\D/.test(row[0] ?? '')) row.shift();
  return rows
    .flat()
    .map((cell) => entriesIn(cell.replace(BEFORE_CELL, '')))
    .filter(({ length }) => length > 0);
}

/** A search box of one line has turned the line breaks and tabs into spaces. */
function wordsOf(text: string): string[] {
  const all: string[] = text.match(WORD) ?? [];
  const isItem = (word: string, index: number) => ITEM.test(word) && index < all.length - 1;
  const hasItems = countsItems(all.filter(isItem));
  return entriesOf(all.filter((word, index) => !(hasItems && isItem(word, index))));
}

/** Where there are no columns, only their order gives the row numbers 1, 2, 3 away. */
function withoutRowNumbers(entries: string[]): string[] {
  let row = 1;
  const others = entries.filter((entry, index) => {
    const isRowNumber = entry === String(row) && (entries[index + 1]?.length ?? 0) > 2;
    if (isRowNumber) row++;
    return !isRowNumber;
  });
  return row > 2 ? others : entries;
}

/** Undefined for text that is no list. Refuses a list or other text that is too long. */
export function readList(typed: string, longest: number): PastedList | undefined {
  const start = withoutInvisible(typed.slice(0, Math.max(longest, MOST_CHARACTERS) + 1));
  const cells = cellsOf(start);
  const hasLines = cells.length > 1;
  const entries = withoutRowNumbers(hasLines ? cells.flat() : wordsOf(start));
  const isList = !NATIVE.test(start) && (hasLines || (entries.length > 1 && entries.every(isNumberOrName)));
  const isTooLong = entries.length > MOST_ENTRIES || typed.trimEnd().length > MOST_CHARACTERS;

  if (!isList || (isTooLong && !hasLines && typed.length <= longest)) {
    if (typed.length > longest) throw new UserError((w) => w.searchTooLong(longest));
    return undefined;
  }
  if (isTooLong) throw new UserError((w) => w.listTooLong(MOST_ENTRIES, MOST_CHARACTERS));
  if (entries.some(({ length }) => length > longest)) throw new UserError((w) => w.entryTooLong(longest));
  return {
    entries: [...new Set(entries)],
    isCertain: hasLines || typed.length > longest || entries.length > MOST_AS_ONE_SEARCH,
  };
}

/** The names, and the fields that the admin has chosen. Each is read with a list, so Document Text is not among them. */
export const listedFields = ({ layout, settings }: Pick<Catalog, 'layout' | 'settings'>): LayoutField[] =>
  [...new Set(findFields(layout, [FIELD.recordName, FIELD.assetName, ...(settings.searchFields ?? [])]))].filter(
    (field) => isSearchable(field) && field !== documentTextIn(layout),
  );

/** The fields that entries are looked for in. */
export const entryFields = (catalog: Catalog): LayoutField[] =>
  listedFields(catalog).filter(({ key }) => can(catalog, `search-field ${key}`));

/** Whether CIP lacks a part of the search for entries, so that one may exist although it is not found. */
export const isListReduced = (catalog: Catalog): boolean =>
  entryFields(catalog).length < listedFields(catalog).length || !can(catalog, 'search-name');

const piecesOf = (entry: string): string[] => entry.split('*').filter((piece) => piece.trim());

export function entryQuery(entry: string, catalog: Catalog): Query {
  const asset = matchAssetId(entry);
  if (asset) return isAsset(asset, catalog);
  const isName = extensionOf(entry) && can(catalog, 'search-name');
  return anyOf(
    containsAllPieces(piecesOf(entry), entryFields(catalog)),
    isName ? byExactName(entry, catalog).named : undefined,
  );
}

const ENTRIES_PER_GROUP = 100;

/**
 * A listing shows `_` for some characters of a name, and `…` for the end of a long one. It adds a missing extension, and
 * a `_` before a name that Windows reserves. This finds the records that entries may mean in that way, and others too.
 */
export function adjustedNamesQuery(entries: string[], catalog: Catalog): Query {
  if (!entryFields(catalog).some(({ key, containsearchable }) => key === FIELD.recordName && containsearchable))
    return NOTHING;
  const nameHas = (part: string) => where(FIELD.recordName, '?', part);
  const byLongestPiece = (entry: string) => {
    const pieces = entry.replace(/\.[^.]*$/, '').split(/[_…\s]/);
    return nameHas(pieces.reduce((longest, piece) => (piece.length >= longest.length ? piece : longest)) || entry);
  };
  const replaced = entries.filter((entry) => entry.includes('_') && extensionOf(entry)).map(byLongestPiece);
  const groups = Array.from({ length: Math.ceil(replaced.length / ENTRIES_PER_GROUP) }, (_, n) =>
    allOf(
      anyOf(...[...UNSAFE_IN_NAMES].map(nameHas)),
      anyOf(...replaced.slice(n * ENTRIES_PER_GROUP, (n + 1) * ENTRIES_PER_GROUP)),
    ),
  );
  const shortened = entries.filter((entry) => entry.includes('…')).map(byLongestPiece);
  const bare = entries.filter(extensionOf).map((entry) => entry.replace(entry.startsWith('_') ? '_' : /\.[^.]*$/, ''));
  return anyOf(...groups, ...shortened, ...bare.map((name) => where(FIELD.recordName, '==', name)));
}

/** Gives a function that tells which of the entries have found a record. */
export function entryMatcher(entries: string[]): (row: Row, fields: LayoutField[]) => string[] {
  const plain = (text: string) => asSeen(text).replace(APOSTROPHE, "'").replace(HYPHEN, '-');
  const wanted = entries.map((entry) => ({ entry, asset: matchAssetId(entry), pieces: piecesOf(entry).map(plain) }));
  return (row, fields) => {
    const valuesOf = (some: LayoutField[]) =>
      some.flatMap(({ key }) => [fieldOf(row, key)].flat().flatMap((value) => readText(value) ?? [])).map(plain);
    const isWhole = (field: LayoutField) => !field.containsearchable || isWholeNumber(field);
    const texts = [plain(nameOf(row)), ...valuesOf(fields.filter((field) => !isWhole(field)))];
    const wholes = valuesOf(fields.filter(isWhole));
    const numbers = valuesOf(fields.filter(isWholeNumber)).map(Number);
    return wanted
      .filter(({ asset, pieces }) =>
        asset
          ? asset.alias === row.catalog.alias && asset.id === row.item.id
          : wholes.includes(pieces.join()) ||
            numbers.includes(Number(pieces.join())) ||
            texts.some((text) => pieces.every((piece) => text.includes(piece))),
      )
      .map(({ entry }) => entry);
  };
}
