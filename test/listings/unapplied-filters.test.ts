import { expect, it } from 'vitest';
import { since } from '../support/release.js';
import { noticesOf, signedIn } from '../support/world.js';

since('10.0')('names every catalog that a chosen option leaves out although it was not asked', async () => {
  const { user, proxy } = await signedIn({ marketing: { filterSet: 'designers', filterFields: ['Channels'] } });
  const { filters } = await user.folder('all:marketing');
  const options = filters.filter(({ id }) => id !== 'sort').map(({ options }) => options[0]);
  const named = {};
  for (const { id } of options) {
    proxy.reset();
    const notices = noticesOf(await user.search('', { filters: [id] })).join();
    for (const [alias, name] of [
      ['archive', '"Archive"'],
      ['guest', '"guest"'],
    ]) {
      const isAsked = proxy.calls.some(({ path, params }) => path[0] === alias && params.has('querystring'));
      if (!/usage/.test(id)) expect(notices.includes(name), `${id} ${alias}`).toBe(!isAsked);
    }
    named[/"([^"]+)"/.exec(notices)?.[1]] = notices;
  }
  expect(named['File Format']).toBe(
    'The filter "File Format" does not exist in "Archive" and "guest", so no asset from there is listed.',
  );
  expect(Object.keys(named)).toEqual(expect.arrayContaining(['Rating', 'Channels', 'File Size']));
});

it('does not name a catalog that the user has left out themselves', async () => {
  const { user } = await signedIn();
  expect(noticesOf(await user.search('', { filters: ['multi$rating:5', 'multi$catalog:marketing'] }))).toEqual([]);
});
