import { describe, expect, it } from 'vitest';
import { hang, json } from '../support/proxy.js';
import { signedIn } from '../support/world.js';

describe('a limit from the settings', () => {
  it('shortens a page, and loses no asset by it', async () => {
    const { user, replica } = await signedIn({ limits: { pageSize: 7 } });
    const pages = await user.allPages((more) => user.search('', { size: 200, more }));
    const whole = await user.on(replica({ limits: {} })).search('', { size: 200 });
    const idsOf = ({ assets }) => assets.map(({ id }) => id);
    expect(pages[0].assets).toHaveLength(7);
    expect(pages.flatMap(idsOf)).toEqual(idsOf(whole));
  });

  it('refuses a long query or a large batch without asking CIP', async () => {
    const { user, proxy, id } = await signedIn({ limits: { queryLength: 4, batchSize: 2 } });
    const versions = (count) =>
      user.call('getAssetVersions', { body: { assetIds: Array(count).fill(id('Letterhead.pdf')) } });
    expect(await user.found('logo')).toContain('logo-green.png');
    expect(await versions(2)).toHaveLength(2);
    proxy.reset();
    await expect(user.search('logos')).rejects.toThrow('the limit is 4 characters');
    await expect(versions(3)).rejects.toThrow('the limit is 2 ids');
    expect(proxy.calls).toEqual([]);
  });

  it('refuses a document with too many links, and makes none of them', async () => {
    const { user, id, catalog } = await signedIn({ limits: { batchSize: 1 } });
    const { revision } = catalog();
    const body = { links: [id('logo-green.png'), id('logo-primary.png')] };
    await expect(user.call('saveAssetRelations', { query: { assetId: id('Letterhead.pdf') }, body })).rejects.toThrow(
      'the limit is 1',
    );
    expect(catalog().revision).toBe(revision);
  });

  it('caps the calls under way, over all users', async () => {
    const { user, signIn, proxy } = await signedIn({ limits: { parallelCalls: 2 } });
    const users = [user, await signIn('editor')];
    proxy.reset();
    await Promise.all(users.flatMap((each) => ['logo', 'coast', 'letter'].map((text) => each.search(text))));
    expect(proxy.calls.length).toBeGreaterThan(6);
    expect(proxy.mostAtOnce).toBeLessThanOrEqual(2);
  });

  it.each([
    [{ replyMB: 1 }, json({ padding: 'x'.repeat(2 ** 20) }), 'cumulus.limits.replyMB'],
    [{ timeoutSeconds: 1 }, hang, 'did not answer in time'],
  ])('ends a call that goes beyond %j', async (limits, fault, message) => {
    const { user, proxy, category } = await signedIn({ limits });
    proxy.on('metadata/search', fault);
    await expect(user.folder(category('Campaigns'))).rejects.toThrow(message);
    proxy.reset();
    expect(await user.found('logo')).toContain('logo-green.png');
  });
});
