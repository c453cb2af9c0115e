import { reread } from '../catalogs/records-by-id.js';
import { encodeParams } from '../cip/request.js';
import type { History } from '../cip/services/assets.js';
import { nameOf, refOf, sizeOf } from '../mapping/records.js';
import { quoted, UserError } from '../messages/user-error.js';
import { hasVault, type Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { releaseLock, takeLock } from './locks.js';
import { UnknownOutcome, withNote, writeOnce } from './lost-replies.js';
import { refuseIfLockedByOther } from './preconditions.js';
import { findStored } from './stored-bytes.js';

const newest = ({ versions }: History): number => versions[0]?.number ?? 0;

async function overwrite(context: Context, row: Row, data: Buffer, comment?: string): Promise<void> {
  const name = quoted(nameOf(row));
  if (!row.catalog.settings.allowOverwrite)
    throw new UserError((w) => (hasVault(row.catalog) ? w.notInVault(name) : w.noVersions(name)), 409);
  if (comment?.trim()) throw new UserError((w) => w.noPlaceForComment(name), 409);
  const isReplaced = async () => {
    const now = await reread(context, row);
    const mayBeOurs = now && (sizeOf(now) ?? data.length) === data.length;
    return mayBeOurs && (await findStored(context, [refOf(row)], data)) !== undefined;
  };
  await writeOnce(context, {
    what: (w) => w.theNewFile(name),
    send: () => context.cip.assets.overwrite(refOf(row), data),
    verify: isReplaced,
  });
}

/** Beside the comment, a check-in's query string has the API version and maybe the user's name. */
const OTHER_PARAMETERS = 'comment=&user=&apiversion=99'.length;

/** The comment travels in the URL, where one character can take twelve bytes. */
function requireCommentFits({ settings }: Context, typedUser: string, comment = ''): void {
  const encodedLength = (text: string) => encodeParams({ '': text }).length - 1;
  let room = settings.limits.urlBytes - OTHER_PARAMETERS - encodedLength(typedUser);
  const fitting = [...comment].findIndex((character) => {
    room -= encodedLength(character);
    return room < 0;
  });
  if (fitting >= 0) throw new UserError((w) => w.commentTooLong(fitting));
}

/**
 * Adds a version, which ends the checkout. After a check-in that has certainly failed, a lock that this call took is
 * given back. After one that may still be running it stays: without it Cumulus would refuse the version.
 */
export async function checkIn(context: Context, row: Row, data: Buffer, comment?: string): Promise<void> {
  const { assets } = context.cip;
  const asset = refOf(row);
  const name = quoted(nameOf(row));
  await refuseIfLockedByOther(context, row);
  const before = await assets.getVersions(asset);
  if (!before.versioned) return overwrite(context, row, data, comment);

  requireCommentFits(context, context.signIn.typedName, comment);
  const lock = await takeLock(context, row);
  const hasArrived = async () => {
    const added = (await assets.getVersions(asset)).versions.filter(({ number }) => number > newest(before));
    const files = added.map(({ number }) => ({ ...asset, version: number }));
    return (await findStored(context, files, data)) !== undefined;
  };
  try {
    await writeOnce(context, {
      what: (w) => w.theNewVersion(name),
      send: () => assets.checkIn(asset, data, comment),
      verify: hasArrived,
    });
  } catch (error) {
    if (error instanceof UnknownOutcome) throw withNote(context, error, { after: (w) => w.lockKept(name) });
    if (lock === 'held') throw error;
    const stillLocked = withNote(context, error, {
      after: (w) => w.stillLocked(name),
    });
    if (lock === 'appeared') throw stillLocked;
    await releaseLock(context, row).catch(() => {
      throw stillLocked;
    });
    throw error;
  }
}
