import { type CipError, isUnexplainedRefusal } from '../cip/errors.js';
import { EVERYTHING, type Query } from '../cip/query/tree.js';
import type { SignIn } from '../sign-in/sign-in.js';
import { oncePer } from '../util/once-per.js';
import { nextLookAfter } from '../util/trying-again.js';
import type { Context } from './context.js';
import { type End, type Extra, keyOf } from './extras.js';
import { allFallbacks, causeOf, forget, isInUse, remember } from './fallbacks.js';

/**
 * A failed click cannot tell whether the server lacks a feature, the fault will pass, or one item is bad. A probe finds
 * out, with input that does not come from the click. Only what it finds is remembered.
 */

/** `nothing`: the failure has passed, or is about one item. `unwell`: even the plain call fails. */
export type Verdict = 'found' | 'nothing' | 'unwell';

/** A server that refuses more than this many extras at once is probed further by the next click. */
const MOST_FOUND = 10;

/** The probes of one sign-in in one catalog. */
interface Prober {
  running?: { keys: Set<string>; verdict: Promise<Verdict> };
  /** How many records the catalog had at the last plain call. */
  total: number;
  /** The end that is tried first. It changes after a contradiction, because the item there may be a bad one. */
  lead: End;
}

const probersOf = oncePer((_: SignIn) => new Map<string, Prober>());

function proberFor({ signIn }: Context, alias: string): Prober {
  const prober = probersOf(signIn).get(alias) ?? { total: 0, lead: 'last' };
  probersOf(signIn).set(alias, prober);
  return prober;
}

const otherEnd = (end: End): End => (end === 'first' ? 'last' : 'first');

async function plainCall(context: Context, alias: string): Promise<void> {
  const { total } = await context.cip.records.search({ alias, query: EVERYTHING, count: 1 });
  proberFor(context, alias).total = total;
}

/** One extra's own call, or a search for one record with all of the extras in it. */
function ask(context: Context, alias: string, extras: Extra[], end: End): Promise<unknown> {
  if (extras[0]?.call) return extras[0].call(context, alias, end);
  const parts = extras.flatMap(({ search }) => search ?? []);
  const queries = parts.flatMap(({ query }) => query ?? []);
  // The search must find a record whatever the conditions are, or no field would be read.
  const query: Query = queries.length > 0 ? { join: '||', parts: [...queries, EVERYTHING] } : EVERYTHING;
  return context.cip.records.search({
    alias,
    query,
    fields: parts.flatMap(({ field }, index) => (field ? `f${index}:${field}` : [])),
    sortBy: parts.findLast(({ sortBy }) => sortBy)?.sortBy,
    start: end === 'first' ? 0 : Math.max(0, proberFor(context, alias).total - 1),
    count: 1,
  });
}

const refusalOf = (call: Promise<unknown>): Promise<CipError | undefined> =>
  call.then(
    () => undefined,
    (error: unknown) => (isUnexplainedRefusal(error) ? error : Promise.reject(error)),
  );

/** Asks twice, because on a server that fails every other call a single answer would often mislead. */
const twice = <T>(call: () => Promise<T>): Promise<T[]> => Promise.all([call(), call()]);

async function repeatedRefusalOf(call: () => Promise<unknown>): Promise<CipError | undefined> {
  const [first, second] = await twice(() => refusalOf(call()));
  return first && second;
}

/** Finds the extra at which a growing list of them starts to be refused. The whole list has been. */
async function findSuspect(context: Context, alias: string, extras: Extra[], end: End): Promise<Extra | undefined> {
  let [works, fails] = [0, extras.length];
  while (fails - works > 1) {
    const half = Math.floor((works + fails) / 2);
    if (await refusalOf(ask(context, alias, extras.slice(0, half), end))) fails = half;
    else works = half;
  }
  return extras[works];
}

/** An extra counts as refused only if it is at both ends, while the plain call works in between and afterwards. */
async function confirm(context: Context, alias: string, extra: Extra, lead: End): Promise<CipError | undefined> {
  if (extra.needs && (await refusalOf(ask(context, alias, extra.needs, lead)))) return undefined;
  let refusal: CipError | undefined;
  for (const end of [otherEnd(lead), lead]) {
    refusal = await repeatedRefusalOf(() => ask(context, alias, [extra], end));
    if (!refusal) return undefined;
    await twice(() => plainCall(context, alias));
  }
  return refusal;
}

async function examine(context: Context, alias: string, extras: Extra[]): Promise<Verdict> {
  const prober = proberFor(context, alias);
  const isOpen = (extra: Extra) => [extra, ...(extra.needs ?? [])].every((each) => isInUse(context, alias, each));
  const groups = [extras.filter(({ search }) => search), ...extras.filter(({ call }) => call).map((extra) => [extra])];
  let found = 0;

  await plainCall(context, alias);
  for (const group of groups) {
    for (let open = group.filter(isOpen); open.length > 0; open = open.filter(isOpen)) {
      // The search for a suspect takes several calls, so it starts only after a second refusal.
      const askAll = () => ask(context, alias, open, prober.lead);
      if (!(await refusalOf(askAll())) || (open.length > 1 && !(await refusalOf(askAll())))) break;
      const suspect = await findSuspect(context, alias, open, prober.lead);
      const refusal = suspect && (await confirm(context, alias, suspect, prober.lead));
      if (!suspect || !refusal) {
        prober.lead = otherEnd(prober.lead);
        return found > 0 ? 'found' : 'nothing';
      }
      remember(context, alias, suspect, causeOf(refusal));
      if (++found === MOST_FOUND) return 'nothing';
    }
  }
  return found > 0 && !extras.every(isOpen) ? 'found' : 'nothing';
}

/** Probes the extras of a call that has failed. Clicks that come together share one probe. */
export async function probe(context: Context, alias: string, extras: Extra[]): Promise<Verdict> {
  const prober = proberFor(context, alias);
  const someAreKnown = () => extras.some((extra) => !isInUse(context, alias, extra));
  for (let other = prober.running; other && !someAreKnown(); other = prober.running) {
    const { keys } = other;
    const verdict = await other.verdict;
    if (verdict === 'unwell') return verdict;
    if (!someAreKnown() && verdict === 'nothing' && extras.every((extra) => keys.has(keyOf(extra)))) return verdict;
  }
  if (someAreKnown()) return 'found';

  const verdict = examine(context, alias, extras)
    .catch((): Verdict => 'unwell')
    .finally(() => {
      prober.running = undefined;
    });
  prober.running = { keys: new Set(extras.map(keyOf)), verdict };
  return verdict;
}

/** Asks once for each refused extra that is due, or for `all` of them, and forgets those that work. */
export async function probeAgain(context: Context, { all = false } = {}): Promise<void> {
  const due = allFallbacks(context).filter(({ dueAt }) => all || dueAt <= Date.now());
  await Promise.allSettled(
    due.map(async (fallback) => {
      const { alias, extra, since } = fallback;
      // No probe may download a file, so the next download tries such an extra itself.
      fallback.dueAt = extra.call || extra.search ? nextLookAfter(since) : 0;
      if (fallback.dueAt === 0) return;
      // The item at one end may be a bad one.
      fallback.end = otherEnd(fallback.end ?? 'first');
      // A refusal says nothing about an extra that builds on another refused one.
      if ((extra.needs ?? []).every((each) => isInUse(context, alias, each)))
        await ask(context, alias, [extra], fallback.end);
      // The catalogs may have been read without this extra.
      if (forget(context, alias, extra)) context.caches.forget(context.signIn, 'refresh');
    }),
  );
}
