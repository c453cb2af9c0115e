import { z } from 'zod';
import { type FieldNames, keyedByName } from '../fields.js';
import { jsonBody } from '../http/bodies.js';
import { formatQuery } from '../query/text.js';
import type { Query } from '../query/tree.js';
import { ask, type ItemRef, type Send } from '../request.js';
import { isObject } from '../values.js';

export type Item = { id: number } & Record<string, unknown>;

export interface ItemPage {
  /** Absent after a search into a collection. */
  items?: Item[];
  total: number;
}

export interface Window {
  /** Specifiers such as `name:{uid}`. Without any, each item is only its id. */
  fields?: string[];
  start?: number;
  count?: number;
}

export interface Search extends Window {
  alias: string;
  query: Query;
  /** A query from cip-config.xml, which CIP joins with AND. */
  queryName?: string;
  sortBy?: string[];
  locale?: string;
  collection?: string;
}

export type Relation =
  | 'contains'
  | 'iscontainedin'
  | 'references'
  | 'isreferencedby'
  | 'isvariantmasterof'
  | 'isvariantof'
  | 'isalternatemaster'
  | 'isalternateof';

const item = z.custom<Item | number>((value) => Number.isSafeInteger(isObject(value) ? value.id : value));

const itemPage = z
  .object({ items: z.array(item).nullish(), ids: z.array(item).nullish(), totalcount: z.int().nonnegative() })
  .transform(
    ({ items, ids, totalcount }): ItemPage => ({
      items:
        (items ?? ids)?.map((entry) => (typeof entry === 'number' ? { id: entry } : entry)) ??
        (totalcount ? undefined : []),
      total: totalcount,
    }),
  );

const layoutField = z.object({
  key: z.string().toLowerCase(),
  name: z.string().catch(''),
  type: z.string().catch(''),
  usereditable: z.boolean().catch(false),
  sortable: z.boolean().catch(true),
  containsearchable: z.boolean().catch(true),
  values: z.array(z.object({ id: z.number(), displaystring: z.string() })).catch([]),
});
export type LayoutField = z.infer<typeof layoutField>;

const layout = z.object({ fields: z.array(layoutField.optional().catch(undefined)) });
const idList = z.object({ ids: z.array(z.int()).nullish(), items: z.array(z.int()).nullish() });

const windowParams = ({ fields, start, count }: Window) => ({ field: fields, startindex: start, maxreturned: count });

export const recordService = (send: Send) => ({
  async getLayout(alias: string, options: { locale?: string; view?: string } = {}): Promise<LayoutField[]> {
    const request = {
      operation: 'metadata/getlayout',
      alias,
      path: [options.view],
      params: { locale: options.locale },
    };
    return (await ask(send, layout, request)).fields.filter((field) => field !== undefined);
  },

  search(search: Search): Promise<ItemPage> {
    const { alias, query, queryName: queryname, sortBy: sortby, locale, collection } = search;
    const params = { querystring: formatQuery(query), queryname, sortby, locale, collection };
    return ask(send, itemPage, { operation: 'metadata/search', alias, params: { ...params, ...windowParams(search) } });
  },

  /** Reads from a collection of the session. The page is short where records were deleted. */
  readCollection: (collection: string, window: Window & { locale?: string }): Promise<ItemPage> =>
    ask(send, itemPage, {
      operation: 'metadata/getfieldvalues',
      params: { collection, locale: window.locale ?? 'en', ...windowParams(window) },
    }),

  /** `values` and the English `names` of their fields are keyed by UID. */
  async setValues(
    { alias, id }: ItemRef,
    values: Record<string, unknown>,
    table?: 'Categories',
    names?: FieldNames,
  ): Promise<void> {
    const { item, params } = keyedByName(values, names);
    const body = jsonBody({ items: [{ id, ...item }] });
    await send({ operation: 'metadata/setfieldvalues', alias, params: { ...params, table }, body, write: true });
  },

  async getRelated({ alias, id }: ItemRef, relation: Relation): Promise<number[]> {
    const reply = await ask(send, idList, { operation: 'metadata/getrelatedassets', alias, path: [id, relation] });
    return reply.ids ?? reply.items ?? [];
  },

  async link({ alias, id }: ItemRef, relation: Relation, otherId: number): Promise<void> {
    await send({ operation: 'metadata/linkrelatedasset', alias, path: [id, relation, otherId], write: true });
  },
});
