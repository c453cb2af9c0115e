import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { startHosted, startSite } from '../support/hosted.js';
import { cipError, htmlPage } from '../support/proxy.js';
import { since } from '../support/release.js';
import { signedIn } from '../support/world.js';

const [LAKE, LOGO] = ['Mountain lake.jpg', 'logo-primary.png'];
const isDownloadOf = (record) => (call) => call.operation === 'asset/download' && call.path[1] === String(record.id);

describe('an original that is gone, where CIP gives no code', () => {
  async function withoutOriginal(settings) {
    const world = await signedIn(settings);
    world.proxy.rule = (call) => isDownloadOf(world.record(LAKE))(call) && cipError(undefined, 'No such file');
    return world;
  }

  since('10.0.3')('is a message at the first placing, and other files still work', async () => {
    const { user, id } = await withoutOriginal();
    await expect(user.link(id(LAKE))).rejects.toThrow(`Cumulus cannot deliver "${LAKE}"`);
    await user.fetch(await user.link(id(LOGO)));
  });

  it('is a message at each placing with checkDownloads "always"', async () => {
    const { user, id } = await withoutOriginal({ checkDownloads: 'always' });
    await user.link(id(LOGO));
    await expect(user.link(id(LAKE))).rejects.toThrow('cannot deliver');
  });
});

it.each([
  ['always', 3],
  ['false', 0],
])('reads checkDownloads "%s" from a client configuration', async (checkDownloads, checks) => {
  const site = await startSite();
  site.state.clientConfigurations.set('cihub-cumulus', { catalogs: [{ alias: 'marketing' }], checkDownloads });
  const user = await startHosted().signIn(site.url);
  for (let n = 0; n < 3; n++) await user.link('asset:marketing:1');
  expect(site.proxy.count('asset/download')).toBe(checks);
});

it('gives no link where a web page comes in place of a picture, but places a web page', async () => {
  const { user, id, proxy, category } = await signedIn({ checkDownloads: 'always' });
  const page = await user.upload(category('Photos'), 'page.html', '<html></html>');
  proxy.on('asset/download', htmlPage(200));
  await expect(user.link(id(LOGO))).rejects.toThrow(`A web page came in place of "${LOGO}"`);
  proxy.rule = ({ operation }) => /^(asset.download|preview)/.test(operation) && htmlPage(200);
  await expect(user.link(id(LOGO), { lowres: '1' })).rejects.toThrow('A web page came in place');
  expect(await user.link(page.id)).toContain('asset/download');
});

since('10.0.3')('follows the right to download once Cumulus has logged the user in again', async () => {
  const { user, id, state, expireSessions } = await signedIn();
  const takeOver = (name) => {
    state.users.get('designer').permissions = state.users.get(name).permissions;
    expireSessions();
  };
  await user.link(id(LAKE));
  takeOver('reviewer');
  await user.folder('root');
  await expect(user.link(id(LAKE))).rejects.toThrow('permission to download');
  expect((await user.asset(id(LAKE))).downloadUrl).toBe(null);
  takeOver('editor');
  await user.folder('root');
  await user.fetch((await user.asset(id(LAKE))).downloadUrl);
});

it('offers a low-resolution link only for a file that has a preview', async () => {
  const { user, category, id } = await signedIn();
  const uploads = await Promise.all(['copy.txt', 'font.otf'].map((name) => user.upload(category('Photos'), name)));
  const assets = [...uploads, await user.asset(id(LAKE)), await user.asset(id('Letterhead.pdf'))];
  expect(assets.map(({ lowresUrl }) => lowresUrl !== undefined)).toEqual([false, false, true, true]);
});

const blank = (side, height = side) => sharp({ create: { width: side, height, channels: 3, background: 'teal' } });

it.each([24, 80])('places a JPEG whose size stands after %d full segments of metadata', async (segments) => {
  const { user, proxy, id } = await signedIn();
  const jpeg = await blank(1200, 800).jpeg().toBuffer();
  const segment = Buffer.concat([Buffer.from('ffe2ffff', 'hex'), Buffer.alloc(0xffff - 2)]);
  const body = Buffer.concat([jpeg.subarray(0, 2), ...Array(segments).fill(segment), jpeg.subarray(2)]);
  proxy.on('preview/image', () => ({ status: 200, headers: { 'content-type': 'image/jpeg' }, body }));
  expect(await user.link(id(LAKE), { localId: 'jpeg-full' })).toContain('preview/image');
});

it.each([16, 128, 256, 300])('previews an earlier version of %d px of a larger picture', async (side) => {
  const { user, category } = await signedIn();
  const { id } = await user.upload(category('Photos'), 'grown.png', await blank(side).png().toBuffer());
  await user.update(id, await blank(512).png().toBuffer());
  const { lowresUrl } = (await user.versions(id)).versions[1];
  expect((await sharp(await user.fetch(lowresUrl)).metadata()).width).toBe(side);
});

it('refuses the icon of an earlier version that cannot be read', async () => {
  const { user, category } = await signedIn();
  const { id } = await user.upload(category('Photos'), 'mended.png', 'not a picture');
  await user.update(id, await blank(512).png().toBuffer());
  await expect(user.link(`${id}::1`, { lowres: '1' })).rejects.toThrow('only a thumbnail');
});

it('refuses the icon of the current version, also where its original may not be looked at', async () => {
  const { user, category } = await signedIn({ checkDownloads: false });
  const { id } = await user.upload(category('Photos'), 'broken.png', await blank(512).png().toBuffer());
  await user.update(id, 'not a picture');
  await expect(user.link(`${id}::2`, { localId: 'jpeg-full' })).rejects.toThrow('only a thumbnail');
});

it('does not take the thumbnail of an earlier version for its preview', async () => {
  const { user, proxy, id } = await signedIn();
  const body = await blank(256).jpeg().toBuffer();
  proxy.on('preview/image', () => ({ status: 200, headers: { 'content-type': 'image/jpeg' }, body }));
  await expect(user.link(`${id('Summer poster.jpg')}::1`, { lowres: '1' })).rejects.toThrow('only a thumbnail');
});

it.each([true, 'always'])(
  'leaves no download of what may not be placed, with checkDownloads %s',
  async (checkDownloads) => {
    const marketing = { restriction: 'Status == approved', usableUntil: 'Usable Until' };
    const { user, proxy, id, record } = await signedIn({ marketing, checkDownloads });
    record(LOGO).values.usableUntil = { year: 2001, month: 1, day: 1 };
    await expect(user.link(id(LOGO))).rejects.toThrow('usage rights ended on 2001-01-01');
    await expect(user.link(id('Coast at dusk.jpg'))).rejects.toThrow('is not available to you');
    await expect(user.link(`${id(LAKE)}::9`)).rejects.toThrow('This version was not found');
    expect(proxy.count('asset/download')).toBe(0);
  },
);
