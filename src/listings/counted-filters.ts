import { LRUCache } from 'lru-cache';
import { queryById, queryByName } from '../catalogs/category-search.js';
import type { Filter } from '../cihub/shapes.js';
import { allOf, anyOf, type Facet, FIELD, ifRefused, NOTHING, type Query, type Release, where } from '../cip/index.js';
import { atMost } from '../cip/memo.js';
import { type Catalog, findChoice } from '../mapping/catalog.js';
import { fingerprint } from '../mapping/cursor.js';
import { listKey } from '../mapping/filters.js';
import { toToken } from '../mapping/ids.js';
import { type Choice, type Selection, toFilter } from '../mapping/selection.js';
import type { Context } from '../runtime/context.js';
import type { SignIn } from '../sign-in/user-state.js';
import { categoryScopesOf, fill, type Source, withCollection } from './source.js';

/** The filters of a CIP filter set, which come with counts. */

const PREFIX = 'set-';

const chosenFacets = (selection: Selection): [id: string, names: string[]][] =>
  [...selection]
    .filter(([key]) => key.startsWith(PREFIX))
    .map(([key, names]) => [`{${key.slice(PREFIX.length)}}`, names]);

const isListField = ({ layout }: Catalog, id: string): boolean => Boolean(layout.get(id)?.values.length);
const hasFilterSet = ({ settings }: Catalog, release: Release): boolean =>
  Boolean(settings.filterSet) && release.has.collections;

/** A choice in a list field becomes part of the query, which costs no round trip. Any other is left to CIP. */
export function narrowByFacets(source: Source, selection: Selection, release: Release, except?: string): Source {
  const { catalog } = source;
  const picks = new Map<string, string[]>();
  const conditions: Query[] = [];
  for (const [id, names] of chosenFacets(selection).filter(([chosen]) => chosen !== except)) {
    if (isListField(catalog, id)) {
      const ids = names.flatMap(
        (name) => findChoice(catalog.choices.get(id), name) ?? findChoice(catalog.layout.get(id), name) ?? [],
      );
      conditions.push(anyOf(...ids.map((value) => where(id, '==', value))));
    } else if (hasFilterSet(catalog, release)) picks.set(id, names);
    else conditions.push(NOTHING);
  }
  return { ...source, query: allOf(source.query, ...conditions), picks };
}

/** A chosen list filter is counted without its own choice, or it would lose the options that could be added to it. */
async function countFacets(context: Context, source: Source, selection: Selection, release: Release): Promise<Facet[]> {
  const scopes = categoryScopesOf(source);
  const inCategories = context.signIn.searchesByName.has(source.catalog.alias)
    ? await queryByName(context, source.catalog, scopes)
    : queryById(scopes);
  const count = async (except?: string): Promise<Facet[]> => {
    const narrowed = narrowByFacets(
      { ...source, query: allOf(source.query, inCategories) },
      selection,
      release,
      except,
    );
    const filled = withCollection(context, '', (connection, slot) =>
      fill(connection, slot, narrowed, { locale: context.locale, withFacets: true }),
    );
    return (await filled).facets?.map((facet) => ({ ...facet, id: facet.id.toLowerCase() })) ?? [];
  };
  const own = chosenFacets(selection)
    .map(([id]) => id)
    .filter((id) => isListField(source.catalog, id));
  const [all = [], ...widened] = await Promise.all([undefined, ...own].map(count));
  const byId = new Map(all.map((facet) => [facet.id, facet]));
  for (const [index, id] of own.entries()) {
    const facet = widened[index]?.find((candidate) => candidate.id === id);
    if (facet) byId.set(id, facet);
  }
  return [...byId.values()];
}

export interface CountedFilters {
  filters: Filter[];
  /** The ids of plain filters on the same fields. */
  replaces: string[];
}

/** `sources` are not yet narrowed by the facets. A filter set that CIP refuses costs the counts, not the listing. */
export async function countedFilters(
  context: Context,
  sources: Source[],
  selection: Selection,
  release: Release,
): Promise<CountedFilters> {
  const counted = sources.filter(({ catalog }) => hasFilterSet(catalog, release));
  const facets = await Promise.all(
    counted.map((source) => countFacets(context, source, selection, release).catch(ifRefused([]))),
  );
  const merged = new Map<string, { name: string; choices: Choice[]; single?: boolean }>();
  for (const { id, name, options, single } of facets.flat().filter((facet) => facet.options.length > 0)) {
    const choices = options.map((option) => ({ value: option.name, name: option.name, count: option.count }));
    const known = merged.get(id);
    // CIP names a filter in the language of its values.
    const label =
      context.language === context.locale
        ? undefined
        : counted.map(({ catalog }) => catalog.labels.get(id)?.name).find(Boolean);
    merged.set(id, {
      name: label ?? name,
      choices: [...(known?.choices ?? []), ...choices],
      single: single || known?.single,
    });
  }
  // It would leave out the catalogs without a filter set, which the plain filter by file type covers too.
  if (counted.length < sources.length && !chosenFacets(selection).some(([id]) => id === FIELD.format))
    merged.delete(FIELD.format);
  const fields = [...merged.keys()].flatMap((id) => counted.flatMap(({ catalog }) => catalog.layout.get(id) ?? []));
  for (const [id] of chosenFacets(selection))
    if (!merged.has(id)) merged.set(id, { name: context.words.filter, choices: [] });
  return {
    filters: [...merged].map(([id, { name, choices, single }]) =>
      toFilter(PREFIX + id.slice(1, -1), name, choices, selection, !single),
    ),
    replaces: fields.map((field) => (field.key === FIELD.format ? 'type' : toToken(listKey(field)))),
  };
}

/** Like its total, a listing's counts are those of its first page. They are kept for the cursor that leads on from a page. */
const kept = new WeakMap<SignIn, LRUCache<string, CountedFilters>>();

const keyOf = ({ locale, language }: Context, listing: unknown, cursor: string) =>
  fingerprint([listing, cursor, locale, language]);

export const countsOfCursor = (
  context: Context,
  listing: unknown,
  cursor?: string | number,
): CountedFilters | undefined =>
  typeof cursor === 'string' ? kept.get(context.signIn)?.get(keyOf(context, listing, cursor)) : undefined;

export function keepCountsFor(
  context: Context,
  listing: unknown,
  cursor: string | undefined,
  counts: CountedFilters,
): void {
  if (cursor === undefined || counts.filters.length === 0) return;
  const own = kept.get(context.signIn) ?? new LRUCache<string, CountedFilters>({ ...atMost(16), ttl: 10 * 60_000 });
  kept.set(context.signIn, own.set(keyOf(context, listing, cursor), counts));
}
