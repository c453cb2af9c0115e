import { describe, expect, it, vi } from 'vitest';
import { applySuffixes } from '../../tools/host/contract.js';
import { fakeTimers, skipAhead, until } from '../support/clock.js';
import { cipError, htmlPage, json } from '../support/proxy.js';
import { DESIGNER, since } from '../support/release.js';
import { ENDPOINT, errorOf, names, SECRET, signedIn, startWorld } from '../support/world.js';

const times = (n, action) => Promise.allSettled(Array.from({ length: n }, action));

describe('the form', () => {
  it('gets a state, shows, and can be cancelled', async () => {
    const { integration } = await startWorld();
    const login = (query, body = {}) => integration.login({ endpointUrl: ENDPOINT }, { query, body });
    const state = new URL((await login({})).url).searchParams.get('state');
    expect((await login({ state })).html).toContain(`action="${ENDPOINT}?state=${state}"`);
    expect((await login({ state, username: 'designer', password: 'designer' })).kind).toBe('page');
    expect(await login({ state }, { canceled: 'true' })).toEqual({ kind: 'token' });
  });

  it.each([
    ['a wrong password', 'designer', 'guess', () => {}, 'The user name or password is wrong.'],
    ['an empty password', 'designer', '', () => {}, 'Enter your password.'],
    ['an expired password', 'expired', 'expired', () => {}, 'Your Cumulus password has expired.'],
    [
      'no free licence',
      'designer',
      'designer',
      (p) => {
        p.rule = ({ operation }) =>
          /^(user|metadata)/.test(operation) && cipError(undefined, 'No more client licenses');
      },
      'no free licence',
    ],
    ['an unreachable server', 'designer', 'designer', (p) => p.stop(), 'cannot be reached (ECONNREFUSED)'],
    ["a proxy's page", 'designer', 'designer', (p) => p.on('session/open', htmlPage(200)), 'something else answered'],
    [
      'another user than typed',
      'designer',
      'designer',
      (p) => p.on('user/getinformation', json({ id: 'U:{1}:portal' })),
      'as another user',
    ],
    [
      'a CIP that is too old',
      'designer',
      'designer',
      (p) => p.on('system/getversion', json({ version: { cip: { version: '9.1' } } })),
      '(9.1) is too old',
    ],
  ])('shows again after %s, with the name kept and no session left', async (_, name, password, breakIt, message) => {
    const { submit, proxy, state } = await startWorld({ sandbox: { release: '11.1' } });
    breakIt(proxy);
    const reply = await submit(name, password);
    expect(errorOf(reply)).toContain(message);
    expect(reply.html).toContain(`value="${name}"`);
    expect(state.sessions.size).toBe(0);
  });

  it('shows markup in a name as text, and never the password', async () => {
    const { html } = await (await startWorld()).submit('"><script>', 'hunter2');
    expect(html).not.toMatch(/<script>|hunter2/);
    expect(html).toContain('&#34;&#62;&#60;script&#62;');
  });

  it('takes a password with any characters in it', async () => {
    const { state, signIn } = await startWorld();
    state.users.get('designer').password = ' pä&s=s+%:山 ';
    expect((await (await signIn(' Designer ', ' pä&s=s+%:山 ')).call('checkToken')).user).toMatch(/Designer$/);
  });

  it.each([
    ['9.2', 'STUDIO\\designer'],
    ['9.2', 'Designer@example.com'],
    ['11.1', 'STUDIO\\Designer'],
  ])("on CIP %s knows the lock of %s as the user's own", async (release, typed) => {
    const { signIn, id, record } = await startWorld({ sandbox: { release } });
    const user = await signIn(typed, 'designer');
    await user.lock(id('Letterhead.pdf'));
    expect((await user.search('', { filters: ['multi$locked:me'] })).assets).toMatchObject([
      { capabilities: { canUnlockAsset: true } },
    ]);
    await user.update(id('Letterhead.pdf'));
    expect(record('Letterhead.pdf').versions).toHaveLength(2);
  });

  since('9.2.1')('says what to type for an e-mail address that Cumulus maps to another login', async () => {
    expect(errorOf(await (await startWorld()).submit('design.team@example.com', 'designer'))).toContain(
      'Type your Cumulus user name',
    );
  });

  it('stops guessing, also in a burst, but not many sign-ins at once', async () => {
    const { submit, signIn, state } = await startWorld({ limits: { signInAttempts: 3 } });
    await times(10, (_, n) => submit('designer', `guess ${n}`));
    expect(state.failedLogins.get('designer')).toBe(3);
    expect(errorOf(await submit('designer', 'designer'))).toContain('Too many sign-in attempts');
    expect((await times(10, () => signIn('editor'))).filter(({ value }) => value).length).toBe(10);
  });

  it.each(['9.2', '11.1'])('tries a wrong password once on CIP %s', async (release) => {
    const { submit, state } = await startWorld({ sandbox: { release } });
    await submit('designer', 'guess');
    expect(state.failedLogins.get('designer')).toBe(1);
  });

  it('proves the password on an alias where CIP cannot say who the user is', async () => {
    const { proxy, submit, catalog } = await startWorld();
    proxy.on('user/getinformation', cipError('server.not.found'));
    catalog().down = true;
    expect(errorOf(await submit('designer', 'guess'))).toContain('is wrong');
    expect((await submit('designer', 'designer')).kind).toBe('token');
  });
});

