import { type CipError, describeCause, hasNoKnownCause, UnknownReply } from '../cip/errors.js';
import { describeFallback } from '../messages/fallbacks.js';
import type { Abilities, Ability, Fallback, Question, SampleRecord } from '../model/abilities.js';
import { defineCache } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { nextLookAfter } from '../util/trying-again.js';

/** Remembering what CIP lacks, for one sign-in. It decides what a user sees, so it is no cache. */

const MOST_FALLBACKS = 2000;
export const OLDEST: SampleRecord = { end: 'oldest' };

const logged = defineCache<true>({ until: 'full', forWholeSite: true });

/** With those that concern the whole server. */
export const fallbacksIn = ({ signIn }: Context, alias: string): Fallback[] =>
  [...signIn.memory.fallbacks.values()].filter((fallback) => fallback.alias === alias || fallback.alias === '');

export const fallbackFor = ({ signIn }: Context, alias: string, ability: Ability): Fallback | undefined =>
  signIn.memory.fallbacks.get(`${alias}/${ability}`);

export const abilitiesOf = (context: Context, alias: string): Abilities => ({
  except: new Map(fallbacksIn(context, alias).map(({ ability }) => [ability, 'refused'])),
});

export function causeOf(error: CipError): string {
  const { code, status, failure } = error;
  if (error instanceof UnknownReply) return describeCause(error);
  return (hasNoKnownCause(error) ? undefined : code) ?? (status ? `HTTP ${status}` : failure);
}

/** Also logs the fallback, the first time that it happens on the site. */
export function recordFallback(
  context: Context,
  alias: string,
  question: Question,
  { cause = '', dueAt, samples = [OLDEST] }: Partial<Pick<Fallback, 'cause' | 'dueAt' | 'samples'>>,
): void {
  const [{ fallbacks }, { ability, kind, subject }] = [context.signIn.memory, question];
  const known = fallbackFor(context, alias, ability);
  if (!known && fallbacks.size >= MOST_FALLBACKS) return;
  const since = known?.since ?? Date.now();
  fallbacks.set(`${alias}/${ability}`, {
    ...question,
    alias,
    cause,
    since,
    dueAt: dueAt ?? nextLookAfter(since),
    samples,
  });

  // A catalog that one user may not open is no fault of the set-up.
  const line = JSON.stringify([alias, kind, subject]);
  if (kind === 'catalog' || logged.peek(context, line)) return;
  logged.set(context, line, true);
  const site = context.signIn.site.prefix;
  context.log.warn({ site, alias, kind, ...describeFallback(kind, subject, cause) }, 'fallback');
}

export const forget = ({ signIn }: Context, alias: string, ability: Ability): boolean =>
  signIn.memory.fallbacks.delete(`${alias}/${ability}`);
