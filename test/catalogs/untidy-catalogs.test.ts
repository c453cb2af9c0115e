import { expect, it } from 'vitest';
import { since } from '../support/release.js';
import { names, noticesOf, signedIn, startWorld } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';

for (const count of [4000, 20_000])
  since('10.0')(`lists the user's collections among ${count} download links`, async () => {
    const { user, state, catalog } = await signedIn();
    const before = names((await user.folder('collections:marketing')).folders);
    const add = (id, type) =>
      state.storedCollections.set(id, {
        id,
        name: id,
        type,
        creator: 'designer',
        members: [{ catalog: catalog(), id: 1 }],
      });
    for (let n = 0; n < count; n++) add(`link ${n}`, 'download');
    add('Mine', 'private');
    const listing = await user.folder('collections:marketing');
    expect([names(listing.folders).sort(), noticesOf(listing)]).toEqual([[...before, 'Mine'].sort(), []]);
  });

it.each([false, true])(
  'finds all common video files and Office templates by their names (contrary: %s)',
  async (contrary) => {
    const { user } = await signedIn({ sandbox: { contrary } });
    for (const name of ['master.mxf', 'trade fair.avi', 'brand.potx', 'photo.avif'])
      await user.upload('all:archive', name);
    const ofType = (type) => user.found('', { parentId: 'all:archive', filters: [`multi$type:${type}`] });
    expect([await ofType('video'), await ofType('office')]).toEqual([['master.mxf', 'trade fair.avi'], ['brand.potx']]);
    expect(names((await user.search('brand.potx')).assets[0].conversions)).toContain('JPEG, 800 px');
  },
);

it.each([
  ['Lima, Peru; market', ['Lima, Peru', 'market']],
  ['Lima, Peru\nmarket', ['Lima, Peru', 'market']],
  ['Lima, market', ['Lima', 'market']],
])('splits the keywords %j', async (keywords, expected) => {
  const { user, record, id } = await signedIn();
  record(LAKE).values.keywords = keywords;
  expect((await user.asset(id(LAKE))).keywords).toEqual(expected);
});

it("names conversions in the user's language", async () => {
  const { user, id } = await signedIn();
  const [{ conversions }] = (await user.search(id(LAKE), { uiLocale: 'de' })).assets;
  expect(names(conversions)).toEqual(expect.arrayContaining(['JPEG, volle Größe', 'PNG, volle Größe']));
});

it.each(['\u200fdesigner', '\u202adesigner\u202c ', '\ufeff desig\u00adner'])(
  'signs in the pasted name %j',
  async (name) => {
    expect((await (await startWorld()).submit(name, 'designer')).kind).toBe('token');
  },
);