describe('the session', () => {
  it('is reopened once, however many requests wait', async () => {
    const { user, proxy, expireSessions, state } = await signedIn();
    await user.folder('root');
    expireSessions();
    proxy.reset();
    const results = await times(20, () => user.folder('all:marketing'));
    expect(results.map(({ value }) => value.totalAssetsCount)).toEqual(Array(20).fill(20));
    await user.fetch(results[0].value.assets[0].thumbnailUrl);
    expect([proxy.count('session/open'), state.sessions.size]).toEqual([1, 1]);
  });

  it('tries a rejected password once, and then asks for a new sign-in', async () => {
    const { user, state, expireSessions } = await signedIn();
    await user.folder('root');
    state.users.get('designer').password = 'changed';
    expireSessions();
    const results = [
      ...(await times(10, () => user.folder('all:marketing'))),
      ...(await times(1, () => user.call('refreshToken'))),
    ];
    expect(new Set(results.map(({ reason }) => `${reason.status} ${reason.message}`))).toEqual(
      new Set(['401 Cumulus no longer accepts your password. Sign in again.']),
    );
    expect(state.failedLogins.get('designer')).toBe(1);
  });

  it('stops asking a catalog whose own server rejects the password', async () => {
    const { user, proxy } = await signedIn();
    proxy.rule = ({ path, session }) => path[0] === 'archive' && session && cipError('login.failed');
    expect(names((await user.folder('root')).folders)).toEqual(['Marketing', 'guest']);
    proxy.reset();
    await expect(user.folder('all:archive')).rejects.toMatchObject({ status: 403 });
    await user.folder('root');
    expect(proxy.calls.filter(({ path }) => path[0] === 'archive')).toEqual([]);
  });

  it('outlives an outage without a new sign-in', async () => {
    const { user, proxy } = await signedIn();
    proxy.rule = () => htmlPage(503);
    await expect(user.call('checkToken')).rejects.toMatchObject({ status: 502 });
    expect((await user.raw('refreshToken')).kind).toBe('token');
    proxy.reset();
    expect(await user.call('checkToken')).toEqual({ adapter: 'Cumulus', source: '127.0.0.1', user: DESIGNER });
  });

  it('is closed when idle and at shutdown, and comes back when needed', async () => {
    const idle = await signedIn({ limits: { idleMinutes: 0.002 } });
    await vi.waitFor(() => expect(idle.state.sessions.size).toBe(0), 20_000);
    expect((await idle.user.folder('root')).folders).toHaveLength(3);

    const { state, signIn, close } = await signedIn();
    await signIn('editor');
    await close();
    expect(state.sessions.size).toBe(0);
  });

  it('ends at sign-out, also on another replica, which always answers 200', async () => {
    const { user, state, replica, id, withToken, proxy, signIn } = await signedIn();
    const url = await user.link(id('Letterhead.pdf'));
    const elsewhere = user.on(replica());
    expect(await elsewhere.raw('logout')).toEqual({ kind: 'status', status: 200 });
    expect([state.sessions.size, (await fetch(url)).status]).toEqual([0, 401]);
    await expect(elsewhere.folder('root')).rejects.toThrow('You have signed out');

    const editor = await signIn('editor');
    proxy.stop();
    expect([(await editor.raw('logout')).status, (await withToken('nonsense').raw('logout')).status]).toEqual([
      200, 200,
    ]);
  });

  it('frees its licence soon after a write, and paging, links and locks go on', async () => {
    const { user, signIn, id, record, state } = await signedIn({ sandbox: { seats: 1 } });
    const editor = await signIn('editor');
    const { more, assets } = await user.folder('all:marketing', { size: 5 });
    fakeTimers();
    await user.lock(id('Letterhead.pdf'));
    await expect(editor.upload('all:marketing', 'a.txt')).rejects.toThrow('no free licence');
    vi.advanceTimersByTime(60_000);
    await until(() => ![...state.sessions.values()].some(({ holdsSeat }) => holdsSeat));
    expect((await editor.upload('all:marketing', 'a.txt')).name).toBe('a.txt');
    await user.fetch(assets[0].thumbnailUrl);
    expect([
      (await user.folder('all:marketing', { size: 5, more })).assets.length,
      record('Letterhead.pdf').values.lockUser,
    ]).toEqual([5, 'designer']);
  });

  it('stays open for a write that may still be running', async () => {
    const { user, id, proxy, record } = await signedIn();
    fakeTimers();
    let late;
    proxy.on('asset/checkin', (forward) => {
      late = forward;
      return htmlPage(504)();
    });
    await expect(user.update(id('Letterhead.pdf'))).rejects.toThrow(/It is unknown whether.*stays locked/);
    vi.advanceTimersByTime(5 * 60_000);
    await user.call('checkToken');
    await late();
    expect([record('Letterhead.pdf').versions.length, proxy.count('session/close')]).toEqual([2, 0]);
  });

  it('asks for a new sign-in when a write shows that the password has changed', async () => {
    const { user, id, state } = await signedIn();
    await user.folder('root');
    state.users.get('designer').password = 'changed';
    for (const action of [
      () => user.lock(id('Letterhead.pdf')),
      () => user.lock(id('Letterhead.pdf')),
      () => user.call('refreshToken'),
    ])
      await expect(action()).rejects.toMatchObject({ status: 401 });
    expect(state.failedLogins.get('designer')).toBe(1);
  });

  it('says so when a write finds no free licence', async () => {
    const { user, signIn, id } = await signedIn({ sandbox: { seats: 1 } });
    const editor = await signIn('editor');
    await editor.lock(id('Letterhead.pdf'));
    await expect(user.lock(id('Mountain lake.jpg'))).rejects.toThrow('no free licence');
    await editor.call('logout');
    expect((await user.lock(id('Mountain lake.jpg'))).lockedBy).toBe(DESIGNER);
  });
});

