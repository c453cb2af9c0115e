import { reread } from '../catalogs/records-by-id.js';
import { CipError, hasCode, isRefusal, isUnexplainedRefusal } from '../cip/errors.js';
import { operationOf } from '../cip/operations.js';
import { isLoginOf } from '../cip/values.js';
import { nameOf, refOf } from '../mapping/records.js';
import { quoted, UserError } from '../messages/user-error.js';
import { lockHolder, type Row, requireReadable } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { mayHaveActed, UnknownOutcome, withNote, writeOnce } from './lost-replies.js';
import { holdsLock } from './preconditions.js';

/** `appeared`: the checkout failed, yet the user has the lock now. They may have taken it on another computer. */
type LockOrigin = 'held' | 'taken' | 'appeared';

/** A record whose lock holder cannot be read would look unlocked. */
async function rereadLock(context: Context, row: Row): Promise<Row | undefined> {
  const now = await reread(context, row);
  if (now) requireReadable(now, row.catalog.lockField, 'lockUserField');
  return now;
}

export async function takeLock(context: Context, row: Row): Promise<LockOrigin> {
  const { catalog } = row;
  const name = quoted(nameOf(row));
  if (!catalog.lockField) {
    throw new UserError((w) => w.noLocks(name, quoted(catalog.name)), 409);
  }
  if (await holdsLock(context, row)) return 'held';
  try {
    await context.cip.assets.checkOut(refOf(row), context.settings.checkoutLocation);
    return 'taken';
  } catch (error) {
    if (!(error instanceof CipError) || operationOf(error).preparesSession) throw error;
    // The guide has no code for "checked out by someone else", so only the record can tell why it failed.
    const now = await rereadLock(context, row).catch(() => undefined);
    if (now && (await holdsLock(context, now))) return error.outcomeUnknown ? 'taken' : 'appeared';
    if (now ? error.outcomeUnknown : mayHaveActed(error))
      throw new UnknownOutcome((w) => w.checkoutUnknown(name), error);
    const history = await context.cip.assets.getVersions(refOf(row)).catch(() => undefined);
    if (history?.versioned === false) throw new UserError((w) => w.notInVault(name), 409, { cause: error });
    // CIP has no code for an unknown location either.
    const location = context.settings.checkoutLocation;
    if (
      !location ||
      !isRefusal(error) ||
      !isUnexplainedRefusal(error) ||
      hasCode(error, 'permission.denied', 'item.not.found')
    )
      throw error;
    throw withNote(context, error, { after: (w) => w.checkLocation(quoted(location)) });
  }
}

/** Gives back the user's lock. */
export async function releaseLock(context: Context, row: Row): Promise<void> {
  const { user } = await context.session.connect();
  const isReleased = async () => {
    const now = await rereadLock(context, row);
    return !(now && isLoginOf(user, lockHolder(now)?.login ?? ''));
  };
  await writeOnce(context, {
    what: (w) => w.theUnlocking(quoted(nameOf(row))),
    send: () => context.cip.assets.undoCheckOut(refOf(row)),
    verify: isReleased,
  });
}
