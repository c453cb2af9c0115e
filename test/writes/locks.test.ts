import { describe, expect, it } from 'vitest';
import { cipError, measure } from '../support/proxy.js';
import { DESIGNER } from '../support/release.js';
import { bytesOf, signedIn } from '../support/world.js';

const NAME = 'Mountain lake.jpg';

describe('lockAsset', () => {
  it('can be repeated, also at the same moment, and reports the true state', async () => {
    const { user, id } = await signedIn();
    for (const [locked, lockedBy] of [
      [true, DESIGNER],
      [false, null],
    ]) {
      const replies = await Promise.all([1, 2, 3].map(() => user.lock(id(NAME), locked)));
      expect(replies).toEqual(Array(3).fill({ id: id(NAME), lockedBy }));
      expect(await user.asset(id(NAME))).toMatchObject({
        lockedBy: locked ? 'Sample Designer' : undefined,
        capabilities: { canLockAsset: !locked, canUnlockAsset: locked },
      });
    }
  });

  it("refuses every change under someone else's lock, with their name", async () => {
    const { user, signIn, id, category } = await signedIn();
    const assetId = id(NAME);
    await (await signIn('editor')).lock(assetId);
    for (const change of [
      () => user.lock(assetId),
      () => user.lock(assetId, false),
      () => user.update(assetId),
      () => user.rename(assetId, 'x'),
      () => user.remove(assetId),
      () => user.move(assetId, undefined, category('Brand')),
    ]) {
      await expect(change()).rejects.toThrow(
        '"Mountain lake.jpg" is locked by Sample Editor. Ask them to check it in, then try again.',
      );
    }
    expect(Object.values((await user.asset(assetId)).capabilities)).not.toContain(true);
  });

  it('lets exactly one of two racing users win', async () => {
    const { user, replica, id, record } = await signedIn();
    const users = { designer: user, editor: await replica().signIn('editor') };
    for (let round = 0; round < 10; round++) {
      const results = await Promise.allSettled(Object.values(users).map((each) => each.lock(id(NAME))));
      const winner = record(NAME).values.lockUser;
      expect(results.map(({ status }) => status === 'fulfilled')).toEqual([winner === 'designer', winner === 'editor']);
      expect(results.find(({ reason }) => reason).reason.message).toContain('is locked by Sample');
      await users[winner].lock(id(NAME), false);
    }
  });

  it('transfers no file where the settings have a checkout location', async () => {
    const { user, id, proxy } = await signedIn({ checkoutLocation: 'checkouts' });
    proxy.on('asset/checkout', measure);
    await user.lock(id(NAME));
    expect(proxy.calls.at(-1).replyBytes).toBe('{"location":"checkouts/cihub-marketing-8"}'.length);
  });
});

describe('updateAsset', () => {
  it.each([false, true])('adds a version with its comment and ends the checkout (held before: %s)', async (held) => {
    const { user, id, record } = await signedIn();
    if (held) await user.lock(id(NAME));
    await user.update(id(NAME), 'new', { name: 'lake.JPEG', comment: 'Himmel & Höhe' });
    const { versions, values } = record(NAME);
    expect([versions.length, `${bytesOf(versions[1])}`, versions[1].comment, values.lockUser]).toEqual([
      2,
      'new',
      'Himmel & Höhe',
      undefined,
    ]);
  });

  it.each([
    [false, undefined],
    [true, 'designer'],
  ])('leaves the lock as it was when the check-in fails (held before: %s)', async (held, holder) => {
    const { user, id, record, proxy } = await signedIn();
    if (held) await user.lock(id(NAME));
    proxy.on('asset/checkin', cipError(undefined, 'The disk is full'));
    await expect(user.update(id(NAME))).rejects.toThrow('Cumulus refused the request (The disk is full).');
    expect([record(NAME).versions.length, record(NAME).values.lockUser]).toEqual([1, holder]);
  });

  it('says what is left when giving back the lock fails too', async () => {
    const { user, id, proxy } = await signedIn();
    proxy.rule = ({ operation }) => /checkin|undocheckout/.test(operation) && cipError('permission.denied');
    await expect(user.update(id(NAME))).rejects.toThrow('may still be locked in your name. Unlock it');
  });

  it('keeps a lock that the user has just taken on another computer, and says so', async () => {
    const { user, id, record, proxy } = await signedIn();
    proxy.rule = ({ operation }) => {
      if (operation === 'asset/checkout') record(NAME).values.lockUser = 'designer';
      return operation === 'asset/checkin' && cipError('permission.denied');
    };
    await expect(user.update(id(NAME))).rejects.toThrow('may still be locked in your name');
    expect(record(NAME).values.lockUser).toBe('designer');
  });

  it('refuses another type of file', async () => {
    const { user, id } = await signedIn();
    await expect(user.update(id(NAME), 'x', { name: 'lake.psd' })).rejects.toThrow('must be a .jpg file too');
  });

  it('destroys an unversioned file only where the admin allows it', async () => {
    const { user, id, record, replica } = await signedIn();
    const assetId = id('logo-1998.png', 'archive');
    await expect(user.update(assetId)).rejects.toThrow('would destroy the old file');
    await expect(user.lock(assetId)).rejects.toThrow('has no version control');
    await user.on(replica({ catalogs: [{ alias: 'archive', allowOverwrite: true }] })).update(assetId, 'new');
    expect(`${bytesOf(record('logo-1998.png', 'archive').versions[0])}`).toBe('new');
  });
});
