import { setImmediate as nextTurn } from 'node:timers/promises';
import pLimit from 'p-limit';

/** It uses the global timer, which a test can set. */
export const pause = (ms: number): Promise<void> => new Promise((resume) => setTimeout(resume, ms));

/** Waits for `work`, but no longer than `ms`, and whether or not it succeeds. */
export function waitAtMost(ms: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    const end = () => resolve(clearTimeout(timer));
    work.then(end, end);
  });
}

/** For a promise that is awaited later, or by someone else. Node would end the process if it failed before that. */
export function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

/** For work that nobody waits for, and whose failure needs no report. */
export function inBackground(work: Promise<unknown>): void {
  work.catch(() => undefined);
}

/** Callers that come while a call is under way share it. Nothing is kept once it has ended. */
export class SharedCalls<T> {
  private readonly underWay = new Map<string, Promise<T>>();

  /** Calls with different keys are not shared. */
  run(start: () => Promise<T>, key = ''): Promise<T> {
    const call = this.underWay.get(key) ?? start().finally(() => this.underWay.delete(key));
    this.underWay.set(key, call);
    return call;
  }
}

const oneAtATime = pLimit(1);

/** For work that takes some milliseconds. One piece runs in each turn of the event loop, so that other requests go on. */
export const inTurn = <T>(work: () => T): Promise<T> => oneAtATime(() => nextTurn().then(work));

const ITEMS_PER_TURN = 500;

export async function mapInTurns<A, B>(items: A[], work: (item: A) => B): Promise<B[]> {
  const results: B[] = [];
  for (let at = 0; at < items.length; at += ITEMS_PER_TURN)
    results.push(...(await inTurn(() => items.slice(at, at + ITEMS_PER_TURN).map(work))));
  return results;
}
