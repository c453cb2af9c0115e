import { withReruns } from '../abilities/clicks.js';
import { openCatalog } from '../catalogs/opening.js';
import { requireRecord } from '../catalogs/records-by-id.js';
import { type ItemRef, isLoginOf } from '../cip/index.js';
import { type Catalog, lockHolder, mayChange, type Row, requireReadable } from '../mapping/catalog.js';
import { lookAlike } from '../mapping/file-names.js';
import { nameOf } from '../mapping/records.js';
import type { Words } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted, UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import { inBackground } from '../util/promises.js';
import { oneAtATime } from './one-at-a-time.js';

/** The checks that come before every write. */

export async function openForWriting(context: Context, alias: string): Promise<Catalog> {
  const catalog = await openCatalog(context, alias);
  if (catalog.settings.readOnly) throw new UserError((w) => w.readOnly(quoted(catalog.name)), 403);
  // The session for writing opens while the reads before the write are under way.
  inBackground(context.signIn.writer.run(async () => undefined));
  return catalog;
}

/** Whether the user holds the record's lock. Refuses where someone else does. */
export async function holdsLock({ session }: Context, row: Row): Promise<boolean> {
  requireReadable(row, row.catalog.lockField, 'lockUserField');
  const holder = lockHolder(row);
  if (!holder) return false;
  const { user } = await session.connect();
  if (isLoginOf(user, holder.login)) return true;
  // Where CIP has not confirmed the login, the user may have typed another name for the same account.
  const hint = (w: Words) => (!user.uid && /[@\\]/.test(user.login) ? ` ${w.ifThatIsYou}` : '');
  throw new UserError((w) => w.lockedBy(quoted(nameOf(row)), holder.displayName) + hint(w), 409);
}

export async function refuseIfLockedByOther(context: Context, row: Row): Promise<void> {
  await holdsLock(context, row);
}

/**
 * Runs a change on a freshly read record. One user's changes to one record run in order, so a double click does no
 * harm.
 */
export async function changeRecord<T>(context: Context, asset: ItemRef, change: (row: Row) => Promise<T>): Promise<T> {
  await openForWriting(context, asset.alias);
  const { user } = await context.session.connect();
  const readAndChange = async () => {
    const row = await requireRecord(context, asset);
    if (!mayChange(row))
      throw new UserError((w) => w.mayNotChange(quoted(nameOf(row)), permissionsFor('change', w)), 403);
    return change(row);
  };
  // If the whole handler ran again, it would queue behind the changes that came after it.
  return oneAtATime(context, `record ${user.login} ${asset.alias} ${asset.id}`, () =>
    withReruns(context, readAndChange),
  );
}

/** Two folders side by side must not look the same. */
export function requireFreeName(name: string, siblings: { name: string }[]): void {
  const twin = siblings.find((sibling) => lookAlike(sibling.name, name));
  if (twin) throw new UserError((w) => w.folderExists(quoted(twin.name)), 409);
}
