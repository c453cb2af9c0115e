import { tryOut, wrongAnswer } from '../abilities/category-trials.js';
import { canRunAgain, RunAgain } from '../abilities/clicks.js';
import { readRecordsWith, withNewAbilities } from '../abilities/record-reads.js';
import { survey } from '../abilities/survey.js';
import { ifUnexplained } from '../cip/errors.js';
import { catalogRoot, FIELD, localId } from '../cip/fields.js';
import { allOf, anyOf, EVERYTHING, inCategory, type Query, where } from '../cip/query/tree.js';
import type { Item } from '../cip/services/records.js';
import type { Sieve } from '../filters/sieve.js';
import { categoriesOf } from '../mapping/record-categories.js';
import { type Ability, type AbilityKind, can, questionOn } from '../model/abilities.js';
import { type Catalog, fieldsOf, type Row, requireReadable } from '../model/catalog.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { categoriesRefused, subtreeOf } from './category-tree.js';

/**
 * Finding the records of a category. The query by a category's id is exact and quick, but only other clients confirm
 * its form. So it is tried out once, and each answer is compared with the records' own field `Categories`. The fallback
 * is the query by name, which also finds the records of other categories of that name. Those are sieved out here.
 */

export interface CategoryScope {
  id: number;
  /** With all categories below it. */
  below: boolean;
}

/** One attempt to read the records that are in all of the scopes. */
interface Attempt {
  context: Context;
  catalog: Catalog;
  scopes: CategoryScope[];
}

/** The query by the categories' names, and the sieve that takes out what it finds too much. */
export interface ByName {
  query: Query;
  sieve: Sieve;
}

/** Reads records by the categories' ids, unless it is given `byName`. */
type ReadWithin<T> = (byName?: ByName) => Promise<T>;
type Found = { items: Item[]; total: number };

/** With more names than this, it is cheaper to go through all records that have a category. */
const MOST_NAMES = 100;

const IN_ANY_CATEGORY = where(FIELD.categories, '*');

/** The admin's root category, unless that is a whole catalog. */
export const rootScopes = ({ rootCategory: id }: Catalog): CategoryScope[] =>
  id === undefined || localId(id) === 0 ? [] : [{ id, below: true }];

export const queryFormOf = ({ below }: CategoryScope): AbilityKind => (below ? 'subtree-query' : 'category-query');

export const queryById = (scopes: CategoryScope[]): Query =>
  allOf(...scopes.map(({ id, below }) => inCategory(id, below)));

/** Finds all records of the categories with these names, and maybe others too. */
export function queryByNames(names: string[]): Query {
  // A value that starts with a colon would be read as options.
  if (names.length > MOST_NAMES || names.some((name) => /^(:|$)/.test(name))) return IN_ANY_CATEGORY;
  return anyOf(...names.map((name) => where(FIELD.categories, '==', name)));
}

async function readSubtree(
  { context, catalog }: Attempt,
  id: number,
  { fresh }: { fresh: boolean },
): Promise<Map<number, string>> {
  if (!can(catalog, 'categories')) throw categoriesRefused(catalog.alias);
  return subtreeOf(context, catalog, id, { fresh });
}

async function queryByName(attempt: Attempt, { id, below }: CategoryScope): Promise<Query> {
  const { context, catalog } = attempt;
  if (!can(catalog, 'category-name-query')) return EVERYTHING;
  if (!can(catalog, 'category-name')) return IN_ANY_CATEGORY;
  const [own, others] = await Promise.all([
    context.cip.categories.getName({ alias: catalog.alias, id }),
    below ? readSubtree(attempt, id, { fresh: true }) : [],
  ]);
  return queryByNames([...new Set([own, ...others.values()])]);
}

const categoryIdsOf = (row: Row): number[] =>
  categoriesOf(row).flatMap(({ id }) => (id === undefined ? [] : catalogRoot(row.item.id) + localId(id)));

/** Tells by a record's own categories whether it is in all of the scopes. It reads the tree below them. */
async function sieveFor(attempt: Attempt, { fresh = false } = {}): Promise<Sieve> {
  const tests = await Promise.all(
    attempt.scopes.map(async ({ id, below }) => {
      const subtree = below ? await readSubtree(attempt, id, { fresh }) : undefined;
      return (own: number) => own === id || Boolean(subtree?.has(own));
    }),
  );
  return { fields: [FIELD.categories], passes: (row) => tests.every((test) => categoryIdsOf(row).some(test)) };
}

/**
 * Reads the `named` scopes by their names, and the others by their ids. Going through all records is left to a server
 * that is known to need it. On any other, this gives undefined instead.
 */
async function readByName<T>(attempt: Attempt, named: CategoryScope[], read: ReadWithin<T>): Promise<T | undefined> {
  const { catalog, scopes } = attempt;
  requireReadable(
    { catalog, ...fieldsOf(catalog) },
    FIELD.categories,
    rootScopes(catalog).length > 0 ? 'rootCategory' : undefined,
  );
  const queries = await Promise.all(named.map((scope) => queryByName(attempt, scope)));
  const isScan = queries.every((query) => query === EVERYTHING || query === IN_ANY_CATEGORY);
  if (isScan && named.every((scope) => can(catalog, queryFormOf(scope)))) return undefined;
  const others = scopes.filter((scope) => !named.includes(scope));
  return read({ query: allOf(queryById(others), ...queries), sieve: await sieveFor(attempt) });
}

