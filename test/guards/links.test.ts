import { describe, expect, it } from 'vitest';
import { cipError } from '../support/proxy.js';
import { signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const sandbox = { release: '11.1' };
const sessionIn = (url) => /;jsessionid=(\w+)/.exec(url)[1];

describe('a download', () => {
  it('of an asset that is not yet released is refused in every form', async () => {
    const { user, record, id } = await signedIn({ marketing: { usableFrom: 'Usable From' } });
    record(LAKE).values.usableFrom = { year: 2999, month: 6, day: 16 };
    for (const query of [{}, { lowres: '1' }, { localId: 'jpeg-800' }])
      await expect(user.link(id(LAKE), query)).rejects.toMatchObject({
        status: 403,
        message: '"Mountain lake.jpg" cannot be placed yet: its usage rights begin on 2999-06-16.',
      });
  });
});

describe('the stamp on a thumbnail', () => {
  async function offeredThumbnail() {
    const world = await signedIn();
    const [{ thumbnailUrl }] = (await world.user.search('photo', { parentId: 'all:guest' })).assets;
    await world.user.fetch(thumbnailUrl);
    return { ...world, thumbnailUrl };
  }

  it('counts only for the sign-in that it was given to', async () => {
    const { signIn, record, thumbnailUrl } = await offeredThumbnail();
    record('Press photo.jpg', 'guest').visibleTo = ['designer'];
    const { assetId, ...query } = Object.fromEntries(new URL(thumbnailUrl).searchParams);
    await expect((await signIn('editor')).link(assetId, query)).rejects.toThrow('is not available to you');
  });

  it('ends when the catalog gets a root category', async () => {
    const { user, replica, catalog, thumbnailUrl } = await offeredThumbnail();
    catalog('guest').ensureCategory('Empty');
    const narrowed = replica({ catalogs: [{ alias: 'guest', rootCategory: 'Empty' }] });
    await expect(user.on(narrowed).fetch(thumbnailUrl)).rejects.toThrow('is not available to you');
  });
});

describe('a link session', () => {
  it('that could search is not followed by another at the next click', async () => {
    const { user, id, state, proxy } = await signedIn({ sandbox, linkAlias: 'links' });
    state.constraintsFollow = false;
    await expect(user.link(id(LAKE))).rejects.toThrow('switched off');
    proxy.reset();
    await expect(user.link(id(LAKE))).rejects.toThrow('switched off');
    expect(proxy.count('session/open')).toBe(0);
  });

  it('is not trusted where all of its calls are refused alike', async () => {
    const { user, id, state, proxy } = await signedIn({ sandbox, linkAlias: 'links' });
    state.constraintsFollow = false;
    proxy.rule = ({ session, operation }) =>
      state.sessions.get(session)?.alias && !operation.startsWith('session/') && cipError('invalid.query');
    await expect(user.link(id(LAKE))).rejects.toMatchObject({ status: 502 });
  });

  it('that a token names is not used once the link alias has changed', async () => {
    const { user, id, state, replica } = await signedIn({ sandbox, linkAlias: 'links' });
    const link = await user.on(replica({ linkAlias: 'cihub-links' })).link(id(LAKE));
    const { alias } = state.sessions.get(sessionIn(link));
    expect([...state.aliases].find(([, each]) => each === alias)[0]).toBe('cihub-links');
  });
});
