import {
  type AliasKind,
  allOf,
  anyOf,
  type Category,
  FIELD,
  type Item,
  type LayoutField,
  localId,
  type Query,
  type Release,
} from '../cip/index.js';
import { parseAdminQuery } from '../cip/query/parser.js';
import type { ServerOption } from '../cip/services/system.js';
import { findCaptionFields } from '../mapping/captions.js';
import { bindQuery, type Catalog, findField, inCatalogOf, type Layout } from '../mapping/catalog.js';
import { detailGroups, propertiesFor } from '../mapping/columns.js';
import { listRenditions } from '../mapping/renditions.js';
import { findUsageFields, usageUids } from '../mapping/usage.js';
import { blameSetting, catalogLabel } from '../messages/explain.js';
import { noteSessionFallbacks } from '../runtime/beside-clicks.js';
import type { Context } from '../runtime/context.js';
import { DROP, type Extra } from '../runtime/extras.js';
import { optional } from '../runtime/with-extras.js';
import type { CatalogSettings } from '../settings/schema.js';
import { awaitedLater } from '../util/promises.js';
import { categoriesRefused, FOLDERS } from './category-tree.js';
import { chooseSample, topsOf } from './category-trials.js';
import { findCategory } from './named-categories.js';
import { readNewest } from './newest-records.js';
import { listOptions } from './option-lists.js';
import { findOwnUploads } from './own-uploads.js';

export const toLayout = (fields: LayoutField[]): Layout => new Map(fields.map((field) => [field.key, field]));

const viewNamed = (view: string): Extra => ({
  kind: 'view',
  subject: view,
  call: ({ cip }, alias) => cip.records.getLayout(alias, { view, locale: 'en' }),
  dropAt: DROP.details,
});

const viewSetNamed = (viewSet: string): Extra => ({
  kind: 'view-set',
  subject: viewSet,
  call: ({ cip }, alias) => cip.records.getInfoWindow(alias, viewSet, 'en'),
  dropAt: DROP.details,
});

/** The entries of the view set in this language, unless another setting outranks it. */
export function readViewSet(
  context: Context,
  { alias, details, view, viewSet }: CatalogSettings,
  { locale, beside }: { locale: string; beside: Promise<unknown> },
): Promise<LayoutField[] | undefined> | undefined {
  if (!viewSet || details || view) return undefined;
  const read = () => context.cip.records.getInfoWindow(alias, viewSet, locale);
  return optional(context, alias, viewSetNamed(viewSet), read, { beside });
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
  newest?: Item[];
  actions: ServerOption[];
  viewFields?: LayoutField[];
  rootCategory?: number;
}

/** Takes one round trip. */
async function askAbout(context: Context, settings: CatalogSettings): Promise<Answers> {
  const { alias, view, rootCategory: root } = settings;
  const { cip, session } = context;
  const { release } = await session.connect();
  const layoutSoon = cip.records.getLayout(alias, { locale: 'en' });
  const others = awaitedLater(
    Promise.all([
      optional(context, alias, FOLDERS, () => cip.categories.getTree(alias), { beside: layoutSoon }),
      readNewest(context, alias, layoutSoon),
      listOptions(context, alias, 'assetaction', 'en', layoutSoon),
      view
        ? optional(context, alias, viewNamed(view), () => cip.records.getLayout(alias, { view, locale: 'en' }), {
            beside: layoutSoon,
          })
        : readViewSet(context, settings, { locale: 'en', beside: layoutSoon }),
      root === undefined ? undefined : findCategory(context, alias, root).catch(blameSetting('rootCategory')),
    ]),
  );
  // The layout's failure comes first, because it tells best why a catalog does not open.
  const layout = toLayout(await layoutSoon);
  const [top, newest, actions, viewFields, rootCategory] = await others;
  const kind = await session.run((connection) => connection.kindOf({ operation: 'metadata/getlayout', alias }));
  return { release, kind, layout, top, newest, actions, viewFields, rootCategory };
}

/** The query that every search in the catalog must also match. `ownUploads` widens only the admin's own query. */
function restrictionsOf(
  { alias, restriction }: CatalogSettings,
  { top, rootCategory }: Answers,
  named: Named,
  ownUploads?: Query,
): Pick<Catalog, 'restriction' | 'plainRestriction'> {
  // Only the top of the tree tells the catalogs of a joined alias apart.
  if (!top && rootCategory !== undefined && localId(rootCategory) === 0) throw categoriesRefused(alias);
  const admins = restriction === undefined ? undefined : adminQuery(restriction, named);
  const inRoot = rootCategory === undefined ? undefined : inCatalogOf(named, rootCategory);
  const plain = admins || inRoot ? allOf(admins, inRoot) : undefined;
  if (!admins || !ownUploads) return { restriction: plain };
  return { restriction: allOf(anyOf(admins, ownUploads), inRoot), plainRestriction: plain };
}

/** Which fields are read of each record, and what they are for. */
function fieldsOf(
  settings: CatalogSettings,
  { layout, viewFields, release }: Answers,
  { withPages }: { withPages: boolean },
) {
  const lockField = findField(layout, settings.lockUserField)?.key;
  const details = detailGroups(layout, settings, viewFields);
  const captionFields = findCaptionFields(layout);
  const usageFields = findUsageFields(layout, settings);
  const properties = propertiesFor(layout, details, {
    named: [lockField, ...usageUids({ usageFields }), ...Object.values(captionFields)],
    relations: release.has.relationFields,
    virtual: withPages ? [FIELD.modifiable, FIELD.pageCount] : [FIELD.modifiable],
  });
  return { lockField, details, captionFields, usageFields, properties };
}

const mayChangeOne = ({ rights }: Item): boolean => !Array.isArray(rights) || rights.length > 0;

/** Everything that listings need to know of an alias. */
export async function loadCatalog(context: Context, settings: CatalogSettings): Promise<Catalog> {
  const answers = await askAbout(context, settings);
  noteSessionFallbacks(context);
  const { release, kind, layout, top, newest = [], actions, rootCategory } = answers;
  const named = { name: catalogLabel(settings), release, layout, labels: layout, choices: layout, ...topsOf(top) };
  const ownUploads = await findOwnUploads(context, settings, layout);
  const withPages = settings.offerPages && release.has.pagePreviews;
  return {
    ...named,
    ...fieldsOf(settings, answers, { withPages }),
    alias: settings.alias,
    kind,
    settings,
    rootCategory,
    ...restrictionsOf(settings, answers, named, ownUploads),
    sample: chooseSample(newest),
    seemsEmpty: answers.newest?.length === 0,
    mayWrite: !settings.readOnly && (newest.length === 0 || newest.some(mayChangeOne)),
    isPartial: Boolean(context.isPartial),
    renditions: listRenditions(context.settings, actions, withPages),
  };
}
