import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, vi } from 'vitest';

/** Sets the date ahead until the test ends. Timers run as usual. */
export function skipAhead(minutes) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + minutes * 60_000 });
  onTestFinished(() => vi.useRealTimers());
}

/**
 * Until the test ends, long timers run only when the test advances them, and the pauses between retries take no time.
 */
export function fakeTimers(...more) {
  const { setTimeout: later } = globalThis;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', ...more] });
  const { setTimeout: fake, clearTimeout: clearFake } = globalThis;
  const real = new WeakSet();
  globalThis.setTimeout = (run, ms = 0, ...rest) => {
    if (ms >= 500) return fake(run, ms, ...rest);
    const timer = later(run, 0, ...rest);
    real.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => (real.has(timer) ? timer.close() : clearFake(timer));
  onTestFinished(() => {
    Object.assign(globalThis, { setTimeout: fake, clearTimeout: clearFake });
    vi.useRealTimers();
  });
}

/** Waits for what happens in the background, whatever clock is faked. */
export async function until(condition) {
  for (let tries = 0; tries < 2000 && !condition(); tries++) await sleep(10);
  expect(condition()).toBe(true);
}

/** While `work` runs, the pauses of the upload queue take no time. The longer timers, such as timeouts, stay as they are. */
export async function withoutPauses(work) {
  const { setTimeout: later } = globalThis;
  globalThis.setTimeout = (run, ms, ...rest) => later(run, ms === 2000 || ms === 8000 ? 0 : ms, ...rest);
  try {
    return await work();
  } finally {
    globalThis.setTimeout = later;
  }
}
