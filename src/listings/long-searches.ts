import { catalogIndex } from '../cip/fields.js';
import { formatQuery } from '../cip/query/text.js';
import { allOf, anyOf, hasId, type Query } from '../cip/query/tree.js';
import { quoted } from '../messages/user-error.js';
import { type Catalog, inCatalogOf, type Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { matchFor } from '../search/search-query.js';
import { askingFor, canMatch, type Source } from './build-search.js';
import { readPart } from './paging/next-records.js';

/**
 * A search that is too long for one query is sent in pieces, all at once. They give the ids of the records, and those
 * are then listed like any others.
 */

/** The most characters of a query that come from a search. No source gives a limit: see docs/assumptions.md. */
const LONGEST_QUERY = 16_000;
const MOST_FOUND = 5000;
const IDS_PER_PART = 500;

export interface Found {
  /** With only a few of their fields, by id. */
  rows: Map<number, Row>;
  /** There are more. */
  isCut: boolean;
}

const fits = (query: Query): boolean => formatQuery(query).length <= LONGEST_QUERY;

/** Queries that give this one when they are joined as its parts are. One that is still too long has a single part. */
function piecesOf(query: Query): Query[] {
  if (!('join' in query) || fits(query)) return [query];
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

function among(catalog: Catalog, ids: number[]): Query {
  const byCatalog = [...new Set(ids.map(catalogIndex))].map((index) => ids.filter((id) => catalogIndex(id) === index));
  return anyOf(...byCatalog.map((own) => allOf(inCatalogOf(catalog, own[0] ?? 0), anyOf(...own.map(hasId)))));
}

/** The source's records that match a query of any length. */
export async function findAll(context: Context, source: Source, query: Query, alsoRead?: string[]): Promise<Found> {
  const { catalog } = source;
  const narrowed = askingFor(source, { text: undefined, only: allOf(source.asked.only, query) });
  if (!canMatch(narrowed)) return { rows: new Map(), isCut: false };
  if (!('join' in query) || fits(query)) {
    const { items, unread, rest, candidates } = await readPart(context, narrowed, {
      order: 'newest',
      size: MOST_FOUND,
      sortKeysOnly: true,
      alsoRead,
    });
    const isCut = rest !== 'nothing' || candidates >= (context.settings.resultCap ?? Number.POSITIVE_INFINITY);
    return { rows: new Map(items.map((item) => [item.id, { catalog, item, unread }])), isCut };
  }
  if (query.join === '&&') return findInAll(context, source, piecesOf(query), alsoRead);
  const pieces = await Promise.all(piecesOf(query).map((piece) => findAll(context, source, piece, alsoRead)));
  return { rows: new Map(pieces.flatMap(({ rows }) => [...rows])), isCut: pieces.some(({ isCut }) => isCut) };
}

const commonTo = (pieces: Found[]): Found => ({
  rows: new Map([...(pieces[0]?.rows ?? [])].filter(([id]) => pieces.every(({ rows }) => rows.has(id)))),
  isCut: pieces.some(({ isCut }) => isCut),
});

/** A piece may find nearly all records. So the first one that finds only a few says where the others must look. */
async function findInAll(context: Context, source: Source, pieces: Query[], alsoRead?: string[]): Promise<Found> {
  const wide: Found[] = [];
  for (const piece of pieces) {
    const found = await findAll(context, source, piece, alsoRead);
    if (found.isCut || found.rows.size > IDS_PER_PART) {
      wide.push(found);
      continue;
    }
    const within = askingFor(source, { only: allOf(source.asked.only, among(source.catalog, [...found.rows.keys()])) });
    const others = pieces.filter((other) => other !== piece).map((other) => findAll(context, within, other, alsoRead));
    return commonTo([found, ...(await Promise.all(others))]);
  }
  return commonTo(wide);
}

/**
 * The sources that list what was found. While their number stays the same, a record stays in its part.
 */
export function sourcesOf({ notices, words, settings }: Context, source: Source, { rows, isCut }: Found): Source[] {
  const { catalog } = source;
  const ids = [...rows.keys()].slice(0, 2 * MOST_FOUND);
  if (isCut || ids.length < rows.size) notices.add(words.listCut(ids.length, quoted(catalog.name)));
  // The parts differ in size, and none may reach the result cap.
  const size = Math.min(IDS_PER_PART, (settings.resultCap ?? Number.POSITIVE_INFINITY) / 2);
  const count = Math.max(1, Math.ceil(ids.length / size));
  // Pictures are often imported in sets of the same size, so the plain remainder of an id could fill only one part.
  const partOf = (id: number) => Math.floor(((id * Math.SQRT2) % 1) * count);
  return Array.from({ length: count }, (_, n) => ({
    ...askingFor(source, {
      text: undefined,
      only: among(
        catalog,
        ids.filter((id) => partOf(id) === n),
      ),
    }),
    part: count === 1 ? undefined : `${n + 1}/${count}`,
  }));
}

/** The source itself, unless its words make too long a query. */
export async function withinLimit(context: Context, source: Source): Promise<Source[]> {
  const { text } = source.asked;
  const query = text && matchFor(text, source.catalog).query;
  if (text?.kind !== 'words' || !query || fits(query)) return [source];
  return sourcesOf(context, source, await findAll(context, askingFor(source, { filters: undefined }), query));
}
