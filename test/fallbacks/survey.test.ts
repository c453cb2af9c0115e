import { describe, expect, it } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { countRoundTrips } from '../../tools/bench/round-trips.js';
import { startChecking } from '../support/check-page.js';
import { skipAhead, until } from '../support/clock.js';
import { asksFor, cipError, hold, htmlPage, ifItHolds } from '../support/proxy.js';
import { bytesOf, names, noticesOf, signedIn, startWorld } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const sortsByName = ({ params }) => params.getAll('sortby').some((by) => by.startsWith(FIELD.recordName));
const withoutSessions = (reply) => JSON.stringify(reply).replace(/(jsessionid|offered)=[\w-]+/g, '');

describe('the cost of a fault', () => {
  it.each([
    ['a folder', {}, (w) => w.user.folder(w.category('Photos'))],
    ['a folder under rootCategory', { rootCategory: '$Categories' }, (w) => w.user.folder(w.category('Photos'))],
    ['a search of all catalogs', {}, (w) => w.user.search('logo')],
    ['a download', {}, (w) => w.user.link(w.id(LAKE))],
  ])('is at most 40 calls for %s, and the next click is whole', async (_, marketing, click) => {
    const world = await signedIn({ marketing });
    const { proxy } = world;
    const whole = await click(world);
    proxy.reset().rule = ({ operation }) =>
      operation === 'metadata/search' && proxy.count(operation) !== 2 && htmlPage(500);
    await click(world).catch(() => undefined);
    expect(proxy.calls.length).toBeLessThanOrEqual(40);
    proxy.reset();
    expect(await click(world)).toEqual(whole);
  });

  it('is shared by 30 downloads that meet a refused field together', async () => {
    const { user, proxy, id } = await signedIn();
    await user.link(id(LAKE));
    proxy.reset().rule = (call) => asksFor(FIELD.notes)(call) && cipError(undefined);
    await Promise.all(Array.from({ length: 30 }, () => user.link(id(LAKE))));
    const ofSurvey = proxy.calls.filter(({ params }) => params.get('querystring') === 'ID *');
    expect(ofSurvey.length).toBeLessThanOrEqual(25);
    expect(proxy.count('asset/download')).toBe(0);
  });
});

it('does not take a few faults in a row for the lack of a field that every list needs', async () => {
  const { user, proxy, log } = await signedIn();
  const whole = await user.folder('all:marketing');
  let faults = 5;
  proxy.rule = (call) => asksFor(FIELD.modified)(call) && faults-- > 0 && cipError(undefined);
  await user.folder('all:marketing');
  expect([faults < 0, log.join().includes('vital-field')]).toEqual([true, false]);
  expect(await user.folder('all:marketing')).toEqual(whole);
});

describe('a question that meets an outage', () => {
  const bySize = ({ params }) => params.getAll('sortby').some((by) => by.startsWith(FIELD.size)) && htmlPage(504);

  it('does not keep the others from being answered', async () => {
    const { user, proxy } = await signedIn();
    await user.folder('root');
    proxy.rule = (call) => bySize(call) || (asksFor(FIELD.notes)(call) && cipError(undefined));
    const listing = await user.folder('all:marketing');
    expect([listing.assets.length, noticesOf(listing)]).toEqual([20, []]);
  });

  it('is a warning in the check', async () => {
    const { check, proxy } = await startChecking();
    proxy.rule = bySize;
    const { troubles } = await check({ linkAlias: 'links', catalogs: [{ alias: 'marketing' }] });
    expect(troubles).toMatchObject([{ finding: expect.stringContaining('did not answer every question') }]);
  });
});

it("learns nothing from a bad record that is both the oldest and the catalog's sample", async () => {
  const { signIn, proxy } = await startWorld({ catalogs: [{ alias: 'marketing' }] });
  const isBad = (call) => asksFor(FIELD.modified)(call) && ifItHolds(1, cipError(undefined));
  const sortsById = ({ params }) => params.getAll('sortby').some((by) => by.startsWith(FIELD.id));
  proxy.rule = (call) => (sortsById(call) ? cipError(undefined) : isBad(call));
  const user = await signIn();
  await user.search('lake');
  await user.link('asset:marketing:1').catch(() => undefined);
  expect(await user.found('lake')).toEqual([LAKE]);
});

