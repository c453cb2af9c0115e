import { CipError, ifUnsupported } from '../cip/errors.js';
import { catalogRoot, FIELD, localId } from '../cip/fields.js';
import type { Query } from '../cip/query/tree.js';
import { allOf, anyOf, EVERYTHING, hasId, inCategory, where } from '../cip/query/tree.js';
import type { Item } from '../cip/services/records.js';
import type { Catalog, Row } from '../mapping/catalog.js';
import { inCatalogOf, requireReadable } from '../mapping/catalog.js';
import type { Sieve } from '../mapping/filter-queries.js';
import { categoriesOf, readAssignments } from '../mapping/record-categories.js';
import { quoted } from '../messages/user-error.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import type { Extra } from '../runtime/fallbacks.js';
import { isInUse, withExtras } from '../runtime/fallbacks.js';
import { CATEGORIES, subtreeOf } from './category-tree.js';

/**
 * Finding the records of a category. The query by a category's id is exact and quick, but only other clients confirm
 * its form. So it is tried out once, and each answer is held against the records' own field `Categories`. The fallback
 * is the query by name, which also finds the records of other categories of that name. Those are sieved out here.
 */

export interface CategoryScope {
  id: number;
  /** With all categories below it. */
  below: boolean;
}

/** With more names than this, it is cheaper to go through all records that have a category. */
const MOST_NAMES = 100;

/** The admin's root category, unless that is a whole catalog. */
export const rootScopes = ({ rootCategory: id }: Catalog): CategoryScope[] =>
  id === undefined || localId(id) === 0 ? [] : [{ id, below: true }];

export const queryFormOf = ({ below }: CategoryScope): Extra => ({ kind: below ? 'subtree-query' : 'category-query' });

const BY_NAME: Extra = { kind: 'category-name-query' };

export const queryById = (scopes: CategoryScope[]): Query =>
  allOf(...scopes.map(({ id, below }) => inCategory(id, below)));

/** Finds all of the records, and maybe others too. */
export async function queryByName(context: Context, catalog: Catalog, scopes: CategoryScope[]): Promise<Query> {
  const one = async ({ id, below }: CategoryScope) => {
    const [own, others] = await Promise.all([
      context.cip.categories.getName({ alias: catalog.alias, id }).catch(ifUnsupported('')),
      below ? subtreeOf(context, catalog, id, true) : [],
    ]);
    const names = [...new Set([own, ...others.values()])];
    // A value that starts with a colon would be read as options.
    if (names.length > MOST_NAMES || names.some((name) => /^(:|$)/.test(name))) return where(FIELD.categories, '*');
    return anyOf(...names.map((name) => where(FIELD.categories, '==', name)));
  };
  return allOf(...(await Promise.all(scopes.map(one))));
}

const categoryIdsOf = (row: Row): number[] =>
  categoriesOf(row).flatMap(({ id }) => (id === undefined ? [] : catalogRoot(row.item.id) + localId(id)));

/** Tells by a record's own categories whether it is in all of the scopes. It reads the tree below them. */
async function sieveFor(context: Context, catalog: Catalog, scopes: CategoryScope[], fresh = false): Promise<Sieve> {
  const tests = await Promise.all(
    scopes.map(async ({ id, below }) => {
      const subtree = below ? await subtreeOf(context, catalog, id, fresh) : undefined;
      return (own: number) => own === id || Boolean(subtree?.has(own));
    }),
  );
  return { fields: [FIELD.categories], passes: (row) => tests.every((test) => categoryIdsOf(row).some(test)) };
}

/** By alias and form of query. */
const trials = defineCache<boolean | undefined>({ until: 'refresh', freshMs: 5 * MINUTES });

/**
 * Whether a form of the query finds a record where it is known to be, and not where it is known not to be. No check of
 * an answer's records can show the first. Undefined where there is no record to try it on.
 */
function tryOut(context: Context, catalog: Catalog, below: boolean): Promise<boolean | undefined> {
  const { alias, sample, joined } = catalog;
  const { cip } = context;
  return trials.get(context, `${below} ${alias}`, async () => {
    if (sample?.category?.id === undefined) return undefined;
    const { record, topNames } = sample;
    const { id: own, path } = sample.category;
    const find = (query?: Query, fields?: string[]) =>
      cip.records.search({ alias, query: allOf(inCatalogOf(catalog, record), hasId(record), query), fields, count: 1 });
    const isIn = async (id: number | undefined) => id !== undefined && (await find(inCategory(id, below))).total === 1;

    const tops =
      below && joined.length > 0
        ? (await cip.categories.getTree(alias, { id: catalogRoot(record) })).children
        : catalog.topCategories;
    const top = path.length > 1 ? tops.find(({ name }) => name === path[0])?.id : undefined;
    const otherTop = tops.find(({ name }) => !topNames.includes(name))?.id;
    if (below && top === undefined) return undefined;
    const [inside, outside] = await Promise.all((below ? [top, otherTop] : [own, top]).map(isIn));
    if (inside && !outside) return true;

    // The record may have been moved or deleted since it was chosen.
    const now = readAssignments((await find(undefined, [`categories:${FIELD.categories}`])).items?.[0]?.categories);
    const isUnchanged =
      now.some(({ id }) => id === own) &&
      now.every((each) => each.path.length > 1 && topNames.includes(each.path[0] ?? ''));
    return isUnchanged ? false : undefined;
  });
}

