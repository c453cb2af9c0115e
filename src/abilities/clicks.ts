import { hasCode } from '../cip/errors.js';
import { Notices } from '../messages/notices.js';
import type { Context } from '../runtime/context.js';
import { currentClick } from '../runtime/log.js';
import { waitAtMost } from '../util/promises.js';
import { TRYING_AGAIN } from '../util/trying-again.js';
import { startRechecks } from './rechecks.js';

/** Running a click: once more where a catalog turns out to be other than it was opened, and with the rechecks beside it. */

/** A recheck starts with its click and ends at about the same time. The next click waits for the rest, but not for long. */
const PATIENCE_MS = 500;

/** Ends this run of the handler, whose catalog has turned out to be other than it was opened. `withReruns` catches it. */
export class RunAgain extends Error {}

export const canRunAgain = ({ click }: Context): boolean => click.runsLeft > 0 && !click.hasWritten;

/** Runs `work` again each time that it throws `RunAgain`. */
export async function withReruns<T>({ click }: Context, work: () => Promise<T>): Promise<T> {
  for (; ; click.runsLeft--) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof RunAgain) || click.hasWritten) throw error;
      currentClick()?.leftOut.clear();
    }
  }
}

export async function runClick<T>(context: Context, handler: (context: Context) => Promise<T>): Promise<T> {
  const { click, signIn } = context;
  const { memory } = signIn;
  await memory.lateRechecks;
  const due = startRechecks(context);
  // The click would fail without such a field, so it waits for the answer.
  if (due.some(({ kind }) => kind === 'vital-field')) await waitAtMost(PATIENCE_MS, Promise.all(memory.rechecks));
  click.runsLeft = TRYING_AGAIN.handler.attempts - 1;
  try {
    return await withReruns(context, () => handler({ ...context, notices: new Notices() }));
  } catch (error) {
    // The catalog's layout has changed since it was read.
    if (hasCode(error, 'field.not.found')) context.caches.forget(signIn, 'refresh');
    throw error;
  } finally {
    memory.lateRechecks = memory.rechecks.size > 0 ? waitAtMost(PATIENCE_MS, Promise.all(memory.rechecks)) : undefined;
  }
}
