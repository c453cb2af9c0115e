import pLimit, { type LimitFunction } from 'p-limit';
import { withReruns } from '../abilities/clicks.js';
import type { ItemRef } from '../cip/request.js';
import type { CipServer } from '../cip/server.js';
import type { Context } from '../runtime/context.js';
import { oncePer } from '../util/caching.js';

const queuesOf = oncePer((_: CipServer) => new Map<string, LimitFunction>());

/** Within this process, changes to one server that share a key run one after another. */
export async function oneAtATime<T>(context: Context, key: string, work: () => Promise<T>): Promise<T> {
  const { server, signIn } = context;
  const byKey = queuesOf(server);
  const queue = byKey.get(key) ?? pLimit(1);
  byKey.set(key, queue);
  return queue(async () => {
    try {
      // After a sign-out or during a shutdown, a change that has started may finish, and one that was waiting may not.
      if (!context.hasStarted) signIn.refuseIfClosing();
      context.hasStarted = true;
      return await work();
    } finally {
      if (queue.pendingCount === 0) byKey.delete(key);
    }
  });
}

/**
 * One user's changes to one asset run in the order in which they came, so a double click does no harm. `work` gets a
 * context with the settings of that moment.
 */
export async function inOrder<T>(
  context: Context,
  { alias, id }: ItemRef,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  const { user } = await context.session.connect();
  // If the whole handler ran again, it would queue behind the changes that came after it.
  return oneAtATime(context, `record ${user.login} ${alias} ${id}`, () =>
    withReruns(context, () => work({ ...context, settings: context.signIn.settings })),
  );
}

/**
 * For the changes of all users to where an asset is used: filing it, referencing it and deleting it. So none comes
 * between the look that finds an asset unused and its deletion.
 */
export const oneUseAtATime = <T>(context: Context, { alias, id }: ItemRef, work: () => Promise<T>): Promise<T> =>
  oneAtATime(context, `uses ${alias} ${id}`, work);
