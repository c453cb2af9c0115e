import pLimit, { type LimitFunction } from 'p-limit';
import { CipError } from '../cip/errors.js';
import { isTransient } from '../cip/http/retries.js';
import type { ItemRef } from '../cip/request.js';
import type { CipServer } from '../cip/server.js';
import { withoutDomain } from '../cip/values.js';
import { UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import { termsOf } from '../settings/terms.js';
import type { SignIns } from '../sign-in/registry.js';
import { oncePer } from '../util/caching.js';
import { pause } from '../util/promises.js';
import { TRYING_AGAIN } from '../util/trying-again.js';
import { inOrder } from './one-at-a-time.js';

/**
 * Uploads and check-ins take turns, a few at a time. A file waits in memory for as long as those before it make
 * progress.
 */

const USERS_AT_FULL_WIDTH = 4;

/** The queue gives up when all of its running transfers have met an outage in this many rounds. */
const { rounds: ROUNDS, firstPauseMs: PAUSE_MS } = TRYING_AGAIN.uploads;

interface UserQueue {
  limit: LimitFunction;
  files: number;
  /** The transfers in a row that have met an outage. Any answer from CIP sets it back to 0. */
  outages: number;
}

/** How much a failure counts towards giving up. A timeout counts for all rounds, because it has taken as long. */
function weightOf(error: unknown): number {
  if (error instanceof UserError) return weightOf(error.cause);
  if (!(error instanceof CipError)) return 0;
  return error.failure === 'timeout' ? ROUNDS : Number(isTransient(error) || error.failure === 'busy');
}

const queuesOf = oncePer((_: CipServer) => ({ bytes: 0, users: new Map<string, UserQueue>(), limit: pLimit(1) }));
const totalOf = oncePer((_: SignIns) => ({ bytes: 0 }));

/**
 * Runs `transfer` when it is this file's turn. It gets a context with the settings of that moment, and must read the
 * record only then: a lock or a restriction may change meanwhile. A new version names its `asset`, whose later changes
 * then wait for it.
 */
export async function queueTransfer<T>(
  context: Context,
  data: Buffer,
  transfer: (context: Context) => Promise<T>,
  { asset }: { asset?: ItemRef } = {},
): Promise<T> {
  const { queueMB, totalQueueMB, parallelTransfers } = context.settings.limits;
  const [site, total] = [queuesOf(context.server), totalOf(context.signIns)];
  for (const [{ bytes }, mostMB, setting] of [
    [site, queueMB, 'queueMB'],
    [total, totalQueueMB, 'totalQueueMB'],
  ] as const)
    if (bytes > 0 && bytes + data.length > mostMB * 2 ** 20)
      throw new UserError((w) => w.queueFull(mostMB, termsOf(context.settings).operators('limits', setting)), 503);

  const name = withoutDomain(context.signIn.typedName).toLowerCase();
  const user = site.users.get(name) ?? { limit: pLimit(parallelTransfers), files: 0, outages: 0 };
  site.users.set(name, user);
  user.files++;
  site.limit.concurrency = USERS_AT_FULL_WIDTH * parallelTransfers;

  // Giving up concerns only the files that were waiting. One that arrives afterwards starts the count anew.
  const hasGivenUp = () => user.outages >= ROUNDS * parallelTransfers;
  if (hasGivenUp()) user.outages = 0;

  const run = async (): Promise<T> => {
    if (user.outages > 0 && !hasGivenUp()) await pause(PAUSE_MS * Math.ceil(user.outages / parallelTransfers) ** 2);
    context.signIn.refuseIfClosing();
    if (context.signIn.ended) throw context.signIn.ended;
    if (hasGivenUp()) throw new UserError((w) => w.queueStalled, 503);
    try {
      const result = await transfer({ ...context, settings: context.signIn.settings });
      user.outages = 0;
      return result;
    } catch (error) {
      const weight = weightOf(error);
      user.outages = weight > 0 ? user.outages + weight : 0;
      throw error;
    }
  };

  for (const held of [site, total]) held.bytes += data.length;
  try {
    const inTurn = () => user.limit(() => site.limit(run));
    return await (asset ? inOrder(context, asset, inTurn) : inTurn());
  } finally {
    for (const held of [site, total]) held.bytes -= data.length;
    if (--user.files === 0) site.users.delete(name);
  }
}
