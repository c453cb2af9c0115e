import { CipError, hasNoKnownCause } from '../cip/errors.js';
import { operationOf } from '../cip/operations.js';
import { explain, explainCip } from '../messages/explain.js';
import { type Phrase, UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';

/** A write that may or may not have happened. */
export class UnknownOutcome extends UserError {
  constructor(phrase: Phrase, cause: CipError) {
    super(phrase, 504, { cause });
  }
}

/** From a check that has found a sign of the write, but no proof. It says where a person can look. */
export class Unproven extends UserError {}

/** An error without a code can be a crash inside CIP, at any point of the work. */
export const mayHaveActed = (error: unknown): error is CipError =>
  error instanceof CipError && !operationOf(error).preparesSession && (error.outcomeUnknown || hasNoKnownCause(error));

interface Write<T> {
  /** Such as "the upload of poster.psd". */
  what: Phrase;
  send: () => Promise<T>;
  /** Looks whether the write has happened. Gives its result, or false or undefined where there is no sign of it. */
  verify: () => Promise<(T extends void ? boolean : T) | undefined>;
}

/** Sends a write, and verifies it if the reply leaves that open. It is never sent again: it may still be running. */
export async function writeOnce<T>(context: Context, { what, send, verify }: Write<T>): Promise<T> {
  // Some writes go through a connection of their own, which does not know the click.
  context.click.hasWritten = true;
  try {
    return await send();
  } catch (error) {
    if (!mayHaveActed(error)) throw error;
    const [checked] = await Promise.allSettled([verify()]);
    if (checked.status === 'fulfilled') {
      if (checked.value !== undefined && checked.value !== false) return checked.value as T;
      if (!error.outcomeUnknown) throw error;
    }

    const outlook: Phrase = (w) => (checked.status === 'rejected' ? w.mayHaveHappened : w.mayStillHappen);
    const where = checked.status === 'rejected' && checked.reason instanceof Unproven ? [checked.reason.phrase] : [];
    throw new UnknownOutcome((w) => {
      const cause = explainCip(error, context.settings).message(w);
      // The cause's own next step, such as to try again, would be wrong here.
      const next = [outlook, ...where].map((part) => part(w)).join(' ');
      return cause.with({ what: `${w.notConfirmed(String(what(w)))} ${cause.what}`, next });
    }, error);
  }
}

/** A failure, with a sentence before or after it about what is left. */
export function withNote(
  context: Context,
  error: unknown,
  { before, after }: { before?: Phrase; after?: Phrase },
): UserError {
  const { phrase, status } = explain(error, context.settings);
  return new UserError((w) => [before, phrase, after].flatMap((part) => part?.(w) ?? []).join(' '), status, {
    cause: error,
  });
}

/** CIP answers 200 also to a rename that it ignores, so the name is read back. */
export async function requireRenamed(context: Context, name: string, isRenamed: () => Promise<boolean>): Promise<void> {
  const renamed = await isRenamed().catch((error: unknown) => {
    throw withNote(context, error, { before: (w) => w.renameUnknown(name) });
  });
  if (!renamed) throw new UserError((w) => w.notRenamed(name), 502);
}
