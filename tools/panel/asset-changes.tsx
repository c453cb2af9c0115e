import type { Asset } from '../../src/cihub/shapes.js';
import { upload, write } from './api.js';
import { Button } from './button.js';
import { isChanging, makeChange } from './changes.js';
import { askForChange, askForName, confirmChange, FileField, TextField } from './dialogs.js';
import { assetNow } from './looking.js';
import { cancelMove, startMove } from './move.js';
import { closeDetails, selectedAsset } from './selection.js';

export function ChangeButtons({ asset, parentId }: { asset: Asset; parentId?: string }) {
  const { id: assetId, name, capabilities: can } = asset;
  const locked = !can.canUnlockAsset;
  const lock = () =>
    makeChange({
      of: assetId,
      doing: `${locked ? 'Locking' : 'Unlocking'} ${name}`,
      done: `${name} is ${locked ? 'locked' : 'unlocked'}.`,
      send: () => write('lockAsset', { assetId }, { locked }),
    });
  const fields = (
    <>
      <FileField />
      <TextField label="Comment" required={false} />
    </>
  );
  const checkIn = () =>
    askForChange({ of: assetId, title: `New version of ${name}`, confirm: 'Check in', fields }, (entered) => {
      const file = entered.get('file') as File;
      const { size } = file;
      return {
        doing: `Checking in ${name}`,
        done: `${name} has a new version.`,
        send: (job) => upload('updateAsset', { assetId, comment: String(entered.get('text')) }, file, job),
        async hasLanded() {
          const now = await assetNow(assetId);
          return now?.fileSize === size && now.downloadHashFileAttributes !== asset.downloadHashFileAttributes;
        },
      };
    });
  const rename = () =>
    askForName({ of: assetId, title: `Rename ${name}`, confirm: 'Rename' }, name, (typed) => ({
      doing: `Renaming ${name}`,
      done: 'The asset is renamed.',
      send: () => write('renameAsset', { assetId }, { name: typed }),
      hasLanded: async () =>
        [typed.trim(), `${typed.trim()}.${name.split('.').at(-1)}`].includes((await assetNow(assetId))?.name ?? ''),
    }));
  const [title, confirm, doing, done] = parentId?.startsWith('collection:')
    ? [`Remove ${name} from this collection?`, 'Remove', 'Removing', 'removed from the collection']
    : [`Delete ${name} from Cumulus?`, 'Delete', 'Deleting', 'deleted'];
  const remove = () =>
    confirmChange(
      { title, confirm },
      {
        of: assetId,
        doing: `${doing} ${name}`,
        done: `${name} is ${done}.`,
        async send() {
          await write('deleteAsset', { assetId, parentId });
          cancelMove(assetId);
          if (selectedAsset()?.id === assetId) closeDetails();
          // The admin may have set Delete to spare an asset that is in other categories too.
          const isSpared = parentId?.startsWith('category:') && (await assetNow(assetId).catch(() => undefined));
          return isSpared && `${name} is taken out of this folder. It stays in its other categories.`;
        },
      },
    );
  const button = (label: string, act: () => unknown, style?: string) => (
    <Button class={style} isWaiting={isChanging(assetId)} onClick={act}>
      {label}
    </Button>
  );
  return (
    <>
      {(can.canLockAsset || can.canUnlockAsset) && button(locked ? 'Lock' : 'Unlock', lock)}
      {can.canUpdateAsset && button('New version', checkIn)}
      {can.canRenameAsset && button('Rename', rename)}
      {can.canMoveAsset && button('Move', () => startMove(asset, parentId))}
      {can.canDeleteAsset && button(confirm, remove, 'is-danger is-light')}
    </>
  );
}
