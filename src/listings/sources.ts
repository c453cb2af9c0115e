import { type CategoryScope, rootScopes } from '../catalogs/category-search.js';
import { FIELD } from '../cip/fields.js';
import { allOf, NOTHING, type Query } from '../cip/query/tree.js';
import type { Sieve } from '../filters/sieve.js';
import { can } from '../model/abilities.js';
import { type Catalog, restrictionOf } from '../model/catalog.js';
import { byExactName, quicksearchFor, searchableFields, searchQuery, soughtName } from '../search/search-query.js';
import type { SearchText, SearchWords } from '../search/search-text.js';

/** What a folder holds of one catalog, before the user's words and filters and the admin's restriction. */
export interface Scope {
  query?: Query;
  category?: CategoryScope;
  /** A query from cip-config.xml. */
  queryName?: string;
  /** The id of a collection that the Cumulus server keeps. */
  stored?: string;
}

/** One catalog's part of a listing. */
export interface Source extends Scope {
  catalog: Catalog;
  query: Query;
  /** The words that the user has typed. They become part of the query in `withWords`. */
  words?: SearchWords;
  /** The file name that the words ask for. Its records come first. */
  name?: string;
  quicksearch?: string;
  /** Options of the filter set that only CIP can apply: their names, by filter id. */
  picks?: Map<string, string[]>;
  sieves?: Sieve[];
  /** Tells it apart where a catalog's records are in several sources. No record is in two of them. */
  part?: string;
  /** The UIDs of fields that are read even where only a few are. */
  alsoRead?: string[];
}

export const canMatch = ({ query }: Source): boolean => query !== NOTHING;

/** The categories that a source's records must be in. They are not part of its `query`. */
export const categoryScopesOf = ({ category, catalog }: Source): CategoryScope[] => [
  ...(category ? [category] : []),
  ...rootScopes(catalog),
];

/** The records of a scope that the restriction allows and the search finds. Every listing's sources are made here. */
export function sourceOf(catalog: Catalog, scope: Scope | undefined, search: SearchText): Source {
  const hasWords = search.kind === 'words' && search.terms.length + search.leftOut.length > 0;
  const query = allOf(restrictionOf(catalog), scope?.query, hasWords ? undefined : searchQuery(search, catalog));
  return { ...scope, catalog, query, ...(hasWords && { words: search, name: soughtName(search) }) };
}

/** Looks for the source's words in the fields that CIP searches in, or else by Quicksearch. */
export function withWords(source: Source): Source {
  const { catalog, words } = source;
  if (!words) return source;
  if (searchableFields(catalog).length === 0) return { ...source, quicksearch: quicksearchFor(words) };
  return { ...source, query: allOf(source.query, searchQuery(words, catalog)) };
}

/** The part whose records come before all others, whatever the order. */
export const FIRST = 'first';

/** Where the words are a file name, the records of exactly that name become a source of their own. */
export function withNameFirst(source: Source): Source[] {
  const { catalog, name, query } = source;
  const canAsk = catalog.layout.has(FIELD.recordName) && can(catalog, 'search-name') && can(catalog, 'name-first');
  if (!name || !canAsk) return [source];
  const { named, others } = byExactName(name, catalog);
  return [
    { ...source, part: FIRST, query: allOf(query, named) },
    { ...source, query: allOf(query, others) },
  ];
}
