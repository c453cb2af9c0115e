import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, EVERYTHING, hasId, NOTHING, type Query, where } from '../cip/query/tree.js';
import type { ItemRef } from '../cip/request.js';
import type { LayoutField } from '../cip/services/records.js';
import { standardCaptionFields } from '../mapping/captions.js';
import { extensionOf, safeFileName, UNSAFE_IN_NAMES } from '../mapping/file-names.js';
import { FILE_TYPES } from '../mapping/file-types.js';
import { matchAssetId } from '../mapping/ids.js';
import { can } from '../model/abilities.js';
import {
  bindQuery,
  type Catalog,
  containsOrIs,
  documentTextIn,
  findFields,
  inCatalogOf,
  isWholeNumber,
} from '../model/catalog.js';
import { oncePer } from '../util/caching.js';
import {
  isRecordId,
  parseSearchText,
  type SearchText,
  type SearchWords,
  withoutInvisible,
  withoutPunctuation,
} from './search-text.js';

const DEFAULT_FIELDS = [
  FIELD.recordName,
  FIELD.assetName,
  FIELD.title,
  FIELD.caption,
  FIELD.keywords,
  FIELD.notes,
  FIELD.categories,
  FIELD.author,
  FIELD.copyright,
];

const SEARCHED_CAPTIONS = ['credit', 'headline', 'city', 'caption', 'copyrightNotice'];

