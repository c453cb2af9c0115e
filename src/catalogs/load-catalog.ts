import { isUnsupported } from '../cip/errors.js';
import {
  allOf,
  EVERYTHING,
  FIELD,
  type Item,
  type LayoutField,
  localId,
  parseQuery,
  type Query,
} from '../cip/index.js';
import type { ServerOption } from '../cip/services/system.js';
import { findCaptionFields } from '../mapping/captions.js';
import { bindQuery, type Catalog, findField, inCatalogOf, type Layout } from '../mapping/catalog.js';
import { detailGroups, propertiesFor } from '../mapping/columns.js';
import { listRenditions } from '../mapping/renditions.js';
import { findUsageFields, usageUids } from '../mapping/usage.js';
import { blameSetting, catalogLabel } from '../messages/explain.js';
import { noteSessionFallbacks, startProbes } from '../runtime/beside-clicks.js';
import type { Context } from '../runtime/context.js';
import { DROP, type Extra, type Has } from '../runtime/extras.js';
import { causeOf, isInUse, remember } from '../runtime/fallbacks.js';
import { optional, withExtras } from '../runtime/with-extras.js';
import type { CatalogSettings } from '../settings/schema.js';
import { awaitedLater } from '../util/promises.js';
import { categoriesRefused, FOLDERS } from './category-tree.js';
import { chooseSample, SAMPLE_SIZE, topsOf } from './category-trials.js';
import { findCategory } from './named-categories.js';
import { RECORD_CATEGORIES, RIGHTS, SORT_BY_ID } from './record-fields.js';

export const toLayout = (fields: LayoutField[]): Layout => new Map(fields.map((field) => [field.key, field]));

const RECORD_NAME: Extra = { kind: 'field', subject: 'Record Name', search: { field: FIELD.recordName } };

async function searchNewest({ cip }: Context, alias: string, has: Has): Promise<Item[]> {
  // The rights are those on the other fields that are asked for, so they need the name beside them.
  const fields = [
    has(RECORD_NAME) && `name:${FIELD.recordName}`,
    has(RECORD_NAME) && has({ ...RIGHTS, dropAt: undefined }) && `rights:${FIELD.modifiable}`,
    has(RECORD_CATEGORIES) && `categories:${FIELD.categories}`,
  ].filter((field) => field !== false);
  const sortBy = has({ ...SORT_BY_ID, dropAt: undefined }) ? SORT_BY_ID.search?.sortBy : [];
  const { items = [] } = await cip.records.search({ alias, query: EVERYTHING, fields, sortBy, count: SAMPLE_SIZE });
  return items.slice(0, SAMPLE_SIZE);
}

/** One bad record among the newest costs only the guess of whether the user may write. */
const NEWEST: Extra = {
  kind: 'newest-records',
  call: (context, alias) =>
    searchNewest(context, alias, (extra) => extra !== RECORD_CATEGORIES && isInUse(context, alias, extra)),
};

/** The newest records, with the user's rights and with their categories, as far as CIP tells those. */
async function readNewest(context: Context, alias: string, beside: Promise<unknown>): Promise<Item[]> {
  if (!isInUse(context, alias, NEWEST)) return [];
  try {
    // Users see nothing of these categories, so the catalog is not partial without them.
    return await withExtras({ ...context }, alias, (has) => searchNewest(context, alias, has), { beside });
  } catch (error) {
    await beside;
    if (!isUnsupported(error)) throw error;
    remember(context, alias, NEWEST, causeOf(error), Date.now());
    startProbes(context);
    return [];
  }
}

const OPTION_LISTS = {
  assetaction: 'asset actions',
  assethandlingset: 'asset handling sets',
  permissiontemplate: 'permission templates',
};

const optionList = (type: keyof typeof OPTION_LISTS): Extra => ({
  kind: 'options',
  subject: OPTION_LISTS[type],
  call: ({ cip }, alias) => cip.system.listOptions(alias, type, 'en'),
  dropAt: DROP.details,
});

const viewNamed = (view: string): Extra => ({
  kind: 'view',
  subject: view,
  call: ({ cip }, alias) => cip.records.getLayout(alias, { view, locale: 'en' }),
  dropAt: DROP.details,
});

/** One of the lists that the Cumulus server keeps. Empty where CIP does not give it. */
export async function listOptions(
  context: Context,
  alias: string,
  type: keyof typeof OPTION_LISTS,
  locale: string,
  beside?: Promise<unknown>,
): Promise<ServerOption[]> {
  const { release } = await context.session.connect();
  if (!release.has.options) return [];
  const list = () => context.cip.system.listOptions(alias, type, locale);
  return (await optional(context, alias, optionList(type), list, { beside })) ?? [];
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
  const { cip, session } = context;
  const { alias, view, restriction, rootCategory: root } = settings;
  const { release } = await session.connect();
  const layoutSoon = cip.records.getLayout(alias, { locale: 'en' });
  const ifLayoutWorks = <T>(extra: Extra, call: () => Promise<T>) =>
    optional(context, alias, extra, call, { beside: layoutSoon });
  const others = Promise.all([
    ifLayoutWorks(FOLDERS, () => cip.categories.getTree(alias)),
    readNewest(context, alias, layoutSoon),
    listOptions(context, alias, 'assetaction', 'en', layoutSoon),
    view ? ifLayoutWorks(viewNamed(view), () => cip.records.getLayout(alias, { view, locale: 'en' })) : undefined,
    root === undefined ? undefined : findCategory(context, alias, root).catch(blameSetting('rootCategory')),
  ]);
  awaitedLater(others);
  // The layout's failure comes first, because it tells best why a catalog does not open.
  const layout = toLayout(await layoutSoon);
  const [top, newest, actions, viewFields, rootCategory] = await others;
  const kind = await session.run((connection) => connection.kindOf({ operation: 'metadata/getlayout', alias }));
  noteSessionFallbacks(context);
  // Only the top of the tree tells the catalogs of a joined alias apart.
  if (!top && rootCategory !== undefined && localId(rootCategory) === 0) throw categoriesRefused(alias);
  const named = {
    name: catalogLabel(settings),
    layout,
    labels: layout,
    choices: layout,
    ...topsOf(top),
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
    isPartial: Boolean(context.isPartial),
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
