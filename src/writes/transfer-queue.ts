import pLimit, { type LimitFunction } from 'p-limit';
import type { CipServer } from '../cip/server.js';
import { withoutDomain } from '../cip/values.js';
import { oncePer } from '../mapping/once-per.js';
import { explain } from '../messages/explain.js';
import { UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import type { SignIns } from '../sign-in/registry.js';

/**
 * Uploads and check-ins take turns, a few at a time. A file waits in memory for as long as those before it make
 * progress.
 */

const USERS_AT_FULL_WIDTH = 4;

interface UserQueue {
  limit: LimitFunction;
  files: number;
  /** The transfers in a row that have ended because CIP was silent or out of reach. */
  stalls: number;
}

const queuesOf = oncePer((_: CipServer) => ({ bytes: 0, users: new Map<string, UserQueue>(), limit: pLimit(1) }));
const totalOf = oncePer((_: SignIns) => ({ bytes: 0 }));

/**
 * Runs `transfer` when it is this file's turn. It must read the record only then, because a lock may change meanwhile.
 */
export async function inTurn<T>(context: Context, data: Buffer, transfer: () => Promise<T>): Promise<T> {
  const { queueMB, totalQueueMB, parallelTransfers } = context.settings.limits;
  const [site, total] = [queuesOf(context.server), totalOf(context.signIns)];
  for (const [{ bytes }, mostMB, setting] of [
    [site, queueMB, 'queueMB'],
    [total, totalQueueMB, 'totalQueueMB'],
  ] as const)
    if (bytes > 0 && bytes + data.length > mostMB * 2 ** 20)
      throw new UserError((w) => w.queueFull(mostMB, setting), 503);

  const name = withoutDomain(context.signIn.typedName).toLowerCase();
  const user = site.users.get(name) ?? { limit: pLimit(parallelTransfers), files: 0, stalls: 0 };
  site.users.set(name, user);
  user.files++;
  site.limit.concurrency = USERS_AT_FULL_WIDTH * parallelTransfers;

  const run = async (): Promise<T> => {
    const { closing, ended } = context.signIn;
    if (closing ?? ended) throw closing ?? ended;
    if (user.stalls >= parallelTransfers) throw new UserError((w) => w.queueStalled, 503);
    try {
      const result = await transfer();
      user.stalls = 0;
      return result;
    } catch (error) {
      if ([503, 504].includes(explain(error, context.settings).status)) user.stalls++;
      throw error;
    }
  };

  for (const held of [site, total]) held.bytes += data.length;
  try {
    return await user.limit(() => site.limit(run));
  } finally {
    for (const held of [site, total]) held.bytes -= data.length;
    if (--user.files === 0) site.users.delete(name);
  }
}