describe('a fallback ends', () => {
  it('before the first click a minute later, where clicks fail with it', async () => {
    const { user, proxy } = await signedIn();
    proxy.rule = (call) => asksFor(FIELD.modified)(call) && cipError(undefined);
    await expect(user.folder('all:marketing')).rejects.toThrow('Asset Modification Date');
    proxy.reset();
    skipAhead(1);
    expect((await user.folder('all:marketing')).assets).toHaveLength(20);
  });

  async function withoutKeywords() {
    const world = await signedIn();
    const list = () => world.user.folder('all:marketing');
    const whole = await list();
    world.proxy.rule = (call) => asksFor(FIELD.keywords)(call) && cipError(undefined);
    expect(await list()).not.toEqual(whole);
    return { ...world, list, whole };
  }

  it('when the top level is opened', async () => {
    const { user, proxy, list, whole } = await withoutKeywords();
    proxy.reset();
    await user.folder('root');
    expect(await list()).toEqual(whole);
  });

  it('a minute after a fault of under a minute, whichever click comes then', async () => {
    const { user, proxy, list, whole } = await withoutKeywords();
    for (const _ of [1, 2, 3, 4, 5]) {
      skipAhead(11 / 60);
      await list();
    }
    proxy.reset();
    skipAhead(1);
    await user.folder('all:archive');
    expect(await list()).toEqual(whole);
  });

  it('or else is asked about less and less often', async () => {
    const { proxy, list } = await withoutKeywords();
    proxy.calls.length = 0;
    for (let minute = 0; minute < 15; minute++) {
      skipAhead(1);
      await list();
    }
    await list();
    expect(proxy.calls.filter(asksFor(FIELD.keywords))).toHaveLength(4);
  });

  it('not by eviction, and neither does its notice', async () => {
    const prepare = ({ catalog }) => {
      const parent = catalog().ensureCategory('Photos');
      for (let n = 0; n < 2000; n++) catalog().addCategory(parent, `A folder with quite a long name, number ${n}`);
    };
    const { user, proxy, category } = await signedIn({ prepare, limits: { cacheMB: 1 } });
    proxy.rule = (call) => sortsByName(call) && cipError(undefined);
    const list = () => user.folder(category('Photos'), { filters: ['sort:name'] });
    expect(noticesOf(await list())).toEqual([expect.stringContaining('cannot sort')]);
    proxy.calls.length = 0;
    expect([noticesOf(await list()).length, proxy.calls.filter(sortsByName)]).toEqual([1, []]);
  });

  it.each([
    ['the version', ({ operation }) => operation === 'system/getversion'],
    ['the user', ({ operation }) => operation === 'user/getinformation'],
    ["an alias's kind", ({ params }) => params.get('user')?.includes('no-such-user')],
    ['the asset actions', ({ operation }) => operation === 'configuration/listoptions'],
    ['the labels', ({ operation, params }) => operation === 'metadata/getlayout' && params.get('locale') === 'de'],
    ['a catalog', ({ path, session }) => session && path[0] === 'archive'],
  ])('for %s, which CIP refused during the sign-in', async (_, isRefused) => {
    const { signIn, proxy, replica } = await startWorld();
    const view = async (user) =>
      withoutSessions([await user.search('logo', { uiLocale: 'de' }), await user.call('checkToken')]);
    const whole = await view(await replica().signIn());
    proxy.rule = (call) => isRefused(call) && cipError('permission.denied');
    const user = await signIn();
    expect(await view(user)).not.toBe(whole);
    proxy.reset();
    skipAhead(1);
    await user.call('checkToken');
    expect(await view(user)).toBe(whole);
  });
});

