import { ifUnexplained } from '../cip/errors.js';
import { FIELD } from '../cip/fields.js';
import { anyOf, EVERYTHING, hasId, type Query, where } from '../cip/query/tree.js';
import type { LayoutField } from '../cip/services/records.js';
import type { OptionType } from '../cip/services/system.js';
import { sampleQueries } from '../filters/filter-queries.js';
import { ORDERS, type Order, orderField, sortBy } from '../filters/orders.js';
import { type FilterContext, typeFieldsOf } from '../filters/table.js';
import { clockAt } from '../mapping/clock.js';
import { hashFields } from '../mapping/records.js';
import { usageUids } from '../mapping/usage.js';
import { ENGLISH } from '../messages/english.js';
import { OPTION_LISTS } from '../messages/fallbacks.js';
import {
  type Ability,
  type AbilityKind,
  can,
  DROP,
  type Question,
  questionOn,
  type SampleRecord,
} from '../model/abilities.js';
import { type Catalog, containsOrIs, findFields, isWholeNumber } from '../model/catalog.js';
import { addFilterSet, withCollection } from '../runtime/borrowed-collections.js';
import type { Context } from '../runtime/context.js';
import { byExactName, lacking, nameFields, searchableFields } from '../search/search-query.js';
import { entryFields } from '../search/wider-queries.js';
import { TRYING_AGAIN, times } from '../util/trying-again.js';
import { askQueryById, topCategoryAt } from './category-trials.js';
import { abilitiesOf } from './lacking.js';
import { NEWEST_FIRST, searchNewest } from './newest-records.js';

/**
 * All that a survey can ask. A question's input is what any catalog has, and never comes from a click. No question
 * downloads a file, because Cumulus logs that.
 */

/** What the questions search for. */
const WORD = 'cihub';

/** A file that is placed or saved by a wrong name or type does lasting harm, so no read drops these on its own. */
const NAME_FIELDS: string[] = [FIELD.recordName, FIELD.assetName, FIELD.format];
const DROPPED_WITH_ORDER: string[] = [FIELD.recordCreated, FIELD.recordModified, FIELD.shortSize];

function onField(catalog: Catalog, uid: string): Question {
  const subject = uid === FIELD.pageCount ? 'Page Count' : catalog.layout.get(uid)?.name;
  const field: Question = { ability: `field ${uid}`, kind: 'field', subject, search: { field: uid } };
  if (uid === FIELD.modifiable) return { ...field, kind: 'rights', dropAt: DROP.order };
  if (uid === FIELD.categories) return { ...field, kind: 'record-categories', dropAt: DROP.order };
  if (hashFields(catalog).includes(uid)) return { ...field, kind: 'vital-field', dropAt: DROP.hash };
  if ([catalog.lockField, ...usageUids(catalog)].includes(uid))
    return { ...field, kind: 'vital-field', dropAt: DROP.decisions };
  if (NAME_FIELDS.includes(uid)) return field;
  return { ...field, dropAt: DROPPED_WITH_ORDER.includes(uid) ? DROP.order : DROP.details };
}

function onSorting(catalog: Catalog): Question[] {
  const sorting = (question: Question, sortBy: string[]) => ({ ...question, search: { sortBy }, dropAt: DROP.order });
  const byFields = (Object.keys(ORDERS) as Order[]).flatMap((order) => {
    const { key, name } = catalog.layout.get(orderField(catalog, order) ?? '') ?? {};
    if (!key) return [];
    const ability: Ability = `sort-field ${key}`;
    return [
      sorting({ ability, kind: 'sort-field', subject: name }, sortBy(catalog, order, 'field')),
      sorting({ ability: `sort-twice ${key}`, kind: 'sort-twice', needs: [ability] }, sortBy(catalog, order)),
    ];
  });
  return [sorting(questionOn('sort-id'), NEWEST_FIRST), ...byFields];
}

function onQueries(catalog: Catalog, context: FilterContext): Question[] {
  const { layout, ownUploads } = catalog;
  const asking = (question: Question, query: Query): Question => ({ ...question, search: { query } });
  const about = (kind: AbilityKind, { key, name }: LayoutField, query: Query) =>
    asking({ ability: `${kind} ${key}`, kind, subject: name }, query);
  const searched = searchableFields(catalog);
  const year = { word: '2000-01-01' };
  return [
    ...[...searched, ...typeFieldsOf(catalog), ...entryFields(catalog), ...nameFields(catalog)].map((field) =>
      about('search-field', field, containsOrIs(field, isWholeNumber(field) ? '1' : WORD)),
    ),
    asking({ ...questionOn('search-name'), dropAt: DROP.details }, byExactName(`${WORD}.png`, catalog).named),
    asking(
      { ...questionOn('name-first'), needs: ['search-name'] },
      anyOf(...[`${WORD}.png`, WORD].flatMap((name) => Object.values(byExactName(name, catalog)))),
    ),
    asking(
      { ...questionOn('search-leaving-out'), needs: searched.map(({ key }): Ability => `search-field ${key}`) },
      lacking([WORD], searched),
    ),
    ...findFields(layout, usageUids(catalog)).flatMap((field) => [
      about('date-presence', field, anyOf(where(field.key, '*'), where(field.key, '!*'))),
      about('date-comparison', field, anyOf(where(field.key, '>=', year), where(field.key, '<', year))),
    ]),
    ...sampleQueries(catalog, context).map(({ key, name, query }) =>
      asking({ ability: `filter ${key}`, kind: 'filter', subject: name }, query),
    ),
    asking(questionOn('category-name-query'), where(FIELD.categories, '==', WORD)),
    ...(ownUploads ? [asking(questionOn('own-uploads'), ownUploads.query)] : []),
  ];
}

