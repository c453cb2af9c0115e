import { ifAble, optional } from '../abilities/side-calls.js';
import { findCategory } from '../catalogs/named-categories.js';
import { requireRecord } from '../catalogs/records-by-id.js';
import { listCollections } from '../catalogs/stored-collections.js';
import { localId } from '../cip/fields.js';
import { parseAdminQuery, parseStoredQuery } from '../cip/query/parser.js';
import { allOf, anyOf, hasId, NOTHING } from '../cip/query/tree.js';
import type { Relation } from '../cip/services/records.js';
import type { ServerOption } from '../cip/services/system.js';
import type { CatalogFolderRef } from '../mapping/ids.js';
import { blameSetting } from '../messages/explain.js';
import { quoted, UserError } from '../messages/user-error.js';
import { questionOn } from '../model/abilities.js';
import { bindQuery, type Catalog, inCatalogOf } from '../model/catalog.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import type { Scope } from './build-search.js';

const RELATIONS: Relation[] = [
  'isvariantmasterof',
  'isvariantof',
  'isalternatemaster',
  'isalternateof',
  'references',
  'isreferencedby',
  'contains',
  'iscontainedin',
];

const gone = (name: string) => new UserError((w) => w.folderGone(quoted(name)), 404);

/** Where it `isNeeded`, a passing fault is thrown. Else it would look as if the saved query had been removed. */
export async function listSavedQueries(
  context: Context,
  { alias }: Catalog,
  { isNeeded = false } = {},
): Promise<ServerOption[]> {
  const { session, cip, locale } = context;
  if (!(await session.connect()).release.has.options) return [];
  const list = () => cip.system.listOptions(alias, 'query', locale);
  const question = questionOn('saved-queries');
  const all = await (isNeeded
    ? ifAble(context, alias, question, list)
    : optional(context, alias, question, list, { notice: 'foldersMissing' }));
  return all?.filter(({ query }) => query) ?? [];
}

/** By the section's name. */
const brandCategories = defineCache<number>({ until: 'refresh', freshMs: 5 * MINUTES });

/** The root of a catalog's tree holds no record itself, and has all records below it. */
function categoryScope(catalog: Catalog, id: number, { below }: { below: boolean }): Scope {
  if (localId(id) !== 0) return { query: inCatalogOf(catalog, id), category: { id, below } };
  return { query: below ? inCatalogOf(catalog, id) : NOTHING };
}

async function relatedScope(context: Context, catalog: Catalog, id: number): Promise<Scope> {
  const asset = { alias: catalog.alias, id };
  const [, ...lists] = await Promise.all([
    requireRecord(context, asset),
    ...RELATIONS.map((relation) => context.cip.records.getRelated(asset, relation)),
  ]);
  return { query: allOf(inCatalogOf(catalog, id), anyOf(...[...new Set(lists.flat())].map(hasId))) };
}

async function brandScope(context: Context, catalog: Catalog, name: string): Promise<Scope> {
  const { alias } = catalog;
  const section = context.settings.brandHub.sections.find((each) => each.name === name && each.alias === alias);
  if (!section) throw gone(name);
  const { category, collection, query } = section;
  if (query !== undefined) return { query: bindQuery(parseAdminQuery(query), catalog) };
  if (category !== undefined) {
    const id = await brandCategories.get(context, name, () =>
      findCategory(context, alias, category).catch(blameSetting('brandHub.sections')),
    );
    return categoryScope(catalog, id, { below: true });
  }
  const all = await listCollections(context, catalog);
  // A user's private collection of the same name must not pass for the brand's.
  const found =
    all.find(({ id }) => id === collection) ?? all.find((each) => each.name === collection && each.type === 'shared');
  if (!found) throw gone(collection ?? '');
  return { stored: found.id };
}

/** The assets that belong to a folder. A folder that only groups others stands for its whole catalog. */
export async function scopeOf(
  context: Context,
  catalog: Catalog,
  folder: CatalogFolderRef,
  { below }: { below: boolean },
): Promise<Scope> {
  switch (folder.kind) {
    case 'category':
      return categoryScope(catalog, folder.id, { below });
    case 'collection':
      if (!(await context.session.connect()).release.has.collections) throw gone(folder.id);
      return { stored: folder.id };
    case 'cipquery':
      if (!catalog.settings.queries.includes(folder.id)) throw gone(folder.id);
      return { queryName: folder.id };
    case 'query': {
      const all = await listSavedQueries(context, catalog, { isNeeded: true });
      const saved = all.find(({ id }) => id === folder.id)?.query;
      if (!saved) throw gone(folder.id);
      return { query: bindQuery(parseStoredQuery(saved), catalog) };
    }
    case 'related':
      return relatedScope(context, catalog, folder.id);
    case 'brand': {
      // The Brand Hub is the same for everyone, so it has nobody's own uploads.
      const scope = await brandScope(context, catalog, folder.id);
      return { ...scope, query: allOf(catalog.ownUploads && catalog.restriction, scope.query) };
    }
    default:
      return {};
  }
}
