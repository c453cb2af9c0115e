import { z } from 'zod';
import { changeRecord, holdsLock } from '../core/changes.js';
import { releaseLock, takeLock } from '../core/locks.js';
import { refOf } from '../mapping/assets.js';
import { formatAssetId } from '../mapping/ids.js';
import { assetId, flag } from './requests.js';
import { signedIn } from './wrap.js';

export const lockAsset = signedIn(z.object({ assetId, locked: flag }), (context, { assetId: asset, locked }) =>
  changeRecord(context, asset, async (row) => {
    const { user } = await context.session.connect();
    if (locked) await takeLock(context, row);
    else if (await holdsLock(context, row)) await releaseLock(context, row);
    return { id: formatAssetId(refOf(row)), lockedBy: locked ? user.displayName : null };
  }),
);
