import { optional } from '../abilities/side-calls.js';
import { isLoginOf, type StoredCollection } from '../cip/index.js';
import { questionOn } from '../mapping/abilities.js';
import type { Catalog } from '../mapping/catalog.js';
import { UserError } from '../messages/user-error.js';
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

/** Only its creator may rename or delete a collection. Without a collection: may the user create one? */
export async function mayDo(
  { session }: Context,
  catalog: Catalog,
  action: 'create' | 'modify' | 'own',
  collection?: StoredCollection,
): Promise<boolean> {
  const { user } = await session.connect();
  const right = `collection.${collection?.type ?? 'private'}.${action === 'own' ? 'delete' : action}`;
  const isCreator = collection?.creator ? isLoginOf(user, collection.creator.login) : collection?.type === 'private';
  return (
    !catalog.settings.readOnly &&
    (user.permissions?.includes(right) ?? catalog.mayWrite) &&
    (action !== 'own' || isCreator)
  );
}

/** How many of a collection's members the user sees. */
export const countVisible = ({ session }: Context, { alias }: Catalog, id: string): Promise<number> =>
  session.run((connection) =>
    connection.fillCollection('', ({ name }) => connection.cip.collections.load({ alias, id }, name)),
  );

/** Without a count from CIP, hidden members cannot be ruled out. */
export const hasHiddenMembers = ({ reachesElsewhere, count }: Collection, visible: number): boolean =>
  reachesElsewhere || count === undefined || visible < count;
