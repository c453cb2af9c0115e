import type { Filter, Folder, Named } from '../../src/cihub/shapes.js';
import { type Query, read, upload, write } from './api.js';
import { assetPage, clipboard } from './assets.js';
import { ask, askName, fileField, optionField, textField } from './dialogs.js';
import { attempt, button, h, say } from './dom.js';
import type { Page } from './listing.js';
import { go, refresh } from './place.js';
import { knownFolders } from './tree.js';

export const uploadDialog: { options: Filter[] } = { options: [] };

/** A file that fails does not stop the others. */
async function uploadFiles({ id: parentId, name }: Folder): Promise<void> {
  const form = await ask(
    `Upload to ${name}`,
    'Upload',
    fileField(true),
    textField('Comment', '', false),
    ...uploadDialog.options.map(optionField),
  );
  if (!form) return;
  const query = { parentId, comment: String(form.get('text')), createAssetOptions: form.getAll('option').map(String) };
  const outcomes: HTMLElement[] = [];
  let hasFailed = false;
  for (const file of form.getAll('file') as File[]) {
    const problem = await upload('createAsset', query, file).then(
      () => undefined,
      (error: Error) => error.message,
    );
    hasFailed ||= problem !== undefined;
    outcomes.push(h('p', {}, problem === undefined ? `Uploaded ${file.name}.` : `${file.name}: ${problem}`));
  }
  await refresh().finally(() => say(hasFailed ? 'danger' : 'success', ...outcomes));
}

function folderActions(folder: Folder, path: string[]): (HTMLElement | false | undefined)[] {
  const { id: folderId, name, capabilities: can } = folder;
  const done = (message: string) => refresh().then(() => say('success', message));
  const create = async () => {
    const typed = await askName(`New folder in ${name}`, 'Create');
    if (typed)
      await write('createFolder', {}, { name: typed, parentId: folderId }).then(() => done('The folder is created.'));
  };
  const rename = async () => {
    const typed = await askName(`Rename ${name}`, 'Rename', name);
    if (!typed) return;
    await write('renameFolder', { folderId }, { name: typed });
    knownFolders.delete(path.at(-2) ?? 'root');
    await done('The folder is renamed.');
  };
  const remove = async () => {
    if (!(await ask(`Delete the folder ${name}?`, 'Delete'))) return;
    await write('deleteFolder', { folderId });
    await go({ path: path.slice(0, -1) });
    say('success', 'The folder is deleted.');
  };
  const { moving } = clipboard;
  const moveHere = async () => {
    await write(
      'moveAsset',
      {},
      { assetId: moving?.asset.id, targetParentId: folderId, currentParentId: moving?.from },
    );
    clipboard.moving = undefined;
    // An asset leaves only a folder of the same kind: a category for a category, or a collection for a collection.
    const hasLeft = moving?.from?.split(':')[0] === folderId.split(':')[0];
    await done(`${moving?.asset.name} is ${hasLeft ? 'moved' : 'added'} to ${name}.`);
  };
  return [
    moving && moving.from !== folderId && can.canDeleteAsset && button('Move here', moveHere, 'is-warning'),
    can.canAddAsset && button('Upload', () => uploadFiles(folder), 'is-link'),
    can.canAddFolder && button('New folder', create),
    can.canRenameFolder && button('Rename folder', rename),
    can.canDeleteFolder && button('Delete folder', remove),
  ];
}

export async function folderPage(path: string[], query: Query): Promise<Page> {
  const folder = await read<Folder>('getFolder', { ...query, folderId: path.at(-1) });
  knownFolders.set(folder.id, folder.folders);
  const tile = ({ id, name }: Named) =>
    h('button', { type: 'button', className: 'folder', onclick: attempt(() => go({ path: [...path, id] })) }, name);
  return {
    ...assetPage(folder.name, folder, folder.id),
    folders: folder.folders.map(tile),
    actions: folderActions(folder, path),
  };
}
