import { optional } from '../abilities/side-calls.js';
import type { StoredCollection } from '../cip/services/collections.js';
import { isLoginOf } from '../cip/values.js';
import { UserError } from '../messages/user-error.js';
import { questionOn } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';

/** A collection that the Cumulus server keeps, as one alias sees it. */
interface Collection extends StoredCollection {
  /** It also has members in catalogs outside the alias. */
  reachesElsewhere: boolean;
}

/** The user's own and shared collections, less those that lie wholly in other catalogs. */
export async function listCollections({ session, cip }: Context, { alias }: Catalog): Promise<Collection[]> {
  const { release } = await session.connect();
  if (!release.has.collections) throw new UserError((w) => w.noCollections(release.version));
  const [all, own] = await Promise.all([cip.collections.list(alias), cip.system.getCatalogIds(alias)]);
  return all
    .map((collection) => ({
      ...collection,
      reachesElsewhere: collection.catalogs.some((id = -2) => !own.includes(id)),
    }))
    .filter(({ type, reachesElsewhere, count }) => type !== 'other' && !(reachesElsewhere && count === 0));
}

/** Undefined where CIP does not list them. */
export const listCollectionsIfAble = (context: Context, catalog: Catalog): Promise<Collection[] | undefined> =>
  optional(context, catalog.alias, questionOn('collections'), () => listCollections(context, catalog), {
    notice: 'foldersMissing',
  });

export const findCollection = async (context: Context, catalog: Catalog, id: string) =>
  (await listCollections(context, catalog)).find((collection) => collection.id === id);

export async function requireCollection(context: Context, catalog: Catalog, id: string): Promise<Collection> {
  const collection = await findCollection(context, catalog, id);
  if (!collection) throw new UserError((w) => w.collectionGone, 404);
  return collection;
}

async function hasRight({ session }: Context, catalog: Catalog, right: string): Promise<boolean> {
  const { user } = await session.connect();
  return !catalog.settings.readOnly && (user.permissions?.includes(`collection.${right}`) ?? catalog.mayWrite);
}

export const mayCreate = (context: Context, catalog: Catalog, type: 'private' | 'shared'): Promise<boolean> =>
  hasRight(context, catalog, `${type}.create`);

/** Only its creator may rename or delete a collection. */
export async function mayDo(
  context: Context,
  catalog: Catalog,
  action: 'modify' | 'own',
  { type, creator }: StoredCollection,
): Promise<boolean> {
  if (action === 'modify') return hasRight(context, catalog, `${type}.modify`);
  const { user } = await context.session.connect();
  const isCreator = creator ? isLoginOf(user, creator.login) : type === 'private';
  return isCreator && hasRight(context, catalog, `${type}.delete`);
}

/** How many of a collection's members the user sees. */
export const countVisible = ({ session }: Context, { alias }: Catalog, id: string): Promise<number> =>
  session.run((connection) =>
    connection.fillCollection('', ({ name }) => connection.cip.collections.load({ alias, id }, name)),
  );

/** Without a count from CIP, hidden members cannot be ruled out. */
export const hasHiddenMembers = ({ reachesElsewhere, count }: Collection, visible: number): boolean =>
  reachesElsewhere || count === undefined || visible < count;
