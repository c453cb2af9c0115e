import { z } from 'zod';
import { type FieldNames, keyedByName } from '../fields.js';
import { jsonBody } from '../http/bodies.js';
import { formatQuery } from '../query/text.js';
import type { Query } from '../query/tree.js';
import { ask, type ItemRef, listOf, type Send } from '../request.js';
import { clip, isObject } from '../values.js';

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
  /** Words for Cumulus's Quicksearch, which CIP also joins with AND. */
  quicksearch?: string;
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

const isItem = (value: unknown) => Number.isSafeInteger(isObject(value) ? value.id : value);
const itemList = z
  .custom<(Item | number)[]>(Array.isArray)
  .superRefine((list, context) => {
    const faulty = list.findIndex((entry) => !isItem(entry));
    if (faulty >= 0) context.addIssue({ code: 'custom', path: [faulty, 'id'] });
  })
  .nullish();
const itemPage = z.object({ items: itemList, ids: itemList, totalcount: z.int().nonnegative() }).transform(
  ({ items, ids, totalcount }): ItemPage => ({
    items:
      (items ?? ids)?.map((entry) => (typeof entry === 'number' ? { id: entry } : entry)) ??
      (totalcount ? undefined : []),
    total: totalcount,
  }),
);

export interface LayoutField {
  key: string;
  name: string;
  type: string;
  usereditable: boolean;
  /** Where a layout does not give `containsearchable` or `sortable`, it counts as true until CIP refuses. */
  sortable: boolean;
  containsearchable: boolean;
  /** Only a list field has any. */
  values: { id: number; displaystring: string }[];
}

/** More fields than any catalog has. Looking one up by name goes through all of them. */
const MOST_FIELDS = 2000;

const textOf = (value: unknown): string => (typeof value === 'string' ? clip(value, 1000) : '');

/** A field or list value that cannot be read is left out, and spoils no other. */
function readField(raw: unknown): LayoutField[] {
  if (!isObject(raw) || typeof raw.key !== 'string') return [];
  const values = (Array.isArray(raw.values) ? raw.values : [])
    .filter((value) => isObject(value) && typeof value.id === 'number' && typeof value.displaystring === 'string')
    .map(({ id, displaystring }) => ({ id: id as number, displaystring: textOf(displaystring) }));
  return [
    {
      key: textOf(raw.key).toLowerCase(),
      name: textOf(raw.name),
      type: textOf(raw.type),
      usereditable: raw.usereditable === true,
      sortable: raw.sortable !== false,
      containsearchable: raw.containsearchable !== false,
      values,
    },
  ];
}

const INFO_WINDOW = 'com.canto.recordviewsets.views.InfoWindow';

const layout = z.object({ fields: z.custom<unknown[]>(Array.isArray) });
const idList = z.object({ ids: listOf(z.int()).nullish(), items: listOf(z.int()).nullish() });
const givenIds = idList.transform(({ ids, items }) => ids ?? items).pipe(z.custom<number[]>(Array.isArray));

const windowParams = ({ fields, start, count }: Window) => ({ field: fields, startindex: start, maxreturned: count });

export const recordService = (send: Send) => ({
  async getLayout(alias: string, options: { locale?: string; view?: string } = {}): Promise<LayoutField[]> {
    const request = {
      operation: 'metadata/getlayout',
      alias,
      path: [options.view],
      params: { locale: options.locale },
    };
    return (await ask(send, layout, request)).fields.slice(0, MOST_FIELDS).flatMap(readField);
  },

  /** A Record View Set's Asset Info Window. From CIP 11.0.4 on, an entry of the type `Separator` starts a section. */
  async getInfoWindow(alias: string, viewSet: string, locale: string): Promise<LayoutField[]> {
    const request = { operation: 'configuration/getview', alias, path: [viewSet, INFO_WINDOW], params: { locale } };
    return (await ask(send, layout, request)).fields.slice(0, MOST_FIELDS).flatMap(readField);
  },

  search(search: Search): Promise<ItemPage> {
    const { alias, query, queryName: queryname, sortBy: sortby, locale, collection } = search;
    const params = {
      querystring: formatQuery(query),
      quicksearchstring: search.quicksearch,
      queryname,
      sortby,
      locale,
      collection,
    };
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

  /** The documents that reference a record. A reply without a list is an error, because it must not pass for none. */
  getReferrers: ({ alias, id }: ItemRef): Promise<number[]> =>
    ask(send, givenIds, { operation: 'metadata/getrelatedassets', alias, path: [id, 'isreferencedby'] }),

  async link({ alias, id }: ItemRef, relation: Relation, otherId: number): Promise<void> {
    await send({ operation: 'metadata/linkrelatedasset', alias, path: [id, relation, otherId], write: true });
  },
});
