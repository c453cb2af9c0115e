import { expect, it, vi } from 'vitest';
import { populate } from '../../tools/sandbox/samples/populate.js';
import { fakeTimers, until } from '../support/clock.js';
import { after, hang } from '../support/proxy.js';
import { numbered } from '../support/records.js';
import { isFrom } from '../support/release.js';
import { names, noticesOf, signedIn } from '../support/world.js';

/** Long timers run only where a test advances them, so a click that waited for a timeout would never end. */

const isTo = (alias) => (call) => call.path[0] === alias;
const LEFT_OUT = /is left out\. Cumulus did not answer in time/;
const LAKE = 'Mountain lake.jpg';
/** Reads wait for a probe no longer than this, however slow the searches before it were. */
const LONGEST_PATIENCE = 10_000;

let unanswered = 0;
const leaveUnanswered = () => {
  unanswered++;
  return hang();
};

/** Waits until every call that will be answered has its answer. Advancing the clock sooner would time such a call out. */
function untilOnlyHanging(proxy) {
  let [calmTurns, seen] = [0, -1];
  return until(() => {
    calmTurns = proxy.running === unanswered && proxy.calls.length === seen ? calmTurns + 1 : 0;
    seen = proxy.calls.length;
    return calmTurns >= 6;
  });
}

async function start(aliases, settings) {
  const prepare = async ({ state, catalog }) => {
    const other = catalog();
    await populate(state, {});
    state.aliases.set('other', { catalogs: [other] });
  };
  const world = await signedIn({
    prepare,
    catalogs: aliases.map((alias) => ({ alias })),
    ...(isFrom('10.0') && { linkAlias: 'links' }),
    tasks: { enabled: true },
    brandHub: { sections: aliases.map((alias) => ({ name: alias, alias, query: 'Status == approved' })) },
    ...settings,
  });
  const open = (alias) => world.proxy.calls.filter((call) => isTo(alias)(call) && !call.isClosed).length;
  unanswered = 0;
  const advance = async (ms) => {
    await untilOnlyHanging(world.proxy);
    vi.advanceTimersByTime(ms);
    await untilOnlyHanging(world.proxy);
  };
  /** Lets a click's short waits pass, whenever it starts them. Less time passes than a timeout takes. */
  const afterShortWaits = async (click) => {
    let isOver = false;
    const end = () => {
      isOver = true;
    };
    click.then(end, end);
    for (let waited = 0; waited < 15_000 && !isOver; waited += 1000) await advance(1000);
    return click;
  };
  /** Lets one click of a user time out, and the probe after it stay unanswered. */
  const timeOut = async (user, alias, query = '') => {
    const before = unanswered;
    const click = user.search(query, { parentId: `all:${alias}` }).catch(({ status }) => status);
    await until(() => unanswered > before);
    await advance(30_000);
    expect(await click).toBe(504);
    await advance(LONGEST_PATIENCE);
  };
  return { ...world, open, advance, afterShortWaits, timeOut };
}

