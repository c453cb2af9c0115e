import { type CipError, hasNoKnownCause } from '../cip/errors.js';
import { describeFallback } from '../messages/fallbacks.js';
import type { SignIn } from '../sign-in/sign-in.js';
import { oncePer } from '../util/once-per.js';
import { nextLookAfter } from '../util/trying-again.js';
import { defineCache } from './caches.js';
import type { Context } from './context.js';
import { type End, type Extra, keyOf } from './extras.js';

/**
 * The extras that CIP refuses to one sign-in. They decide what a user sees, so they are no cache. A fallback ends when
 * its extra works again, and `probeAgain` in probes.ts looks for that.
 */

export interface Fallback {
  extra: Extra;
  /** Empty where it concerns the whole server. */
  alias: string;
  /** CIP's error code, or the kind of failure. Never CIP's own text, which could name an asset. */
  cause: string;
  since: number;
  /** When the extra is to be tried again. */
  dueAt: number;
  /** Where it was last tried again. */
  end?: End;
}

const MOST_FALLBACKS = 2000;

/** By alias and extra. */
const memoryOf = oncePer((_: SignIn) => new Map<string, Fallback>());
const logged = defineCache<true>({ until: 'full', forWholeSite: true });

const keyIn = (alias: string, extra: Extra): string => `${alias}/${keyOf(extra)}`;

export const allFallbacks = ({ signIn }: Context): Fallback[] => [...memoryOf(signIn).values()];

/** With those that concern the whole server. */
export const fallbacksIn = (context: Context, alias: string): Fallback[] =>
  allFallbacks(context).filter((fallback) => fallback.alias === alias || fallback.alias === '');

export function fallbackFor({ signIn }: Context, alias: string, extra: Extra): Fallback | undefined {
  const memory = memoryOf(signIn);
  return memory.size > 0 ? memory.get(keyIn(alias, extra)) : undefined;
}

export const isInUse = (context: Context, alias: string, extra: Extra): boolean => !fallbackFor(context, alias, extra);

export function causeOf(error: CipError): string {
  const { code, status, failure } = error;
  return (hasNoKnownCause(error) ? undefined : code) ?? (status ? `HTTP ${status}` : failure);
}

/** Remembers a fallback for this sign-in, and logs it the first time that it happens on the site. */
export function remember(context: Context, alias: string, extra: Extra, cause: string, dueAt?: number): void {
  const [memory, key] = [memoryOf(context.signIn), keyIn(alias, extra)];
  if (memory.size >= MOST_FALLBACKS && !memory.has(key)) return;
  const since = memory.get(key)?.since ?? Date.now();
  memory.set(key, { extra, alias, cause, since, dueAt: dueAt ?? nextLookAfter(since) });

  // A catalog that one user may not open is no fault of the set-up.
  if (extra.kind === 'catalog' || logged.peek(context, key)) return;
  logged.set(context, key, true);
  const { kind, subject } = extra;
  context.log.warn(
    { site: context.signIn.site.prefix, alias, kind, ...describeFallback(kind, subject, cause) },
    'fallback',
  );
}

export const forget = ({ signIn }: Context, alias: string, extra: Extra): boolean =>
  memoryOf(signIn).delete(keyIn(alias, extra));
