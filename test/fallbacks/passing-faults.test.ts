import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { skipAhead } from '../support/clock.js';
import { after, asksFor, cipError, drop, htmlPage, ifItHolds, json } from '../support/proxy.js';
import { bytesOf, startWorld } from '../support/world.js';

/**
 * Random clicks on two replicas, under random faults that pass and items that are bad for a while. The test of
 * essentials beside this one covers the faults that last.
 */

const [PHOTO, EXPIRED, REJECTED, OUTSIDE] = ['Mountain lake.jpg', 'expired.jpg', 'rejected.jpg', 'outside.jpg'];

const FAULTS = {
  'no code': cipError(undefined),
  'a licence in the text': cipError(undefined, 'No license'),
  'permission.denied': cipError('permission.denied'),
  'item.not.found': cipError('item.not.found'),
  'field.not.found': cipError('field.not.found'),
  'a 403 page': htmlPage(403),
  'a 500 page': htmlPage(500),
  'another shape': json(['?']),
  'a 500 after the work': after(cipError(undefined)),
  'a lost reply': after(drop),
};

/** A 200 to one of these would be CIP's own word that the write has worked. */
const IS_WRITE = /^asset\/(import|check|undo)|assignto/;

const BAD_ITEMS = {
  nothing: () => false,
  'the size of a record': (call) => asksFor(FIELD.size)(call) && ifItHolds(1, cipError(undefined)),
  'the categories of a record': (call) => asksFor(FIELD.categories)(call) && ifItHolds(8, cipError(undefined)),
  'a category': ({ params }) => params.get('categoryid') === '4' && cipError('permission.denied'),
  'a word': ({ params }) => params.get('querystring')?.includes('lake') && htmlPage(403),
};

async function start({ contrary, isConstrained }) {
  const prepare = ({ catalog, record, state }) => {
    state.constraintsFollow = isConstrained;
    const photos = [...catalog().records.values()].filter(
      ({ values }) => /\.jpg$/.test(values.name) && values.name !== PHOTO,
    );
    const approved = record(PHOTO).values.status;
    catalog().change(photos[0], { name: EXPIRED, status: approved, usableUntil: { year: 2001, month: 1, day: 1 } });
    catalog().change(photos[1], { name: REJECTED, status: approved + 1 });
    catalog().change(Object.assign(photos[2], { categories: [] }), { name: OUTSIDE, status: approved });
  };
  const marketing = {
    restriction: 'Status == approved',
    rootCategory: '$Categories',
    usableUntil: 'Usable Until',
    filterSet: 'designers',
  };
  const world = await startWorld({ prepare, marketing, linkAlias: 'links', sandbox: { contrary } });
  return { ...world, other: world.replica() };
}

const READS = {
  'the top level': (user) => user.folder('root'),
  'a catalog': (user) => user.folder('catalog:marketing'),
  'all assets in German': (user) => user.folder('all:marketing', { uiLocale: 'de', dataLocale: 'de' }),
  photos: (user, w) => user.folder(w.category('Photos'), { filters: ['sort:name'] }),
  logos: (user, w) => user.folder(w.category('Brand', 'Logos')),
  'a search': (user) => user.search('lake OR jpg'),
  'a search in a folder': (user, w) => user.search('logo -green', { parentId: w.category('Brand') }),
  'usable assets': (user) => user.folder('all:marketing', { filters: ['multi$usage:usable'] }),
  collections: (user) => user.folder('collections:marketing'),
  versions: (user, w) => user.versions(w.id(PHOTO)),
  'a download': (user, w) => user.link(w.id(PHOTO)),
  'who is signed in': (user) => user.call('checkToken'),
};

/** Each resolves only if the adapter has done what it must not. */
const FORBIDDEN = Object.fromEntries(
  [EXPIRED, REJECTED, OUTSIDE].map((name) => [`a download of ${name}`, (user, w) => user.link(w.id(name))]),
);

const isStored = (w, text) =>
  [...w.catalog().records.values()].some(({ versions }) => versions.some((version) => `${bytesOf(version)}` === text));

/** Each gives the write, and a test of whether it has happened. */
const WRITES = {
  'an upload': (user, w, text) => [user.upload(w.category('Inbox'), `${text}.txt`, text), () => isStored(w, text)],
  'a check-in': (user, w, text) => [user.update(w.id(PHOTO), text), () => isStored(w, text)],
  'a lock': (user, w) => [user.lock(w.id(PHOTO)), () => w.record(PHOTO).values.lockUser === 'designer'],
  'an unlock': (user, w) => [user.lock(w.id(PHOTO), false), () => w.record(PHOTO).values.lockUser === undefined],
};

