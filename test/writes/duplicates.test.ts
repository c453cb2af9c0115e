import { describe, expect, it } from 'vitest';
import { after, cipError } from '../support/proxy.js';
import { isFrom } from '../support/release.js';
import { bytesOf, names, startWorld } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const SKIP = { createAssetOptions: ['handlingSet:Skip_20_duplicates'] };

async function start(options, userName) {
  const world = await startWorld(options);
  const user = await world.signIn(userName);
  const job = world.category('Photos', 'Job');
  const bytes = (name = LAKE) => bytesOf(world.record(name).versions[0]);
  const paths = (name = LAKE) => world.record(name).categories.map((id) => world.catalog().category(id).name);
  return { ...world, user, job, bytes, paths, size: world.catalog().records.size };
}

describe.runIf(isFrom('10.0'))('an upload that Cumulus skips as a duplicate', () => {
  it.each([{}, { rootCategory: 'Photos' }, { restriction: 'Keywords ? lake' }])(
    'files the master once, and answers with its id, with %j',
    async (marketing) => {
      const { user, id, job, bytes, paths, catalog, size, proxy } = await start({ marketing });
      for (const folder of [job, job, 'all:marketing'])
        expect(await user.upload(folder, LAKE, bytes(), SKIP)).toEqual({ id: id(LAKE), name: LAKE });
      expect([paths(), catalog().records.size, proxy.count('metadata/assigntocategories')]).toEqual([
        ['Photos', 'Nature', 'Job'],
        size,
        1,
      ]);
    },
  );

  it('goes by the name that a listing shows, and files into a collection too', async () => {
    const { user, id, bytes } = await start({ marketing: { handlingSet: 'Skip duplicates' } });
    const folder = 'collection:marketing:Moodboard';
    expect((await user.upload(folder, 'Green hills.jpg', bytes('Green hills'))).id).toBe(id('Green hills'));
    expect(names((await user.folder(folder)).assets)).toContain('Green hills.jpg');
  });

  const other = (bytes) => Buffer.concat([bytes.subarray(0, -1), Buffer.from('x')]);
  it.each([
    ['has other bytes of the same size', { change: other }],
    ['has a comment', { body: { comment: 'For the job' } }],
    [
      'has a field value',
      {
        marketing: { uploadFields: ['Status'] },
        body: { createAssetOptions: [...SKIP.createAssetOptions, 'status:approved'] },
      },
    ],
    ['is of an asset that the restriction hides', { marketing: { restriction: 'Keywords ? logo' } }],
    ['is of an asset outside rootCategory', { marketing: { rootCategory: 'Photos' }, name: 'Letterhead.pdf' }],
    ['is of an asset that Cumulus hides', { name: 'Embargoed launch.jpg' }],
    [
      'cannot be compared',
      { rule: ({ operation }) => operation === 'asset/download' && cipError('permission.denied') },
    ],
  ])('stays an error where it %s', async (_, { marketing, change = (same) => same, body, name = LAKE, rule }) => {
    const { user, job, bytes, paths, proxy } = await start({ marketing });
    const before = paths(name);
    proxy.rule = rule;
    await expect(user.upload(job, name, change(bytes(name)), { ...SKIP, ...body })).rejects.toThrow(
      'Nothing was uploaded',
    );
    expect(paths(name)).toEqual(before);
  });

  it('does not answer with a master that was deleted while it was compared', async () => {
    const { user, bytes, proxy, catalog, record } = await start();
    proxy.on(
      'asset/download',
      after((reply) => {
        catalog().removeRecord(record(LAKE).id);
        return reply;
      }),
    );
    await expect(user.upload('all:marketing', LAKE, bytes(), SKIP)).rejects.toThrow('Upload it again.');
  });

  it('names the master where it cannot be filed', async () => {
    const { user, job, bytes, proxy } = await start();
    proxy.on('metadata/assigntocategories', cipError('permission.denied'));
    await expect(user.upload(job, LAKE, bytes(), SKIP)).rejects.toMatchObject({
      status: 409,
      message: expect.stringContaining(`Cumulus already has "${LAKE}" as record 8`),
    });
  });
});
