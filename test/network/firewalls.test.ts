import { describe, expect, it } from 'vitest';
import { htmlPage } from '../support/proxy.js';
import { signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';

it('says that this file was blocked where a virus scanner refuses one upload', async () => {
  const { user, proxy } = await signedIn();
  proxy.rule = ({ params }) => params.get('location') === 'macro.docm' && htmlPage(403);
  await expect(user.upload('all:marketing', 'macro.docm')).rejects.toThrow(/^This file was blocked by a virus scanner/);
  expect((await user.upload('all:marketing', 'plain.txt')).name).toBe('plain.txt');
});

describe.each([undefined, 'links'])('where an ended session gets a 403 page (link alias: %s)', (linkAlias) => {
  async function start() {
    const world = await signedIn({ linkAlias });
    world.proxy.rule = ({ session }) => session && !world.state.sessions.has(session) && htmlPage(403);
    return world;
  }

  it('a read opens a new session', async () => {
    const { user, id, expireSessions } = await start();
    await user.asset(id(LAKE));
    expireSessions();
    const { name, thumbnailUrl, downloadUrl } = await user.asset(id(LAKE));
    await Promise.all([thumbnailUrl, downloadUrl].map(user.fetch));
    expect(name).toBe(LAKE);
  });

  it('a write is not sent again, and the next one works', async () => {
    const { user, id, state, proxy, record } = await start();
    await user.lock(id(LAKE));
    for (const [key, { holdsSeat }] of state.sessions) if (holdsSeat) state.sessions.delete(key);
    await expect(user.update(id(LAKE))).rejects.toThrow('because your session had ended. Try again.');
    expect(proxy.count('asset/checkin')).toBe(1);
    await user.update(id(LAKE));
    expect(record(LAKE).versions).toHaveLength(2);
  });
});
