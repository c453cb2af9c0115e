import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { FairQueue } from '../../src/cip/fair-queue.js';
import { Transport } from '../../src/cip/transport.js';
import { serve } from '../support/servers.js';

describe('the cap on parallel calls', () => {
  it("leaves room beside one user's batch, and serves the user with the fewest calls first", async () => {
    const queue = new FairQueue(4);
    const admitted = [];
    const enter = (lane) => queue.enter(lane, 60_000).then((leave) => admitted.push({ lane, leave }));
    for (const lane of [...Array(6).fill('batch'), 'a', 'b']) enter(lane);
    await nextTurn();
    admitted[0].leave();
    await nextTurn();
    expect(admitted.map(({ lane }) => lane)).toEqual(['batch', 'batch', 'batch', 'a', 'b']);
    expect(await queue.enter('c', 1)).toBeUndefined();
  });
});

describe('timeouts', () => {
  /** Starts a call whose reply trickles: each `tick` lets 50 seconds pass and then sends a little. */
  async function trickle(request) {
    let respond;
    const reached = new Promise((resolve) => {
      respond = resolve;
    });
    const { origin } = await serve((_, response) => respond(response));
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const outcome = new Transport({ url: origin, timeoutMs: 120_000 })
      .send({ operation: 'a/b', ...request }, { lane: '' })
      .then(
        () => 'ok',
        (error) => error.failure,
      );
    const response = await reached;
    const tick = async () => {
      vi.advanceTimersByTime(50_000);
      // More than the socket's buffers hold, so that the client has read some when it drains.
      if (!response.write(Buffer.alloc(16 << 20, ' '))) await Promise.race([once(response, 'drain'), outcome]);
    };
    return { tick, response, outcome };
  }

  it.each([
    [{ slow: true, file: 'discard' }, 'ok'],
    [{ file: 'discard' }, 'timeout'],
  ])('for %j end a long reply with %s', async (request, expected) => {
    const { tick, response, outcome } = await trickle(request);
    for (let n = 0; n < 4; n++) await tick();
    response.end();
    expect(await outcome).toBe(expected);
  });

  it('end a transfer that falls silent', async () => {
    const { tick, outcome } = await trickle({ slow: true, file: 'discard' });
    await tick();
    vi.advanceTimersByTime(121_000);
    expect(await outcome).toBe('timeout');
  });
});
