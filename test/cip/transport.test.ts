import { once } from 'node:events';
import { createServer } from 'node:https';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { FairQueue } from '../../src/cip/http/fair-queue.js';
import { Transport } from '../../src/cip/http/transport.js';
import { loopbackCertificate } from '../support/certificates.js';
import { fakeTimers, until } from '../support/clock.js';
import { setEnvironment } from '../support/forward-proxy.js';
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

describe('a reply', () => {
  async function sendTo(answer) {
    const seen = [];
    const { origin } = await serve((incoming, response) => {
      seen.push(incoming);
      answer(response);
    });
    const transport = new Transport({ url: origin, maxReplyBytes: 10_000 });
    onTestFinished(() => transport.close());
    const outcome = await transport.send({ operation: 'a/b', write: true }, { lane: '' }).then(
      ({ json }) => ({ json }),
      ({ failure }) => ({ failure }),
    );
    return { outcome, seen };
  }
  const packed = (value) => gzipSync(JSON.stringify(value));

  it.each([
    ['whole', packed({ name: 'Café' }), { json: { name: 'Café' } }],
    ['empty', Buffer.alloc(0), { json: undefined }],
    ['too large once unpacked', packed('x'.repeat(20_000)), { failure: 'too-large' }],
    ['cut short', packed({ name: 'Café' }).subarray(0, 18), { failure: 'dropped' }],
    ['not gzip at all', Buffer.from('{"name":"Café"}'), { failure: 'dropped' }],
  ])('is asked for compressed, and can be %s', async (_, bytes, expected) => {
    const { outcome, seen } = await sendTo((response) =>
      response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(bytes),
    );
    expect([outcome, seen[0].headers['accept-encoding']]).toEqual([expected, 'gzip']);
  });

  it.each([{}, { 'Content-Encoding': 'gzip' }])('that breaks off is no answer, with %j', async (headers) => {
    const start = 'Content-Encoding' in headers ? packed({}) : '{}';
    const { outcome } = await sendTo((response) =>
      response.writeHead(200, headers).write(start, () => response.destroy()),
    );
    expect(outcome).toEqual({ failure: 'dropped' });
  });

  it('that redirects is not followed', async () => {
    const { outcome, seen } = await sendTo((response) => response.writeHead(307, { Location: '/elsewhere' }).end());
    expect([outcome, seen.length]).toEqual([{ failure: 'bad-reply' }, 1]);
  });
});

it('trusts both its own CA and those in NODE_EXTRA_CA_CERTS', async () => {
  const [own, extra, stranger] = await Promise.all(['own', 'extra', 'stranger'].map(loopbackCertificate));
  setEnvironment({ NODE_EXTRA_CA_CERTS: extra.caFile });
  const reach = async ({ key, cert }) => {
    const { port } = await serve((_, response) => response.end('{}'), createServer({ key, cert }));
    return new Transport({ url: `https://127.0.0.1:${port}`, ca: own.cert })
      .send({ operation: 'a/b', write: true }, { lane: '' })
      .then(
        () => 'trusted',
        ({ failure }) => failure,
      );
  };
  expect(await Promise.all([own, extra, stranger].map(reach))).toEqual(['trusted', 'trusted', 'tls']);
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

  it('cover a call together with its retries', async () => {
    const responses = [];
    const { origin } = await serve((_, response) => responses.push(response));
    fakeTimers('Date');
    let failure;
    new Transport({ url: origin, timeoutMs: 2000 }).send({ operation: 'a/b' }, { lane: '' }).catch((error) => {
      failure = error.failure;
    });
    await until(() => responses.length === 1);
    vi.advanceTimersByTime(1400);
    responses[0].destroy();
    await until(() => responses.length === 2);
    vi.advanceTimersByTime(600);
    await until(() => failure === 'timeout');
  });

  it('end a transfer that falls silent', async () => {
    const { tick, outcome } = await trickle({ slow: true, file: 'discard' });
    await tick();
    vi.advanceTimersByTime(121_000);
    expect(await outcome).toBe('timeout');
  });
});
