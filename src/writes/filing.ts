import { readCategory, requireInsideRoot } from '../catalogs/category-tree.js';
import { reread } from '../catalogs/records-by-id.js';
import { requireCollection } from '../catalogs/stored-collections.js';
import { catalogIndex, FIELD, localId } from '../cip/fields.js';
import type { FolderRef } from '../mapping/ids.js';
import { isInCategory } from '../mapping/record-categories.js';
import { nameOf, refOf } from '../mapping/records.js';
import { quoted } from '../messages/user-error.js';
import { type Catalog, type Row, requireReadable } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { addToCollection, removeFromCollection } from './collection-changes.js';
import { writeOnce } from './lost-replies.js';

/** A folder that an asset can be put in and taken out of. */
export type Container = { kind: 'category'; id: number } | { kind: 'collection'; id: string };

/** With a root category, the catalog's own folder is that category. */
export function containerOf(folder: FolderRef, { rootCategory }: Catalog): Container | undefined {
  if (folder.kind === 'collection') return { kind: 'collection', id: folder.id };
  const id = folder.kind === 'category' ? folder.id : folder.kind === 'catalog' ? rootCategory : undefined;
  return id !== undefined && localId(id) !== 0 ? { kind: 'category', id } : undefined;
}

/** In a joined alias, a category holds only records of its own catalog. */
export const canHold = (container: Container, recordId: number): boolean =>
  container.kind === 'collection' || catalogIndex(container.id) === catalogIndex(recordId);

/** Refuses a container that is gone or outside the root category, and returns its name. */
export async function requireContainer(context: Context, catalog: Catalog, container: Container): Promise<string> {
  if (container.kind === 'collection') return (await requireCollection(context, catalog, container.id)).name;
  const [{ name }] = await Promise.all([
    readCategory(context, catalog, container.id, { withChildren: false }),
    requireInsideRoot(context, catalog, container.id, { fresh: true }),
  ]);
  return name;
}

async function setMembership(
  context: Context,
  row: Row,
  container: Container,
  { isMember }: { isMember: boolean },
): Promise<void> {
  if (container.kind === 'collection')
    return (isMember ? addToCollection : removeFromCollection)(context, container.id, row);
  const { assign, detach } = context.cip.categories;
  const isDone = async () => {
    const now = await reread(context, row);
    if (now) requireReadable(now, FIELD.categories);
    return now && isInCategory(now, container.id) === isMember;
  };
  await writeOnce(context, {
    what: (w) => w.theFiling(quoted(nameOf(row))),
    send: () => (isMember ? assign : detach)(refOf(row), container.id),
    verify: isDone,
  });
}

export const addTo = (context: Context, row: Row, container: Container) =>
  setMembership(context, row, container, { isMember: true });
export const removeFrom = (context: Context, row: Row, container: Container) =>
  setMembership(context, row, container, { isMember: false });