/** What each handler does in the catalog that works. */
const HANDLERS = {
  login: (w) => w.signIn(),
  checkToken: (w) => w.user.call('checkToken'),
  refreshToken: async (w) => expect((await w.user.raw('refreshToken')).kind).toBe('token'),
  info: async (w) => expect((await w.user.call('info')).createAssetOptions.length).toBe(isFrom('10.0') ? 2 : 0),
  getFolder: async (w) => {
    expect(names((await w.user.folder('root')).folders).sort()).toEqual(['marketing', 'other (unavailable)']);
    expect(noticesOf(await w.user.folder(w.category('Photos')))).toEqual([]);
  },
  search: async (w) => {
    const listing = await w.user.search('lake');
    expect(noticesOf(listing)).toEqual([expect.stringMatching(LEFT_OUT)]);
    expect(listing.assets.map(({ thumbnailUrl }) => thumbnailUrl)).toEqual([expect.stringContaining('jsessionid')]);
    expect(await w.user.found('Mountain lake.jpg\nLetterhead.pdf')).toHaveLength(2);
  },
  download: async (w) => w.user.fetch(await w.user.link(w.asset)),
  getAssetVersions: (w) => w.user.versions(w.asset),
  searchTasks: async (w) => expect((await w.user.call('searchTasks')).tasks).toHaveLength(3),
  getTask: (w) => w.user.call('getTask', { params: { taskId: w.asset.replace('asset', 'task') } }),
  getTaskAssets: (w) => w.user.call('getTaskAssets', { params: { taskId: w.asset.replace('asset', 'task') } }),
  getBrandConfig: (w) => w.user.call('getBrandConfig'),
  getBrandAssets: (w) => w.user.call('getBrandAssets', { query: { folderId: 'brand:marketing:marketing' } }),
  createAsset: (w) => w.user.upload(w.category('Photos'), 'new.txt'),
  lockAsset: (w) => w.user.lock(w.asset),
  updateAsset: (w) => w.user.update(w.asset),
  moveAsset: (w) => w.user.move(w.asset, undefined, w.category('Brand')),
  saveAssetRelations: (w) =>
    w.user.call('saveAssetRelations', { query: { assetId: w.id('Letterhead.pdf') }, body: { a: w.asset } }),
  renameAsset: (w) => w.user.rename(w.id('Desert dunes.tif'), 'Sand'),
  deleteAsset: (w) => w.user.remove(w.id('Unsorted scan.jpg')),
  createFolder: (w) => w.user.createFolder(w.category(), 'New'),
  renameFolder: (w) => w.user.renameFolder(w.category('New'), 'Newer'),
  deleteFolder: (w) => w.user.deleteFolder(w.category('Newer')),
  logout: (w) => w.user.raw('logout'),
};

it.each([
  ['first', ['other', 'marketing']],
  ['last', ['marketing', 'other']],
])('lets no handler wait while the %s catalog hangs', { timeout: 30_000 }, async (_, aliases) => {
  const world = await start(aliases);
  const { user, proxy, integration, timeOut, open } = world;
  expect(Object.keys(HANDLERS).sort()).toEqual(
    Object.keys(integration)
      .filter((key) => typeof integration[key] === 'function')
      .sort(),
  );
  await user.call('info');
  await user.search('', { parentId: 'all:other' });
  await user.call('searchTasks');
  fakeTimers();
  proxy.rule = (call) => isTo('other')(call) && leaveUnanswered;
  await timeOut(user, 'other');
  for (const [name, act] of Object.entries(HANDLERS)) {
    // This makes the link session's recheck due.
    const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 15_000);
    await act({ ...world, asset: world.id(LAKE) }).finally(() => now.mockRestore());
    expect(open('other'), name).toBeLessThanOrEqual(4);
  }
});

it.each(['other', 'guest'])(
  'leaves at most four calls to %s under way, and is back once that answers',
  async (alias) => {
    const { user, signIn, proxy, state, open, advance, afterShortWaits, category } = await start([alias, 'marketing'], {
      limits: { parallelCalls: 12 },
    });
    const users = [user, await signIn('editor')];
    for (const each of users) await each.search('logo');
    fakeTimers();
    proxy.rule = (call) => isTo(alias)(call) && leaveUnanswered;
    const first = user.folder(`all:${alias}`).catch(({ status }) => status);
    await until(() => open(alias) > 0);
    await advance(20_000);
    const list = numbered(500, (n) => `IMG_${n}.jpg`).join('\n');
    const pasted = [...users, ...users].map((each) => each.search(list));

    await advance(10_000);
    expect(await first).toBe(504);
    for (const listing of await afterShortWaits(Promise.all(pasted)))
      expect(noticesOf(listing).join()).toMatch(/is left out/);
    expect((await users[1].folder(category('Photos'))).assets.length).toBeGreaterThan(7);
    for (let round = 0; round < 6; round++) {
      await advance(2000);
      expect(open(alias)).toBeLessThanOrEqual(4);
    }

    proxy.rule = undefined;
    await advance(LONGEST_PATIENCE);

    expect(noticesOf(await user.search('logo'))).toEqual([]);
    expect(state.failedLogins.has('designer')).toBe(false);
  },
);

