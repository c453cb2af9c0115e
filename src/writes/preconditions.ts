import { openCatalog } from '../catalogs/opening.js';
import { requireRecord } from '../catalogs/records-by-id.js';
import type { ItemRef } from '../cip/request.js';
import { isLoginOf } from '../cip/values.js';
import { lookAlike } from '../mapping/file-names.js';
import { nameOf } from '../mapping/records.js';
import type { Words } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted, UserError } from '../messages/user-error.js';
import { type Catalog, lockHolder, mayChange, type Row, requireReadable } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { inBackground } from '../util/promises.js';
import { inOrder } from './one-at-a-time.js';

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

/** Reads a record afresh, and refuses where the user may not change it. */
export async function readToChange(context: Context, asset: ItemRef): Promise<Row> {
  await openForWriting(context, asset.alias);
  const row = await requireRecord(context, asset);
  if (!mayChange(row))
    throw new UserError((w) => w.mayNotChange(quoted(nameOf(row)), permissionsFor('change', w)), 403);
  return row;
}

/** Runs a change when it is its turn, on the record as it is then. */
export const changeRecord = <T>(context: Context, asset: ItemRef, change: (row: Row) => Promise<T>): Promise<T> =>
  inOrder(context, asset, async (now) => change(await readToChange(now, asset)));

/** Two folders side by side must not look the same. */
export function requireFreeName(name: string, siblings: { name: string }[]): void {
  const twin = siblings.find((sibling) => lookAlike(sibling.name, name));
  if (twin) throw new UserError((w) => w.folderExists(quoted(twin.name)), 409);
}
