import { type CipError, hasCode, isTooLarge, isUnexplainedRefusal } from '../cip/errors.js';
import { catalogLabel } from '../messages/explain.js';
import type { CatalogNotice } from '../messages/notices.js';
import type { Context } from './context.js';
import { type Extra, type Has, keyOf } from './extras.js';
import { isInUse } from './fallbacks.js';
import { probe, type Verdict } from './probes.js';

/** What one click does when a call with extras fails. Nothing here is remembered. */

interface Options {
  /** Errors with these codes are true answers, and are thrown at once. */
  passThroughCodes?: string[];
  /** A plainer call that is under way. If it fails too, its failure is thrown and nothing is probed. */
  beside?: Promise<unknown>;
}

type Outcome<T> = { value: T; notices: Set<CatalogNotice>; isPartial: boolean } | { error: CipError; used: Extra[] };

/** One attempt, without the extras that are known to be refused and those whose `dropAt` is at most `dropUpTo`. */
async function attemptWithout<T>(
  context: Context,
  alias: string,
  attempt: (has: Has) => Promise<T>,
  dropUpTo = 0,
): Promise<Outcome<T>> {
  const used: Extra[] = [];
  const notices = new Set<CatalogNotice>();
  let isPartial = false;
  const has: Has = (extra) => {
    const isKnown = !isInUse(context, alias, extra);
    const isDropped = !isKnown && (extra.dropAt ?? Number.POSITIVE_INFINITY) <= dropUpTo;
    isPartial ||= isDropped;
    if (!isKnown && !isDropped) used.push(extra);
    else if (extra.notice || isDropped) notices.add(extra.notice ?? 'partlyRead');
    return !isKnown && !isDropped;
  };
  try {
    return { value: await attempt(has), isPartial, notices };
  } catch (error) {
    if (!isUnexplainedRefusal(error) && !isTooLarge(error)) throw error;
    return { error, used: [...new Map(used.map((extra) => [keyOf(extra), extra])).values()] };
  }
}

/** Gives up as few of the extras as it can. The barest attempt comes first, so that a hopeless click ends soon. */
async function doWithout<T>(extras: Extra[], attempt: (dropUpTo: number) => Promise<Outcome<T>>) {
  const steps = [...new Set(extras.flatMap(({ dropAt }) => dropAt ?? []))].sort();
  const last = steps.pop();
  const barest = last && (await attempt(last));
  if (!barest || 'error' in barest) return undefined;
  for (const step of steps) {
    const outcome = await attempt(step);
    if ('value' in outcome) return outcome;
  }
  return barest;
}

/**
 * Runs `attempt`, which asks `has` before it uses an extra. Where CIP refuses it, the extras that it used are probed and
 * it runs again. If the probe has found nothing, this click alone may do without some of them. An outage is thrown.
 */
export async function withExtras<T>(
  context: Context,
  alias: string,
  attempt: (has: Has) => Promise<T>,
  { passThroughCodes = [], beside }: Options = {},
): Promise<T> {
  const run = async (dropUpTo?: number) => {
    const outcome = await attemptWithout(context, alias, attempt, dropUpTo);
    if ('error' in outcome && hasCode(outcome.error, ...passThroughCodes)) throw outcome.error;
    return outcome;
  };

  let outcome = await run();
  let verdict: Verdict = 'found';
  // A reply that is too large for our own limits says nothing about the server, and would be as large again.
  while ('error' in outcome && verdict === 'found' && outcome.error.failure !== 'too-large') {
    await beside;
    verdict = outcome.used.length > 0 ? await probe(context, alias, outcome.used) : 'nothing';
    outcome = await run();
  }
  if ('error' in outcome) {
    const reduced = verdict === 'unwell' ? undefined : await doWithout(outcome.used, run);
    if (!reduced) throw outcome.error;
    outcome = reduced;
  }
  const settings = context.settings.catalogs.find((each) => each.alias === alias) ?? { alias };
  for (const notice of outcome.notices) context.notices.addFor(catalogLabel(settings), notice);
  context.isPartial ||= outcome.isPartial;
  return outcome.value;
}

/** A call that can be left out. Undefined where it is. */
export const optional = <T>(
  context: Context,
  alias: string,
  extra: Extra,
  call: () => Promise<T>,
  options?: Options,
): Promise<T | undefined> => withExtras(context, alias, async (has) => (has(extra) ? call() : undefined), options);
