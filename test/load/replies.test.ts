import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { withoutDomain } from '../../src/cip/index.js';
import { isPublicAddress, publicUrlProblems } from '../../src/sites/addresses.js';
import { fakeTimers, until } from '../support/clock.js';
import { startHosted, startSite } from '../support/hosted.js';
import { cipError, hang, json } from '../support/proxy.js';
import { serve } from '../support/servers.js';
import { errorOf, signedIn, startSandbox, startWorld } from '../support/world.js';

const packed = (text) => () => ({
  status: 200,
  headers: { 'content-type': 'application/json', 'content-encoding': 'gzip' },
  body: gzipSync(text),
});

describe('a reply beyond what its operation can honestly return', () => {
  it.each([
    ['session/open', packed(`[${'{},'.repeat(20_000_000)}{}]`), 'too large'],
    ['session/open', packed(`[${'{},'.repeat(50_000)}{}]`), 'too large'],
    ['user/getinformation', json({ id: `${'@'.repeat(100_000)}\n` }), undefined],
  ])('is refused from %s: %#', async (operation, reply, message) => {
    const { submit, proxy } = await startWorld();
    proxy.on(operation, reply);
    expect(errorOf({ html: '', ...(await submit('designer', 'designer')) })).toEqual(
      message && expect.stringContaining(message),
    );
  });

  it.each([
    [Array(200_000).fill('x'), 'too large'],
    [Array(50_000).fill('x'), 'unexpected items'],
  ])('is refused from a search: %#', async (items, message) => {
    const { user, proxy } = await signedIn();
    await user.folder('root');
    proxy.on('metadata/search', json({ items, totalcount: 1 }));
    await expect(user.folder('all:marketing')).rejects.toThrow(message);
  });
});

it('takes the domain off a name of any form', () => {
  expect(['A\\b@c', 'a@b@c', `${'@'.repeat(100_000)}\n`].map(withoutDomain)).toEqual(['b', 'a', '']);
});

it("keeps a session's first cookies and only the newest of the others", async () => {
  const { user, proxy } = await signedIn();
  proxy.rule = () => async (forward) => {
    const reply = await forward();
    return { ...reply, headers: { ...reply.headers, 'set-cookie': `gate${proxy.calls.length}=${'x'.repeat(200)}` } };
  };
  for (let n = 0; n < 80; n++) await user.call('checkToken');
  const { cookie } = proxy.calls.at(-1).headers;
  expect([
    cookie.split('; ').length,
    cookie.includes('JSESSIONID'),
    cookie.includes(`gate${proxy.calls.length - 1}=`),
  ]).toEqual([20, true, true]);
});

it('ends a checkout whose reply trickles', async () => {
  const { app } = await startSandbox();
  const { origin } = await serve((request, response) => {
    if (!request.url.includes('asset/checkout')) return app(request, response);
    const drip = setInterval(() => response.write('x'), 20);
    response.on('close', () => clearInterval(drip));
  });
  const { user, id } = await signedIn({ cipUrl: origin, limits: { silenceSeconds: 0.5 } });
  await expect(user.lock(id('Letterhead.pdf'))).rejects.toThrow('did not confirm the lock');
});

it('closes a session although a passing fault meets the first tries', async () => {
  const { proxy, close, state } = await signedIn();
  proxy.rule = ({ operation }) => operation === 'session/close' && proxy.count(operation) < 3 && cipError();
  await close();
  expect(state.sessions.size).toBe(0);
});

it('does not wait long for a hanging site at shutdown', async () => {
  const { proxy, close } = await signedIn();
  fakeTimers();
  proxy.rule = () => hang;
  const closed = close();
  await until(() => proxy.count('session/close') === 1);
  vi.advanceTimersByTime(5000);
  expect(await closed).toBeUndefined();
});

describe("a site's publicCipUrl", () => {
  it('must be on an allowed host', async () => {
    const site = await startSite({ publicCipUrl: 'https://elsewhere.example/CIP' });
    expect(errorOf(await startHosted().submit(site.url))).toContain('the host elsewhere.example is not allowed');
  });

  it('must have a public address', async () => {
    expect(await publicUrlProblems('https://127.0.0.1/CIP', { servers: { allow: ['*'] } })).toEqual([
      { path: ['publicCipUrl'], text: 'the host 127.0.0.1 must have a public network address.' },
    ]);
    expect(['168.63.129.16', '::ffff:168.63.129.16', '168.63.129.17'].map(isPublicAddress)).toEqual([
      false,
      false,
      true,
    ]);
  });
});
