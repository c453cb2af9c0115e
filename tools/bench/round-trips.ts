import { setImmediate as nextTurn } from 'node:timers/promises';
import { Transport } from '../../src/cip/http/transport.js';

/**
 * Counts the CIP calls that `action` makes, and how many must follow one another. It needs no clock: all replies are
 * held until the last call under way has its own, and each such release is one round trip.
 */
export async function countRoundTrips(action: () => Promise<unknown>): Promise<{ calls: number; roundTrips: number }> {
  const { send } = Transport.prototype;
  const counts = { calls: 0, roundTrips: 0 };
  let running = 0;
  let held: (() => void)[] = [];
  Transport.prototype.send = async function (...request) {
    counts.calls++;
    running++;
    try {
      return await send.apply(this, request);
    } finally {
      const released = new Promise<void>((release) => held.push(release));
      await nextTurn();
      if (--running === 0) {
        counts.roundTrips++;
        for (const release of held) release();
        held = [];
      }
      await released;
    }
  };
  try {
    await action();
    return { ...counts };
  } finally {
    Transport.prototype.send = send;
  }
}
