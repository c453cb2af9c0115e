import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { inMemory } from '../../tools/sandbox/files.js';
import { htmlPage, measure } from '../support/proxy.js';
import { isFrom, since } from '../support/release.js';
import { scratchDirectory } from '../support/servers.js';
import { bytesOf, names, signedIn, startWorld } from '../support/world.js';

const rows = ({ values }) => Object.fromEntries(values.map(({ name, value }) => [name.replace('\u2003', '> '), value]));
const picture = async (bytes) => {
  const { format, width } = await sharp(bytes).metadata();
  return `${format} ${width}`;
};

describe('an asset', () => {
  it('has every standard field and working URLs', async () => {
    const { user, id, record } = await signedIn({
      marketing: { webClientUrl: 'https://dam.example.com/#/{catalog}/{id}' },
    });
    const asset = await user.asset(id('Mountain sunrise.jpg'));
    const { values, versions } = record('Mountain sunrise.jpg');
    expect(asset).toMatchObject({
      id: 'asset:marketing:7',
      mimeType: 'image/jpeg',
      fileSize: values.size,
      xSizePx: 2400,
      ySizePx: 1600,
      created: values.created,
      modified: values.modified,
      title: 'Mountain sunrise',
      caption: 'Mountain sunrise, from the sample library',
      copyright: '© Sample Brand',
      keywords: ['mountain', 'sunrise', 'outdoor'],
      states: ['approved'],
      lockedBy: undefined,
      assetDetailsExternalUrl: 'https://dam.example.com/#/Marketing/7',
    });
    expect(await user.fetch(asset.downloadUrl)).toEqual(bytesOf(versions[0]));
    expect([
      await picture(await user.fetch(asset.thumbnailUrl)),
      await picture(await user.fetch(asset.lowresUrl)),
    ]).toEqual(['jpeg 256', 'jpeg 1024']);
  });

  it('lists from a catalog that lacks fields, and knows Adobe types', async () => {
    const { user, id } = await signedIn();
    expect(await user.asset(id('logo-1998.png', 'archive'))).toMatchObject({
      title: undefined,
      keywords: [],
      fileSize: expect.any(Number),
    });
    expect((await user.asset(id('Brochure A4.indd'))).mimeType).toBe('application/x-indesign');
  });

  it('changes its hash and thumbnail URL with the file, and not with the metadata', async () => {
    const { user } = await signedIn();
    const { id } = await user.upload('all:marketing', 'a.txt', 'one');
    const stamp = async () => {
      const { downloadHashFileAttributes, thumbnailUrl } = await user.asset(id);
      return [downloadHashFileAttributes, thumbnailUrl];
    };
    const first = await stamp();
    await user.rename(id, 'b');
    await user.lock(id);
    expect(await stamp()).toEqual(first);
    await user.update(id, 'two');
    expect((await stamp()).filter((part) => first.includes(part))).toEqual([]);
    expect((await fetch(first[1].replace('$NO_AUTH$', ''))).headers.get('cache-control')).toBe('max-age=3600');
  });

  it('shows its metadata in groups, in the data locale', async () => {
    const { user, id } = await signedIn();
    const read = async (dataLocale) => rows((await user.search(id('Mountain sunrise.jpg'), { dataLocale })).assets[0]);
    expect(await read('en')).toMatchObject({
      Description: undefined,
      '> Channels': 'Print, Web',
      '> Countries': 'Austria, Switzerland',
      '> Licences': 'Licensee: Sample Brand, Territory: Europe',
      '> Orientation': 'Landscape',
      '> Usable Until': 'June 2030',
    });
    expect(await read('de')).toMatchObject({
      '> Kanäle': 'Druck, Web',
      '> Nutzbar bis': 'Juni 2030',
      '> Model-Freigabe': 'Ja',
    });
  });

  it.each([
    [{ view: 'rights' }, ['Copyright Notice', 'Status']],
    [
      {
        details: [
          'Caption',
          { group: 'Rights', fields: ['status', 'No such field'] },
          { group: 'Empty', fields: ['Notes'] },
        ],
      },
      ['Caption', 'Rights', '> Status'],
    ],
  ])('shows the fields that the admin chose with %j', async (marketing, expected) => {
    const { user, id } = await signedIn({ marketing });
    const { values } = await user.asset(id('Letterhead.pdf'));
    expect(Object.keys(rows({ values: values.filter((row) => !row.id.startsWith('related')) }))).toEqual(expected);
  });

  it.each([
    ['11.1', ['logo-primary.png', 'logo-green.png']],
    ['9.2', []],
  ])('leads to its related assets on CIP %s', async (release, embedded) => {
    const { user, id } = await signedIn({ sandbox: { release } });
    const { values } = await user.asset(id('logo-primary.svg'));
    expect(values.filter((row) => /^related#\d/.test(row.id)).map(({ value }) => value)).toEqual(embedded);
    expect(await user.found(values.at(-1).value)).toEqual(['logo-green.png', 'logo-primary.png']);
  });
});

describe('placing', () => {
  it('redirects to CIP, also long after the listing, and no file passes the adapter', async () => {
    const { user, id, expireSessions, proxy } = await signedIn();
    proxy.on('asset/download', measure);
    await user.folder('all:marketing');
    expireSessions();
    const { kind, url } = await user.raw('download', { query: { assetId: id('Desert dunes.tif') } });
    expect(proxy.calls.findLast(({ operation }) => operation === 'asset/download')?.replyBytes).toBe(
      isFrom('10.0.3') ? 1 : undefined,
    );
    expect([kind, (await fetch(url)).status]).toEqual(['redirect', 200]);
  });

  it('gives a link to an empty file, and an error while CIP is down', async () => {
    const assets = scratchDirectory();
    writeFileSync(join(assets, 'empty.txt'), '');
    const { user, proxy, expireSessions } = await signedIn({ sandbox: { assets } });
    expect((await user.fetch((await user.asset('asset:marketing:1')).downloadUrl)).length).toBe(0);
    expireSessions();
    proxy.on('session/open', htmlPage(503));
    for (const _ of ['session lost', 'no session'])
      await expect(user.link('asset:marketing:1')).rejects.toMatchObject({ status: 502 });
  });

  since('10.0')('offers conversions whose files are what they say', async () => {
    const { user, id } = await signedIn({ presets: [{ name: 'Web: small', format: 'png', maxSize: 300 }] });
    const { conversions } = await user.asset(id('Mountain lake.jpg'));
    const made = await Promise.all(
      conversions.map(
        async ({ name, extension, url }) => `${name}: .${extension} ${await picture(await user.fetch(url))}`,
      ),
    );
    expect(made).toEqual([
      'JPEG, 800 px: .jpg jpeg 800',
      'JPEG, full size: .jpg jpeg 1200',
      'PNG, full size: .png png 1200',
      'Web: small: .png png 300',
      'Convert to TIFF: .tif tiff 1200',
    ]);
    expect((await user.asset(id('<b>Draft<b> ${copy} && notes.txt'))).conversions).toEqual([]);
  });

  since('10.0')('offers the asset actions that the admin names, and refuses a wrong extension', async () => {
    const { user, id } = await signedIn({
      assetActions: [
        { name: 'Prepare for web', extension: 'png' },
        { name: 'Convert to TIFF', extension: 'pdf' },
      ],
    });
    const [wrong, right] = (await user.asset(id('Mountain lake.jpg'))).conversions.slice(-2);
    expect(await picture(await user.fetch(right.url))).toBe('png 1200');
    await expect(user.fetch(wrong.url)).rejects.toThrow('into a .tif file, not .pdf');
  });

  it('never passes a thumbnail off as a rendition', async () => {
    const { user, id, record } = await signedIn();
    record('Mountain lake.jpg').versions[0].file = inMemory(Buffer.from('not readable'));
    await expect(user.link(id('Mountain lake.jpg'), { localId: 'jpeg-full' })).rejects.toThrow(
      'it has only a thumbnail',
    );
  });

  since('10.0.3')('tells a user who may not download, and stops offering it', async () => {
    const { signIn, id } = await startWorld();
    const reviewer = await signIn('reviewer');
    await expect(reviewer.link(id('Mountain lake.jpg'))).rejects.toThrow(
      'does not give you permission to download "Mountain lake.jpg"',
    );
    expect((await reviewer.asset(id('Mountain lake.jpg'))).downloadUrl).toBe(null);
  });

  it.each([
    ['asset:marketing:999', {}, 'This asset was not found.'],
    ['asset:marketing:21', {}, 'This asset was not found.'],
    ['asset:marketing:1::9', {}, 'This version was not found'],
    ['asset:marketing:1', { localId: 'gif' }, 'There is no conversion "gif"'],
    ['../../x', {}, '"../../x" is not a Cumulus asset id.'],
    [undefined, {}, '"assetId" is missing'],
  ])('refuses %s %j', async (assetId, query, message) => {
    await expect((await signedIn()).user.link(assetId, query)).rejects.toThrow(message);
  });
});

describe('versions', () => {
  it('have author, date and comment, and each can be previewed and placed', async () => {
    const { user, id, record } = await signedIn();
    const assetId = id('Summer poster.jpg');
    const { versions } = await user.versions(assetId);
    expect(versions.map((version) => [version.id, version.masterId])).toEqual([
      [`${assetId}::2`, assetId],
      [`${assetId}::1`, assetId],
    ]);
    expect(rows(versions[0])).toMatchObject({
      '> Checked in by': 'designer',
      '> Comment': 'Evening colours',
      '> Date': expect.stringMatching(/^20/),
    });
    expect(versions[0].downloadHashFileAttributes).toBe((await user.asset(assetId)).downloadHashFileAttributes);
    expect(await user.fetch(versions[1].downloadUrl)).toEqual(bytesOf(record('Summer poster.jpg').versions[0]));
    expect(await user.fetch(versions[1].thumbnailUrl)).not.toEqual(await user.fetch(versions[0].thumbnailUrl));
    expect(
      (await user.call('getAssetVersions', { query: { assetId } })).versions.map(({ version }) => version),
    ).toEqual([1]);
  });

  it('are one without version control', async () => {
    const { user, id } = await signedIn();
    expect(names((await user.versions(id('logo-1998.png', 'archive'))).versions)).toEqual(['logo-1998.png']);
  });

  it.each([Number.POSITIVE_INFINITY, 20])(
    'come for 200 ids with few calls at a time and a cap of %d, and one deleted asset fails no other',
    async (resultCap) => {
      const { user, proxy, catalog } = await signedIn({ sandbox: { count: 200, resultCap } });
      await user.folder('root');
      catalog().removeRecord(30);
      const assetIds = Array.from({ length: 200 }, (_, n) => `asset:marketing:${22 + n}`);
      proxy.reset();
      const batch = await user.call('getAssetVersions', { body: { assetIds }, query: { withMaster: 'true' } });
      expect(batch.map(({ id }) => id)).toEqual(assetIds);
      expect(batch.filter(({ versions }) => versions.length !== 1).map(({ id }) => id)).toEqual(['asset:marketing:30']);
      expect(proxy.mostAtOnce).toBeLessThanOrEqual(8);
      await expect(
        user.call('getAssetVersions', { body: { assetIds: Array(1001).fill(assetIds[0]) } }),
      ).rejects.toThrow('the limit is 1000 ids');
    },
  );
});
