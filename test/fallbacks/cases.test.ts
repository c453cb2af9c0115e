import { describe, expect, it } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { examine } from '../../tools/doctor/examine.js';
import { configOf } from '../../tools/host/local-sdk.js';
import { skipAhead } from '../support/clock.js';
import { startHosted, startSite } from '../support/hosted.js';
import { asksFor, cipError, htmlPage, json } from '../support/proxy.js';
import { doTheWrites, errorOf, names, noticesOf, signedIn, startWorld, uidOf } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';

/** Changes CIP's error replies. */
const withErrors = (change) => () => async (forward) => {
  const reply = await forward();
  if (!reply.body || reply.status < 400) return reply;
  return { headers: { 'content-type': 'application/json' }, ...change(reply.status, JSON.parse(reply.body)) };
};
const NO_CODES = withErrors((status, { message }) => ({ status, body: JSON.stringify({ message }) }));
const ONLY_500 = withErrors(() => ({
  status: 500,
  body: JSON.stringify({ message: 'Es ist ein Fehler aufgetreten' }),
}));

describe('a fallback', () => {
  const dateIsUnsortable = ({ params }) =>
    params.getAll('sortby').some((by) => by.startsWith(FIELD.recordCreated)) && cipError(undefined);

  it('is said in the list, logged once, costs no further round trip, and is tried again later', async () => {
    const { user, signIn, proxy, log } = await signedIn();
    proxy.rule = dateIsUnsortable;
    const list = (each = user) => each.folder('all:marketing');
    expect(noticesOf(await list())).toEqual(['Cumulus cannot sort "Marketing" this way, so the order may be wrong.']);
    expect(await countRoundTrips(list)).toEqual({ calls: 1, roundTrips: 1 });
    await list(await signIn('editor'));
    expect(log.map((line) => JSON.parse(line)).filter(({ msg }) => msg === 'fallback')).toMatchObject([
      {
        alias: 'marketing',
        finding: expect.stringContaining('"Record Creation Date"'),
        fix: expect.stringContaining('Sorting'),
      },
    ]);

    proxy.reset();
    skipAhead(1);
    await list();
    expect(noticesOf(await list())).toEqual([]);
  });

  it.each([
    ['an outage', htmlPage(503), 1000],
    ['a refusal that does not come again', cipError(undefined), 1],
  ])('does not come from %s', async (_, fault, times) => {
    const { user, proxy } = await signedIn();
    await user.folder('root');
    proxy.reset().rule = ({ operation }) => operation === 'metadata/search' && proxy.count(operation) <= times && fault;
    await user.folder('all:marketing').catch(() => undefined);
    proxy.reset();
    const listing = await user.folder('all:marketing');
    expect([noticesOf(listing), proxy.calls[0].params.getAll('sortby').length]).toEqual([[], 2]);
  });

  it('ends in Quicksearch, which keeps the restriction', async () => {
    const { user, proxy } = await signedIn({ marketing: { restriction: 'Status == approved' } });
    proxy.rule = ({ params }) => / \? /.test(params.get('querystring')) && cipError('invalid.query');
    const listing = await user.search('outdoor mountain', { parentId: 'all:marketing' });
    expect([names(listing.assets), noticesOf(listing).length]).toEqual([[LAKE, 'Mountain sunrise.jpg'], 1]);
    expect(await user.found('coast', { parentId: 'all:marketing' })).toEqual([]);
  });

  it('for subtrees leaves plain folders quick', async () => {
    const { user, proxy, category } = await signedIn({ sandbox: { count: 300 } });
    proxy.rule = ({ params }) => /":B /.test(params.get('querystring')) && cipError('item.not.found');
    expect((await user.search('logo', { parentId: category('Brand') })).totalAssetsCount).toBe(3);
    proxy.calls.length = 0;
    await user.folder(category('Bulk'));
    expect(Math.max(...proxy.calls.map(({ params }) => Number(params.get('maxreturned'))))).toBe(50);
  });
});