const categoryNames = defineCache<string>({ until: 'refresh', freshMs: 5 * MINUTES });

/** The category's name, with which records can be checked by their paths without reading the tree. Else empty. */
async function nameForCheck({ context, catalog }: Attempt, { id, below }: CategoryScope): Promise<string> {
  const { alias } = catalog;
  if (!below || !can(catalog, 'category-name')) return '';
  return categoryNames
    .get(context, `${id} ${alias}`, () => context.cip.categories.getName({ alias, id }))
    .catch(() => '');
}

/**
 * Whether all of the records really are in all of the scopes, by their own field Categories. `names` has each scope's
 * category name, or an empty text. A record whose path has that name counts as inside, which saves reading the tree.
 */
async function areInside(attempt: Attempt, items: Item[], names: string[]): Promise<boolean> {
  const { catalog, scopes } = attempt;
  const { unread } = fieldsOf(catalog);
  const seemsInside = (row: Row) =>
    scopes.every(
      ({ id }, index) =>
        categoryIdsOf(row).includes(id) ||
        (catalogRoot(id) === catalogRoot(row.item.id) &&
          categoriesOf(row).some(({ path }) => path.includes(names[index] || '\0'))),
    );
  const doubtful = items.map((item) => ({ catalog, item, unread })).filter((row) => !seemsInside(row));
  // A record that seems to be outside may be in a category that is newer than the remembered tree.
  const allPass = ({ passes }: Sieve) => doubtful.every(passes);
  return doubtful.length === 0 || allPass(await sieveFor(attempt)) || allPass(await sieveFor(attempt, { fresh: true }));
}

/** Whether the query by id has to be believed, because CIP does not give what it would be checked against. */
export function isUnchecked(catalog: Catalog, scopes: CategoryScope[]): boolean {
  const isById = scopes.length > 0 && scopes.every((scope) => can(catalog, queryFormOf(scope)));
  const canCheck =
    can(catalog, `field ${FIELD.categories}`) && (can(catalog, 'categories') || !scopes.some(({ below }) => below));
  return isById && !canCheck && rootScopes(catalog).length === 0;
}

/** Undefined where CIP's answer is wrong. */
async function readById<T extends Found>(attempt: Attempt, read: ReadWithin<T>): Promise<T | undefined> {
  const { context, catalog, scopes } = attempt;
  if (rootScopes(catalog).length > 0)
    requireReadable({ catalog, ...fieldsOf(catalog) }, FIELD.categories, 'rootCategory');
  const forms = [...new Set(scopes.map(({ below }) => below))];
  if (isUnchecked(catalog, scopes)) return read();

  const [result, names, trials] = await Promise.all([
    read(),
    Promise.all(scopes.map((scope) => nameForCheck(attempt, scope))),
    Promise.all(forms.map((below) => tryOut(context, catalog, below))),
  ]);
  const isTried = trials.every(Boolean);
  if (trials.includes(false) || !(await areInside(attempt, result.items, isTried ? names : []))) return undefined;
  // An empty answer counts only where the trial has shown that the query can find something.
  if (isTried || result.total > 0) return result;
  return (await readByName(attempt, scopes, read).catch(ifUnexplained(undefined)))?.total ? undefined : result;
}

/** Runs `read` so that it gives only records that are in all of the scopes. */
async function withinCategories<T extends Found>(attempt: Attempt, read: ReadWithin<T>): Promise<T> {
  const { context, scopes } = attempt;
  if (scopes.length === 0) return read();
  let { catalog } = attempt;
  let named = scopes.filter((scope) => !can(catalog, queryFormOf(scope)));
  if (named.length === 0) {
    const result = await readById(attempt, read);
    if (result) return result;
    // This click now searches by the categories' names. The survey decides whether later ones do.
    await survey(
      context,
      catalog,
      [...new Set(scopes.map(queryFormOf))].map((form) => questionOn(form)),
    );
    catalog = withNewAbilities(context, catalog);
    if (catalog !== attempt.catalog && canRunAgain(context)) throw new RunAgain();
    named = scopes;
  }
  const result = await readByName({ context, catalog, scopes }, named, read);
  if (!result) throw wrongAnswer(catalog.alias);
  return result;
}

/**
 * Reads records that must be in these categories. In the plain case `read` runs once, with the catalog as it is. Where
 * CIP refuses that or answers wrongly, it runs again with a reduced catalog, or with the categories' names. It fails
 * rather than do without one of the `needed` abilities.
 */
export function recovering<T extends Found>(
  context: Context,
  catalog: Catalog,
  { scopes, needed = [] }: { scopes: CategoryScope[]; needed?: Ability[] },
  read: (catalog: Catalog, byName?: ByName) => Promise<T>,
): Promise<T> {
  const attempt = (each: Catalog) =>
    withinCategories({ context, catalog: each, scopes }, (byName) => read(each, byName));
  const forRoot = rootScopes(catalog).map((): Ability => `field ${FIELD.categories}`);
  return readRecordsWith(context, catalog, attempt, {
    needed: [...needed, ...forRoot],
    forms: [...new Set(scopes.map(queryFormOf))],
  });
}