/** Only the adapter's own error reply passes for a fault. A failed assertion has no status, and a bug has 500. */
function asRefusal(error) {
  if (!(error.status >= 400) || error.status === 500) throw error;
  return error;
}

async function click(name, user, world, { isConstrained }, step) {
  if (name in FORBIDDEN) {
    const failure = await FORBIDDEN[name](user, world).then(() => undefined, asRefusal);
    return expect(failure, name).toBeDefined();
  }
  if (name in WRITES) {
    const [write, hasHappened] = WRITES[name](user, world, `text ${step}`);
    const failure = await write.then(() => undefined, asRefusal);
    if (!failure) return expect(hasHappened(), name).toBe(true);

    // A sign-in keeps the language of its last click, which may have been German.
    const isCalledUnsure = /unknown whether|was uploaded as record|unbekannt, ob|als Datensatz \d+ hochgeladen/.test(
      failure.message,
    );
    return expect(isCalledUnsure || !isStored(world, `text ${step}`), failure.message).toBe(true);
  }
  const reply = await READS[name](user, world).catch((error) => asRefusal(error) && {});
  const assets = reply?.assets ?? [];
  expect(assets.filter((asset) => [REJECTED, OUTSIDE].includes(asset.name))).toEqual([]);
  expect(assets.filter((asset) => asset.name === EXPIRED && (asset.downloadUrl || asset.lowresUrl))).toEqual([]);
  if (!isConstrained) expect(JSON.stringify(reply) ?? '').not.toContain('jsessionid');
}

/** All that a user can see, apart from the ids of sessions and sign-ins. The top level is last, as it ends fallbacks. */
async function viewOf(user, world) {
  // A contrary CIP tells a folder's name only in the listing of its parent.
  for (const parent of [world.category(), world.category('Brand')]) await user.folder(parent);
  const view = {};
  for (const [name, read] of Object.entries(READS).reverse())
    view[name] = await read(user, world).catch((error) => asRefusal(error).message);
  return JSON.parse(JSON.stringify(view).replace(/(jsessionid=|offered=|Reference: )[\w-]+/g, ''));
}

const scenario = fc.record({
  contrary: fc.nat(3).map((n) => n === 0),
  isConstrained: fc.nat(3).map((n) => n > 0),
  faults: fc.subarray(Object.keys(FAULTS), { minLength: 1, maxLength: 3 }),
  percent: fc.constantFrom(10, 20, 50),
  dice: fc.infiniteStream(fc.noBias(fc.nat(999))),
  badItem: fc.constantFrom(...Object.keys(BAD_ITEMS)),
  clicks: fc.array(fc.tuple(fc.constantFrom(...Object.keys({ ...READS, ...FORBIDDEN, ...WRITES })), fc.nat(1)), {
    minLength: 12,
    maxLength: 20,
  }),
});

it('passing faults and bad items show nothing forbidden, and leave nothing behind', { timeout: 600_000 }, async () => {
  const run = async (options) => {
    const { faults, percent, dice, badItem, clicks } = options;
    const world = await start(options);
    world.category('Inbox');
    const user = await world.signIn();
    const users = [user, user.on(world.other)];

    const searchesIn = new Map();
    world.proxy.rule = (call) => {
      const { value } = dice.next();
      // Six refusals in a row count as proof that a link session cannot search, so the sixth search is spared.
      if (call.operation === 'metadata/search' && !options.isConstrained) {
        searchesIn.set(call.session, (searchesIn.get(call.session) ?? 0) + 1);
        if (searchesIn.get(call.session) === 6) return BAD_ITEMS[badItem](call);
      }
      const name = faults[value % faults.length];
      const isALie = name === 'another shape' && IS_WRITE.test(call.operation);
      return (value < percent * 10 && !isALie && FAULTS[name]) || BAD_ITEMS[badItem](call);
    };
    for (const [step, [name, replica]] of clicks.entries()) {
      await click(name, users[replica], world, options, step);
      skipAhead(2 / 60);
    }

    world.proxy.reset();
    // A call that is still under way would time out when the clock jumps.
    await world.proxy.untilQuiet();
    skipAhead(1);
    const untouched = world.replica();
    const newcomer = await untouched.signIn();
    const expected = await viewOf(newcomer, world);
    for (const each of users) {
      await each.folder('all:archive').catch(asRefusal);
      for (const [name, seen] of Object.entries(await viewOf(each, world))) expect(seen, name).toEqual(expected[name]);
    }
    await Promise.all([world, world.other, untouched].map(({ close }) => close()));
    vi.useRealTimers();
  };
  await fc.assert(fc.asyncProperty(scenario, run), { numRuns: Number(process.env.RUNS ?? 12), endOnFailure: true });
});
