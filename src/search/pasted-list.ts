import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, type Query, where } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import { readText } from '../cip/values.js';
import { can } from '../mapping/abilities.js';
import { type Catalog, containsOrIs, fieldOf, findFields, type Row } from '../mapping/catalog.js';
import { asSeen, extensionOf } from '../mapping/file-names.js';
import { matchAssetId } from '../mapping/ids.js';
import { nameOf } from '../mapping/records.js';
import { UserError } from '../messages/user-error.js';
import { holding, isAsset, isSearchable, shownAs, spellings } from './search-query.js';
import { withoutInvisible, withoutPunctuation } from './search-text.js';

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

/** A spreadsheet puts quotes around some cells, and a brief puts commas after its lines. */
const entryOf = (line: string): string =>
  withoutInvisible(line)
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .replace(/[,;]$/, '')
    .replace(/^["“„](.+)["”“]$/, '$1')
    .trim();

/** Not a word that is left out, or part of a phrase. */
const isNumberOrName = (word: string): boolean =>
  !/^[-−–－]|["“”„]/.test(word) && (/\p{Nd}/u.test(word) || extensionOf(word) !== '');

/** Undefined for text that is no list. Refuses a list or other text that is too long. */
export function readList(typed: string, longest: number): PastedList | undefined {
  const start = typed.slice(0, Math.max(longest, MOST_CHARACTERS) + 1);
  const lines = start
    .split(/[\n\r\t\v\u2028\u2029]/)
    .map(entryOf)
    .filter((line) => /[^\s*]/.test(line));
  // A search box of one line has turned the line breaks into spaces.
  const words = withoutInvisible(start)
    .split(/[\s,;]+/)
    .map((word) => (extensionOf(word) && !word.endsWith('.') ? word : withoutPunctuation(word)))
    .filter(Boolean);
  const hasLines = lines.length > 1;
  const entries = hasLines ? lines : words;
  const isList = !/^\s*query:/i.test(start) && (hasLines || (words.length > 1 && words.every(isNumberOrName)));
  const isTooLong = entries.length > MOST_ENTRIES || typed.trimEnd().length > MOST_CHARACTERS;

  if (!isList || (isTooLong && !hasLines && typed.length <= longest)) {
    if (typed.length > longest) throw new UserError((w) => w.searchTooLong(longest));
    return undefined;
  }
  if (isTooLong) throw new UserError((w) => w.listTooLong(MOST_ENTRIES, MOST_CHARACTERS));
  if (entries.some(({ length }) => length > longest)) throw new UserError((w) => w.entryTooLong(longest));
  return {
    entries: [...new Set(entries)],
    isCertain: hasLines || typed.length > longest || words.length > MOST_AS_ONE_SEARCH,
  };
}

/** The fields that entries are looked for in. */
export const entryFields = (catalog: Catalog): LayoutField[] =>
  [
    ...new Set(
      findFields(catalog.layout, [FIELD.recordName, FIELD.assetName, ...(catalog.settings.searchFields ?? [])]),
    ),
  ].filter((field) => isSearchable(field) && can(catalog, `search-field ${field.key}`));

const piecesOf = (entry: string): string[] => entry.split('*').filter((piece) => piece.trim());

/** A listing may show a name with other characters than the record has. The query for that is long. */
export const mayBeAdjusted = (entry: string): boolean =>
  entry.includes('…') || (entry.includes('_') && extensionOf(entry) !== '');

export function entryQuery(entry: string, catalog: Catalog, { isThorough = false } = {}): Query {
  const asset = matchAssetId(entry);
  if (asset) return isAsset(asset, catalog);
  const fields = entryFields(catalog);
  const inFields = holding(piecesOf(entry), fields);
  if (!can(catalog, 'search-name')) return inFields;
  if (isThorough && mayBeAdjusted(entry)) return anyOf(inFields, shownAs(entry, catalog));

  // A record's name may lack the extension that its file has.
  const extension = extensionOf(entry);
  const assetName = fields.find(({ key }) => key === FIELD.assetName);
  if (!extension || !assetName) return inFields;
  const stems = spellings(entry.slice(0, -extension.length - 1)).map((stem) => where(FIELD.recordName, '==', stem));
  return anyOf(inFields, allOf(anyOf(...stems), containsOrIs(assetName, `.${extension}`)));
}

/** Gives a function that tells which of the entries have found a record. */
export function entryMatcher(entries: string[]): (row: Row, fields: LayoutField[]) => string[] {
  const plain = (text: string) => asSeen(text).replace(/[’‘ʼ´`′]/g, "'");
  const wanted = entries.map((entry) => ({ entry, asset: matchAssetId(entry), pieces: piecesOf(entry).map(plain) }));
  return (row, fields) => {
    const values = fields.flatMap(({ key }) => [fieldOf(row, key)].flat().flatMap((value) => readText(value) ?? []));
    const texts = [...new Set([nameOf(row), ...values])].map(plain);
    return wanted
      .filter(({ asset, pieces }) =>
        asset
          ? asset.alias === row.catalog.alias && asset.id === row.item.id
          : texts.some((text) => pieces.every((piece) => text.includes(piece))),
      )
      .map(({ entry }) => entry);
  };
}
