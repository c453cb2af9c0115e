import { askEach, type Unavailable } from '../catalogs/opening.js';
import { catalogIndex, FIELD } from '../cip/fields.js';
import { formatQuery } from '../cip/query/text.js';
import { allOf, anyOf, hasId, type Query } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import { quoted } from '../messages/user-error.js';
import { type Catalog, inCatalogOf, type Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { inTurn } from '../util/promises.js';
import { askingFor, canMatch, isFiltered, type Source } from './build-search.js';
import type { Wanted } from './paging/finding-the-place.js';
import { readPart } from './paging/next-records.js';
import type { PageRequest } from './paging/pages.js';

/**
 * Finds all records of a query of any length, with only their names and sort keys. A pasted list, a wider search and one
 * that is too long for one query are read in this way, and then ordered here.
 */

/** The most characters of a query that come from a search. No source gives a limit: see docs/assumptions.md. */
const LONGEST_QUERY = 16_000;
/** The most records of one query, and of a catalog. */
const MOST_FOUND = { each: 5000, all: 10_000 };
export const IDS_PER_QUERY = 500;

export interface Hit {
  row: Row;
  /** The user's filters let it through. What a text is taken for must not depend on those. */
  isShown: boolean;
  /** Hits come in the order of their groups, unless the user has chosen another. */
  group?: number;
}

export interface Hits {
  hits: Hit[];
  /** There are more. */
  isCut: boolean;
}

interface Found {
  rows: Map<number, Row>;
  isCut: boolean;
}

type Find = (query: Query, within?: Query) => Promise<Found>;

export const fitsOneQuery = (query: Query): boolean => formatQuery(query).length <= LONGEST_QUERY;

/** Queries that give this one when they are joined as its parts are. One that is still too long has a single part. */
function inPieces(query: Query): Query[] {
  if (!('join' in query) || fitsOneQuery(query)) return [query];
  const groups: Query[][] = [];
  let room = 0;
  for (const part of query.parts) {
    const length = formatQuery(part).length + ' || '.length;
    if (length > room) {
      groups.push([]);
      room = LONGEST_QUERY;
    }
    groups.at(-1)?.push(part);
    room -= length;
  }
  return groups.map((parts) => (query.join === '||' ? anyOf : allOf)(...parts));
}

export function among(catalog: Catalog, ids: number[]): Query {
  const byCatalog = [...new Set(ids.map(catalogIndex))].map((index) => ids.filter((id) => catalogIndex(id) === index));
  return anyOf(...byCatalog.map((own) => allOf(inCatalogOf(catalog, own[0] ?? 0), anyOf(...own.map(hasId)))));
}

const commonTo = (pieces: Found[]): Found => ({
  rows: new Map([...(pieces[0]?.rows ?? [])].filter(([id]) => pieces.every(({ rows }) => rows.has(id)))),
  isCut: pieces.some(({ isCut }) => isCut),
});

/** A piece may find nearly all records. So the first one that finds only a few says where the others must look. */
async function findInAll(find: Find, catalog: Catalog, pieces: Query[]): Promise<Found> {
  const wide: Found[] = [];
  for (const piece of pieces) {
    const found = await find(piece);
    if (found.isCut || found.rows.size > IDS_PER_QUERY) {
      wide.push(found);
      continue;
    }
    const within = among(catalog, [...found.rows.keys()]);
    return commonTo([
      found,
      ...(await Promise.all(pieces.filter((other) => other !== piece).map((other) => find(other, within)))),
    ]);
  }
  return commonTo(wide);
}

async function findAll(
  context: Context,
  source: Source,
  query: Query,
  wanted: Pick<Wanted, 'order' | 'alsoRead'>,
): Promise<Found> {
  const { catalog, asked } = source;
  const find: Find = (piece, within) =>
    findAll(context, askingFor(source, { only: allOf(asked.only, within) }), piece, wanted);
  const narrowed = askingFor(source, { only: allOf(asked.only, query) });
  if (!canMatch(narrowed)) return { rows: new Map(), isCut: false };
  if (!('join' in query) || fitsOneQuery(query)) {
    const size = MOST_FOUND.each;
    const { items, unread, rest, candidates } = await readPart(context, narrowed, {
      ...wanted,
      size,
      examine: size,
      sortKeysOnly: true,
    });
    const isCut = rest !== 'nothing' || candidates >= (context.settings.resultCap ?? Number.POSITIVE_INFINITY);
    return { rows: new Map(items.map((item) => [item.id, { catalog, item, unread }])), isCut };
  }
  if (query.join === '&&') return findInAll(find, catalog, inPieces(query));
  const pieces = await Promise.all(inPieces(query).map((piece) => find(piece)));
  const rows = pieces.flatMap((piece) => [...piece.rows]);
  return {
    rows: new Map(rows.slice(0, MOST_FOUND.all)),
    isCut: rows.length > MOST_FOUND.all || pieces.some(({ isCut }) => isCut),
  };
}

/** Finds the hits of one search in all of its catalogs. One that has failed is not asked again. */
export class HitFinder {
  readonly unavailable: Unavailable[];

  constructor(
    private readonly context: Context,
    private readonly request: Pick<PageRequest, 'sources' | 'unavailable' | 'order'>,
  ) {
    this.unavailable = [...request.unavailable];
  }

  get sources(): Source[] {
    return this.request.sources.filter(({ catalog }) => !this.unavailable.some(({ alias }) => alias === catalog.alias));
  }

  /** Takes one round trip. `askFor` gives a catalog's query, and the fields that are read beside the names. */
  async find(
    askFor: (catalog: Catalog) => { query: Query; quicksearch?: string; fields?: LayoutField[] },
  ): Promise<Hits> {
    const { context } = this;
    const targets = this.sources.map((source) => ({ source, alias: source.catalog.alias }));
    const { answers, unavailable } = await askEach(context, targets, async ({ source }) => {
      const { query, quicksearch, fields = [] } = await inTurn(() => askFor(source.catalog));
      const wanted = {
        order: this.request.order,
        alsoRead: [FIELD.assetName, FIELD.format, ...fields.map(({ key }) => key)],
      };
      const [all, shown = all] = await Promise.all([
        findAll(context, askingFor(source, { quicksearch, filters: undefined }), query, wanted),
        isFiltered(source) ? findAll(context, askingFor(source, { quicksearch }), query, wanted) : undefined,
      ]);
      if (shown.isCut) context.notices.add(context.words.listCut(shown.rows.size, quoted(source.catalog.name)));
      // Where there are too many, the filters may want the very records that were cut off.
      const rows = shown === all ? all.rows : new Map([...all.rows, ...shown.rows]);
      return { hits: Array.from(rows, ([id, row]) => ({ row, isShown: shown.rows.has(id) })), isCut: all.isCut };
    });
    this.unavailable.push(...unavailable);
    return { hits: answers.flatMap(({ hits }) => hits), isCut: answers.some(({ isCut }) => isCut) };
  }
}
