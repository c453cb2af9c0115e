import { z } from 'zod';
import { CATEGORY_FIELD } from '../fields.js';
import { ask, type ItemRef, type Send } from '../request.js';
import { isObject, readNumber, readText } from '../values.js';

export interface Category {
  id: number;
  name: string;
  children: Category[];
  /** Also true where the children were not asked for, or are hidden from the user. */
  hasChildren: boolean;
}

const DEEPEST = 200;

/** A schema would be too slow for a tree of 100,000 categories. Undefined where any part is no category. */
function readCategory(raw: unknown, depth = 0): Category | undefined {
  if (!isObject(raw) || !Number.isSafeInteger(raw.id) || depth > DEEPEST) return undefined;
  const subcategories = raw.subcategories ?? [];
  if (!Array.isArray(subcategories)) return undefined;
  const children: Category[] = [];
  for (const each of subcategories) {
    const child = readCategory(each, depth + 1);
    if (!child) return undefined;
    children.push(child);
  }
  const hasChildren = raw.hassubcategories === true || children.length > 0;
  return { id: raw.id as number, name: readText(raw.name) ?? '', children, hasChildren };
}

const category = z.preprocess((raw) => readCategory(raw), z.custom<Category>(Boolean));

const NAME = `name:${CATEGORY_FIELD.name}`;

export const categoryService = (send: Send) => {
  const getValues = <T>(shape: z.ZodType<T>, { alias, id }: ItemRef, field: string) =>
    ask(send, shape, {
      operation: 'metadata/getfieldvalues',
      alias,
      path: [id],
      params: { table: 'Categories', field },
    });
  const changeAssignment = (operation: string) => async (record: ItemRef, categoryid: number) => {
    await send({ operation, alias: record.alias, path: [record.id], params: { categoryid }, write: true });
  };

  return {
    /**
     * Without `id` or `path`, the top of the tree: id 0, or -1 in a joined alias. The parent comes without its name.
     */
    getTree: (
      alias: string,
      at: { id?: number; path?: string; levels?: 0 | 1 | 'all'; maxBytes?: number } = {},
    ): Promise<Category> =>
      ask(send, category, {
        operation: 'metadata/getcategories',
        alias,
        params: { categoryid: at.id, path: at.path, levels: at.levels, field: NAME },
        maxBytes: at.maxBytes,
      }),

    getName: async (ref: ItemRef): Promise<string> => (await getValues(category, ref, NAME)).name,

    countRecords: async (ref: ItemRef): Promise<number | undefined> =>
      readNumber((await getValues(z.looseObject({}), ref, `count:${CATEGORY_FIELD.recordCount}`)).count),

    /** Fails where the parent already has a category of that name. */
    async create({ alias, id }: ItemRef, name: string): Promise<number> {
      const params = { categoryid: id, name, ifcategoryexists: 'error' };
      return (await ask(send, category, { operation: 'metadata/createcategory', alias, params, write: true })).id;
    },

    /** Also deletes all categories below it. */
    async deleteTree({ alias, id }: ItemRef): Promise<void> {
      await send({ operation: 'metadata/deletecategory', alias, params: { categoryid: id }, write: true });
    },

    assign: changeAssignment('metadata/assigntocategories'),
    detach: changeAssignment('metadata/detachfromcategories'),
  };
};
