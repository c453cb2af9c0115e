import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { fakeTimers, until } from '../support/clock.js';
import { after, cipError, drop, hang, htmlPage } from '../support/proxy.js';
import { isFrom } from '../support/release.js';
import { bytesOf, signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const OLD = 'logo-1998.png';
const MOODBOARD = 'collection:marketing:Moodboard';
const WRITE_OPERATIONS = /import|update|check|delete|setfield|assignto|detach|createcat|store|link/;

/** All that a write could damage, as comparable text. */
function snapshot({ state, catalog }) {
  const facts = [];
  for (const each of [catalog(), catalog('archive')]) {
    for (const { id, values, categories, versions } of each.records.values()) {
      const key = `${each.name} ${id}`;
      facts.push(
        `${key} is ${values.name}`,
        ...categories.map((category) => `${key} in ${each.category(category).name}`),
      );
      facts.push(
        ...versions.map((version, n) => `${key} v${n + 1} ${version.file.size > 20 ? 'original' : bytesOf(version)}`),
      );
      if (values.lockUser) facts.push(`${key} locked`);
    }
    facts.push(...[...each.categories.values()].map(({ name }) => `category ${name}`));
    facts.push(...each.relations.map(({ master, sub }) => `link ${master} ${sub}`));
  }
  for (const { name, members } of state.storedCollections.values())
    facts.push(`collection ${name}: ${members.map(({ id }) => id)}`.trim());
  return facts;
}

function difference(before, now) {
  const gone = [...before];
  const added = now.filter((fact) => !(gone.includes(fact) && gone.splice(gone.indexOf(fact), 1)));
  return [...gone.map((fact) => `- ${fact}`), ...added.map((fact) => `+ ${fact}`)];
}

const uploaded = ['+ Marketing 22 is new.txt', '+ Marketing 22 v1 content'];
const locked = { changes: ['+ Marketing 8 locked'], says: /locked in your name|locked in your name/ };
const holdLock = (w) => w.user.lock(w.id(LAKE));

/** `done` is the whole change of a success. A failure may leave a `halfway` state, if its message `says` so. */
const WRITES = {
  upload: {
    act: (w) => w.user.upload(w.category('Photos'), 'new.txt'),
    done: [uploaded[0], '+ Marketing 22 in Photos', uploaded[1]],
    halfway: { changes: uploaded, says: /do not upload it again|did not confirm the upload/ },
  },
  'upload of a namesake': {
    arrange: (w) => w.user.upload('all:marketing', 'new.txt'),
    act: (w) => w.user.upload('all:marketing', 'new.txt'),
    done: ['+ Marketing 23 is new.txt', '+ Marketing 23 v1 content'],
  },
  'check-in': { act: (w) => w.user.update(w.id(LAKE)), done: ['+ Marketing 8 v2 changed'], halfway: locked },
  'check-in under own lock': {
    arrange: holdLock,
    act: (w) => w.user.update(w.id(LAKE)),
    done: ['- Marketing 8 locked', '+ Marketing 8 v2 changed'],
  },
  overwrite: {
    alias: 'archive',
    act: (w) => w.user.update(w.id(OLD, 'archive')),
    done: ['- Archive 1 v1 original', '+ Archive 1 v1 changed'],
  },
  lock: { act: holdLock, done: locked.changes },
  unlock: { arrange: holdLock, act: (w) => w.user.lock(w.id(LAKE), false), done: ['- Marketing 8 locked'] },
  rename: {
    act: (w) => w.user.rename(w.id(LAKE), 'See'),
    done: [`- Marketing 8 is ${LAKE}`, '+ Marketing 8 is See.jpg'],
  },
  move: {
    act: (w) => w.user.move(w.id(LAKE), w.category('Photos'), w.category('Brand')),
    done: ['- Marketing 8 in Photos', '+ Marketing 8 in Brand'],
    halfway: {
      changes: ['+ Marketing 8 in Brand'],
      says: /may still be in "Photos" too|did not confirm the change of category/,
    },
  },
  delete: {
    act: (w) => w.user.remove(w.id('Unsorted scan.jpg')),
    done: ['- Marketing 20 is Unsorted scan.jpg', '- Marketing 20 v1 original'],
  },
  'delete of an unused asset': {
    alias: 'archive',
    act: (w) => w.user.remove('asset:archive:3'),
    done: ['- Archive 3 is Annual report 2012.pdf', '- Archive 3 in Print', '- Archive 3 v1 original'],
  },
  'add to collection': {
    act: (w) => w.user.move(w.id(LAKE), undefined, MOODBOARD),
    done: ['- collection Moodboard: 7,9', '+ collection Moodboard: 7,9,8'],
  },
  'remove from collection': {
    act: (w) => w.user.remove('asset:marketing:7', MOODBOARD),
    done: ['- collection Moodboard: 7,9', '+ collection Moodboard: 9'],
  },
  'create category': { act: (w) => w.user.createFolder(w.category('Brand'), 'New'), done: ['+ category New'] },
  'rename category': {
    act: (w) => w.user.renameFolder(w.category('Empty'), 'Void'),
    done: ['- category Empty', '+ category Void'],
  },
  'delete category': { act: (w) => w.user.deleteFolder(w.category('Empty')), done: ['- category Empty'] },
  'create collection': { act: (w) => w.user.createFolder('collections:marketing', 'New'), done: ['+ collection New:'] },
  'rename collection': {
    act: (w) => w.user.renameFolder(MOODBOARD, 'Mood'),
    done: ['- collection Moodboard: 7,9', '+ collection Mood: 7,9'],
  },
  'delete collection': {
    arrange: (w) => w.state.storedCollections.get('Moodboard').members.splice(0),
    act: (w) => w.user.deleteFolder(MOODBOARD),
    done: ['- collection Moodboard:'],
  },
  link: {
    act: (w) => w.user.call('saveAssetRelations', { query: { assetId: 'asset:marketing:5' }, body: { a: w.id(LAKE) } }),
    done: ['+ link 5 8'],
  },
};

const timeOut = () => {
  vi.advanceTimersByTime(121_000);
  return hang();
};

const FAULTS = {
  refusal: () => cipError('permission.denied'),
  'dropped before': () => drop,
  'dropped after': () => after(drop),
  'timeout before': () => timeOut,
  'timeout after': () => after(timeOut),
  'HTML page before': () => htmlPage(502),
  'HTML page after': () => after(htmlPage(504)),
  'crash after': () => after(cipError(undefined, 'NullPointerException')),
  'too large for the proxy': () => htmlPage(413),
  // The gateway gives up, and passes the call on after the adapter has answered.
  'late arrival': (world) => (forward) => {
    world.late.push(forward);
    return htmlPage(504)();
  },
  'expired session': (world) => (forward) => forward(world.expireSessions()),
  // The check and the clean-up fail too.
  'outage after': (world) =>
    after(() => {
      world.proxy.rule = () => htmlPage(500);
      return drop();
    }),
};

/** The servers and the adapter of the running test. All of its attempts share them. */
let shared;

/** Each attempt has Cumulus as it was at the start. They share one sign-in, whose session for writing is closed between. */
async function arranged(write) {
  if (shared) {
    // This waits for the probe that follows a timeout, which must not time out itself.
    await shared.user.search('', { parentId: `all:${write.alias ?? 'marketing'}`, size: 1 });
    vi.advanceTimersByTime(20 * 60_000);
    await until(() => [...shared.state.sessions.values()].every(({ holdsSeat }) => !holdsSeat));
    await shared.startOver();
  } else {
    shared = await signedIn({
      catalogs: [{ alias: 'marketing' }, { alias: 'archive', allowOverwrite: true, allowDelete: 'unused' }],
    });
    onTestFinished(() => {
      shared = undefined;
    });
  }
  const world = { ...shared, late: [] };
  world.category('Empty');
  await world.user.search('', { parentId: `all:${write.alias ?? 'marketing'}`, size: 1 });
  await write.arrange?.(world);
  world.proxy.reset();
  return world;
}

beforeEach(() => fakeTimers());

/** Runs a write with a fault at each of the given calls, and holds what it says against what it changed. */
async function attempt(write, faultsByIndex, label = '') {
  const world = await arranged(write);
  const before = snapshot(world);
  world.proxy.rule = () => faultsByIndex[world.proxy.calls.length - 1]?.(world);
  const error = await write.act(world).then(
    () => undefined,
    (reason) => reason,
  );
  for (const forward of world.late) await forward();
  const changes = difference(before, snapshot(world));
  const operations = world.proxy.calls.map(({ operation }) => operation);
  world.proxy.reset();

  const indices = Object.keys(faultsByIndex);
  const cell = `${label} ${indices.map((index) => `call ${Number(index) + 1}, ${operations[index]}`).join(' and ')}: ${error?.message}`;
  expect(operations.length, cell).toBeGreaterThan(Math.max(...indices));

  if (!error) expect(changes, cell).toEqual(write.done);
  else if (changes.join() === write.done.join()) expect(error.message, cell).toMatch(/It is unknown whether/);
  else if (changes.length > 0) {
    expect(changes, cell).toEqual(write.halfway?.changes);
    expect(error.message, cell).toMatch(write.halfway.says);
  }
  expect(error?.status, cell).not.toBe(500);
  return { error, changes, operations, cell };
}

/** The calls that a write makes when nothing fails. The first run may also fill a cache. */
async function operationsOf(write) {
  await attempt(write, {});
  return (await attempt(write, {})).operations;
}

const writesIn = (operations) => operations.filter((operation) => WRITE_OPERATIONS.test(operation));

const POSSIBLE = Object.entries(WRITES).filter(([name]) => isFrom('10.0') || !name.includes('collection'));

it.each(POSSIBLE)('%s loses nothing and tells the truth, with each fault at each call', async (_, write) => {
  const calls = await operationsOf(write);
  for (const [faultName, fault] of Object.entries(FAULTS)) {
    for (const index of calls.keys()) {
      const { error, changes, operations, cell } = await attempt(write, { [index]: fault }, faultName);
      // A lock is left only where the check-in may still be running, or Cumulus could not be reached to give it back.
      if (write.halfway === locked && changes.join() === locked.changes.join())
        expect(error.message, cell).toMatch(/It is unknown whether/);
      if (faultName === 'late arrival' && operations[index] === 'asset/checkin')
        expect(changes, cell).toEqual(write.done);
      if (faultName === 'expired session') expect(error, cell).toBeUndefined();
      else expect(writesIn(operations), cell).toEqual([...new Set(writesIn(operations))]);
    }
  }
});

/** None of these is made up for by trying a read again. */
const HARD_FAULTS = {
  refusal: FAULTS.refusal,
  'no answer before': () => htmlPage(500),
  'no answer after': () => after(htmlPage(500)),
  'crash after': FAULTS['crash after'],
};

it.each(['upload', 'check-in', 'lock', 'move'])(
  '%s tells the truth with a fault at a write, and another at a later call',
  async (name) => {
    const write = WRITES[name];
    const all = await operationsOf(write);
    for (const fault of Object.values(HARD_FAULTS)) {
      for (const [first, operation] of all.entries()) {
        if (!WRITE_OPERATIONS.test(operation)) continue;
        const calls = (await attempt(write, { [first]: fault })).operations.length;
        for (let second = first + 1; second < calls; second++) {
          for (const next of Object.values(HARD_FAULTS)) {
            const { operations, cell } = await attempt(write, { [first]: fault, [second]: next });
            expect(writesIn(operations), cell).toEqual([...new Set(writesIn(operations))]);
          }
        }
      }
    }
  },
);