describe('an alias with a technical user', () => {
  it('never runs a request or a link as that user, dead session or not', async () => {
    const { state, signIn, expireSessions, id } = await startWorld();
    const ranAs = new Set();
    state.onAccess = (_, name) => ranAs.add(name);
    const user = await signIn();
    const assetId = id('Press photo.jpg', 'guest');
    for (const action of [
      () => user.folder('all:guest'),
      () => user.lock(assetId),
      () => user.update(assetId),
      () => user.versions(assetId),
    ]) {
      await action();
      expireSessions();
    }
    expect(await user.found('', { parentId: 'all:guest' })).toEqual(['Press logo.png', 'Press photo.jpg']);
    const url = await user.link(assetId);
    await user.call('logout');
    expect((await fetch(url)).ok).toBe(false);
    expect([...ranAs]).toEqual(['designer']);
  });

  it('counts no failed sign-in when the session has expired, not even for old thumbnails', async () => {
    const { user, state } = await signedIn();
    const { assets } = await user.folder('all:guest');
    skipAhead(45);
    await Promise.all([...assets.map(({ thumbnailUrl }) => user.fetch(thumbnailUrl)), user.folder('all:guest')]);
    expect(state.failedLogins.size).toBe(0);
  });

  it('is refused where it pins that user', async () => {
    const { user, id } = await signedIn({
      prepare: ({ state }) => Object.assign(state.aliases.get('guest'), { pinned: true }),
    });
    await expect(user.link(id('Portal only.jpg', 'guest'))).rejects.toThrow(
      'cumulus.catalogs[2].alias: the alias "guest" ignores who signs in',
    );
    expect(await user.found('press')).toEqual([]);
  });
});

describe('the token', () => {
  it('opens with an earlier secret, and moves to the new one when refreshed', async () => {
    const { user, replica } = await signedIn();
    const secret = 'the next secret, which is also long';
    await expect(user.on(replica({ secret })).call('checkToken')).rejects.toMatchObject({ status: 401 });
    const { token } = await user.on(replica({ secret, previousSecrets: [SECRET] })).raw('refreshToken');
    expect((await replica({ secret }).withToken(token).call('checkToken')).user).toBe(DESIGNER);
  });

  it('stays out of logs, errors and URLs, as the password does, and the session id out of logs and errors', async () => {
    const password = 'correct-horse';
    const { state, signIn, submit, log, proxy, id } = await startWorld();
    state.users.get('designer').password = password;
    await submit('designer', `${password}!`);
    const user = await signIn('designer', password);
    const listing = JSON.stringify(await user.search(''));
    const [session] = state.sessions.keys();
    proxy.rule = (call) =>
      call.operation === 'asset/checkout' &&
      cipError(
        undefined,
        `Bad ${password} in ${call.session} at C:\\Canto\\secret.ccf (src\\A.cpp:1)\n\tat com.canto.X`,
      );
    const { message } = await user.lock(id('Letterhead.pdf')).catch((error) => error);
    expect(message).toMatch(/^Cumulus refused the request \(Bad … in … at …\)\. \(Reference: \w{8}\)$/);

    const urls = proxy.calls.map(({ url }) => url).join();
    for (const secret of [password, user.token]) expect(`${log}${urls}${applySuffixes(listing)}`).not.toContain(secret);
    expect(`${log}${Buffer.from(user.token, 'base64url')}`).not.toMatch(new RegExp(`${session}|${password}`));
    expect(log.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({
        handler: 'lockAsset',
        operation: 'asset/checkout',
        ms: expect.any(Number),
        outcome: 'refused',
      }),
    );
  });
});
