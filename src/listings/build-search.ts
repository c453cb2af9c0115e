import { type ByName, type CategoryScope, isUnchecked, queryById, rootScopes } from '../catalogs/category-search.js';
import { FIELD } from '../cip/fields.js';
import { allOf, NOTHING, type Query } from '../cip/query/tree.js';
import { type ChosenFilters, filtersFor } from '../filters/filter-queries.js';
import { chooseSorting, type Order, type Sorting, sortBy } from '../filters/orders.js';
import type { Sieve } from '../filters/sieve.js';
import type { CatalogNotice } from '../messages/notices.js';
import { can } from '../model/abilities.js';
import { type Catalog, type Fields, fieldsOf, restrictionOf } from '../model/catalog.js';
import { byExactName, isAsset, matchFor } from '../search/search-query.js';
import type { SearchText } from '../search/search-text.js';

/** From what a user has asked of one catalog to the search that is sent. Nothing here calls CIP. */

/** What a folder holds of one catalog. */
export interface Scope {
  query?: Query;
  category?: CategoryScope;
  /** A query from cip-config.xml. */
  queryName?: string;
  /** The id of a collection that the Cumulus server keeps. */
  stored?: string;
}

export interface Asked {
  scope?: Scope;
  text?: SearchText;
  filters?: ChosenFilters;
  /** Narrows the list to one part of it, such as the records of exactly one name. */
  only?: Query;
  /** Words for Quicksearch, in place of `text`. */
  quicksearch?: string;
}

/** One catalog's share of a listing. */
export interface Source {
  catalog: Catalog;
  asked: Asked;
  /** Tells it apart where a catalog's records are in several sources. No record is in two of them. */
  part?: string;
}

export interface BuiltSearch extends Pick<Scope, 'queryName' | 'stored'>, Fields {
  catalog: Catalog;
  query: Query;
  quicksearch?: string;
  /** Options of the filter set that only CIP can apply: their names, by filter id. */
  picks: Map<string, string[]>;
  categories: CategoryScope[];
  sieves: Sieve[];
  sorting: Sorting;
  sortBy: string[];
  /** What the search does without, because CIP lacks it. */
  notices: CatalogNotice[];
}

interface Options {
  order?: Order;
  /** That of the pages before. */
  sorting?: Sorting;
  /** How the categories are asked for, where that cannot be done by their ids. */
  byName?: ByName;
}

/** The categories that the records must be in: the folder's own, and the admin's root category. */
export const categoryScopesOf = (catalog: Catalog, { scope }: Asked): CategoryScope[] => [
  ...(scope?.category ? [scope.category] : []),
  ...rootScopes(catalog),
];

/** The search of every listing is made here, so none can lack the restriction. */
export function buildSearch(
  catalog: Catalog,
  asked: Asked,
  { order = 'newest', byName, ...earlier }: Options = {},
): BuiltSearch {
  const { scope = {}, text, filters, only } = asked;
  const { uids, unread } = fieldsOf(catalog);
  const categories = categoryScopesOf(catalog, asked);
  const found = text && matchFor(text, catalog);
  const chosen = filters && filtersFor(catalog, filters);
  const sieves = [...(chosen?.sieves ?? []), ...(byName ? [byName.sieve] : [])];
  const narrowings = sieves
    .filter(({ fields }) => !fields.some((uid) => unread.has(uid)))
    .map(({ narrowing }) => narrowing);
  const sorting = chooseSorting(catalog, order, earlier.sorting);

  const notices: CatalogNotice[] = [];
  if (found?.isReduced) notices.push('searchReduced');
  if (isUnchecked(catalog, categories)) notices.push('categoryUnchecked');
  return {
    catalog,
    query: allOf(
      restrictionOf(catalog),
      scope.query,
      only,
      chosen?.query,
      found?.query,
      ...narrowings,
      byName?.query ?? queryById(categories),
    ),
    queryName: scope.queryName,
    quicksearch: found?.quicksearch ?? asked.quicksearch,
    stored: scope.stored,
    picks: chosen?.picks ?? new Map(),
    categories,
    sieves,
    uids,
    unread,
    sorting,
    sortBy: sortBy(catalog, order, sorting),
    notices,
  };
}

/** False where the folder or a filter leaves the catalog out, so that it need not be asked. */
export const canMatch = ({ catalog, asked: { scope, only, filters, text } }: Source): boolean =>
  allOf(
    scope?.query,
    only,
    text?.kind === 'asset' ? isAsset(text, catalog) : undefined,
    filters && filtersFor(catalog, filters).query,
  ) !== NOTHING;

/** Whether the user has chosen a filter that can take records out. */
export const isFiltered = ({ asked: { filters } }: Source): boolean =>
  [...(filters?.selection.keys() ?? [])].some((key) => key !== 'sort' && key !== 'scope');

export const askingFor = (source: Source, changes: Asked): Source => ({
  ...source,
  asked: { ...source.asked, ...changes },
});

/** The part whose records come before all others, whatever the order. */
export const FIRST = 'first';

/** The records of exactly this name become a source of their own. */
export function withNameFirst(source: Source): Source[] {
  const {
    catalog,
    asked: { text },
  } = source;
  const canAsk = catalog.layout.has(FIELD.recordName) && can(catalog, 'search-name') && can(catalog, 'name-first');
  if (text?.kind !== 'words' || !text.first || !canAsk) return [source];
  const { named, others } = byExactName(text.first, catalog);
  // A record that has the file name matches the text too, so that need not be asked.
  return [
    { ...askingFor(source, { only: named, text: text.name ? undefined : text }), part: FIRST },
    askingFor(source, { only: others }),
  ];
}