describe('a field that a decision rests on', () => {
  it('the lock holder: assets are listed, and nothing is changed', async () => {
    const world = await signedIn();
    const { user, proxy, id } = world;
    proxy.rule = (call) => asksFor(uidOf(world, 'lockUser'))(call) && cipError(undefined);
    expect(Object.values((await user.asset(id(LAKE))).capabilities)).not.toContain(true);
    for (const write of [() => user.lock(id(LAKE)), () => user.update(id(LAKE)), () => user.remove(id(LAKE))])
      await expect(write()).rejects.toThrow('change the setting lockUserField');
  });

  it.each([
    [FIELD.size, {}, 'the field "Asset Data Size (Long)"'],
    [FIELD.modified, {}, 'the field "Asset Modification Date"'],
    [FIELD.categories, { rootCategory: 'Brand' }, 'the setting rootCategory'],
  ])('%s: nothing is listed', async (uid, marketing, message) => {
    const { user, proxy } = await signedIn({ marketing });
    proxy.rule = (call) => asksFor(uid)(call) && cipError(undefined);
    await expect(user.folder('all:marketing')).rejects.toThrow(message);
  });

  it('a usage date: assets are listed, and none is placed', async () => {
    const world = await signedIn({ marketing: { usableUntil: 'Usable Until' } });
    world.proxy.rule = (call) => asksFor(uidOf(world, 'usableUntil'))(call) && cipError(undefined);
    expect((await world.user.asset(world.id(LAKE))).downloadUrl).toBeNull();
    await expect(world.user.link(world.id(LAKE))).rejects.toThrow('the setting usableUntil');
  });
});

describe.each([
  ['no error codes', NO_CODES],
  ['one error for everything', ONLY_500],
])('with %s', (_, rule) => {
  it('the main job runs, also after the sessions have ended, and never as the technical user', async () => {
    const world = await startWorld({ linkAlias: 'links' });
    const ranAs = new Set();
    world.state.onAccess = (_, name) => ranAs.add(name);
    world.proxy.rule = rule;
    expect(await doTheWrites(world)).toEqual(['one', 'two']);
    const user = await world.signIn();
    for (const _ of ['alive', 'ended']) {
      const { assets } = await user.folder('all:guest');
      await user.fetch(assets[0].thumbnailUrl);
      await user.fetch((await user.asset(world.id(LAKE))).thumbnailUrl);
      expect(names(assets)).toEqual(['Press photo.jpg', 'Press logo.png']);
      world.expireSessions();
    }
    expect([...ranAs]).toEqual(['designer']);
  });

  it('an alias that pins its user stays closed', async () => {
    const { signIn, proxy, state } = await startWorld();
    state.aliases.get('guest').pinned = true;
    proxy.rule = rule;
    await expect((await signIn()).folder('all:guest')).rejects.toThrow('ignores who signs in');
  });

  it('no link is given out from a session that can search', async () => {
    const { signIn, proxy, state, id } = await startWorld({ linkAlias: 'links' });
    state.constraintsFollow = false;
    proxy.rule = rule;
    await expect((await signIn()).link(id(LAKE))).rejects.toThrow('switched off');
  });

  it('wrong passwords are tried once or twice, and are counted', async () => {
    const { submit, proxy, state } = await startWorld({ limits: { signInAttempts: 1 } });
    proxy.rule = rule;
    const first = errorOf(await submit('designer', 'guess'));
    expect([state.failedLogins.get('designer'), /is wrong/.test(first)]).toEqual(
      rule === NO_CODES ? [1, true] : [2, false],
    );
    expect(errorOf(await submit('designer', 'another'))).toContain('Too many sign-in attempts');
  });
});

it('a write in a session that has ended without a code is not sent again, and the next one works', async () => {
  const { user, proxy, id, state, record } = await signedIn();
  await user.lock(id(LAKE));
  for (const [key, { holdsSeat }] of state.sessions) if (holdsSeat) state.sessions.delete(key);
  proxy.reset().rule = ONLY_500;
  await expect(user.update(id(LAKE))).rejects.toThrow('Cumulus refused');
  expect(proxy.count('asset/checkin')).toBe(1);
  await user.update(id(LAKE));
  expect(record(LAKE).versions).toHaveLength(2);
});

it.each([
  ['a bare version', 'system/getversion', json({ version: '11.1' })],
  ['an id that ends in no login', 'user/getinformation', json({ id: 'U:{1}:{0b0c7d2e-5a4d-4b0c-8000-00000000c0de}' })],
])('the main job runs with %s, and a wrong password does not', async (_, operation, answer) => {
  const world = await startWorld();
  world.proxy.on(operation, answer);
  expect(errorOf(await world.submit('designer', 'guess'))).toContain('is wrong');
  expect(await doTheWrites(world)).toEqual(['one', 'two']);
});

