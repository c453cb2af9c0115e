import { signal } from '@preact/signals';
import type { Asset, Folder } from '../../src/cihub/shapes.js';
import { write } from './api.js';
import { Button } from './button.js';
import { isChanging, makeChange } from './changes.js';
import { closeDetails } from './selection.js';

/** The asset that waits for "Move here". */
const moving = signal<{ asset: Asset; from?: string }>();

const kindOf = (folderId?: string) => folderId?.split(':')[0];
const aliasOf = (id: string) => id.split(':')[1];

export function startMove(asset: Asset, from?: string): void {
  moving.value = { asset, from };
  closeDetails();
}

/** With an id, only the move of that asset ends. */
export function cancelMove(assetId?: string): void {
  if (assetId === undefined || moving.value?.asset.id === assetId) moving.value = undefined;
}

/** Once the move is sent, its own message takes over. If it fails, the asset waits again. */
export function MoveHint() {
  const asset = moving.value?.asset;
  if (!asset || isChanging(asset.id)) return null;
  return (
    <div class="notification is-warning is-light bar">
      <p>Open the folder for {asset.name} in its catalog, then choose "Move here".</p>
      <Button onClick={() => cancelMove()}>Cancel</Button>
    </div>
  );
}

export function MoveHere({ folder: { id, name, capabilities: can } }: { folder: Folder }) {
  const move = moving.value;
  const takesAssets = kindOf(id) === 'category' ? can.canAddFolder : kindOf(id) === 'collection' && can.canDeleteAsset;
  if (!move || move.from === id || !takesAssets || aliasOf(id) !== aliasOf(move.asset.id)) return null;
  const { asset, from } = move;
  const moveHere = () =>
    makeChange({
      of: asset.id,
      doing: `Moving ${asset.name} to ${name}`,
      // An asset leaves only a folder of the same kind: a category for a category, or a collection for a collection.
      done: `${asset.name} is ${kindOf(from) === kindOf(id) ? 'moved' : 'added'} to ${name}.`,
      async send() {
        await write('moveAsset', {}, { assetId: asset.id, targetParentId: id, currentParentId: from });
        cancelMove(asset.id);
      },
    });
  return (
    <Button class="is-warning" isWaiting={isChanging(asset.id)} onClick={moveHere}>
      Move here
    </Button>
  );
}