it.each([
  ['that search', (call) => call.params.get('querystring')?.includes('costly')],
  ['all of its session', (call, first) => call.session === first],
])("shuts a catalog for no colleague where one user's search holds up %s", async (_, isHeld) => {
  const { user, signIn, proxy, timeOut } = await start(['marketing', 'other']);
  const colleague = await signIn('editor');
  await user.search('logo');
  await user.search('mine');
  const { session } = proxy.calls.find(({ params }) => params.get('querystring')?.includes('mine'));
  await colleague.search('logo');
  fakeTimers();
  proxy.rule = (call) => isTo('other')(call) && isHeld(call, session) && leaveUnanswered;
  await timeOut(user, 'other', 'costly');
  const listing = await colleague.search('lake');
  expect([listing.assets.length, noticesOf(listing)]).toEqual([2, []]);
});

it('verifies a write although its catalog is known to hang', async () => {
  // Only the probes hang here. The check of a link session would get an answer, and so show that the catalog is back.
  const { user, signIn, proxy, timeOut, afterShortWaits, id, record } = await start(['marketing', 'other'], {
    linkAlias: undefined,
  });
  const colleagues = [await signIn('editor'), await signIn('viewer')];
  for (const each of [user, ...colleagues]) await each.search('logo');
  fakeTimers();
  let lose;
  const isHung = ({ params }) => params.get('querystring') === 'ID *';
  proxy.rule = (call) =>
    call.operation === 'asset/checkin'
      ? after(
          () =>
            new Promise((resume) => {
              unanswered++;
              lose = () => resume('drop');
            }),
        )
      : isHung(call) && leaveUnanswered;
  const update = user.update(id(LAKE), 'new');
  await until(() => lose !== undefined);
  await timeOut(colleagues[0], 'marketing');
  const second = colleagues[1].folder('all:marketing').catch(({ status }) => status);
  expect(await afterShortWaits(second)).toBe(504);
  await expect(user.link(id('Letterhead.pdf'))).rejects.toMatchObject({ status: 504 });
  lose();
  await update;
  expect(record(LAKE).versions).toHaveLength(2);
});

/** CIP still refuses strangers and dead sessions at once. Only what would reach the catalog hangs. */
const behindCip = (alias) => (call) =>
  isTo(alias)(call) && after((reply) => (reply.status === 200 ? leaveUnanswered() : reply));

it.each(['other', 'guest'])(
  'knows that %s hangs behind a CIP that answers, also after a colleague has signed out',
  async (alias) => {
    const { user, signIn, proxy, state, timeOut, advance, afterShortWaits } = await start([alias, 'marketing']);
    const colleague = await signIn('editor');
    for (const each of [user, colleague]) await each.search('logo');
    fakeTimers();
    proxy.rule = behindCip(alias);
    await timeOut(user, alias);
    expect(noticesOf(await afterShortWaits(colleague.search('lake')))).toEqual([expect.stringMatching(LEFT_OUT)]);
    await colleague.raw('logout');
    for (const ms of [0, 8000, 8000]) {
      await advance(ms);
      expect(noticesOf(await user.search('lake'))).toEqual([expect.stringMatching(LEFT_OUT)]);
    }
    expect([state.failedLogins.has('designer'), state.failedLogins.has('editor')]).toEqual([false, false]);
  },
);

it("lets a colleague sign in while one user's session is held up", async () => {
  const { user, signIn, proxy, timeOut } = await start(['marketing']);
  await user.search('mine');
  const { session } = proxy.calls.find(({ params }) => params.get('querystring')?.includes('mine'));
  fakeTimers();
  proxy.rule = (call) => call.session === session && leaveUnanswered;
  await timeOut(user, 'marketing');
  expect(await (await signIn('editor')).found('lake')).toEqual([LAKE]);
});
