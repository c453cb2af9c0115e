import { ifUnsupported } from '../cip/errors.js';
import { allOf, EVERYTHING, FIELD, type Item, type LayoutField, parseQuery, type Query } from '../cip/index.js';
import type { OptionType, ServerOption } from '../cip/services/system.js';
import { findCaptionFields } from '../mapping/captions.js';
import { bindQuery, type Catalog, findField, inCatalogOf, type Layout } from '../mapping/catalog.js';
import { detailGroups, propertiesFor } from '../mapping/columns.js';
import { readAssignments } from '../mapping/record-categories.js';
import { listRenditions } from '../mapping/renditions.js';
import { findUsageFields, usageUids } from '../mapping/usage.js';
import { blameSetting, catalogLabel } from '../messages/explain.js';
import type { Context } from '../runtime/context.js';
import type { Extra, Has } from '../runtime/fallbacks.js';
import { noteFallback, optional, withExtras } from '../runtime/fallbacks.js';
import type { CatalogSettings } from '../settings/schema.js';
import { CATEGORIES, findCategory } from './category-tree.js';
import { RECORD_CATEGORIES, RIGHTS } from './record-fields.js';

const SAMPLE_SIZE = 20;
export const toLayout = (fields: LayoutField[]): Layout => new Map(fields.map((field) => [field.key, field]));

/** The newest records, with the user's rights and with their categories, as far as CIP tells those. */
function readNewest(context: Context, alias: string): Promise<Item[]> {
  const [name, byId]: [Extra, Extra] = [{ kind: 'field', subject: 'Record Name' }, { kind: 'sort-id' }];
  const read = async (has: Has) => {
    // The rights are those on the other fields that are asked for, so they need the name beside them.
    const fields = [
      has(name) && `name:${FIELD.recordName}`,
      has(name) && has(RIGHTS) && `rights:${FIELD.modifiable}`,
      has(RECORD_CATEGORIES) && `categories:${FIELD.categories}`,
    ].filter((field) => field !== false);
    const sortBy = has(byId) ? [`${FIELD.id}:descending`] : [];
    const { items = [] } = await context.cip.records.search({
      alias,
      query: EVERYTHING,
      fields,
      sortBy,
      count: SAMPLE_SIZE,
    });
    return items.slice(0, SAMPLE_SIZE);
  };
  return withExtras(context, alias, [name, RIGHTS, RECORD_CATEGORIES, byId], read).catch(ifUnsupported([]));
}

/** Prefers a record that is only in subcategories, and not in a top category itself. */
function chooseSample(items: Item[]): Catalog['sample'] {
  const samples = items.map(({ id: record, categories }) => {
    const all = readAssignments(categories);
    const isDeep = all.length > 0 && all.every(({ path }) => path.length > 1);
    return { isDeep, record, category: all[0], topNames: [...new Set(all.map(({ path }) => path[0] ?? ''))] };
  });
  return samples.find(({ isDeep }) => isDeep) ?? samples.find(({ category }) => category) ?? samples[0];
}

/** One of the lists that the Cumulus server keeps. Empty where CIP does not give it. */
export async function listOptions(
  context: Context,
  alias: string,
  type: Exclude<OptionType, 'query'>,
  locale: string,
): Promise<ServerOption[]> {
  const { release } = await context.session.connect();
  if (!release.has.options) return [];
  const subject = {
    assetaction: 'asset actions',
    assethandlingset: 'asset handling sets',
    permissiontemplate: 'permission templates',
  }[type];
  return (
    (await optional(context, alias, { kind: 'options', subject }, () =>
      context.cip.system.listOptions(alias, type, locale),
    )) ?? []
  );
}

/** A restriction that cannot be applied closes the catalog: leaving it out would show too much. */
function adminQuery(source: string, catalog: Pick<Catalog, 'name' | 'layout' | 'labels' | 'choices'>): Query {
  try {
    return bindQuery(parseQuery(source), catalog);
  } catch (error) {
    return blameSetting('restriction')(error);
  }
}

/** Everything that listings need to know of an alias, in one round trip. */
export async function loadCatalog(context: Context, settings: CatalogSettings): Promise<Catalog> {
  const { cip, session, server } = context;
  const { alias, view, restriction, rootCategory: root } = settings;
  const { release } = await session.connect();
  const layoutSoon = cip.records.getLayout(alias, { locale: 'en' });
  const ifLayoutWorks = <T>(extra: Extra, call: () => Promise<T>) =>
    optional(context, alias, extra, call, () => layoutSoon);
  const others = Promise.all([
    ifLayoutWorks(CATEGORIES, () => cip.categories.getTree(alias)),
    readNewest(context, alias),
    listOptions(context, alias, 'assetaction', 'en'),
    view
      ? ifLayoutWorks({ kind: 'view', subject: view }, () => cip.records.getLayout(alias, { view, locale: 'en' }))
      : undefined,
    root === undefined ? undefined : findCategory(context, alias, root).catch(blameSetting('rootCategory')),
  ]);
  others.catch(() => undefined);
  // The layout's failure comes first, because it tells best why a catalog does not open.
  const layout = toLayout(await layoutSoon);
  const [top, newest, actions, viewFields, rootCategory] = await others;
  const kind = await session.run((connection) => connection.kindOf({ operation: 'metadata/getlayout', alias }));
  if (release.isAssumed) noteFallback(context, alias, { kind: 'version' }, '');
  await server.aliasKind(alias).catch(() => noteFallback(context, alias, { kind: 'alias-kind' }, ''));
  const named = {
    name: catalogLabel(settings),
    layout,
    labels: layout,
    choices: layout,
    joined: top?.id === -1 ? top.children.slice(0, 1000) : [],
    topCategories: top?.id === -1 ? [] : (top?.children.slice(0, 20) ?? []),
  };
  const mayChangeOne = ({ rights }: Item) => !Array.isArray(rights) || rights.length > 0;
  const limits = [
    restriction === undefined ? undefined : adminQuery(restriction, named),
    rootCategory === undefined ? undefined : inCatalogOf(named, rootCategory),
  ];
  const lockField = findField(layout, settings.lockUserField)?.key;
  const details = detailGroups(layout, settings, viewFields);
  const captionFields = findCaptionFields(layout);
  const usageFields = findUsageFields(layout, settings);
  const withPages = settings.offerPages && release.has.pagePreviews;
  return {
    ...named,
    alias,
    kind,
    settings,
    rootCategory,
    restriction: limits.some(Boolean) ? allOf(...limits) : undefined,
    sample: chooseSample(newest),
    mayWrite: !settings.readOnly && (newest.length === 0 || newest.some(mayChangeOne)),
    lockField,
    usageFields,
    unreadable: new Set(),
    details,
    captionFields,
    renditions: listRenditions(context.settings, actions, withPages),
    properties: propertiesFor(layout, details, {
      named: [lockField, ...usageUids({ usageFields }), ...Object.values(captionFields)],
      relations: release.has.relationFields,
      virtual: withPages ? [FIELD.modifiable, FIELD.pageCount] : [FIELD.modifiable],
    }),
  };
}