const categoryNames = defineCache<string>({ until: 'refresh', freshMs: 5 * MINUTES });

/** Whether each record's categories bear out the query. After a trial that has passed, a name in a path is enough. */
function prepareCheck(
  context: Context,
  catalog: Catalog,
  scopes: CategoryScope[],
): (rows: Row[], isTried: boolean) => Promise<boolean> {
  const { alias } = catalog;
  const nameOfScope = ({ id, below }: CategoryScope) =>
    below
      ? categoryNames.get(context, `${id} ${alias}`, () =>
          context.cip.categories.getName({ alias, id }).catch(ifUnsupported('')),
        )
      : '';
  const namesSoon = Promise.all(scopes.map(nameOfScope)).catch(() => []);
  return async (rows, isTried) => {
    const names = await namesSoon;
    const seemsInside = (row: Row) =>
      scopes.every(
        ({ id }, index) =>
          categoryIdsOf(row).includes(id) ||
          (isTried &&
            catalogRoot(id) === catalogRoot(row.item.id) &&
            categoriesOf(row).some(({ path }) => path.includes(names[index] || '\0'))),
      );
    const doubtful = rows.filter((row) => !seemsInside(row));
    // A record that seems to be outside may be in a category that is newer than the remembered tree.
    const pass = async (fresh: boolean) => doubtful.every((await sieveFor(context, catalog, scopes, fresh)).passes);
    return doubtful.length === 0 || (await pass(false)) || pass(true);
  };
}

/**
 * Runs `read` so that it gives only records that are in all of the scopes. It must apply both the query and the sieve.
 */
export async function withinCategories<T extends { items: Item[]; total: number }>(
  context: Context,
  catalog: Catalog,
  scopes: CategoryScope[],
  read: (query: Query, sieve?: Sieve) => Promise<T>,
): Promise<T> {
  if (scopes.length === 0) return read(EVERYTHING);
  const setting = rootScopes(catalog).length > 0 ? 'rootCategory' : undefined;

  const byName = async (named: CategoryScope[], withNames = true) => {
    const others = scopes.filter((scope) => !named.includes(scope));
    const query = allOf(queryById(others), withNames ? await queryByName(context, catalog, named) : undefined);
    const result = await read(query, await sieveFor(context, catalog, scopes));
    requireReadable(catalog, FIELD.categories, setting);
    return result;
  };

  const byId = async () => {
    const check = prepareCheck(context, catalog, scopes);
    const forms = [...new Set(scopes.map(({ below }) => below))];
    const [result, ...verdicts] = await Promise.all([
      read(queryById(scopes)),
      ...forms.map((below) => tryOut(context, catalog, below)),
    ]);
    const wrong = new CipError('metadata/search', 'bad-reply', { alias: catalog.alias, detail: 'a wrong answer' });
    if (verdicts.includes(false)) throw wrong;
    if (setting) requireReadable(catalog, FIELD.categories, setting);
    const lacksTree = forms.includes(true) && !setting && !isInUse(context, catalog.alias, CATEGORIES);
    if (lacksTree || catalog.unreadable.has(FIELD.categories)) {
      context.notices.add(context.words.categoryUnchecked(quoted(catalog.name)));
      return result;
    }
    const isTried = verdicts.every(Boolean);
    if (
      !(await check(
        result.items.map((item) => ({ catalog, item })),
        isTried,
      ))
    )
      throw wrong;
    // An empty answer counts only where the trial has shown that the query can find something.
    if (!isTried && result.total === 0 && (await byName(scopes)).total > 0) throw wrong;
    return result;
  };

  const forms = [...new Map(scopes.map((scope) => [scope.below, queryFormOf(scope)])).values()];
  return withExtras(context, catalog.alias, [BY_NAME, ...forms], (has) => {
    const named = scopes.filter((scope) => !has(queryFormOf(scope)));
    return named.length > 0 ? byName(named, has(BY_NAME)) : byId();
  });
}
