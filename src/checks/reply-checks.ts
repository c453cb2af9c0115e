import { fallbacksIn } from '../abilities/lacking.js';
import { listCollectionsIfAble } from '../catalogs/stored-collections.js';
import { ifUnexplained } from '../cip/errors.js';
import { FIELD } from '../cip/fields.js';
import { EVERYTHING, where } from '../cip/query/tree.js';
import { isObject } from '../cip/values.js';
import { chosenFilters } from '../filters/filter-queries.js';
import { compareRanks, rankOf, sortBy } from '../filters/orders.js';
import { buildSearch } from '../listings/build-search.js';
import { keyOfFacet } from '../listings/counted-filters.js';
import { readPart } from '../listings/paging/next-records.js';
import { fillSessionCollection } from '../listings/paging/session-collections.js';
import { relatedIn } from '../mapping/details.js';
import { showValue } from '../mapping/field-values.js';
import { SEND_REPORT } from '../messages/fallbacks.js';
import { can } from '../model/abilities.js';
import { type Catalog, fieldOf } from '../model/catalog.js';
import { withCollection } from '../runtime/borrowed-collections.js';
import { type CheckedCatalog, NO_RECORD } from './checked-catalog.js';
import { type Check, fail, holds, misfit, note, ok, REPORT_IT, skip, warn } from './report.js';

const hasContent = (raw: unknown): boolean =>
  isObject(raw) || Array.isArray(raw) ? Object.values(raw).some(hasContent) : Boolean(raw);

const unrestricted = (catalog: Catalog): Catalog => ({ ...catalog, restriction: undefined, ownUploads: undefined });

