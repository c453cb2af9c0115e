import { CipError, ifUnexplained } from '../cip/errors.js';
import { catalogRoot, FIELD } from '../cip/fields.js';
import { allOf, hasId, inCategory, where } from '../cip/query/tree.js';
import type { Category } from '../cip/services/categories.js';
import type { Item } from '../cip/services/records.js';
import { readAssignments } from '../mapping/record-categories.js';
import type { SampleRecord } from '../model/abilities.js';
import { type Catalog, inCatalogOf, type Sample } from '../model/catalog.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';

/**
 * Tries the query by a category's id on a record whose categories are known. It must find the record in its own
 * category, and not in another. Checking a listing's records could show only wrong hits, and never missing ones.
 */

export const SAMPLE_SIZE = 20;

/** The top of an alias's tree. */
type Tops = Pick<Catalog, 'joined' | 'topCategories'>;

export const topsOf = (top?: Category): Tops => ({
  joined: top?.id === -1 ? top.children.slice(0, 1000) : [],
  topCategories: top?.id === -1 ? [] : (top?.children.slice(0, 20) ?? []),
});

/** Prefers a record that is only in subcategories, and not in a top category itself. */
export function chooseSample(items: Item[]): Sample | undefined {
  const samples = items.map(({ id: record, categories }) => {
    const all = readAssignments(categories);
    const isDeep = all.length > 0 && all.every(({ path }) => path.length > 1);
    return { isDeep, record, category: all[0], topNames: [...new Set(all.map(({ path }) => path[0] ?? ''))] };
  });
  return samples.find(({ isDeep }) => isDeep) ?? samples.find(({ category }) => category) ?? samples[0];
}

async function findSample({ cip }: Context, alias: string, end: SampleRecord['end']): Promise<Sample | undefined> {
  const [query, fields] = [where(FIELD.categories, '*'), [`categories:${FIELD.categories}`]];
  const { items = [] } = await cip.records.search({ alias, query, fields, count: SAMPLE_SIZE });
  return chooseSample(end === 'oldest' ? items.slice(0, SAMPLE_SIZE) : items.slice(-SAMPLE_SIZE).reverse());
}

/** Whether the query answers rightly about the sample. Undefined where the sample has no category to try it on. */
async function answersRightly(
  { cip }: Context,
  { alias, joined, topCategories }: Tops & { alias: string },
  sample: Sample | undefined,
  below: boolean,
): Promise<boolean | undefined> {
  if (sample?.category?.id === undefined) return undefined;
  const { record, topNames } = sample;
  const { id: own, path } = sample.category;
  const isIn = async (id: number | undefined) => {
    if (id === undefined) return false;
    const query = allOf(inCatalogOf({ joined }, record), hasId(record), inCategory(id, below));
    return (await cip.records.search({ alias, query, count: 1 })).total === 1;
  };

  const tops =
    below && joined.length > 0
      ? (await cip.categories.getTree(alias, { id: catalogRoot(record) })).children
      : topCategories;
  const top = path.length > 1 ? tops.find(({ name }) => name === path[0])?.id : undefined;
  const otherTop = tops.find(({ name }) => !topNames.includes(name))?.id;
  if (below && top === undefined) return undefined;
  const [inside, outside] = await Promise.all((below ? [top, otherTop] : [own, top]).map(isIn));
  return inside && !outside;
}

/** By alias and form of query. A wrong answer is for the survey to confirm, so it is not kept. */
const trials = defineCache<boolean | undefined>({
  until: 'refresh',
  freshMs: 5 * MINUTES,
  keeps: (isRight) => isRight !== false,
});

/** Tries a form of the query beside a click's own search. Undefined where there is no record to try it on. */
export const tryOut = (context: Context, catalog: Catalog, below: boolean): Promise<boolean | undefined> =>
  trials
    .get(context, `${below} ${catalog.alias}`, async () => {
      if (await answersRightly(context, catalog, catalog.sample, below)) return true;
      // The catalog's sample may be in no category, or may have been moved or deleted since it was chosen.
      return answersRightly(context, catalog, await findSample(context, catalog.alias, 'oldest'), below);
    })
    .catch(ifUnexplained(undefined));

export const wrongAnswer = (alias: string): CipError =>
  new CipError('metadata/search', 'bad-reply', { alias, detail: 'a wrong answer' });

/** The first or the last category at the top of the tree. */
export async function topCategoryAt(
  { cip }: Context,
  alias: string,
  { end }: SampleRecord,
  top: Category,
): Promise<Category | undefined> {
  const [root] = top.id === -1 ? top.children : [];
  const { children } = root ? await cip.categories.getTree(alias, { id: root.id }) : top;
  return children.at(end === 'oldest' ? 0 : -1);
}

/** The survey's question. It fails where CIP refuses the query, or answers it wrongly. */
export async function askQueryById(
  context: Context,
  alias: string,
  at: SampleRecord,
  { below }: { below: boolean },
): Promise<void> {
  const { categories, records } = context.cip;
  const [sample, top] = await Promise.all([
    findSample(context, alias, at.end).catch(ifUnexplained(undefined)),
    categories.getTree(alias).catch(ifUnexplained(undefined)),
  ]);
  const isRight = await answersRightly(context, { alias, ...topsOf(top) }, sample, below);
  if (isRight === false) throw wrongAnswer(alias);
  if (isRight) return;
  // Without a record to try it on, only a refusal can show.
  const id = sample?.category?.id ?? (top && (await topCategoryAt(context, alias, at, top)))?.id;
  if (id !== undefined) await records.search({ alias, query: inCategory(id, below), count: 1 });
}
