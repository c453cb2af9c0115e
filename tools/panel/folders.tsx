import type { Folder, Named } from '../../src/cihub/shapes.js';
import { write } from './api.js';
import { Button } from './button.js';
import { isChanging } from './changes.js';
import { askForName, confirmChange } from './dialogs.js';
import { folderNow } from './looking.js';
import { MoveHere } from './move.js';
import { go, place } from './place.js';
import { askForUpload } from './uploads.js';

export function FolderButtons({ folder }: { folder: Folder }) {
  const { id: folderId, name, capabilities: can } = folder;
  const above = place.value.path.slice(0, -1);
  const parentId = above.at(-1) ?? 'root';
  const create = () =>
    askForName({ of: folderId, title: `New folder in ${name}`, confirm: 'Create' }, '', (typed) => ({
      parentId: folderId,
      doing: `Creating the folder ${typed}`,
      done: 'The folder is created.',
      send: () => write('createFolder', {}, { name: typed, parentId: folderId }),
      async hasLanded() {
        const isNew = ({ id }: Named) => !folder.folders.some((known) => known.id === id);
        return (await folderNow(folderId)).folders.some((each) => each.name === typed.trim() && isNew(each));
      },
    }));
  const rename = () =>
    askForName({ of: folderId, title: `Rename ${name}`, confirm: 'Rename' }, name, (typed) => ({
      parentId,
      doing: `Renaming the folder ${name}`,
      done: 'The folder is renamed.',
      send: () => write('renameFolder', { folderId }, { name: typed }),
      hasLanded: async () => (await folderNow(folderId)).name === typed.trim(),
    }));
  const remove = () =>
    confirmChange(
      { title: `Delete the folder ${name}?`, confirm: 'Delete' },
      {
        of: folderId,
        parentId,
        doing: `Deleting the folder ${name}`,
        done: 'The folder is deleted.',
        async send() {
          await write('deleteFolder', { folderId });
          if (place.value.path.includes(folderId)) go({ path: above });
        },
      },
    );
  const button = (label: string, act: () => void, style?: string) => (
    <Button class={style} isWaiting={isChanging(folderId)} onClick={act}>
      {label}
    </Button>
  );
  return (
    <>
      <MoveHere folder={folder} />
      {can.canAddAsset && button('Upload', () => askForUpload(folder), 'is-link')}
      {can.canAddFolder && button('New folder', create)}
      {can.canRenameFolder && button('Rename folder', rename)}
      {can.canDeleteFolder && button('Delete folder', remove)}
    </>
  );
}