/** The assumptions about CIP's collections and the shapes of its replies. */
export const replyChecks: Record<string, Check<CheckedCatalog>> = {
  async paging({ context, catalog, samples }) {
    if (samples.length < 2) return skip('There are not enough records.');
    if (fallbacksIn(context, catalog.alias).some(({ kind }) => kind.startsWith('sort-')))
      return skip('It needs sorting: see the fallbacks.');
    const search = {
      alias: catalog.alias,
      query: EVERYTHING,
      fields: [`name:${FIELD.recordName}`],
      sortBy: sortBy(catalog, 'newest'),
    };
    const second = { ...search, start: 1, count: 1 };
    const agrees = await withCollection(context, '', async ({ cip: { records } }, { name: collection }) => {
      await records.search({ ...search, sortBy: sortBy(catalog, 'oldest'), collection, count: 1 });
      await records.search({ ...search, collection, count: 1 });
      const [both, ...pages] = await Promise.all([
        records.search({ ...search, count: 2 }),
        records.search(second),
        records.readCollection(collection, second),
      ]);
      return pages.every(({ items: [item] = [] }) => item?.name !== undefined && item.id === both.items?.[1]?.id);
    });
    return holds(
      agrees,
      'A search and a collection can be read page by page.',
      'A later page differs from the whole list.',
    );
  },

  async rights({ catalog }) {
    if (!can(catalog, `field ${FIELD.modifiable}`))
      return skip('CIP does not say what this user may change: see the fallbacks.');
    return ok(`CIP says what this user may change. Writing is ${catalog.mayWrite ? '' : 'not '}offered to this user.`);
  },

  async 'category-fields'({ context, catalog }) {
    const { cip } = context;
    const { alias, joined, topCategories } = catalog;
    const [top] = joined[0] ? (await cip.categories.getTree(alias, { id: joined[0].id })).children : topCategories;
    if (!top && can(catalog, 'categories') && catalog.sample?.category)
      return warn(
        'CIP lists no category although assets are in some, so designers get no folders.',
        `See that this account may view categories. If it may, the reply was not understood. ${SEND_REPORT}`,
      );
    if (!top) return skip('There is no category.');
    if (!can(catalog, 'category-name')) return skip('CIP refuses it: see the fallbacks.');
    const category = { alias, id: top.id };
    if ((await cip.categories.getName(category)) !== top.name)
      return fail("A category's name cannot be read by its id.");
    const records = await cip.categories.countRecords(category).catch(() => undefined);
    return records === undefined
      ? note("A category's records cannot be counted, so designers cannot delete categories.", REPORT_IT)
      : ok("A category's name and record count can be read.");
  },

  async values({ catalog, samples }) {
    if (samples.length === 0) return NO_RECORD;
    const fields = catalog.details.flatMap((group) => group.fields).flatMap((uid) => catalog.layout.get(uid) ?? []);
    const unread = fields.filter((field) =>
      samples.some((row) => hasContent(fieldOf(row, field.key)) && !showValue(field, fieldOf(row, field.key), 'en')),
    );
    return unread.length === 0
      ? ok('All field values can be shown.')
      : note(`These cannot be shown: ${unread.map(({ name, type }) => `${name} (${type})`).join(', ')}.`, REPORT_IT);
  },

  async 'relation-fields'({ samples }) {
    const values = samples
      .flatMap((row) => [FIELD.relatedSubs, FIELD.relatedMasters].map((uid) => fieldOf(row, uid)))
      .filter(hasContent);
    if (values.length === 0) return skip('None of the newest records lists related assets.');
    return values.some((raw) => relatedIn(raw).length > 0)
      ? ok('Related assets can be read.')
      : note('The relation fields have an unknown shape.', REPORT_IT);
  },

  async collections({ context, catalog, release }) {
    if (!release.has.collections) return skip('This CIP has no collections.');
    const all = await listCollectionsIfAble(context, catalog);
    if (!all) return skip('CIP refuses to list them: see the fallbacks.');
    const collection = all.find(({ count = 0 }) => count > 1);
    if (!collection) return skip('There is no collection with several assets.');
    // With a query, the collection is not sorted here but by CIP.
    const { items } = await readPart(
      context,
      { catalog: unrestricted(catalog), asked: { scope: { query: where(FIELD.id, '*'), stored: collection.id } } },
      { order: 'oldest', size: 20 },
    );
    if (items.length === 0) return skip("This account is offered none of the collection's assets.");
    const ranks = items.map((item) => rankOf({ catalog, item }, 'oldest'));
    const isSorted = !fallbacksIn(context, catalog.alias).some(({ kind }) => kind.startsWith('sort-'));
    const sorted = ranks.toSorted((a, b) => compareRanks(a, b, 'oldest'));
    if (collection.catalogs.length === 0)
      return fail('A collection does not name its catalogs, so a change could drop members of others.');
    return holds(
      !isSorted || sorted.every((rank, index) => rank === ranks[index]),
      'A collection lists its assets in order.',
      'A collection is out of order.',
    );
  },

  async 'filter-set'({ context, catalog, release, path }) {
    const { filterSet } = catalog.settings;
    if (!filterSet) return skip('No filter set is in use.');
    if (!release.has.collections)
      return {
        ...warn('it needs CIP 10.0 or newer, so it has no effect.', 'Remove it, or upgrade CIP.'),
        setting: [...path, 'filterSet'],
      };
    const whole = { ...unrestricted(catalog), rootCategory: undefined };
    const filled = withCollection(context, '', (connection, slot) =>
      fillSessionCollection(connection, slot, buildSearch(whole, {}), { locale: 'en', withFacets: true }),
    );
    const facets = await filled.then((page) => page.facets ?? [], ifUnexplained(undefined));
    if (!facets)
      return misfit(
        [...path, 'filterSet'],
        `CIP cannot use the filter set "${filterSet}", so filters show no counts.`,
        'Give the name of a filter set from cip-config.xml, with the same capital letters, or remove this setting.',
      );
    const facet = facets.find(({ options }) => options[0]?.count);
    const option = facet?.options[0];
    if (!facet || !option)
      return warn(`The filter set "${filterSet}" has no option with a count.`, 'Add a standard filter to it.');
    if (!can(catalog, `filter-options ${filterSet}`))
      return skip('CIP refuses to choose an option: see the fallbacks.');
    const filters = await chosenFilters(context, new Map([[keyOfFacet(facet.id.toLowerCase()), [option.name]]]));
    const { total } = await readPart(context, { catalog: whole, asked: { filters } }, { order: 'newest', size: 1 });
    return holds(
      total === option.count,
      'An option of the filter set finds as many records as it counts.',
      `An option counts ${option.count} records but finds ${total}.`,
    );
  },
};
