import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, NOTHING, type Query, where } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import { extensionOf } from '../mapping/file-names.js';
import { isKnownExtension } from '../mapping/file-types.js';
import { matchAssetId } from '../mapping/ids.js';
import { can } from '../model/abilities.js';
import { type Catalog, containsOrIs, documentTextIn, findFields } from '../model/catalog.js';
import type { Entry } from './entries.js';
import {
  containsAllPieces,
  containsName,
  isAsset,
  isSearchable,
  nameFields,
  searchableFields,
  wordsQuery,
} from './search-query.js';
import { piecesOf, type SearchWords, type Term } from './search-text.js';
import { otherSpellings, spellings } from './spellings.js';

/** The queries for the entries of a list, and for a text that has found nothing as it was typed. */

/** The most conditions for one entry or text, and for all entries of a list. */
const MOST_CONDITIONS = { each: 200, all: 6000 };
/** A long name is told well enough by its longest parts. */
const MOST_PARTS = 5;

const conditionsIn = (query: Query): number =>
  'join' in query ? query.parts.reduce((sum, part) => sum + conditionsIn(part), 0) : 1;

/** The names, and the fields that the admin has chosen. Each is read with a list, so Document Text is not among them. */
export const listedFields = ({ layout, settings }: Pick<Catalog, 'layout' | 'settings'>): LayoutField[] =>
  [...new Set(findFields(layout, [FIELD.recordName, FIELD.assetName, ...(settings.searchFields ?? [])]))].filter(
    (field) => isSearchable(field) && field !== documentTextIn(layout),
  );

/** Those of them that CIP searches in. */
export const entryFields = (catalog: Catalog): LayoutField[] =>
  listedFields(catalog).filter(({ key }) => can(catalog, `search-field ${key}`));

/** Whether CIP lacks a part of the search for entries, so that one may exist although it is not found. */
export const isListReduced = (catalog: Catalog): boolean =>
  entryFields(catalog).length < listedFields(catalog).length || !can(catalog, 'search-name');

/** The other fields in which a file name of a list is looked for. Only one that is read can tell which name it holds. */
export const otherFields = (catalog: Catalog): LayoutField[] =>
  searchableFields(catalog).filter(
    (field) =>
      catalog.properties.has(field.key) &&
      field !== documentTextIn(catalog.layout) &&
      !nameFields(catalog).includes(field),
  );

export function entryQuery({ text, kind }: Entry, catalog: Catalog): Query {
  const asset = matchAssetId(text);
  if (asset) return isAsset(asset, catalog);
  if (kind === 'cut') return NOTHING;
  const pieces = piecesOf(text);
  return kind === 'name' && pieces.length === 1
    ? containsName(text, nameFields(catalog), catalog)
    : containsAllPieces(pieces, entryFields(catalog));
}

/** The records whose name has all of the parts, each in any spelling. */
function hasAllParts(parts: string[], catalog: Catalog, most: number): Query {
  const field = nameFields(catalog).find(({ key }) => key === FIELD.recordName);
  const longest = [...new Set(parts)].sort((a, b) => b.length - a.length).slice(0, MOST_PARTS);
  if (!field || longest.length === 0) return NOTHING;
  const share = (part: string) => Math.floor((most * part.length) / longest.join('').length);
  return allOf(
    ...longest.map((part) => anyOf(...otherSpellings(part, share(part)).map((each) => containsOrIs(field, each)))),
  );
}

/** A file name's later words. Where it stands in a sentence, one of these is the name. */
export function endsOf({ text, kind }: Entry): string[] {
  const words = kind === 'name' ? text.split(/ +/) : [];
  return words
    .slice(1)
    .map((_, n) => words.slice(n + 1).join(' '))
    .filter((end) => /^[\p{L}\p{N}_(]/u.test(end));
}

export const stemOf = (name: string): string => {
  const extension = extensionOf(name);
  return isKnownExtension(extension) ? name.slice(0, name.toLowerCase().lastIndexOf(`.${extension}`)) : name;
};

/** Finds the names that may be the entry's in another spelling, and others too. `entryMatcher` tells them apart. */
function similarNames(entry: Entry, catalog: Catalog, most: number): Query {
  const stem = stemOf(entry.text);
  const runs = (stem.match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? []).map((run) => run.replace(/^0+(?=\d{3})/, ''));
  // A long number is the same in every spelling, and tells enough by itself. A year does not.
  const number = runs.findLast((run) => /^\d{4,}$/.test(run) && !/^(19|20)\d\d$/.test(run));
  const ends = can(catalog, 'search-name') ? endsOf(entry).filter((end) => !number || !end.includes(number)) : [];
  const byEnd = anyOf(
    ...ends.map((end) => containsName(end, [], catalog)),
    ...ends.flatMap(spellings).map((end) => where(FIELD.recordName, '==', end)),
  );
  const byParts = hasAllParts(
    number ? [number] : runs.length > 0 ? runs : [stem.replace(/^_|…$/g, '') || stem],
    catalog,
    most - conditionsIn(byEnd) - MOST_PARTS,
  );
  return anyOf(byParts, byEnd);
}

/** For the entries of a list that have found nothing. */
export function widerEntryQueries(entries: Entry[], catalog: Catalog): Query[] {
  const most = Math.min(MOST_CONDITIONS.each, MOST_CONDITIONS.all / entries.length);
  const others = otherFields(catalog);
  return entries.map((entry) => {
    if (matchAssetId(entry.text)) return NOTHING;
    const elsewhere = entry.kind === 'name' ? containsAllPieces([entry.text], others) : NOTHING;
    const fitting = conditionsIn(elsewhere) < most / 2 ? elsewhere : NOTHING;
    return anyOf(similarNames(entry, catalog, most - conditionsIn(fitting)), fitting);
  });
}

/** The text as one name, where it is a file name or looks as a listing would have adjusted it. */
export const asEntry = ({ name, text }: SearchWords): Entry | undefined =>
  name || extensionOf(text) || /[_…]/.test(text) ? { text: name ?? text, kind: name ? 'name' : 'row' } : undefined;

/**
 * For a text that has found nothing. `words` has a file name in all fields, and any other word in other spellings.
 * `similar` is for the text as one name, and finds too much.
 */
export function widerQueries(search: SearchWords, catalog: Catalog): { words: Query; similar: Query } {
  const entry = asEntry(search);
  if (search.isUnsupported)
    return { words: NOTHING, similar: entry ? similarNames(entry, catalog, MOST_CONDITIONS.each) : NOTHING };
  const asTyped = wordsQuery(search, catalog, () => NOTHING);
  const room = Math.max(20, MOST_CONDITIONS.each - conditionsIn(asTyped) - 2);
  if (search.name && entry) return { words: asTyped, similar: similarNames(entry, catalog, room) };

  const forWords = entry ? room / 2 : room;
  const count = search.terms.flat().length + (search.sides?.length ?? 0);
  const widen = ({ pieces }: Term) => {
    // An article number stays whole, so that its parts do not find another article. So does a phrase.
    const parts = pieces.flatMap((piece) => (/[\d\s]/.test(piece) ? piece : (piece.match(/\P{Pd}+/gu) ?? piece)));
    return hasAllParts(parts, catalog, forWords / count - parts.length);
  };
  return {
    words: wordsQuery(search, catalog, widen),
    similar: entry ? similarNames(entry, catalog, room - forWords) : NOTHING,
  };
}
