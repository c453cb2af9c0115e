import { describe, expect, it } from 'vitest';
import { asksFor, cipError, ifItHolds } from '../support/proxy.js';
import { since } from '../support/release.js';
import { names, signedIn, uidOf } from '../support/world.js';

const marketing = { restriction: 'Status == approved', showOwnUploads: true };
const changeField =
  (change) =>
  ({ catalog }) => {
    catalog().fields = catalog().fields.flatMap((field) => (field.key === 'catalogingUser' ? change(field) : field));
  };

describe('showOwnUploads', () => {
  since('9.2.1').each(['String', 'UserUID'])(
    'lets only its uploader find, place, lock and update an upload, where the field is a %s',
    async (type) => {
      const prepare = changeField((field) => ({ ...field, type }));
      const { user, signIn, category, id, catalog } = await signedIn({ marketing, prepare });
      const { id: assetId } = await user.upload(category('Photos'), 'pending.indd', 'one');
      await user.lock(assetId);
      await user.update(assetId, 'two');
      await user.call('saveAssetRelations', { query: { assetId }, body: { links: [id('Mountain lake.jpg')] } });
      expect([await user.found('pending'), catalog().relations.at(-1).sub]).toEqual([['pending.indd'], 8]);
      expect(`${await user.fetch((await user.asset(assetId)).downloadUrl)}`).toBe('two');
      expect(await user.found('coast')).toEqual([]);

      const colleague = await signIn('editor');
      expect([await colleague.found('pending'), await colleague.found(assetId)]).toEqual([[], []]);
      for (const action of ['link', 'lock', 'versions'])
        await expect(colleague[action](assetId)).rejects.toMatchObject({ status: 404 });
    },
  );

  since('9.2.1')('widens neither the root category, nor the usage dates, nor the Brand Hub', async () => {
    const { user, category, record, id } = await signedIn({
      marketing: { ...marketing, rootCategory: 'Photos', usableUntil: 'Usable Until' },
      brandHub: { sections: [{ name: 'Photos', alias: 'marketing', category: 'Photos' }] },
    });
    await user.upload(category('Photos'), 'pending.png');
    record('pending.png').values.usableUntil = { year: 2001, month: 1, day: 1 };
    record('logo-green.png').values.catalogingUser = 'designer';
    await expect(user.link(id('pending.png'))).rejects.toThrow('usage rights ended');
    await expect(user.link(id('logo-green.png'))).rejects.toMatchObject({ status: 404 });
    const section = await user.call('getBrandAssets', { query: { folderId: 'brand:marketing:Photos' } });
    expect(names(section.assets)).toContain('Mountain lake.jpg');
    expect(names(section.assets)).not.toContain('pending.png');
    expect(await user.found('pending', { parentId: 'brand:marketing:Photos' })).toEqual([]);
    expect(await user.found('pending')).toEqual(['pending.png']);
  });

  it.each([
    ['the catalog lacks the field', changeField(() => [])],
    [
      'CIP refuses to search in it',
      (world) => {
        const uid = uidOf(world, 'catalogingUser');
        world.proxy.rule = ({ params }) => params.get('querystring')?.includes(uid) && cipError('invalid.query');
      },
    ],
    ['CIP does not say who signed in', ({ proxy }) => proxy.on('user/getinformation', cipError('permission.denied'))],
  ])('leaves the plain restriction where %s', async (_, prepare) => {
    const { user, category } = await signedIn({ marketing, prepare });
    await user.upload(category('Photos'), 'pending.png');
    expect(await user.found('pending OR coast OR lake')).toEqual(['Mountain lake.jpg']);
  });
});

since('9.2.1')('places an own upload one of whose fields cannot be read', async () => {
  const world = await signedIn({ marketing });
  const { id } = await world.user.upload(world.category('Photos'), 'pending.txt');
  world.proxy.rule = (call) =>
    asksFor(uidOf(world, 'notes'))(call) && ifItHolds(Number(id.split(':')[2]), cipError(undefined));
  expect(await world.user.link(id)).toContain('asset/download');
});
