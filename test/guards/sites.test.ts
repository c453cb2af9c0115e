import { hkdfSync } from 'node:crypto';
import { compactDecrypt } from 'jose';
import { describe, expect, it } from 'vitest';
import { skipAhead } from '../support/clock.js';
import { startHosted, startSite } from '../support/hosted.js';
import { errorOf, SECRET, signedIn } from '../support/world.js';

it('keeps a user signed in at one site when another site rejects the same name and password', async () => {
  const [one, two, hosted] = [await startSite(), await startSite(), startHosted()];
  const user = await hosted.signIn(one.url);
  two.state.users.get('designer').password = 'another';
  expect(errorOf(await hosted.submit(two.url))).toContain('The user name or password is wrong.');
  expect(await user.found('letterhead')).toEqual(['Letterhead.pdf']);
});

// A release that knows only version 1 would send the password in such a token to its own server.
it('gives a token the version 2 where it names a site', async () => {
  const key = new Uint8Array(hkdfSync('sha256', SECRET, '', 'cihub-cumulus token 1', 32));
  const versionOf = async ({ token }) => JSON.parse(Buffer.from((await compactDecrypt(token, key)).plaintext)).v;
  const users = [(await signedIn()).user, await startHosted().signIn((await startSite()).url)];
  expect(await Promise.all(users.map(versionOf))).toEqual([1, 2]);
});

describe('a sign-in that has ended, on a site whose settings must be read with its password', () => {
  async function withStaleSettings() {
    const site = await startSite();
    site.state.guardsConfigurations = true;
    const hosted = startHosted();
    const [user, other] = [await hosted.signIn(site.url), await hosted.signIn(site.url)];
    return { ...site, user, other };
  }

  it('sends CIP nothing after its sign-out', async () => {
    const { user, proxy } = await withStaleSettings();
    await user.call('logout');
    skipAhead(6);
    proxy.reset();
    await expect(user.search('lake')).rejects.toMatchObject({ status: 401 });
    expect(proxy.calls).toEqual([]);
  });

  it('does not try a password that Cumulus has rejected for another sign-in', async () => {
    const { user, other, state } = await withStaleSettings();
    state.users.get('designer').password = 'changed';
    state.sessions.clear();
    await expect(other.search('lake')).rejects.toMatchObject({ status: 401 });
    const failed = state.failedLogins.get('designer');
    skipAhead(6);
    await expect(user.search('lake')).rejects.toMatchObject({ status: 401 });
    expect(state.failedLogins.get('designer')).toBe(failed);
  });
});
