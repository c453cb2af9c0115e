import { describe, expect, it, vi } from 'vitest';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { applySuffixes } from '../../tools/host/contract.js';
import { fakeTimers, skipAhead, until } from '../support/clock.js';
import { cipError, htmlPage } from '../support/proxy.js';
import { isFrom } from '../support/release.js';
import { errorOf, signedIn, startWorld } from '../support/world.js';

const sessionIn = (url) => /;jsessionid=(\w+)/.exec(url)[1];
const thumbnails = async (user) =>
  (await user.folder('all:marketing')).assets.map(({ thumbnailUrl }) => applySuffixes(thumbnailUrl));
const statusOf = async (url) => (await fetch(url)).status;
const withLinks = (options) => signedIn({ linkAlias: 'links', ...options });

describe.runIf(isFrom('10.0'))('with a link alias', () => {
  it('a link fetches files, and can neither search nor change', async () => {
    const { user, id, proxy, catalog } = await withLinks();
    const [[thumbnail], original] = [await thumbnails(user), await user.link(id('Letterhead.pdf'))];
    expect([await statusOf(thumbnail), await statusOf(original), sessionIn(original)]).toEqual([
      200,
      200,
      sessionIn(thumbnail),
    ]);
    const misuse = (path) =>
      fetch(`${proxy.url}/${path};jsessionid=${sessionIn(original)}?querystring=ID+*`, { method: 'POST' });
    expect([
      (await misuse('metadata/search/marketing')).status,
      (await misuse('asset/delete/marketing/1')).status,
      catalog().records.size,
    ]).toEqual([500, 500, 21]);
  });

  it('links stay the same across a reopened working session, a restart and another replica, until sign-out', async () => {
    const { user, state, replica, close } = await withLinks();
    const first = await thumbnails(user);
    for (const id of state.sessions.keys()) if (id !== sessionIn(first[0])) state.sessions.delete(id);
    expect(await thumbnails(user)).toEqual(first);
    await close();
    expect([await thumbnails(user.on(replica())), await statusOf(first[0])]).toEqual([first, 200]);
    await user.on(replica()).call('logout');
    expect(await statusOf(first[0])).toBe(401);
  });

  it('a click still takes one round trip, and a sign-in four', async () => {
    const { signIn, id } = await startWorld({ linkAlias: 'links' });
    let user;
    const toRoot = async () => {
      user = await signIn();
      for (const handler of ['checkToken', 'info', 'getFolder']) await user.call(handler);
    };
    const trips = [];
    for (const action of [
      toRoot,
      () => thumbnails(user),
      () => thumbnails(user),
      () => user.link(id('Letterhead.pdf')),
      () => user.link(id('Letterhead.pdf')),
    ])
      trips.push((await countRoundTrips(action)).roundTrips);
    // The first placing waits for its record before it asks for a first byte.
    expect(trips).toEqual([4, 1, 1, isFrom('10.0.3') ? 2 : 1, 1]);
  });

  it('links live for linkHours after the last click, long after the working session', async () => {
    fakeTimers('Date', 'setInterval', 'clearInterval');
    const { user, state, proxy } = await withLinks({ limits: { linkHours: 2 } });
    const [link] = await thumbnails(user);
    const pass = async (minutes) => {
      for (let passed = 0; passed < minutes; passed += 5) {
        // A call that is still under way would time out when the clock jumps.
        await proxy.untilQuiet();
        vi.advanceTimersByTime(5 * 60_000);
      }
      await proxy.untilQuiet();
    };
    await pass(115);
    expect([state.sessions.size, await statusOf(link)]).toEqual([1, 200]);
    await pass(45);
    expect(await statusOf(link)).toBe(401);
  });

  it('a lost session, or a token without one, is replaced by one that closes when idle', async () => {
    const { user, state, replica, expireSessions } = await withLinks();
    const older = await replica({ linkAlias: undefined }).signIn();
    await thumbnails(user);
    expireSessions();
    const limits = { idleMinutes: 0.02 };
    for (const each of [user, older])
      expect(await statusOf((await thumbnails(each.on(replica({ limits }))))[0])).toBe(200);
    await until(() => state.sessions.size === 0);
  });

  it('no link is given out where the constraints do not follow the session', async () => {
    const { user, id, state } = await withLinks({
      prepare: (world) => Object.assign(world.state, { constraintsFollow: false }),
    });
    const listing = await user.folder('all:marketing');
    expect(JSON.stringify(listing)).not.toContain('jsessionid');
    expect([listing.assets.length, listing.filters[0].options[0].name]).toEqual([
      20,
      expect.stringContaining('constraints of cumulus.linkAlias do not hold'),
    ]);
    await expect(user.link(id('Letterhead.pdf'))).rejects.toThrow('switched off');
    await expect(user.fetch(listing.assets[0].thumbnailUrl)).rejects.toThrow('switched off');
    expect(state.sessions.size).toBe(1);
  });

  it.each([
    ['one 403 page', htmlPage(403), 1],
    ['five refusals in a row', cipError('permission.denied'), 5],
  ])('%s is no proof that they do', async (_, fault, times) => {
    const { user, proxy, id, state } = await withLinks({
      prepare: (world) => Object.assign(world.state, { constraintsFollow: false }),
    });
    let left = times;
    proxy.rule = ({ operation, session }) =>
      operation === 'metadata/search' && state.sessions.get(session)?.alias && left-- > 0 && fault;
    await user.call('info');
    await expect(user.link(id('Letterhead.pdf'))).rejects.toThrow('switched off');
  });

  it('a firewall that blocks every search is no proof either', async () => {
    const { user, proxy, state } = await withLinks();
    await user.call('info');
    state.constraintsFollow = false;
    proxy.rule = ({ params }) => /^ID !?\*$/.test(params.get('querystring')) && htmlPage(403);
    expect(JSON.stringify((await user.search('logo')).assets)).not.toContain('jsessionid');
  });

  it('the links end when a later click finds that their session can search after all', async () => {
    const { user, state } = await withLinks();
    const [link] = await thumbnails(user);
    state.constraintsFollow = false;
    skipAhead(1);
    expect(JSON.stringify(await user.folder('all:marketing'))).not.toContain('jsessionid');
    expect(await statusOf(link)).toBe(401);
  });

  it('a catalog that is down is no proof that they do', async () => {
    const { user, proxy, id } = await withLinks({
      prepare: (world) => Object.assign(world.state, { constraintsFollow: false }),
    });
    proxy.rule = ({ params }) => params.get('querystring')?.endsWith('!*') && cipError('server.not.found');
    await expect(user.link(id('Letterhead.pdf'))).rejects.toMatchObject({ status: 503 });
  });

  it('a changed password costs one failed sign-in, not one for each thumbnail', async () => {
    const { user, state } = await withLinks();
    state.sessions.delete(sessionIn((await thumbnails(user))[0]));
    state.users.get('designer').password = 'changed';
    for (const _ of [1, 2]) await expect(thumbnails(user)).rejects.toMatchObject({ status: 401 });
    expect(state.failedLogins.get('designer')).toBe(1);
  });
});