/** The questions about all that a search for records can hold, apart from what is known to be lacking. */
export async function onRecords({ session, settings }: Context, catalog: Catalog): Promise<Question[]> {
  const { user } = await session.connect();
  // The newest records are read before the layout is known, with their names and categories.
  const uids = [FIELD.recordName, FIELD.categories, ...catalog.properties.keys()];
  const all = [
    ...uids.map((uid) => onField(catalog, uid)),
    ...onSorting(catalog),
    ...onQueries(catalog, { user, words: ENGLISH, clock: clockAt(Date.now(), settings.timeZone) }),
  ];
  const byAbility = new Map(all.toReversed().map((question) => [question.ability, question]));
  return [...byAbility.values()].reverse().filter(({ ability }) => can(catalog, ability));
}

export const ON_NEWEST: Question = {
  ...questionOn('newest-records'),
  needs: [`field ${FIELD.recordName}`, `field ${FIELD.modifiable}`, 'sort-id'],
};

/** The questions about the calls that this catalog's settings and its CIP make use of. */
export function onCalls({ settings: { locales } }: Context, catalog: Catalog): Question[] {
  const { has } = catalog.release;
  const { view, viewSet, details, filterSet } = catalog.settings;
  const named = (kind: AbilityKind, subjects: (string | undefined | false)[]) =>
    subjects.flatMap((subject) => (subject ? questionOn(kind, subject) : []));
  const choosing = named('filter-options', [can(catalog, `filter-set ${filterSet}`) && filterSet]).map(
    (question): Question => ({ ...question, needs: [`filter-set ${filterSet}`] }),
  );
  return [
    ON_NEWEST,
    ...(['categories', 'category-name', 'category-query', 'subtree-query'] as const).map((kind) => questionOn(kind)),
    ...named('labels', locales.filter((locale) => locale !== 'en').slice(0, 10)),
    ...named('view', [view]),
    ...named('view-set', [!view && !details && viewSet]),
    ...(has.options ? [...named('options', Object.keys(OPTION_LISTS)), questionOn('saved-queries')] : []),
    ...(has.collections ? [questionOn('collections'), ...named('filter-set', [filterSet]), ...choosing] : []),
  ];
}

type Call = (context: Context, asked: { alias: string; subject: string; sample: SampleRecord }) => Promise<unknown>;

const tryFilterSet = (context: Context, { alias, subject }: Parameters<Call>[1], { chooses }: { chooses: boolean }) =>
  withCollection(context, '', async (connection, slot) => {
    const { records, filterSets } = connection.cip;
    // Only a collection with a record in it has options.
    const [first] = chooses ? ((await records.search({ alias, query: EVERYTHING, count: 1 })).items ?? []) : [];
    await records.search({ alias, query: hasId(first?.id ?? 1), collection: slot.name });
    const facet = (await addFilterSet(connection, slot, subject)).find(({ options }) => options.length > 0);
    if (chooses && facet?.options[0]) await filterSets.select(slot.name, facet.id, facet.options[0].value);
  });

/** How the questions without a `search` are asked. Each call fails where CIP lacks the ability. */
export const CALLS: Partial<Record<AbilityKind, Call>> = {
  'newest-records': (context, { alias }) =>
    searchNewest(context, { alias, abilities: abilitiesOf(context, alias) }, { withCategories: false }),
  async categories(context, { alias, sample }) {
    const { categories } = context.cip;
    const category = await topCategoryAt(context, alias, sample, await categories.getTree(alias));
    if (category) await categories.getTree(alias, { id: category.id, levels: 0 });
  },
  async 'category-name'(context, { alias, sample }) {
    const { categories } = context.cip;
    const top = await categories.getTree(alias).catch(ifUnexplained(undefined));
    const category = top && (await topCategoryAt(context, alias, sample, top));
    if (category) await categories.getName({ alias, id: category.id });
  },
  'category-query': (context, { alias, sample }) => askQueryById(context, alias, sample, { below: false }),
  'subtree-query': (context, { alias, sample }) => askQueryById(context, alias, sample, { below: true }),
  labels: ({ cip }, { alias, subject: locale }) => cip.records.getLayout(alias, { locale }),
  view: ({ cip }, { alias, subject: view }) => cip.records.getLayout(alias, { view, locale: 'en' }),
  'view-set': ({ cip }, { alias, subject }) => cip.records.getInfoWindow(alias, subject, 'en'),
  options: ({ cip }, { alias, subject }) => cip.system.listOptions(alias, subject as OptionType, 'en'),
  'saved-queries': ({ cip }, { alias }) => cip.system.listOptions(alias, 'query', 'en'),
  collections: ({ cip }, { alias }) => Promise.all([cip.collections.list(alias), cip.system.getCatalogIds(alias)]),
  'filter-set': (context, asked) => tryFilterSet(context, asked, { chooses: false }),
  'filter-options': (context, asked) => tryFilterSet(context, asked, { chooses: true }),

  // A session or a catalog finds these lacking while it opens, so only a recheck asks them.
  version: ({ server }) => server.getRelease(),
  user: async ({ session }) => (await session.connect()).askWhoAgain(),
  'alias-kind': ({ server }, { alias }) => server.clarify(alias),
  // Every call fails in a catalog that the user may not open, so it is asked several times to rule out a passing fault.
  catalog: ({ cip }, { alias }) =>
    Promise.any(times(TRYING_AGAIN.decidingCall, () => cip.records.getLayout(alias, { locale: 'en' }))),
};
