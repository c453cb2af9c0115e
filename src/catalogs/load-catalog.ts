import { chooseSample, topsOf } from '../abilities/category-trials.js';
import { abilitiesOf } from '../abilities/lacking.js';
import { searchNewest } from '../abilities/newest-records.js';
import { ON_NEWEST, onRecords } from '../abilities/questions.js';
import { noteSessionFallbacks } from '../abilities/rechecks.js';
import { optional } from '../abilities/side-calls.js';
import { survey } from '../abilities/survey.js';
import { ifUnexplained } from '../cip/errors.js';
import { FIELD, localId } from '../cip/fields.js';
import { parseAdminQuery } from '../cip/query/parser.js';
import { allOf, anyOf, type Query } from '../cip/query/tree.js';
import type { Release } from '../cip/release.js';
import type { AliasKind } from '../cip/server.js';
import type { Category } from '../cip/services/categories.js';
import type { Item, LayoutField } from '../cip/services/records.js';
import type { CipUser, ServerOption } from '../cip/services/system.js';
import { findCaptionFields } from '../mapping/captions.js';
import { detailGroups, propertiesFor } from '../mapping/columns.js';
import { listRenditions } from '../mapping/renditions.js';
import { findUsageFields, usageUids } from '../mapping/usage.js';
import { blameSetting, catalogLabel } from '../messages/explain.js';
import { can, questionOn } from '../model/abilities.js';
import { bindQuery, type Catalog, cataloguedBy, findField, inCatalogOf, type Layout } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { listedFields } from '../search/wider-queries.js';
import type { CatalogSettings } from '../settings/schema.js';
import { awaitedLater } from '../util/promises.js';
import { categoriesRefused } from './category-tree.js';
import { findCategory } from './named-categories.js';
import { listOptions } from './option-lists.js';

export const toLayout = (fields: LayoutField[]): Layout => new Map(fields.map((field) => [field.key, field]));

/** The entries of the view set in this language, unless another setting outranks it. */
export function readViewSet(
  context: Context,
  { alias, details, view, viewSet }: CatalogSettings,
  { locale, beside }: { locale: string; beside: Promise<unknown> },
): Promise<LayoutField[] | undefined> | undefined {
  if (!viewSet || details || view) return undefined;
  const read = () => context.cip.records.getInfoWindow(alias, viewSet, locale);
  return optional(context, alias, questionOn('view-set', viewSet), read, { beside });
}

type Named = Pick<Catalog, 'name' | 'layout' | 'labels' | 'choices' | 'joined' | 'release'>;

/** A restriction that cannot be applied closes the catalog: leaving it out would show too much. */
function adminQuery(source: string, catalog: Named): Query {
  try {
    return bindQuery(parseAdminQuery(source), catalog);
  } catch (error) {
    return blameSetting('restriction')(error);
  }
}

/** What CIP tells of an alias. */
interface Answers {
  release: Release;
  kind: AliasKind;
  layout: Layout;
  /** The top of the category tree. Undefined where CIP does not give it. */
  top?: Category;
  user: CipUser;
  /** Undefined where CIP is known not to give them. */
  newest?: Item[] | 'refused';
  /** Still on its way, so that a survey of it runs beside one of the records. */
  actions: Promise<ServerOption[]>;
  viewFields?: LayoutField[];
  rootCategory?: number;
}

/** Takes one round trip. */
async function readAlias(context: Context, settings: CatalogSettings): Promise<Answers> {
  const { alias, view, rootCategory: root } = settings;
  const { cip, session } = context;
  const { release, user } = await session.connect();
  const reducedCatalog = { alias, abilities: abilitiesOf(context, alias) };
  const layoutSoon = cip.records.getLayout(alias, { locale: 'en' });
  const actions = awaitedLater(listOptions(context, alias, 'assetaction', 'en', layoutSoon));
  const others = awaitedLater(
    Promise.all([
      optional(context, alias, questionOn('categories'), () => cip.categories.getTree(alias), { beside: layoutSoon }),
      can(reducedCatalog, 'newest-records')
        ? searchNewest(context, reducedCatalog, { withCategories: true }).catch(ifUnexplained('refused' as const))
        : undefined,
      view
        ? optional(
            context,
            alias,
            questionOn('view', view),
            () => cip.records.getLayout(alias, { view, locale: 'en' }),
            {
              beside: layoutSoon,
            },
          )
        : readViewSet(context, settings, { locale: 'en', beside: layoutSoon }),
      root === undefined ? undefined : findCategory(context, alias, root).catch(blameSetting('rootCategory')),
    ]),
  );
  // The layout's failure comes first, because it tells best why a catalog does not open.
  const layout = toLayout(await layoutSoon);
  const [top, newest, viewFields, rootCategory] = await others;
  const kind = await session.run((connection) => connection.kindOf({ operation: 'metadata/getlayout', alias }));
  return { release, user, kind, layout, top, newest, actions, viewFields, rootCategory };
}