export const HYPHEN = /[\u2010\u2011\u2013]/g;
export const APOSTROPHE = /['’‘ʼ´`′＇]/g;

/**
 * Cumulus compares character by character. A catalog holds both apostrophes, accents both decomposed (from macOS) and
 * composed (from Windows), and names with and without wide digits, odd spaces and invisible marks.
 */
export function spellings(text: string): string[] {
  // ASCII without an apostrophe has only one.
  if (/^[ -&(-_a-~]+$/.test(text)) return [text];
  const visible = withoutInvisible(text).replace(/\s/g, ' ');
  const variants = [visible, visible.replace(APOSTROPHE, "'"), visible.replace(APOSTROPHE, '’')];
  variants.push(visible.replace(HYPHEN, '-'));
  const forms = [text, ...variants].flatMap((each) => [each, each.normalize('NFC'), each.normalize('NFD')]);
  return [...new Set([...forms, visible.replace(APOSTROPHE, "'").normalize('NFKC')])].filter(Boolean);
}

/** The records that a listing shows under this file name, which may have gained an extension, underscores or a `…`. */
export function shownAs(name: string, { layout }: Catalog): Query {
  const extension = extensionOf(name);
  const dot = extension ? name.length - extension.length - 1 : name.length;
  const stem = name.slice(0, dot);
  const nameIs = (whole: string) => where(FIELD.recordName, '==', whole);
  const exact = anyOf(nameIs(name), name.startsWith('_') ? nameIs(name.slice(1)) : undefined);
  if (!layout.get(FIELD.recordName)?.containsearchable) return exact;

  const nameHas = (part: string) => where(FIELD.recordName, '?', part);
  // A listing does not show the spaces around a name, nor which of its spaces are tabs or line breaks.
  const unreserved = safeFileName(name.slice(1)) === name ? name.slice(1) : name;
  // A minus sign keeps the space before it, or `logo -green` would find `logo-green.png`, which it asks to leave out.
  const within = allOf(...(unreserved.match(/ [-−–－]\S+|\S+/g) ?? []).map(nameHas));
  const withSomeLeftOut = (text: string) => {
    const pieces = text
      .split(/[_…\s]/)
      .filter(Boolean)
      .map(nameHas);
    // A name with a plain underscore is found by its words, so here one of the replaced characters must be there.
    const replaced = text.includes('_') ? anyOf(...[...UNSAFE_IN_NAMES, ...DIRECTION_MARKS].map(nameHas)) : NOTHING;
    return allOf(...pieces, text.includes('…') ? undefined : replaced);
  };
  // What follows a dot is no extension where it holds a replaced character.
  if (!extension || extension.includes('_')) return anyOf(exact, within, withSomeLeftOut(name));

  const assetName = layout.get(FIELD.assetName)?.containsearchable ? FIELD.assetName : FIELD.recordName;
  const { formats = [] } = Object.values(FILE_TYPES).find(({ extensions }) => extensions[0] === extension) ?? {};
  const ofThatType = anyOf(
    where(assetName, '?', name.slice(dot)),
    ...(layout.get(FIELD.format)?.containsearchable ? formats.map((format) => where(FIELD.format, '?', format)) : []),
  );
  // A file without an extension has got one from its File Format.
  const withoutExtension = layout.has(FIELD.assetName)
    ? allOf(nameIs(stem), where(FIELD.assetName, '==', stem))
    : undefined;
  // A dot at the end of a name is not shown.
  const stems = anyOf(nameIs(stem), nameIs(`${stem}.`), withSomeLeftOut(stem));
  return anyOf(exact, within, withoutExtension, allOf(ofThatType, stems));
}

const DIRECTION_MARKS = '\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069';

export const isSearchable = ({ containsearchable, type }: LayoutField): boolean =>
  containsearchable || type === 'String' || isWholeNumber({ type });

/** The fields that words are looked for in. */
const searchFieldsOf = oncePer(({ layout, settings, captionFields }: Catalog): LayoutField[] => {
  // A field that the admin has named for a caption is searched beside the standard one.
  const captions = [standardCaptionFields(layout), captionFields].flatMap((fields) =>
    SEARCHED_CAPTIONS.map((place) => fields[place] ?? ''),
  );
  const names = settings.searchFields ?? [...DEFAULT_FIELDS, 'Author', documentTextIn(layout)?.key ?? '', ...captions];
  return [...new Set(findFields(layout, names))].filter(isSearchable);
});

/** Those of them that CIP searches in. */
export const searchableFields = (catalog: Catalog): LayoutField[] =>
  searchFieldsOf(catalog).filter(({ key }) => can(catalog, `search-field ${key}`));

/** Whether CIP lacks a part of the search, so that it may find too much or too little. */
const isReduced = ({ leftOut }: SearchWords, catalog: Catalog): boolean =>
  searchableFields(catalog).length < searchFieldsOf(catalog).length ||
  (leftOut.length > 0 && !can(catalog, 'search-leaving-out'));

/** "Does not contain" may not match a field that is empty. What it does with several categories is not documented. */
export const lacking = (pieces: string[], fields: LayoutField[]): Query =>
  allOf(
    ...fields
      .filter(({ key, containsearchable }) => containsearchable && key !== FIELD.categories)
      .map(({ key }) =>
        anyOf(
          where(key, '!*'),
          ...pieces.map((piece) => allOf(...spellings(piece).map((each) => where(key, '!?', each)))),
        ),
      ),
  );

/**
 * For a CIP that searches in none of the fields. Quicksearch has no way to escape its operators, so they are taken out.
 */
export function quicksearchFor({ terms }: Pick<SearchWords, 'terms'>): string | undefined {
  const phrase = (piece: string) =>
    `"${withoutInvisible(piece)
      .replace(/["\\&|()$]/g, ' ')
      .trim()}"`;
  // It has no documented grouping either, so of several alternatives only the first is looked for, unless they stand
  // alone.
  const words = terms.map((alternatives) =>
    (terms.length === 1 ? alternatives : alternatives.slice(0, 1))
      .map((pieces) => pieces.map(phrase).join(' && '))
      .join(' '),
  );
  return words.join(' && ') || undefined;
}

/** Cumulus has no wildcard, so the pieces around a star must all be in one field, in any order. */
export const containsAllPieces = (pieces: string[], fields: LayoutField[]): Query =>
  anyOf(
    ...fields
      // A category value that starts with a colon would be read as options.
      .filter(({ key }) => key !== FIELD.categories || !pieces.some((piece) => piece.startsWith(':')))
      .map((field) =>
        allOf(...pieces.map((piece) => anyOf(...spellings(piece).map((each) => containsOrIs(field, each))))),
      ),
  );

export const isAsset = ({ alias, id }: ItemRef, catalog: Catalog): Query =>
  alias === catalog.alias ? allOf(inCatalogOf(catalog, id), hasId(id)) : NOTHING;

export function searchQuery(search: SearchText, catalog: Catalog): Query {
  if (search.kind === 'native') return bindQuery(search.query, catalog);
  if (search.kind === 'asset') return isAsset(search, catalog);

  const { text, typed = text, terms, mayBeIds, sides = [] } = search;
  const fields = searchableFields(catalog);
  const leftOut = can(catalog, 'search-leaving-out') ? search.leftOut : [];
  const byName = (name: string) =>
    can(catalog, 'search-name') ? anyOf(...spellings(name).map((each) => shownAs(each, catalog))) : undefined;
  const byId = (id: string) => (isRecordId(id) ? hasId(Number(id)) : undefined);
  const matching = (pieces: string[]) => {
    const whole = pieces.join('*');
    const asset = matchAssetId(whole);
    if (asset) return isAsset(asset, catalog);
    const isName = whole !== typed && pieces.length === 1 && (extensionOf(whole) || whole.includes('…'));
    return anyOf(
      containsAllPieces(pieces, fields),
      mayBeIds?.has(pieces) ? byId(whole) : undefined,
      isName ? byName(whole) : undefined,
    );
  };

  const leavingOut = leftOut.map((pieces) => lacking(pieces, fields));
  const words = allOf(...terms.map((alternatives) => anyOf(...alternatives.map(matching))), ...leavingOut);
  if (words === EVERYTHING) return words;

  // A name as a listing shows it must find its file, even where it reads like a search: `A NOT B.png`, `-draft`.
  const mayBeName = extensionOf(text) || leftOut.length > 0 || typed !== text || /[_…]/.test(text);
  const bare = withoutPunctuation(text);
  const bySide = (side: string) => {
    if (!extensionOf(side)) return searchQuery(parseSearchText(side), catalog);
    return /[_…]/.test(side)
      ? byName(side)
      : can(catalog, 'search-name')
        ? byExactName(side, catalog).named
        : undefined;
  };
  return anyOf(
    words,
    mayBeName ? byName(typed) : undefined,
    bare !== text && bare.includes(' ') && extensionOf(bare) ? byName(bare) : undefined,
    allOf(anyOf(...sides.map(bySide)), ...leavingOut),
    // Where only the whole value can match, its punctuation counts.
    /[,;()[\]{}.]/.test(text)
      ? containsAllPieces(
          [text],
          fields.filter(({ containsearchable }) => !containsearchable),
        )
      : undefined,
  );
}

/** Looks for words in the fields that CIP searches in, or else by Quicksearch. */
export function matchFor(
  text: SearchText,
  catalog: Catalog,
): { query?: Query; quicksearch?: string; isReduced?: boolean } {
  if (text.kind !== 'words') return { query: searchQuery(text, catalog) };
  if (text.terms.length + text.leftOut.length === 0) return {};
  const match =
    searchableFields(catalog).length > 0
      ? { query: searchQuery(text, catalog) }
      : { quicksearch: quicksearchFor(text) };
  return { ...match, isReduced: isReduced(text, catalog) };
}

/** The file name that a search asks for, where it ends in an extension. */
export function soughtName({ text, terms, leftOut }: SearchWords): string | undefined {
  const [only, ...others] = [...terms, leftOut].flat(2);
  return [others.length === 0 ? only : undefined, text.replace(/[,;.]+$/, ''), withoutPunctuation(text)].find(
    (name) => name && !text.includes('*') && extensionOf(name),
  );
}

/**
 * The queries for the records that have this file name, and for all others. A record's name may lack the extension that
 * its file has.
 */
export function byExactName(name: string, { layout }: Catalog): { named: Query; others: Query } {
  const extension = layout.get(FIELD.assetName)?.containsearchable && extensionOf(name);
  const [whole, stems] = [spellings(name), extension ? spellings(name.slice(0, -extension.length - 1)) : []];
  const isOneOf = (names: string[]) => anyOf(...names.map((each) => where(FIELD.recordName, '==', each)));
  const isNoneOf = (names: string[]) => allOf(...names.map((each) => where(FIELD.recordName, '!=', each)));
  const ofType = (operator: '?' | '!?') => where(FIELD.assetName, operator, `.${extension}`);
  // A query for what a field is not may not match one that is empty.
  const isOtherFile = anyOf(isNoneOf(stems), ofType('!?'), where(FIELD.assetName, '!*'));
  return {
    named: anyOf(isOneOf(whole), allOf(isOneOf(stems), ofType('?'))),
    others: anyOf(allOf(isNoneOf(whole), isOtherFile), where(FIELD.recordName, '!*')),
  };
}
