import { recovering } from '../../catalogs/category-search.js';
import { filtersFor } from '../../filters/filter-queries.js';
import { neededFor } from '../../filters/orders.js';
import type { Ability } from '../../model/abilities.js';
import type { Context } from '../../runtime/context.js';
import { type BuiltSearch, buildSearch, categoryScopesOf, type Source } from '../build-search.js';
import type { Stretch, Wanted } from './finding-the-place.js';
import { readFromCollection } from './session-collections.js';
import { readerOf, readStretch } from './stretches.js';

/** The next records of one catalog's share of a listing. */

/** `collectionKey` names the session's collection that holds the list, if one does. */
export type Part = Stretch & Pick<BuiltSearch, 'sorting' | 'unread' | 'notices'> & { collectionKey?: string };

export async function readPart(context: Context, { catalog, asked }: Source, wanted: Wanted): Promise<Part> {
  const { order, from: { sorting } = {} } = wanted;
  const sieves = asked.filters ? filtersFor(catalog, asked.filters).sieves : [];
  // A page fails rather than do without the fields of its sieves, or the order of the pages before.
  const needed = [
    ...sieves.flatMap(({ fields }) => fields).map((uid): Ability => `field ${uid}`),
    ...neededFor(catalog, order, sorting ?? 'none'),
  ];
  const part = await recovering(
    context,
    catalog,
    { scopes: categoryScopesOf(catalog, asked), needed },
    (each, byName) => send(context, buildSearch(each, asked, { order, sorting, byName }), wanted),
  );
  for (const notice of part.notices) context.notices.addFor(catalog.name, notice);
  return part;
}

async function send(context: Context, search: BuiltSearch, wanted: Wanted): Promise<Part> {
  const { catalog, query, queryName, quicksearch, sortBy, sorting, unread, notices } = search;
  const request = { alias: catalog.alias, query, queryName, quicksearch, sortBy, locale: context.locale };
  const sorted = { ...wanted, sorting };
  // A search pages by itself, so each page is one call and CIP keeps nothing.
  const stretch =
    search.stored === undefined && search.picks.size === 0
      ? await readStretch(
          context,
          search,
          sorted,
          readerOf(search, sorted, (window) => context.cip.records.search({ ...request, ...window })),
        )
      : await readFromCollection(context, search, sorted);
  return { ...stretch, sorting, unread, notices };
}
