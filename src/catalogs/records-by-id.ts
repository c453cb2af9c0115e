import pLimit from 'p-limit';
import { readRecordsWith } from '../abilities/record-reads.js';
import { isTooLarge } from '../cip/errors.js';
import { allOf, anyOf, hasId, type Query } from '../cip/query/tree.js';
import type { ItemRef } from '../cip/request.js';
import { UserError } from '../messages/user-error.js';
import { type Catalog, fieldsOf, type Row, restrictionOf, specifiers } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { queryById, recovering, rootScopes } from './category-search.js';
import { openCatalog } from './opening.js';

const IDS_PER_QUERY = 50;
/** A reply that is too large for this many records is not asked for in smaller parts. */
const FEWEST_IDS = 7;

/** How many calls one batch may have under way. */
export const BATCH_WIDTH = 8;

/** Like `Promise.all` over `items.map(work)`, with only a few under way at a time. */
export function mapFewAtATime<A, B>(items: A[], work: (item: A) => Promise<B>): Promise<B[]> {
  const limit = pLimit(BATCH_WIDTH);
  return Promise.all(items.map((item) => limit(work, item)));
}

/** Those of the records that exist, that the user may see and that match `within`, by id. */
export async function readRecords(
  context: Context,
  catalog: Catalog,
  ids: number[],
  within?: Query,
): Promise<Map<number, Row>> {
  const { uids, unread } = fieldsOf(catalog);
  const rows = new Map<number, Row>();
  const limit = pLimit(BATCH_WIDTH);
  const read = async (wanted: number[]): Promise<void> => {
    const search = { alias: catalog.alias, query: allOf(anyOf(...wanted.map(hasId)), within), locale: context.locale };
    const page = await limit(() => context.cip.records.search({ ...search, fields: specifiers(catalog, uids) })).catch(
      (error: unknown) => (isTooLarge(error) && wanted.length > FEWEST_IDS ? undefined : Promise.reject(error)),
    );
    const items = page?.items ?? [];
    for (const item of items) if (wanted.includes(item.id)) rows.set(item.id, { catalog, item, unread });
    const isCutByResultCap = page && (items.length < page.total || items.length === context.settings.resultCap);
    if ((!page || isCutByResultCap) && wanted.length > 1)
      await readAll(
        wanted.filter((id) => !rows.has(id)),
        Math.ceil(wanted.length / 2),
      );
  };
  const readAll = (all: number[], size: number) =>
    Promise.all(
      Array.from({ length: Math.ceil(all.length / size) }, (_, n) => read(all.slice(n * size, (n + 1) * size))),
    );
  await readAll([...new Set(ids)], IDS_PER_QUERY);
  return rows;
}

/** What one read has had to do without must not hold for the next, so its rows get the whole catalog back. */
const rowsOf = (catalog: Catalog, rows: Iterable<Row>): Map<number, Row> =>
  new Map(Array.from(rows, (row) => [row.item.id, { ...row, catalog }]));

/** Like `readRecords`, also where CIP refuses some of the fields. */
export async function findRecords(
  context: Context,
  catalog: Catalog,
  ids: number[],
  within?: Query,
): Promise<Map<number, Row>> {
  const found = await readRecordsWith(context, catalog, (reducedCatalog) =>
    readRecords(context, reducedCatalog, ids, within),
  );
  return rowsOf(catalog, found.values());
}

/** Those of the records that the admin's restriction and root category allow. */
export async function findOffered(
  context: Context,
  catalog: Catalog,
  ids: number[],
  within?: Query,
): Promise<Map<number, Row>> {
  const scopes = rootScopes(catalog);
  const { rows } = await recovering(context, catalog, { scopes }, async (each, byName) => {
    const found = await readRecords(
      context,
      each,
      ids,
      allOf(restrictionOf(each), within, byName?.query ?? queryById(scopes)),
    );
    const rows = [...found.values()].filter((row) => byName?.sieve.passes(row) ?? true);
    return { rows, items: rows.map(({ item }) => item), total: rows.length };
  });
  return rowsOf(catalog, rows);
}

export const assetNotFound = (): UserError => new UserError((w) => w.assetGone, 404);

/** The way to a record by id. It applies the admin's restriction. */
export async function requireRecord(context: Context, { alias, id }: ItemRef): Promise<Row> {
  const catalog = await openCatalog(context, alias);
  const row = (await findOffered(context, catalog, [id])).get(id);
  if (!row) throw assetNotFound();
  return row;
}

/** A record's state after a write, which may have moved it out of the restriction. */
export const reread = async (context: Context, { catalog, item }: Row): Promise<Row | undefined> =>
  (await findRecords(context, catalog, [item.id])).get(item.id);
