import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { relationTypes } from '../../tools/sandbox/configuration.js';
import { after, asksFor, cipError, htmlPage, json } from '../support/proxy.js';
import { addRecords, numbered } from '../support/records.js';
import { since } from '../support/release.js';
import { signedIn, startWorld, uidOf } from '../support/world.js';

const [PHOTO, LEAFLET] = ['Unsorted scan.jpg', 'Brochure A4.indd'];
const REFERENCE = relationTypes.find(({ name }) => name === 'Referenced').uid;

/** The photo is in these categories. One with a `$` is directly below that top category. */
async function start(paths, { marketing, arrange } = {}) {
  const ids = {};
  const prepare = (world) => {
    const catalog = world.catalog();
    for (const path of ['Shelf', 'Job', 'Job/Links', 'Job/Old']) ids[path] = catalog.ensureCategory(...path.split('/'));
    Object.assign(ids, { $Keywords: catalog.addCategory(2, 'Sky'), $Sources: catalog.addCategory(3, 'Disk') });
    world.record(PHOTO).categories = paths.map((path) => ids[path]);
    arrange?.(world);
  };
  const world = await signedIn({ prepare, marketing: { allowDelete: 'unused', ...marketing } });
  const id = world.id(PHOTO);
  return {
    ...world,
    remove: (folder) => world.user.remove(id, folder in ids ? `category:marketing:${ids[folder]}` : folder),
    where: () => world.record(PHOTO)?.categories.map((each) => Object.keys(ids).find((path) => ids[path] === each)),
  };
}

const referenceFrom =
  (...documents) =>
  ({ catalog, record }) => {
    for (const name of documents)
      catalog().relations.push({ type: REFERENCE, master: record(name).id, sub: record(PHOTO).id });
  };

describe('Do Not Delete Record', () => {
  const protect =
    (value) =>
    ({ record }) =>
      Object.assign(record(PHOTO).values, { doNotDelete: value });

  it.each([{ allowDelete: true }, {}, { details: ['Caption'] }, { viewSet: 'Standard' }])(
    'holds with %j',
    async (marketing) => {
      const { user, id, remove, where } = await start(['Job'], { marketing, arrange: protect(true) });
      expect((await user.asset(id(PHOTO))).capabilities).toMatchObject({ canDeleteAsset: false, canRenameAsset: true });
      for (const folder of ['Job', undefined])
        await expect(remove(folder)).rejects.toThrow('Do Not Delete Record is set');
      expect(where()).toEqual(['Job']);
    },
  );

  it.each([
    [undefined, true],
    [false, true],
    ['', true],
    ['true', false],
    [1, false],
    [{ value: true }, false],
  ])('with the value %j allows deleting: %s', async (value, allows) => {
    const { remove, where } = await start(['Job'], { arrange: protect(value) });
    await remove().catch(() => undefined);
    expect(where()).toEqual(allows ? undefined : ['Job']);
  });

  it('stops deleting, and nothing else, where CIP refuses the field', async () => {
    const world = await start(['Job'], { marketing: { allowDelete: true } });
    world.proxy.rule = (call) => asksFor(uidOf(world, 'doNotDelete'))(call) && cipError(undefined);
    await expect(world.remove()).rejects.toThrow('does not give the field "Do Not Delete Record"');
    const { capabilities } = await world.user.asset(world.id(PHOTO));
    expect([world.where(), capabilities.canDeleteAsset, capabilities.canLockAsset]).toEqual([['Job'], false, true]);
  });

  it('holds where the field was added after the catalog was opened', async () => {
    let all;
    const arrange = ({ catalog }) => {
      all = catalog().fields;
      catalog().fields = all.filter(({ key }) => key !== 'doNotDelete');
    };
    const world = await start(['Job'], { arrange });
    await world.user.remove(world.id('Letterhead.pdf'));
    world.catalog().fields = all;
    protect(true)(world);
    await expect(world.remove()).rejects.toThrow('fields have just changed');
    await expect(world.remove()).rejects.toThrow('Do Not Delete Record is set');
  });

  since('10.0')('lets the asset leave a collection', async () => {
    const { user, id, remove, where } = await start(['Job'], { arrange: protect(true) });
    const folder = (await user.createFolder('collections:marketing', 'Mine')).id;
    await user.move(id(PHOTO), undefined, folder);
    expect((await user.folder(folder)).assets[0].capabilities.canDeleteAsset).toBe(true);
    await remove(folder);
    expect([(await user.folder(folder)).assets, where()]).toEqual([[], ['Job']]);
  });
});