it.each([htmlPage(401), cipError('invalid.session'), cipError('operation.not.allowed')])(
  "any refusal of a link session's search shows its constraints: %#",
  async (fault) => {
    const { user, proxy, state, id } = await signedIn({ linkAlias: 'links' });
    proxy.rule = ({ operation, session }) =>
      operation === 'metadata/search' && state.sessions.get(session)?.alias && fault;
    expect((await fetch(await user.link(id(LAKE)))).status).toBe(200);
  },
);

it('an alias that takes no name without a password is unavailable, and another with a technical user still opens', async () => {
  const prepare = ({ state }) => Object.assign(state.aliases.get('archive'), { user: 'portal', password: 'portal' });
  const { user, proxy } = await signedIn({ prepare });
  proxy.rule = ({ path, params }) => path[0] === 'guest' && params.has('user') && cipError('login.failed');
  expect(names((await user.folder('root')).folders)).toEqual(['Marketing', 'Archive', 'guest (unavailable)']);
  await expect(user.folder('all:guest')).rejects.toThrow('Use an alias without a user');
});

it('reads a client configuration that is refused, without a 401, outside a session', async () => {
  const site = await startSite();
  site.proxy.rule = ({ operation, session }) =>
    operation.startsWith('configuration/getclient') && !session && cipError(undefined);
  expect(names((await (await startHosted().signIn(site.url)).folder('root')).folders)).toEqual(['marketing']);
});

it('sends a relative date bare', async () => {
  const { user } = await signedIn();
  expect(await user.found('query: "Record Creation Date" >= $today-3')).toEqual(['Unsorted scan.jpg']);
});

describe('the contrary sandbox', () => {
  const start = () => startWorld({ sandbox: { contrary: true }, linkAlias: 'links' });

  it('runs the main job', async () => {
    const world = await start();
    expect(await doTheWrites(world)).toEqual(['one', 'two']);
    const user = await world.signIn();
    const [asset] = (await user.search('lake', { parentId: world.category() })).assets;
    await user.fetch(asset.thumbnailUrl);
    expect(await user.fetch(asset.downloadUrl)).toEqual(world.record(LAKE).versions[0].file.bytes);
    expect(world.state.failedLogins.size).toBe(0);
  });

  it('gives each notice once for a search of three catalogs', async () => {
    expect(noticesOf(await (await (await start()).signIn()).search('mountain'))).toEqual([
      'Cumulus cannot run the whole search in "Archive", "Marketing" and "guest", so the results may be wrong or incomplete.',
      'Cumulus cannot sort "Archive", "Marketing" and "guest" this way, so the order may be wrong.',
    ]);
  });

  it('has doctor list its fallbacks, and name URIEncoding after a write', async () => {
    const { cumulus } = await start();
    const check = (write) =>
      examine(configOf({ cumulus: { ...cumulus, catalogs: [{ alias: 'marketing' }] } }), {
        askCredentials: async () => ({ user: 'designer', password: 'designer' }),
        write,
      });
    const findings = await check(false);
    expect(findings.filter(({ status }) => status === 'fail')).toEqual([]);
    const text = findings
      .flatMap(({ status, finding, fix }) => (['warn', 'note'].includes(status) && fix ? finding : []))
      .join('\n');
    for (const refused of [
      'field "Licences"',
      'sort by "Record Creation Date"',
      'field "Notes"',
      'subcategories',
      'start of a file',
      'collections',
      'asset actions',
    ])
      expect(text).toContain(refused);
    expect((await check(true)).find(({ check }) => check === 'url-encoding').fix).toContain('URIEncoding="UTF-8"');
  });
});

it('names the field ID in a query as the guide does, and not by its UID', async () => {
  const { user, proxy, id } = await signedIn();
  proxy.rule = ({ params }) => params.get('querystring')?.includes(FIELD.id) && cipError('invalid.query');
  expect((await user.folder('all:marketing')).totalAssetsCount).toBe(20);
  expect((await fetch(await user.link(id(LAKE)))).status).toBe(200);
});
