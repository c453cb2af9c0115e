import { type CipError, isUnsupported } from '../cip/errors.js';
import { EVERYTHING } from '../cip/query/tree.js';
import { catalogLabel } from '../messages/explain.js';
import type { FallbackText } from '../messages/fallbacks.js';
import { describeFallback, FALLBACKS } from '../messages/fallbacks.js';
import { quoted } from '../messages/user-error.js';
import { defineCache, MINUTES } from './caches.js';
import type { Context } from './context.js';

/**
 * Going on without what CIP refuses. Signing in, browsing, searching and placing stand on a few calls. Everything else
 * is an extra: a field, a sort order, a form of query, a further call. A caller lists its extras and says how to ask
 * without each one, and this file finds out which of them work.
 */

/** `subject` tells extras of one kind apart, such as by a field's name. */
export interface Extra {
  kind: keyof typeof FALLBACKS;
  subject?: string;
}

export type Has = (extra: Extra) => boolean;

/** An extra that CIP has refused. */
export interface Fallback extends Extra {
  alias: string;
  /** CIP's error code, or the kind of failure. Never CIP's own text, which could name an asset. */
  cause: string;
  since: number;
}

const TRY_AGAIN_MS = 10 * MINUTES;

/** By alias. */
const fallbacks = defineCache<Fallback[]>({ until: 'idle' });
const logged = defineCache<true>({ until: 'full', forWholeSite: true });

const isSame = (a: Extra) => (b: Extra) => a.kind === b.kind && a.subject === b.subject;

export const fallbacksIn = (context: Context, alias: string): Fallback[] =>
  (fallbacks.peek(context, alias) ?? []).filter(({ since }) => Date.now() - since < TRY_AGAIN_MS);

export const isInUse = (context: Context, alias: string, extra: Extra): boolean =>
  !fallbacksIn(context, alias).some(isSame(extra));

/** Remembers a fallback for this sign-in, and logs it the first time that it happens on the site. */
export function noteFallback(context: Context, alias: string, { kind, subject }: Extra, cause: string): void {
  const others = fallbacksIn(context, alias).filter((each) => !isSame({ kind, subject })(each));
  fallbacks.set(context, alias, [...others, { kind, subject, alias, cause, since: Date.now() }]);

  const key = JSON.stringify([alias, kind, subject]);
  if (logged.peek(context, key)) return;
  logged.set(context, key, true);
  context.log.warn(
    { site: context.signIn.site.prefix, alias, kind, ...describeFallback(kind, subject, cause) },
    'fallback',
  );
}

function addNotices(context: Context, alias: string, extras: Extra[]): void {
  const catalog = quoted(catalogLabel(context.settings.catalogs.find((each) => each.alias === alias) ?? { alias }));
  for (const { kind } of fallbacksIn(context, alias).filter((each) => extras.some(isSame(each)))) {
    const { notice }: FallbackText = FALLBACKS[kind];
    if (notice) context.notices.add(context.words[notice](catalog));
  }
}

/**
 * Runs `attempt` with all of the extras that are not known to fail. If CIP refuses that, it must work with none, or the
 * refusal was about something else. Then the extras are added again, half by half, and those that fail are remembered.
 * Earlier ones in the list are preferred. An outage passes through, and so does an error with a code in `trueAnswers`.
 */
export async function withExtras<T>(
  context: Context,
  alias: string,
  extras: Extra[],
  attempt: (has: Has) => Promise<T>,
  trueAnswers: string[] = [],
): Promise<T> {
  const known = fallbacksIn(context, alias);
  const wanted = known.length > 0 ? extras.filter((extra) => !known.some(isSame(extra))) : extras;
  const tryWith = (chosen: Extra[]) => attempt((extra) => chosen === extras || chosen.some(isSame(extra)));
  const requireRefusal = (error: unknown): CipError => {
    if (isUnsupported(error) && !trueAnswers.includes(error.code ?? '')) return error;
    throw error;
  };

  const findWhatWorks = async (): Promise<T> => {
    let result = await tryWith([]);
    const working: Extra[] = [];
    const add = async (group: Extra[]): Promise<void> => {
      try {
        result = await tryWith([...working, ...group]);
        working.push(...group);
      } catch (error) {
        const { code, failure, status } = requireRefusal(error);
        const [only, second] = group;
        if (only && !second) return noteFallback(context, alias, only, code ?? (status ? `HTTP ${status}` : failure));
        await add(group.slice(0, group.length / 2));
        await add(group.slice(group.length / 2));
      }
    };
    await add(wanted);
    return result;
  };

  const result = await tryWith(wanted).catch((error: unknown) => {
    requireRefusal(error);
    return wanted.length > 0 ? findWhatWorks() : Promise.reject(error);
  });
  addNotices(context, alias, extras);
  return result;
}

export const plainSearch = ({ cip }: Context, alias: string): Promise<unknown> =>
  cip.records.search({ alias, query: EVERYTHING, count: 1 });

/** A call that can be left out. Undefined where CIP refuses it while `plainer` works. */
export function optional<T>(
  context: Context,
  alias: string,
  extra: Extra,
  call: () => Promise<T>,
  plainer = () => plainSearch(context, alias),
): Promise<T | undefined> {
  const isNew = isInUse(context, alias, extra);
  return withExtras(context, alias, [extra], async (has) => {
    if (has(extra)) return call();
    if (isNew) await plainer();
    return undefined;
  });
}