/** `showOwnUploads` widens only the admin's own query, and only for a user whom CIP has confirmed. */
function restrictionsOf(
  { alias, restriction, showOwnUploads }: CatalogSettings,
  { top, rootCategory, user }: Answers,
  named: Named,
): Pick<Catalog, 'restriction' | 'ownUploads'> {
  // Only the top of the tree tells the catalogs of a joined alias apart.
  if (!top && rootCategory !== undefined && localId(rootCategory) === 0) throw categoriesRefused(alias);
  const admins = restriction === undefined ? undefined : adminQuery(restriction, named);
  const inRoot = rootCategory === undefined ? undefined : inCatalogOf(named, rootCategory);
  const query = showOwnUploads && cataloguedBy(user, named.layout);
  return {
    restriction: admins || inRoot ? allOf(admins, inRoot) : undefined,
    ownUploads: admins && query ? { query, restriction: allOf(anyOf(admins, query), inRoot) } : undefined,
  };
}

/** Which fields are read of each record, and what they are for. */
function chooseFields(
  settings: CatalogSettings,
  { layout, viewFields, release }: Answers,
  { withPages }: { withPages: boolean },
) {
  const lockField = findField(layout, settings.lockUserField)?.key;
  const details = detailGroups(layout, settings, viewFields);
  const captionFields = findCaptionFields(layout, settings);
  const usageFields = findUsageFields(layout, settings);
  // A pasted list is held against these, to tell which entries are missing.
  const searched = listedFields({ layout, settings }).map(({ key }) => key);
  const properties = propertiesFor(layout, details, {
    named: [lockField, ...usageUids({ usageFields }), ...Object.values(captionFields), ...searched],
    relations: release.has.relationFields,
    virtual: withPages ? [FIELD.modifiable, FIELD.pageCount] : [FIELD.modifiable],
  });
  return { lockField, details, captionFields, usageFields, properties };
}

const mayChangeOne = ({ rights }: Item): boolean => !Array.isArray(rights) || rights.length > 0;

/** One bad record among the newest costs only the catalog's sample, and the guess of whether the user may write. */
async function readNewestAgain(context: Context, catalog: Catalog): Promise<Item[] | undefined> {
  await survey(context, catalog, [...(await onRecords(context, catalog)), ON_NEWEST]);
  const reducedCatalog = { ...catalog, abilities: abilitiesOf(context, catalog.alias) };
  if (!can(reducedCatalog, 'newest-records')) return undefined;
  for (const withCategories of [true, false]) {
    const newest = await searchNewest(context, reducedCatalog, { withCategories }).catch(ifUnexplained(undefined));
    if (newest) return newest;
  }
  context.isPartial = true;
  return undefined;
}

/** Everything that listings need to know of an alias. */
export async function loadCatalog(context: Context, settings: CatalogSettings): Promise<Catalog> {
  const answers = await readAlias(context, settings);
  noteSessionFallbacks(context);
  const { release, kind, layout, top, actions, rootCategory } = answers;
  const named = { name: catalogLabel(settings), release, layout, labels: layout, choices: layout, ...topsOf(top) };
  const withPages = settings.offerPages && release.has.pagePreviews;
  const catalog: Catalog = {
    ...named,
    ...chooseFields(settings, answers, { withPages }),
    ...restrictionsOf(settings, answers, named),
    alias: settings.alias,
    kind,
    settings,
    rootCategory,
    abilities: abilitiesOf(context, settings.alias),
    renditions: [],
    seemsEmpty: false,
    mayWrite: !settings.readOnly,
    isPartial: false,
  };

  const newest = answers.newest === 'refused' ? await readNewestAgain(context, catalog) : answers.newest;
  return {
    ...catalog,
    renditions: listRenditions(context.settings, await actions, withPages),
    sample: chooseSample(newest ?? []),
    seemsEmpty: newest?.length === 0,
    mayWrite: catalog.mayWrite && (!newest?.length || newest.some(mayChangeOne)),
    isPartial: Boolean(context.isPartial),
  };
}
