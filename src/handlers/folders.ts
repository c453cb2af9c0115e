import { z } from 'zod';
import { localId } from '../cip/fields.js';
import { checkName, isSystemCategory } from '../mapping/file-names.js';
import { formatFolderId } from '../mapping/ids.js';
import { quoted, UserError } from '../messages/user-error.js';
import { createCategory, deleteCategory, renameCategory } from '../writes/category-changes.js';
import { createCollection, deleteCollection, renameCollection } from '../writes/collection-changes.js';
import { containerOf } from '../writes/filing.js';
import { oneAtATime } from '../writes/one-at-a-time.js';
import { openForWriting } from '../writes/preconditions.js';
import { folderId, text } from './input.js';
import { signedIn } from './signed-in.js';

const folderName = text.transform((typed) => {
  const name = checkName(typed, 'folder');
  if (isSystemCategory(name)) throw new UserError((w) => w.nameReserved(quoted(name)));
  return name;
});

/** Only categories and collections can be renamed or deleted. */
const changeableFolder = folderId.transform((folder) => {
  if (folder.kind === 'collection') return { ...folder, kind: 'collection' as const };
  if (folder.kind === 'category' && localId(folder.id) !== 0) return { ...folder, kind: 'category' as const };
  throw new UserError((w) => w.fixedFolder, 403);
});

export const createFolder = signedIn(
  z.object({ name: folderName, parentId: folderId }),
  async (context, { name, parentId }) => {
    const wrongPlace = new UserError((w) => w.noFolderHere);
    if (parentId.kind === 'root') throw wrongPlace;
    const { alias } = parentId;
    const catalog = await openForWriting(context, alias);
    if (parentId.kind === 'collections' || parentId.kind === 'shared') {
      const type = parentId.kind === 'shared' ? 'shared' : 'private';
      const id = await oneAtATime(context, `collection names ${alias}`, () =>
        createCollection(context, catalog, name, type),
      );
      return { id: formatFolderId({ kind: 'collection', alias, id }), name };
    }
    const parent = containerOf(parentId, catalog);
    if (parent?.kind !== 'category') throw wrongPlace;
    return {
      id: formatFolderId({ kind: 'category', alias, id: await createCategory(context, catalog, parent.id, name) }),
      name,
    };
  },
);

export const renameFolder = signedIn(
  z.object({ folderId: changeableFolder, name: folderName }),
  async (context, { folderId: folder, name }) => {
    const catalog = await openForWriting(context, folder.alias);
    if (folder.kind === 'category') await renameCategory(context, catalog, folder.id, name);
    else
      await oneAtATime(context, `collection names ${folder.alias}`, () =>
        renameCollection(context, catalog, folder.id, name),
      );
    return { id: formatFolderId(folder), name };
  },
);

export const deleteFolder = signedIn(
  z.object({ folderId: changeableFolder }),
  async (context, { folderId: folder }) => {
    const catalog = await openForWriting(context, folder.alias);
    return folder.kind === 'category'
      ? deleteCategory(context, catalog, folder.id)
      : deleteCollection(context, catalog, folder.id);
  },
);
