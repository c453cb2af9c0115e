import { describe, expect, it, vi } from 'vitest';
import { addVersion } from '../../tools/sandbox/adding-assets.js';
import { inMemory } from '../../tools/sandbox/files.js';
import { fakeTimers, until, withoutPauses } from '../support/clock.js';
import { after, cipError, drop, hang, hold } from '../support/proxy.js';
import { bytesOf, signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const times = (n, action) => Promise.allSettled(Array.from({ length: n }, (_, index) => action(index)));

describe('a file counts as saved only by its bytes', () => {
  it("not where the same user's other file of the same size was stored", async () => {
    const { user, proxy, id, record, catalog } = await signedIn();
    proxy.on('asset/checkin', () => {
      const version = { file: inMemory(Buffer.from('theirs')), user: 'designer', date: Date.now(), comment: '' };
      addVersion(catalog(), record(LAKE), version, { size: 6, lockUser: undefined });
      return cipError(undefined, 'Not checked out')();
    });
    await expect(user.update(id(LAKE), 'mine!!')).rejects.toThrow('Cumulus refused the request (Not checked out)');
  });

  it.each([
    ['asset/import', (w) => w.user.upload('all:marketing', 'a.txt', 'mine')],
    ['asset/update', (w) => w.user.update(w.id('logo-1998.png', 'archive'), 'mine')],
  ])('not where %s has stored other bytes of the same size', async (operation, write) => {
    const world = await signedIn({ catalogs: [{ alias: 'marketing' }, { alias: 'archive', allowOverwrite: true }] });
    world.proxy.on(operation, (forward) => forward(undefined, 'else').then(drop));
    await expect(write(world)).rejects.toThrow('It is unknown whether');
  });

  it('and one that is too large to compare has an unknown outcome that names its record', async () => {
    const { user, proxy, id } = await signedIn({ limits: { compareMB: 1 } });
    proxy.on('asset/checkin', after(drop));
    await expect(user.update(id(LAKE), Buffer.alloc(2 ** 20 + 1))).rejects.toThrow(
      /It is unknown whether.*larger than 1 MB.*record 8 in Cumulus.*stays locked/,
    );
    expect([proxy.count('asset/download'), proxy.count('asset/undocheckout')]).toEqual([0, 0]);
  });
});

describe.each([
  ['a sign-out', (w) => w.user.call('logout'), 'You have signed out'],
  ['a shutdown', (w) => w.close(), 'The adapter is restarting'],
])('%s', (_, end, message) => {
  it('lets a check-in finish', async () => {
    const world = await signedIn();
    const checkouts = hold(world.proxy, 'asset/checkout');
    const update = world.user.update(world.id(LAKE));
    await until(() => checkouts.count() === 1);
    const ending = end(world);
    setTimeout(checkouts.open, 50);
    await Promise.all([update, ending]);
    const { versions, values } = world.record(LAKE);
    expect([`${bytesOf(versions[1])}`, values.lockUser, world.state.sessions.size]).toEqual(['changed', undefined, 0]);
  });

  it('lets the uploads that have started be filed, and refuses those that wait', async () => {
    const world = await signedIn();
    await world.user.upload('all:marketing', 'first.txt');
    const imports = hold(world.proxy, 'asset/import');
    const uploads = times(6, (n) => world.user.upload(world.category('Dropped'), `${n}.txt`));
    await until(() => imports.count() === 4);
    const ending = end(world);
    setTimeout(imports.open, 50);
    await ending;
    expect((await uploads).flatMap(({ reason }) => reason?.message ?? [])).toEqual(
      Array(2).fill(expect.stringContaining(message)),
    );
    expect([...world.catalog().records.values()].slice(22).map(({ categories }) => categories.length)).toEqual([
      1, 1, 1, 1,
    ]);
  });
});

it('a shutdown refuses the write of a sign-in that the process has not seen', async () => {
  const { user, replica, proxy, id, close, withToken } = await signedIn();
  const stranger = withToken((await replica().signIn('editor')).token);
  const checkouts = hold(proxy, 'asset/checkout');
  const lock = user.lock(id(LAKE));
  await until(() => checkouts.count() === 1);
  const closing = close();
  await expect(stranger.upload('all:marketing', 'a.txt')).rejects.toThrow('The adapter is restarting');
  checkouts.open();
  await Promise.all([lock, closing]);
  expect(proxy.count('asset/import')).toBe(0);
});

describe('a dropped folder', () => {
  it('arrives whole however long it waits, and browsing goes on meanwhile', async () => {
    const { user, proxy, category, catalog } = await signedIn({ limits: { timeoutSeconds: 2, parallelCalls: 4 } });
    await user.upload('all:marketing', 'first.txt');
    const imports = hold(proxy, 'asset/import');
    const uploads = times(100, (n) => user.upload(category('Dropped'), `${n}.txt`));
    await until(() => imports.count() === 4);
    expect((await user.folder(category('Photos'))).assets).toHaveLength(8);
    setTimeout(imports.open, 2500);
    expect([(await uploads).filter(({ value }) => value).length, catalog().records.size]).toEqual([100, 122]);
  });

  it('is refused past the limit in bytes, and once the files before it have stalled', async () => {
    const { user, proxy } = await signedIn({ limits: { queueMB: 1, parallelTransfers: 1 } });
    await user.upload('all:marketing', 'first.txt');
    fakeTimers();
    proxy.reset().on('asset/import', hang);
    const uploads = times(2, (n) => user.upload('all:marketing', `${n}.txt`, Buffer.alloc(400_000)));
    await until(() => proxy.count('asset/import') === 1);
    await expect(user.upload('all:marketing', 'more.txt', Buffer.alloc(400_000))).rejects.toThrow('the limit is 1 MB');
    vi.advanceTimersByTime(121_000);
    // Either of the two may have come first.
    expect((await uploads).map(({ reason }) => reason.message).sort()).toEqual([
      expect.stringContaining('It is unknown whether'),
      expect.stringContaining('stopped making progress, so this file was not sent'),
    ]);
  });

  it('loses only the four running uploads when a proxy cuts them', async () => {
    const { user, proxy, catalog } = await signedIn();
    proxy.rule = ({ operation }) => operation === 'asset/import' && proxy.count(operation) <= 4 && drop;
    const uploads = await times(40, (n) => user.upload('all:marketing', `${n}.txt`));
    expect([uploads.filter(({ value }) => value).length, catalog().records.size]).toEqual([36, 21 + 36]);
  });

  it('is given up on a server that keeps failing, and a later file is sent', async () => {
    const { user, proxy } = await signedIn({ limits: { parallelTransfers: 1 } });
    proxy.on('asset/import', drop);
    const uploads = await withoutPauses(() => times(10, (n) => user.upload('all:marketing', `${n}.txt`)));
    const unsent = uploads.filter(({ reason }) => reason.message.includes('this file was not sent'));
    expect([proxy.count('asset/import'), unsent.length]).toEqual([3, 7]);
    proxy.reset();
    expect((await user.upload('all:marketing', 'later.txt')).name).toBe('later.txt');
  });

  it('goes on after a lack of licences that came during one long upload', async () => {
    const { user, proxy } = await signedIn();
    await user.upload('all:marketing', 'first.txt');
    const long = hold(proxy, 'asset/import');
    const first = user.upload('all:marketing', 'long.txt');
    await until(() => long.count() === 1);
    proxy.on('asset/import', cipError(undefined, 'No more client licenses'));
    await times(20, (n) => user.upload('all:marketing', `${n}.txt`));
    proxy.reset();
    expect((await user.upload('all:marketing', 'later.txt')).name).toBe('later.txt');
    long.open();
    await first;
  });

  it('has its locks checked after the wait', async () => {
    const { user, signIn, proxy, id } = await signedIn({ limits: { parallelTransfers: 1 } });
    const imports = hold(proxy, 'asset/import');
    const upload = user.upload('all:marketing', 'a.txt');
    await until(() => imports.count() === 1);
    const update = user.update(id(LAKE)).catch((error) => error.message);
    await (await signIn('editor')).lock(id(LAKE));
    imports.open();
    await upload;
    expect(await update).toContain('is locked by Sample Editor');
  });
});
