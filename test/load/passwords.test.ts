import { describe, expect, it } from 'vitest';
import { applySuffixes } from '../../tools/host/contract.js';
import { skipAhead } from '../support/clock.js';
import { cipError, htmlPage } from '../support/proxy.js';
import { signedIn } from '../support/world.js';

const times = (n, action) => Promise.allSettled(Array.from({ length: n }, (_, index) => action(index)));
const grid = async (user, folder) => {
  const { assets } = await user.folder(folder);
  return times(50, (n) => user.fetch(assets[n % assets.length].thumbnailUrl));
};
const sessionIn = (url) => /;jsessionid=(\w+)/.exec(url)[1];

const ACTIONS = {
  'a first grid': (w) => grid(w.user, 'all:marketing'),
  'ten uploads': (w) => times(10, (n) => w.user.upload('all:marketing', `${n}.txt`)),
  'ten large uploads': (w) => times(10, (n) => w.user.upload('all:marketing', `${n}.txt`, Buffer.alloc(1 << 20))),
  'ten locks': (w) => times(10, (n) => w.user.lock(`asset:marketing:${n + 1}`)),
  'clicks on an alias with a technical user': (w) => times(10, () => w.user.folder('category:guest:4')),
  'thumbnails from before, on that alias': (w) => times(50, () => w.user.fetch(w.guestThumbnail)),
  'uploads to that alias': (w) => times(10, (n) => w.user.upload('all:guest', `${n}.txt`)),
  'a second sign-in of the same user': (w) =>
    times(10, (n) => [w.user, w.second][n % 2].upload('all:marketing', `${n}.txt`)),
};

describe.each([undefined, 'links'])('after a change of password (link alias: %s)', (linkAlias) => {
  const all = (w) => Promise.allSettled(Object.values(ACTIONS).map((action) => action(w)));

  it.each([...Object.entries(ACTIONS), ['all of these at once', all]])(
    '%s cost at most two failed sign-ins',
    async (name, action) => {
      const world = await signedIn({ linkAlias });
      const second = await world.signIn();
      await world.user.folder('root');
      await second.folder('root');
      const guestThumbnail =
        name === 'a first grid' ? '' : (await world.user.folder('all:guest')).assets[0].thumbnailUrl;
      world.state.users.get('designer').password = 'changed';
      for (const _ of [1, 2]) await action({ ...world, second, guestThumbnail }).catch(() => undefined);
      expect(world.state.failedLogins.get('designer') ?? 0).toBeLessThanOrEqual(2);
      expect((await world.submit('designer', 'changed')).kind).toBe('token');
    },
  );
});

it('the repeated proof of a link session stops at a rejected password', async () => {
  const { user, proxy, state } = await signedIn({ linkAlias: 'links' });
  await user.folder('all:guest');
  state.users.get('designer').password = 'changed';
  let rejected = 0;
  // This CIP checks the password before the constraints.
  proxy.rule = ({ params, session }) =>
    params.has('user') && state.sessions.get(session)?.alias && ++rejected > 0 && cipError('login.failed');
  for (const _ of [1, 2, 3, 4]) {
    skipAhead(2);
    await user.folder('all:marketing').catch(() => undefined);
  }
  expect(rejected + (state.failedLogins.get('designer') ?? 0)).toBeLessThanOrEqual(2);
});

describe('links on the second day', () => {
  const thumbnail = async (user) => applySuffixes((await user.folder('all:marketing')).assets[0].thumbnailUrl);

  it('a refresh seals a live session, which every replica uses and a sign-out anywhere closes', async () => {
    const { user, expireSessions, replica, withToken, close, state } = await signedIn({ linkAlias: 'links' });
    const other = replica();
    expireSessions();
    await thumbnail(user.on(other));
    const refreshed = withToken((await user.raw('refreshToken')).token);
    const link = await thumbnail(refreshed);
    expect(await thumbnail(refreshed.on(other))).toBe(link);

    await Promise.all([close(), other.close()]);
    expect([...state.sessions.keys()]).toEqual([sessionIn(link)]);
    await refreshed.on(replica()).call('logout');
    expect(state.sessions.size).toBe(0);
  });
});

describe('a password that one replica has seen refused', () => {
  async function lockAndUnlock() {
    const world = await signedIn();
    const other = world.replica();
    const account = world.state.users.get('designer');
    account.password = 'locked';
    expect((await other.submit('designer', 'designer')).kind).toBe('page');
    account.password = 'designer';
    return { ...world, other };
  }

  it('is tried there again after a new sign-in on another replica', async () => {
    const { signIn, other } = await lockAndUnlock();
    expect((await (await signIn()).on(other).folder('all:marketing')).assets).toHaveLength(20);
  });

  it('is not tried there again for an earlier token, also after its refresh', async () => {
    const { user, other, proxy } = await lockAndUnlock();
    const { token } = await user.raw('refreshToken');
    proxy.reset();
    await expect(other.withToken(token).folder('all:marketing')).rejects.toMatchObject({ status: 401 });
    expect(proxy.calls).toEqual([]);
  });
});

it.each(['guest', 'marketing'])('takes a survey of %s for no proof of a changed password', async (alias) => {
  const { user, proxy, state } = await signedIn();
  await user.search('logo');
  skipAhead(0.3);
  state.users.get('designer').password = 'changed';
  let faults = 0;
  proxy.rule = ({ operation, path }) =>
    operation === 'metadata/search' && path[0] === alias && faults++ === 0 && htmlPage(500);
  await user.folder(`all:${alias}`).catch(() => {});
  await expect(user.folder('root')).rejects.toMatchObject({ status: 401 });
  expect(state.failedLogins.get('designer')).toBeLessThanOrEqual(2);
});