describe('allowDelete "unused"', () => {
  it.each([
    [[], undefined, undefined],
    [['Job'], 'Job', undefined],
    [['Job', '$Keywords', '$Sources'], 'all:marketing', undefined],
    [['Job', '$Keywords'], '$Keywords', undefined],
    [['Shelf', 'Job'], 'Job', ['Shelf']],
    [['Job', 'Job/Links', '$Keywords'], 'Job', ['Job/Links', '$Keywords']],
  ])('deletes an asset of %j in %s, and leaves %j', async (paths, folder, left) => {
    const { remove, where } = await start(paths);
    await remove(folder);
    expect(where()).toEqual(left);
  });

  it.each([undefined, 'root', 'all:marketing', '$Keywords', 'Job/Old', 'category:archive:4'])(
    'refuses an asset of two categories in %s, and names them',
    async (folder) => {
      const { remove, where } = await start(['Shelf', 'Job', '$Keywords']);
      await expect(remove(folder)).rejects.toThrow('it is in several categories ("Shelf" and "Job")');
      expect(where()).toEqual(['Shelf', 'Job', '$Keywords']);
    },
  );

  it.each(['Shelf', 'Job/Links'])('does not destroy what is left in %s at a second click', async (other) => {
    const { remove, where } = await start([other, 'Job']);
    const results = await Promise.allSettled([remove('Job'), remove('Job')]);
    expect([results.map(({ status }) => status).sort(), where()]).toEqual([['fulfilled', 'rejected'], [other]]);
  });

  it.each([undefined, 'Job', 'all:marketing'])(
    'refuses a referenced asset in %s, and names the document',
    async (folder) => {
      const { remove, where } = await start(['Job'], { arrange: referenceFrom(LEAFLET) });
      await expect(remove(folder)).rejects.toThrow(`"${PHOTO}" was not deleted: it is used in "${LEAFLET}".`);
      expect(where()).toEqual(['Job']);
    },
  );

  it.each([
    ['Cumulus', {}, ['Embargoed launch.jpg'], 'it is used in a document that is not shown to you.'],
    ['Cumulus', {}, ['Embargoed launch.jpg', LEAFLET], `it is used in "${LEAFLET}" and 1 more.`],
    [
      'the restriction',
      { restriction: 'Keywords ? scan' },
      [LEAFLET],
      'it is used in a document that is not shown to you.',
    ],
  ])('counts a document that %s hides, and does not name it', async (_, marketing, documents, ending) => {
    const { remove } = await start(['Job'], { marketing, arrange: referenceFrom(...documents) });
    await expect(remove('Job')).rejects.toMatchObject({ message: `"${PHOTO}" was not deleted: ${ending}` });
  });

  it('counts a category that Cumulus hides, and does not name it', async () => {
    const { remove, proxy, category } = await start(['Shelf', 'Job']);
    proxy.rule = ({ params }) =>
      category('Shelf').endsWith(`:${params.get('categoryid')}`) && cipError('item.not.found');
    await expect(remove()).rejects.toThrow('("Job" and 1 more)');
  });

  it('keeps an asset within rootCategory, and names no category outside it', async () => {
    const { remove, where } = await start(['Shelf', 'Job/Links', 'Job/Old'], { marketing: { rootCategory: 'Job' } });
    await expect(remove()).rejects.toThrow('("Links", "Old" and 1 more)');
    await expect(remove('Shelf')).rejects.toThrow('This category was not found');
    await remove('Job/Old');
    await expect(remove('Job/Links')).rejects.toThrow('it would be gone from CI HUB');
    expect(where()).toEqual(['Shelf', 'Job/Links']);
  });

  const withCategories = (categories) =>
    after(({ body }) => json(JSON.parse(body, (_, value) => (value?.[0]?.path ? categories : value)))());
  it.each([
    [
      'references are refused',
      () => (call) => call.operation === 'metadata/getrelatedassets' && cipError('permission.denied'),
    ],
    ['references meet an outage', () => (call) => call.operation === 'metadata/getrelatedassets' && htmlPage(500)],
    [
      'references have another key',
      () => (call) => call.operation === 'metadata/getrelatedassets' && json({ IDs: [5] }),
    ],
    ['categories are refused', (w) => (call) => asksFor(uidOf(w, 'categories'))(call) && cipError(undefined)],
    [
      'categories have no names',
      () => (call) => call.operation === 'metadata/search' && withCategories([{ id: 4 }, { id: 5 }]),
    ],
    ['categories are one text', () => (call) => call.operation === 'metadata/search' && withCategories('Job, Shelf')],
  ])('refuses where %s', async (_, rule) => {
    const world = await start(['Job']);
    world.proxy.rule = rule(world);
    await expect(world.remove()).rejects.toThrow(/did not tell where it is used|does not give the field "Categories"/);
    expect(world.where()).toEqual(['Job']);
  });

  it('never loses a protected, referenced or twice filed record in random work by two users', async () => {
    const world = await startWorld({ catalogs: [{ alias: 'marketing', allowDelete: 'unused' }] });
    const users = [await world.signIn('designer'), await world.signIn('editor')];
    const catalog = world.catalog();
    const folders = [
      ...['A', 'B', 'C'].map((name) => world.category(name)),
      `category:marketing:${catalog.addCategory(2, 'K')}`,
    ];
    const countFiled = ({ categories }) =>
      categories.filter((id) => catalog.pathOf(id).startsWith('$Categories')).length;
    const isUsed = (record) =>
      record.values.doNotDelete ||
      countFiled(record) > 1 ||
      catalog.relations.some(({ master, sub }) => sub === record.id && catalog.records.has(master));

    const [lost, outcomes] = [[], new Set()];
    const removeRecord = catalog.removeRecord.bind(catalog);
    catalog.removeRecord = (id) => {
      if (isUsed(catalog.records.get(id))) lost.push(id);
      removeRecord(id);
    };
    const step = fc.record({
      kind: fc.constantFrom('file', 'file', 'move', 'link', 'delete', 'delete', 'delete'),
      who: fc.nat(1),
      asset: fc.nat(4),
      other: fc.nat(4),
      from: fc.constantFrom(undefined, ...folders),
      to: fc.constantFrom(...folders),
    });
    // The steps of a round are sent at the same moment.
    const rounds = fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 8, maxLength: 12 });
    const losesNothing = async (all) => {
      catalog.records.clear();
      await addRecords(
        world,
        numbered(5, (n) => [`${n}.txt`, { doNotDelete: n === 0 }]),
      );
      const ids = numbered(5, (n) => world.id(`${n}.txt`));
      const run = ({ kind, who, asset, other, from, to }) =>
        ({
          file: () => users[who].move(ids[asset], undefined, to),
          move: () => users[who].move(ids[asset], from, to),
          link: () =>
            users[who].call('saveAssetRelations', { query: { assetId: ids[other] }, body: { a: ids[asset] } }),
          delete: () =>
            users[who].remove(ids[asset], from).then(
              () => outcomes.add(world.record(`${asset}.txt`) ? 'taken out' : 'destroyed'),
              ({ message }) => outcomes.add(/Do Not Delete|is used in|several/.exec(message)?.[0]),
            ),
        })[kind]();
      for (const round of all) {
        const filed = [...catalog.records.values()].filter(({ categories }) => categories.length > 0);
        await Promise.allSettled(round.map(run));
        expect([lost, filed.filter(({ categories }) => categories.length === 0)]).toEqual([[], []]);
      }
    };
    await fc.assert(fc.asyncProperty(rounds, losesNothing), { numRuns: 20 });
    expect([...outcomes]).toEqual(
      expect.arrayContaining(['taken out', 'destroyed', 'Do Not Delete', 'is used in', 'several']),
    );
  });
});