describe('a list keeps its order', () => {
  const start = async () => {
    const world = await signedIn({ sandbox: { count: 27 } });
    const page = (more) => world.user.folder('all:marketing', { filters: ['sort:name'], size: 10, more });
    return { ...world, page };
  };
  const idsOf = (pages) => pages.flatMap(({ assets }) => assets.map(({ id }) => id));

  it('or the user is asked to start again', async () => {
    const { proxy, page } = await start();
    const { more } = await page();
    proxy.rule = (call) => sortsByName(call) && cipError(undefined);
    await expect(page(more)).rejects.toThrow('Open the list again from its start.');
    expect(noticesOf(await page())).toEqual([expect.stringContaining('cannot sort')]);
  });

  it('and does not go on without a catalog that denies its next page', async () => {
    const { user, proxy } = await start();
    const { more } = await user.search('', { size: 10 });
    proxy.rule = ({ path }) => path[0] === 'marketing' && cipError('permission.denied');
    await expect(user.search('', { size: 10, more })).rejects.toMatchObject({ status: 403 });
    await user.folder('root');
    await expect(user.search('', { size: 10, more })).rejects.toMatchObject({ status: 409 });
  });

  it('by id, when the last asset of a page is deleted and when sorting works again', async () => {
    const { user, proxy, page, catalog } = await start();
    proxy.rule = (call) => sortsByName(call) && cipError(undefined);
    const pages = await user.allPages(page, async (sofar) => {
      if (sofar.length === 2) catalog().removeRecord(Number(idsOf(sofar).at(-1).split(':')[2]));
      if (sofar.length === 3) await Promise.resolve(proxy.reset()).then(() => user.folder('root'));
    });
    expect([idsOf(pages).length, new Set(idsOf(pages)).size, noticesOf(pages.at(-1)).length]).toEqual([47, 47, 1]);
  });

  it('and one without any order cannot go on from a deleted asset', async () => {
    const { proxy, page, catalog } = await start();
    proxy.rule = ({ params }) => params.has('sortby') && cipError(undefined);
    const first = await page();
    expect(names((await page(first.more)).assets)).toHaveLength(10);
    catalog().removeRecord(Number(first.assets.at(-1).id.split(':')[2]));
    await expect(page(first.more)).rejects.toMatchObject({ status: 409 });
  });
});

describe('from the sign-in to the first search', () => {
  const refusing = (isRefused, code) => ({
    prepare: ({ proxy }) => Object.assign(proxy, { rule: (call) => isRefused(call) && cipError(code) }),
  });
  const sortsById = ({ params }) => params.getAll('sortby').some((by) => by.startsWith(FIELD.id));

  it.each([
    ['a healthy server', 5, {}],
    ['a refused field', 10, refusing(asksFor(FIELD.notes))],
    ['a field that is not found', 10, refusing(asksFor(FIELD.notes), 'field.not.found')],
    ['a refused second sort field', 10, refusing(({ params }) => params.getAll('sortby').length > 1)],
    ['no sorting by id', 10, refusing(sortsById)],
    ['the contrary sandbox', 20, { sandbox: { contrary: true } }],
  ])('%s takes at most %d round trips, and a later search two', async (_, most, options) => {
    const { signIn } = await startWorld({ linkAlias: 'links', ...options });
    let user;
    const first = await countRoundTrips(async () => {
      user = await signIn();
      for (const handler of ['checkToken', 'info', 'getFolder']) await user.call(handler);
      expect(await user.found('lake')).toEqual([LAKE]);
    });
    expect(first.roundTrips).toBeLessThanOrEqual(most);
    expect((await countRoundTrips(() => user.search('mountain'))).roundTrips).toBeLessThanOrEqual(2);
  });
});

it.each([
  ['Rating', FIELD.rating, 'rating', 'multi$rating:5'],
  ['Status', FIELD.status, 'status', 'multi$status:approved'],
])('a refused query on %s costs only that filter', async (name, uid, id, option) => {
  const { user, proxy } = await signedIn();
  proxy.rule = ({ params }) => params.get('querystring')?.includes(uid) && cipError('invalid.query');
  for (const _ of ['first click', 'later click']) {
    const listing = await user.folder('all:marketing', { filters: [option, 'multi$type:png'] });
    expect([listing.assets.length, noticesOf(listing), listing.filters.some((filter) => filter.id === id)]).toEqual([
      3,
      [`Cumulus cannot apply the filter "${name}" in "Marketing", so it was left out there.`],
      false,
    ]);
  }
});

it('leaves out the filter by orientation where a side cannot be read', async () => {
  const { user, proxy } = await signedIn();
  proxy.rule = (call) => asksFor(FIELD.width)(call) && cipError(undefined);
  const listing = await user.folder('all:marketing', { filters: ['multi$orientation:landscape'] });
  expect([listing.assets.length, noticesOf(listing)]).toEqual([20, [expect.stringContaining('filter "Orientation"')]]);
});

