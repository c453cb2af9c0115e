import { type AbilityKind, type Fallback, questionOn } from '../model/abilities.js';
import type { Context } from '../runtime/context.js';
import { nextLookAfter, TRYING_AGAIN } from '../util/trying-again.js';
import { fallbackFor, forget, OLDEST, recordFallback } from './lacking.js';
import { CALLS } from './questions.js';
import { askAbout, plainCall } from './survey.js';

/** A fallback ends when its cause does. So what is lacking is asked about again, beside the user's clicks. */

/** A session opens also where CIP does not tell its version, the user or an alias's kind. That is asked again too. */
export function noteSessionFallbacks(context: Context): void {
  const { session, server, settings } = context;
  const note = (alias: string, kind: AbilityKind, dueAt = Date.now()) =>
    fallbackFor(context, alias, kind) ?? recordFallback(context, alias, questionOn(kind), { dueAt });
  if (session.connection?.release.isAssumed) note('', 'version');
  if (session.connection?.isUserUnasked) note('', 'user');
  for (const { alias } of settings.catalogs) {
    const askedAt = server.unclearAt.get(alias);
    if (askedAt !== undefined) note(alias, 'alias-kind', askedAt + TRYING_AGAIN.recheck.soonestMs);
  }
}

/**
 * On an alias with a technical user, calls go one by one until one shows that the password is still right. Refused
 * rechecks show nothing, and would hold up the click. So a plain call goes before them.
 */
async function provePassword(context: Context, alias: string): Promise<void> {
  const { session, signIn } = context;
  const kind = await session.run((connection) => connection.kindOf({ operation: 'metadata/search', alias }));
  if (kind === 'plain') return;
  await signIn.memory.passwordChecks.run(() => plainCall(context, alias), alias);
  signIn.notePasswordAccepted();
}

async function recheck(context: Context, fallback: Fallback): Promise<void> {
  const { alias, ability, kind, search, needs = [], since, samples } = fallback;
  // No question may download a file, so the next download tries such an ability itself.
  fallback.dueAt = search || CALLS[kind] ? nextLookAfter(since) : 0;
  if (fallback.dueAt === 0) return;
  // The record at one end may be a bad one.
  fallback.samples = samples.toReversed();
  // A refusal says nothing about an ability that builds on another one that is lacking.
  const isAskable = !search || !needs.some((other) => fallbackFor(context, alias, other));
  if (alias && kind !== 'alias-kind') await provePassword(context, alias);
  if (isAskable) await askAbout(context, alias, [fallback], samples[0] ?? OLDEST);
  // The catalogs may have been read without this ability.
  if (forget(context, alias, ability)) context.caches.forget(context.signIn, 'refresh');
}

/** Starts the rechecks that are due, or `all` of them, and gives their fallbacks without waiting. */
export function startRechecks(context: Context, { all = false } = {}): Fallback[] {
  const { fallbacks, rechecks } = context.signIn.memory;
  noteSessionFallbacks(context);
  const due = [...fallbacks.values()].filter(({ dueAt }) => all || dueAt <= Date.now());
  if (due.length === 0) return due;
  const running = Promise.allSettled(due.map((each) => recheck(context, each))).finally(() => rechecks.delete(running));
  rechecks.add(running);
  return due;
}
