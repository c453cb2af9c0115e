import { randomUUID } from 'node:crypto';
import {
  findCollection,
  hasHiddenMembers,
  listCollections,
  mayCreate,
  mayDo,
  requireCollection,
} from '../catalogs/stored-collections.js';
import { createClient } from '../cip/client.js';
import { hasId, NOTHING } from '../cip/query/tree.js';
import { nameOf, refOf } from '../mapping/records.js';
import { allLanguages } from '../messages/languages.js';
import { type Phrase, quoted, UserError } from '../messages/user-error.js';
import type { Catalog, Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { requireRenamed, writeOnce } from './lost-replies.js';
import { oneAtATime } from './one-at-a-time.js';
import { requireFreeName } from './preconditions.js';

async function requireRight(...[context, catalog, action, collection]: Parameters<typeof mayDo>): Promise<void> {
  if (await mayDo(context, catalog, action, collection)) return;
  throw new UserError((w) => w.mayNotChangeCollection(quoted(collection.name)), 403);
}

/** The folder of the shared collections stands beside the collections, in each user's language. */
const requireFreeCollectionName = (name: string, others: { name: string }[]): void =>
  requireFreeName(name, [...others, ...allLanguages().map((words) => ({ name: words.sharedCollections }))]);

/**
 * CIP can only replace a whole collection, with what this user sees of it in this alias.
 * So a collection that holds anything else is left alone.
 */
function rewrite(
  context: Context,
  catalog: Catalog,
  id: string,
  change: { name?: string; add?: Row; remove?: Row },
): Promise<void> {
  const ref = { alias: catalog.alias, id };
  const member = change.add ?? change.remove;
  const hasMember = (row: Row) =>
    context.session.run((connection) =>
      connection.fillCollection('', async ({ name }) => {
        const { records, collections } = createClient((request) => connection.send({ ...request, verifies: true }));
        await records.search({ alias: ref.alias, query: hasId(row.item.id), collection: name });
        await collections.load(ref, name, 'narrow');
        return (await records.readCollection(name, {})).items?.some((item) => item.id === row.item.id) ?? false;
      }),
    );
  const isDone = async () =>
    member
      ? (await hasMember(member)) === Boolean(change.add)
      : (await findCollection(context, catalog, id))?.name === change.name;

  return oneAtATime(context, `collection ${id}`, async () => {
    const all = await listCollections(context, catalog);
    const collection = all.find((each) => each.id === id);
    if (!collection) throw new UserError((w) => w.collectionGone, 404);
    await requireRight(context, catalog, member ? 'modify' : 'own', collection);
    if (change.name)
      requireFreeCollectionName(
        change.name,
        all.filter((other) => other !== collection),
      );
    const store = () =>
      context.signIn.writer.run((connection) =>
        connection.fillCollection('', async ({ name }) => {
          const { collections } = connection.cip;
          const loaded = await collections.load(ref, name);
          if (hasHiddenMembers(collection, loaded)) {
            throw new UserError((w) => w.hiddenMembers(quoted(collection.name)), 409);
          }
          if (member) await (change.add ? collections.add : collections.remove)(name, refOf(member));
          await collections.store(ref, name, change.name ?? collection.name, 'replace');
        }),
      );
    const what: Phrase = (w) =>
      member ? w.theMembership(quoted(nameOf(member)), quoted(collection.name)) : w.theNewName(quoted(collection.name));
    await writeOnce(context, { what, send: store, verify: isDone });
    if (!member) await requireRenamed(context, quoted(collection.name), isDone);
  });
}

export const addToCollection = (context: Context, id: string, row: Row) =>
  rewrite(context, row.catalog, id, { add: row });
export const removeFromCollection = (context: Context, id: string, row: Row) =>
  rewrite(context, row.catalog, id, { remove: row });
export const renameCollection = (context: Context, catalog: Catalog, id: string, name: string) =>
  rewrite(context, catalog, id, { name });

/** Makes an empty collection. Its id is chosen here, so that it can be looked for after a lost reply. */
export async function createCollection(
  context: Context,
  catalog: Catalog,
  name: string,
  type: 'private' | 'shared',
): Promise<string> {
  const existing = await listCollections(context, catalog);
  if (!(await mayCreate(context, catalog, type)))
    throw new UserError((w) => (type === 'shared' ? w.mayNotShareCollection : w.mayNotCreateCollection), 403);
  requireFreeCollectionName(name, existing);
  const ref = { alias: catalog.alias, id: `{${randomUUID()}}` };
  const store = () =>
    context.signIn.writer.run((connection) =>
      connection.fillCollection('', async (slot) => {
        await connection.cip.records.search({ alias: ref.alias, query: NOTHING, collection: slot.name });
        await connection.cip.collections.store(ref, slot.name, name, 'error', type);
      }),
    );
  await writeOnce(context, {
    what: (w) => w.theNewFolder(quoted(name)),
    send: store,
    verify: async () => Boolean(await findCollection(context, catalog, ref.id)),
  });
  return ref.id;
}

export function deleteCollection(context: Context, catalog: Catalog, id: string): Promise<void> {
  return oneAtATime(context, `collection ${id}`, async () => {
    const collection = await requireCollection(context, catalog, id);
    await requireRight(context, catalog, 'own', collection);
    if (collection.count !== 0 || collection.reachesElsewhere) {
      throw new UserError((w) => w.collectionNotEmpty(quoted(collection.name)), 409);
    }
    const remove = () => context.cip.collections.delete({ alias: catalog.alias, id });
    await writeOnce(context, {
      what: (w) => w.theDeletion(quoted(collection.name)),
      send: remove,
      verify: async () => !(await findCollection(context, catalog, id)),
    });
  });
}
