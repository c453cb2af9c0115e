import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CipError, CipServer, CipSession, MADE_UP_USER } from '../../src/cip/index.js';
import { until } from '../support/clock.js';
import { startSite } from '../support/hosted.js';
import { cipError, htmlPage } from '../support/proxy.js';
import { errorOf, signedIn, startWorld } from '../support/world.js';

const sandbox = { release: '11.1' };

/** A session without an adapter around it, whose own checks would come first. */
async function startSession(password = 'designer') {
  const site = await startSite();
  const server = new CipServer({ url: site.url });
  const session = new CipSession(server, { user: 'designer', password }, []);
  onTestFinished(async () => {
    site.proxy.reset();
    await session.end();
    server.close();
  });
  return { ...site, server, session };
}

const outcomeOf = (call) =>
  call.then(
    () => 'answered',
    ({ code, failure }) => code ?? failure,
  );

describe('a session', () => {
  it('never sends an empty password to CIP', async () => {
    const { session, proxy } = await startSession('');
    expect([await outcomeOf(session.connect()), proxy.calls]).toEqual(['login.failed', []]);
  });

  it('is not opened again after its end', async () => {
    const { session, proxy } = await startSession();
    await session.connect();
    await session.end();
    expect([await outcomeOf(session.connect()), proxy.count('session/open')]).toEqual(['signed.out', 1]);
  });
});

describe('the password guard', () => {
  /** The proof at sign-in lets the first named call through at once, so that call is made here. */
  async function afterFirstNamedCall() {
    const world = await startSession();
    world.state.aliases.set('press', world.state.aliases.get('guest'));
    const connection = await world.session.connect();
    for (const alias of ['guest', 'press']) await connection.cip.records.getLayout(alias);
    world.proxy.reset();
    return { ...world, connection, read: (alias) => outcomeOf(connection.cip.records.getLayout(alias)) };
  }

  it('refuses the calls that have waited behind one that timed out on the same alias', async () => {
    const { connection } = await afterFirstNamedCall();
    const target = { operation: 'metadata/getlayout', alias: 'marketing' };
    const next = vi.fn(async () => {});
    const outcomes = await Promise.all([
      outcomeOf(connection.firstCall(target, () => Promise.reject(new CipError(target.operation, 'timeout')))),
      outcomeOf(connection.firstCall(target, next)),
    ]);
    expect([outcomes, next.mock.calls.length]).toEqual([['timeout', 'busy'], 0]);
  });

  it('lets a call to another alias go ahead of one that hangs', async () => {
    const { proxy, read } = await afterFirstNamedCall();
    let release;
    const isReleased = new Promise((resolve) => {
      release = resolve;
    });
    proxy.rule = ({ path }) => path[0] === 'guest' && ((forward) => isReleased.then(() => forward()));
    const finished = [];
    const first = read('guest').then((outcome) => finished.push(`guest ${outcome}`));
    await until(() => proxy.calls.length === 1);
    const second = read('press').then((outcome) => finished.push(`press ${outcome}`));
    await until(() => finished.length === 1).finally(release);
    await Promise.all([first, second]);
    expect(finished).toEqual(['press answered', 'guest answered']);
  });

  it('names the user in no further call once Cumulus has rejected the password', async () => {
    const { connection, state, proxy, read } = await afterFirstNamedCall();
    const rejected = () => Promise.reject(new CipError('session/open', 'refused', { code: 'login.failed' }));
    await outcomeOf(connection.firstCall({ operation: 'session/open' }, rejected));
    state.users.get('designer').password = 'changed';
    expect([await read('guest'), proxy.count('metadata/getlayout'), state.failedLogins.size]).toEqual([
      'login.failed',
      0,
      0,
    ]);
  });
});

describe('an alias that pins its user', () => {
  const pinGuest = ({ state }) => Object.assign(state.aliases.get('guest'), { pinned: true });
  const isMadeUp = ({ params, path }) => path[0] === 'guest' && params.get('user') === MADE_UP_USER;

  it('is found by a comparison of names where no call without a session tells', async () => {
    const { signIn, proxy } = await startWorld({ prepare: pinGuest });
    proxy.rule = (call) => isMadeUp(call) && !call.session && htmlPage(403);
    await expect((await signIn()).folder('all:guest')).rejects.toThrow('ignores who signs in');
    expect(proxy.calls.filter(({ path, operation }) => path[0] === 'guest' && operation === 'metadata/search')).toEqual(
      [],
    );
  });

  it.each([
    ['before', false],
    ['after', true],
  ])('is found although the made-up name is refused %s the real one has worked', async (_, refusesAfter) => {
    const { session, proxy, state } = await startSession();
    pinGuest({ state });
    const hasRealNameWorked = () =>
      proxy.calls.some(({ path, params }) => path[0] === 'guest' && params.get('user') === 'designer');
    let left = 3;
    proxy.rule = (call) => {
      if (!isMadeUp(call)) return false;
      const isRefused = refusesAfter ? hasRealNameWorked() : left > 0;
      if (call.session) left--;
      return (!call.session || isRefused) && htmlPage(403);
    };
    expect(await outcomeOf(session.cip.records.getLayout('guest'))).toBe('alias.pinned');
  });

  it('proves no password, although its first answer was that of a plain alias', async () => {
    const { submit, proxy, state } = await startWorld({
      sandbox: { release: '9.2' },
      catalogs: [{ alias: 'guest' }],
      prepare: pinGuest,
    });
    let left = 1;
    proxy.rule = (call) => isMadeUp(call) && left-- > 0 && htmlPage(401);
    const reply = await submit('designer', 'guess');
    expect([errorOf(reply), state.sessions.size]).toEqual([expect.stringContaining('ignores who signs in'), 0]);
  });
});

describe('signing in', () => {
  it('stops after two refusals in the same words, which may be two failed sign-ins', async () => {
    const { submit, proxy } = await startWorld({ sandbox });
    proxy.rule = ({ session, operation }) => session && operation !== 'session/close' && cipError(undefined, 'No');
    await submit('designer', 'guess');
    expect(proxy.calls.filter(({ session, operation }) => session && operation !== 'session/close')).toHaveLength(2);
  });

  it('counts wrong passwords for one account however its name is typed', async () => {
    const { submit, state } = await startWorld({ limits: { signInAttempts: 3 } });
    for (const name of ['Designer', 'STUDIO\\designer', 'designer@example.com']) await submit(name, 'guess');
    expect([errorOf(await submit('designer', 'guess')), state.failedLogins.get('designer')]).toEqual([
      expect.stringContaining('Too many sign-in attempts'),
      3,
    ]);
  });

  it("with a wrong password does not end the same user's other sign-in", async () => {
    const { user, submit } = await signedIn();
    expect(errorOf(await submit('designer', 'guess'))).toContain('is wrong');
    expect(await user.found('letterhead')).toEqual(['Letterhead.pdf']);
  });
});
