import pLimit from 'p-limit';
import { isTooLarge } from '../cip/errors.js';
import { allOf, anyOf, FIELD, hasId, type ItemRef, type Query } from '../cip/index.js';
import { type Catalog, type Row, specifiers } from '../mapping/catalog.js';
import { UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import type { Has } from '../runtime/extras.js';
import { rootScopes, withinCategories } from './category-search.js';
import { openCatalog } from './opening.js';
import { type Fields, withFields } from './record-fields.js';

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
  { uids, unread }: Fields,
  ids: number[],
  within?: Query,
): Promise<Map<number, Row>> {
  const rows = new Map<number, Row>();
  const limit = pLimit(BATCH_WIDTH);
  const read = async (wanted: number[]): Promise<void> => {
    const search = { alias: catalog.alias, query: allOf(anyOf(...wanted.map(hasId)), within), locale: context.locale };
    const page = await limit(() => context.cip.records.search({ ...search, fields: specifiers(catalog, uids) })).catch(
      (error: unknown) => (isTooLarge(error) && wanted.length > FEWEST_IDS ? undefined : Promise.reject(error)),
    );
    const items = page?.items ?? [];
    for (const item of items) if (wanted.includes(item.id)) rows.set(item.id, { catalog, item, unread });
    const isCutByResultCap = page && items.length < page.total;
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

/** Like `readRecords`, with all of the fields that CIP gives. */
export const findRecords = (
  context: Context,
  catalog: Catalog,
  ids: number[],
  within?: Query,
): Promise<Map<number, Row>> =>
  withFields(context, catalog, (fields) => readRecords(context, catalog, fields, ids, within));

/** Those of the records that the admin's restriction and root category allow. */
export async function findOffered(
  context: Context,
  catalog: Catalog,
  ids: number[],
  within?: Query,
): Promise<Map<number, Row>> {
  const scopes = rootScopes(catalog);
  const read = (fields: Fields, has: Has) =>
    withinCategories({ context, catalog, scopes, unread: fields.unread, has }, async (inRoot, sieve) => {
      const found = await readRecords(context, catalog, fields, ids, allOf(catalog.restriction, within, inRoot));
      const rows = [...found.values()].filter((row) => sieve?.passes(row) ?? true);
      return { items: rows.map(({ item }) => item), total: rows.length, unread: fields.unread };
    });
  const { items, unread } = await withFields(context, catalog, read, {
    needed: scopes.length > 0 ? [FIELD.categories] : [],
  });
  return new Map(items.map((item) => [item.id, { catalog, item, unread }]));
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
