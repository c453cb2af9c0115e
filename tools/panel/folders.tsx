import type { Folder } from '../../src/cihub/shapes.js';
import { write } from './api.js';
import { Button } from './button.js';
import { isChanging } from './changes.js';
import { askForName, confirmChange } from './dialogs.js';
import { MoveHere } from './move.js';
import { go, place } from './place.js';
import { askForUpload } from './uploads.js';

export function FolderButtons({ folder }: { folder: Folder }) {
  const { id: folderId, name, capabilities: can } = folder;
  const above = place.value.path.slice(0, -1);
  const parentId = above.at(-1) ?? 'root';
  const create = () =>
    askForName({ title: `New folder in ${name}`, confirm: 'Create' }, '', (typed) => ({
      of: folderId,
      parentId: folderId,
      doing: `Creating the folder ${typed}`,
      done: 'The folder is created.',
      send: () => write('createFolder', {}, { name: typed, parentId: folderId }),
    }));
  const rename = () =>
    askForName({ title: `Rename ${name}`, confirm: 'Rename' }, name, (typed) => ({
      of: folderId,
      parentId,
      doing: `Renaming the folder ${name}`,
      done: 'The folder is renamed.',
      send: () => write('renameFolder', { folderId }, { name: typed }),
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
