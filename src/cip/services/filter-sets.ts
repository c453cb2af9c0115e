import { z } from 'zod';
import { ask, listOf, type Send } from '../request.js';

export interface FacetOption {
  name: string;
  /** Valid only for the collection that the reply describes. */
  value: string;
  count?: number;
}

export interface Facet {
  /** For a standard filter, the UID of its field. */
  id: string;
  name: string;
  options: FacetOption[];
  /** Selecting an option deselects the one before. */
  single?: boolean;
}

/** The filters of a set, or the options of a filter. Those beyond this number are not read. */
const firstOf = <T>(entry: z.ZodType<T>, most: number) =>
  z.preprocess((raw) => (Array.isArray(raw) ? raw.slice(0, most) : raw), listOf(entry)).catch([]);

const leaf = z.object({
  name: z.union([z.string(), z.number()]),
  value: z.union([z.string(), z.number()]),
  items: z.number().optional().catch(undefined),
});
const option = leaf.extend({ options: firstOf(leaf, 1000).optional() });
const filter = z.object({
  id: z.string(),
  name: z.string().catch(''),
  type: z.string().catch(''),
  options: firstOf(option, 1000),
});

const state = z.object({ filters: firstOf(filter, 50) }).transform(({ filters }): Facet[] =>
  filters.map(({ id, name, type, options }) => ({
    id,
    name,
    single: type === 'single',
    // A hierarchy starts with one option that stands for the whole field.
    options: (options.length === 1 && options[0]?.options?.length ? options[0].options : options).map((each) => ({
      name: String(each.name),
      value: String(each.value),
      count: each.items,
    })),
  })),
);

export const filterSetService = (send: Send) => ({
  /** It is sent only once, because the guide does not say what adding a set twice does. */
  add: (collection: string, filterSet: string, locale?: string): Promise<Facet[]> =>
    ask(send, state, {
      operation: 'collection/addfilterset',
      path: [filterSet],
      params: { collection, locale },
      once: true,
    }),

  async remove(collection: string, filterSet: string): Promise<void> {
    await send({ operation: 'collection/removefilterset', path: [filterSet], params: { collection } });
  },

  /** It is sent only once, because a second selection may undo the first. */
  select: (collection: string, facetId: string, value: string): Promise<Facet[]> =>
    ask(send, state, {
      operation: 'collection/selectfilteroption',
      path: [facetId, value],
      params: { collection },
      once: true,
    }),
});