it.each([
  ['9.2.1', 'links', 'needs CIP 10.0 or newer'],
  ['11.1', 'nope', 'opens no session on the alias "nope"'],
])('on CIP %s the link alias "%s" is refused at sign-in', async (release, linkAlias, message) => {
  const { submit, state } = await startWorld({ sandbox: { release }, linkAlias });
  expect([errorOf(await submit('designer', 'designer')), state.sessions.size]).toEqual([
    expect.stringContaining(message),
    0,
  ]);
});

it.each([undefined, ...(isFrom('10.0') ? ['links'] : [])])(
  'on an alias with a technical user, a thumbnail costs no search and never runs as that user (link alias: %s)',
  async (linkAlias) => {
    const { user, proxy, state, expireSessions, id } = await signedIn({ linkAlias });
    const ranAs = new Set();
    state.onAccess = (_, name) => ranAs.add(name);
    const { assets } = await user.folder('all:guest');
    proxy.reset();
    for (const { thumbnailUrl } of assets) await user.fetch(thumbnailUrl);
    expect(proxy.count('metadata/search')).toBe(0);

    const query = Object.fromEntries(new URL(assets[0].thumbnailUrl).searchParams);
    await expect(
      user.link(id('Portal only.jpg', 'guest'), { ...query, assetId: id('Portal only.jpg', 'guest') }),
    ).rejects.toMatchObject({ status: 404 });
    const link = await user.link(query.assetId, query);
    expireSessions();
    await user.fetch(assets[0].thumbnailUrl);
    expect([state.failedLogins.size, (await fetch(link)).ok, [...ranAs]]).toEqual([0, false, ['designer']]);
  },
);
