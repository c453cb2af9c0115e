import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, hasId, NOTHING, type Operator, type Query, where } from '../cip/query/tree.js';
import type { ItemRef } from '../cip/request.js';
import type { LayoutField } from '../cip/services/records.js';
import { standardCaptionFields } from '../mapping/captions.js';
import { extensionOf } from '../mapping/file-names.js';
import { isKnownExtension } from '../mapping/file-types.js';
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
import { isRecordId, type SearchText, type SearchWords, type Term } from './search-text.js';
import { spellings } from './spellings.js';
import { withoutInvisible } from './tokens.js';

/** The query for what was typed, in one catalog. */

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

/** The fields that hold a record's names, as far as CIP searches in them. */
export const nameFields = (catalog: Catalog): LayoutField[] =>
  findFields(catalog.layout, [FIELD.recordName, FIELD.assetName]).filter(
    (field) => isSearchable(field) && can(catalog, `search-field ${field.key}`),
  );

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
      .map(({ pieces }) => pieces.map(phrase).join(' && '))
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

const nameIsOneOf = (operator: Operator, names: string[]): Query =>
  anyOf(...names.map((name) => where(FIELD.recordName, operator, name)));

/** A record's name may lack the extension that its file has. These are the names that it then has, and that ending. */
function withoutEnding(name: string, { layout }: Catalog): { stems: string[]; ending: string } {
  const extension = layout.get(FIELD.assetName)?.containsearchable && extensionOf(name);
  return { stems: extension ? spellings(name.slice(0, -extension.length - 1)) : [], ending: `.${extension}` };
}

/** The records that have this file name in one of the fields, or that a listing shows under it. */
export function containsName(name: string, fields: LayoutField[], catalog: Catalog): Query {
  const { stems, ending } = withoutEnding(name, catalog);
  const byStem = can(catalog, 'search-name')
    ? allOf(nameIsOneOf('==', stems), where(FIELD.assetName, '?', ending))
    : undefined;
  return anyOf(containsAllPieces([name], fields), byStem);
}

/** The queries for the records of exactly this name, and for all others. A name without an extension may have any. */
export function byExactName(name: string, catalog: Catalog): { named: Query; others: Query } {
  const [whole, { stems, ending }] = [spellings(name), withoutEnding(name, catalog)];
  const starts = isKnownExtension(extensionOf(name)) ? [] : whole.map((each) => `${each}.`);
  const isNoneOf = (operator: Operator, names: string[]) =>
    allOf(...names.map((each) => where(FIELD.recordName, operator, each)));
  // A query for what a field is not may not match one that is empty.
  const isOtherFile = anyOf(isNoneOf('!=', stems), where(FIELD.assetName, '!?', ending), where(FIELD.assetName, '!*'));
  return {
    named: anyOf(
      nameIsOneOf('==', whole),
      nameIsOneOf('^', starts),
      allOf(nameIsOneOf('==', stems), where(FIELD.assetName, '?', ending)),
    ),
    others: anyOf(allOf(isNoneOf('!=', whole), isNoneOf('!^', starts), isOtherFile), where(FIELD.recordName, '!*')),
  };
}

/** The words of a search. `widen` gives a further way for a term to match, and file names then count in all fields. */
export function wordsQuery(search: SearchWords, catalog: Catalog, widen?: (term: Term) => Query): Query {
  const { terms, leftOut, sides = [], list } = search;
  // A price list that has all the numbers in it would hide their pictures.
  const fields = searchableFields(catalog).filter((field) => !list || field !== documentTextIn(catalog.layout));
  const matching = (term: Term) => {
    const whole = term.pieces.join('*');
    const asset = matchAssetId(whole);
    if (asset) return isAsset(asset, catalog);
    return anyOf(
      term.isName
        ? containsName(whole, widen ? [...new Set([...nameFields(catalog), ...fields])] : nameFields(catalog), catalog)
        : containsAllPieces(term.pieces, fields),
      term.mayBeId && isRecordId(whole) ? hasId(Number(whole)) : undefined,
      widen?.(term),
    );
  };
  // Only an asset of exactly that name shows that several words were meant as one name.
  const bySide = (side: Term) =>
    side.isName && !widen && can(catalog, 'search-name')
      ? byExactName(side.pieces.join(''), catalog).named
      : matching(side);
  return allOf(
    anyOf(allOf(...terms.map((alternatives) => anyOf(...alternatives.map(matching)))), ...sides.map(bySide)),
    ...(can(catalog, 'search-leaving-out') ? leftOut.map(({ pieces }) => lacking(pieces, fields)) : []),
  );
}

export function searchQuery(search: SearchText, catalog: Catalog): Query {
  if (search.kind === 'native') return bindQuery(search.query, catalog);
  if (search.kind === 'asset') return isAsset(search, catalog);
  const { text, name, terms, leftOut, isUnsupported } = search;
  if (name) return containsName(name, nameFields(catalog), catalog);
  // A name must find its file even where it reads like a search: `A NOT B.png`, `-draft`.
  const readsLikeSearch =
    isUnsupported || leftOut.length > 0 || (extensionOf(text) && terms.some(({ length }) => length > 1));
  // A listing tidies the spaces of a name. A minus sign keeps one, or `logo -green` would find `logo-green.png`.
  const parts = text.replace(/^[\p{Pd}−]/u, ' $&').match(/ [\p{Pd}−]\S+|\S+/gu) ?? [];
  const byName = anyOf(nameIsOneOf('==', spellings(text)), containsAllPieces(parts, nameFields(catalog)));
  const wholeFields = searchableFields(catalog).filter(({ containsearchable }) => !containsearchable);
  return anyOf(
    isUnsupported ? undefined : wordsQuery(search, catalog),
    readsLikeSearch && can(catalog, 'search-name') ? byName : undefined,
    // Where only the whole value can match, its punctuation counts.
    /[,;()[\]{}.]/.test(text) ? containsAllPieces([text], wholeFields) : undefined,
  );
}

/** Looks for the text as it was typed: in the fields that CIP searches in, or else by Quicksearch. */
export function matchFor(
  text: SearchText,
  catalog: Catalog,
): { query?: Query; quicksearch?: string; isReduced?: boolean } {
  if (text.kind !== 'words') return { query: searchQuery(text, catalog) };
  const fields = text.name ? nameFields(catalog) : searchableFields(catalog);
  const isReduced =
    fields.length < (text.name ? 1 : searchFieldsOf(catalog).length) ||
    (text.leftOut.length > 0 && !can(catalog, 'search-leaving-out'));
  if (text.terms.length + text.leftOut.length === 0) return {};
  return fields.length > 0 || text.isUnsupported
    ? { query: searchQuery(text, catalog), isReduced }
    : { quicksearch: quicksearchFor(text), isReduced };
}
