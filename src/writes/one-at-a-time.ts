import pLimit, { type LimitFunction } from 'p-limit';
import type { CipServer } from '../cip/index.js';
import type { Context } from '../runtime/context.js';
import { oncePer } from '../util/once-per.js';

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