it.each(['collection/addfilterset', 'collection/selectfilteroption'])(
  'leaves out a filter of the filter set where CIP refuses %s',
  async (operation) => {
    const { user, proxy } = await signedIn({ marketing: { filterSet: 'designers' } });
    const isOfSet = ({ id }) => id.startsWith('set-');
    const [option] = (await user.folder('all:marketing')).filters.find(isOfSet).options;
    proxy.on(operation, cipError(undefined));
    const listing = await user.folder('all:marketing', { filters: [option.id] });
    expect([listing.assets.length, noticesOf(listing), listing.filters.filter(isOfSet)]).toEqual([
      20,
      [expect.stringContaining('filter "File Format"')],
      [],
    ]);
  },
);

it('offers the filter of a list field that has replaced a refused one', async () => {
  const { user, proxy, catalog } = await signedIn({ marketing: { filterFields: ['Model Release'] } });
  const field = catalog().fields.find(({ key }) => key === 'released');
  proxy.rule = ({ params }) => params.get('querystring')?.includes(field.uid) && cipError(undefined);
  const offers = async (filters) => names((await user.folder('all:marketing', { filters })).filters);
  expect(await offers(['multi$field-Model Release:Yes'])).not.toContain('Model Release');
  const uid = '{11111111-2222-3333-4444-555555555555}';
  catalog().fields = catalog().fields.map((each) => (each === field ? { ...field, uid } : each));
  await user.folder('root');
  expect(await offers()).toContain('Model Release');
});

describe('a write', () => {
  it('keeps its place before a later one, although its read is refused', async () => {
    const { user, proxy, id, record, catalog } = await signedIn();
    await user.folder('root');
    catalog().fields = catalog().fields.filter(({ key }) => key !== 'notes');
    const held = hold(proxy.reset(), 'metadata/search');
    const first = user.update(id(LAKE), 'first');
    await until(() => held.count() === 1);
    const second = user.update(id(LAKE), 'second');
    await user.call('checkToken');
    held.open();
    await Promise.all([first, second]);
    expect(record(LAKE).versions.slice(1).map(bytesOf).map(String)).toEqual(['first', 'second']);
  });

  it('goes by the new layout where the admin has replaced a field', async () => {
    const { user, id, catalog, category, log } = await signedIn({ marketing: { restriction: 'Status == approved' } });
    const replace = (key, uid) => {
      catalog().fields = catalog().fields.map((field) => (field.key === key ? { ...field, uid } : field));
    };
    await user.folder('root');
    replace('status', '{11111111-2222-3333-4444-555555555555}');
    await user.update(id(LAKE));
    replace('notes', '{11111111-2222-3333-4444-666666666666}');
    await expect(user.upload(category('Photos'), 'a.txt', 'a', { comment: 'Hi' })).rejects.toThrow('no field Notes');
    await user.upload(category('Photos'), 'a.txt');
    expect(log.filter((line) => line.includes('"fallback"'))).toEqual([]);
  });

  it('whose read is refused before it is sent once', async () => {
    const { user, proxy, id, record } = await signedIn();
    await user.folder('root');
    proxy.rule = (call) => asksFor(FIELD.notes)(call) && cipError(undefined);
    await user.update(id(LAKE));
    expect([proxy.count('asset/checkin'), record(LAKE).versions.length]).toEqual([1, 2]);
  });

  it('whose read is refused after it repeats only that read', async () => {
    const { user, proxy, id } = await signedIn();
    proxy.rule = (call) =>
      proxy.count('metadata/setfieldvalues') > 0 && asksFor(FIELD.notes)(call) && cipError(undefined);
    expect([(await user.rename(id(LAKE), 'See')).name, proxy.count('metadata/setfieldvalues')]).toEqual(['See.jpg', 1]);
  });
});

it('learns what is lacking although the newest records have been deleted', async () => {
  const { user, proxy, catalog } = await signedIn();
  await user.search('logo');
  for (const id of [...catalog().records.keys()].slice(3)) catalog().removeRecord(id);
  proxy.rule = (call) =>
    asksFor(FIELD.notes)(call) &&
    (async (forward) => {
      const reply = await forward();
      return JSON.parse(reply.body).items?.length ? cipError(undefined)() : reply;
    });
  await user.folder('all:marketing');
  proxy.calls.length = 0;
  expect(noticesOf(await user.folder('all:marketing'))).toEqual([]);
  expect(proxy.calls).toHaveLength(1);
});
