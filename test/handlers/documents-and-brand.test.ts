import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { addRecords, numbered } from '../support/records.js';
import { isFrom, since } from '../support/release.js';
import { names, signedIn } from '../support/world.js';

describe('a document', () => {
  it('is offered as a picture, and refused where Cumulus has only an icon', async () => {
    const { user, id } = await signedIn();
    const [pdf, indd] = [await user.asset(id('Brand guidelines.pdf')), await user.asset(id('Brochure A4.indd'))];
    expect(names(pdf.conversions).filter((name) => /full|page/.test(name))).toEqual([
      'JPEG, full size',
      'PNG, full size',
    ]);
    const heightOf = async (url) => (await sharp(await user.fetch(url)).metadata()).height;
    expect([await heightOf(pdf.conversions.at(-1).url), await heightOf(pdf.lowresUrl)]).toEqual([1754, 1024]);
    for (const url of [indd.conversions[0].url, indd.lowresUrl])
      await expect(user.fetch(url)).rejects.toThrow('it has only a thumbnail');
  });

  since('10.0')('offers each of its pages with offerPages, and is not opened for its page count without', async () => {
    const { user, id, replica, proxy } = await signedIn({ marketing: { offerPages: true } });
    const pages = (await user.asset(id('Brand guidelines.pdf'))).conversions.filter(({ name }) => /page/.test(name));
    const files = await Promise.all(pages.map(async ({ url }) => (await user.fetch(url)).toString('base64')));
    expect([names(pages), new Set(files).size]).toEqual([['PNG, page 1', 'PNG, page 2', 'PNG, page 3'], 3]);
    await expect(user.link(id('Brand guidelines.pdf'), { localId: 'page-4' })).rejects.toThrow('no such page');

    proxy.reset();
    await user.on(replica({ catalogs: [{ alias: 'marketing' }] })).folder('all:marketing');
    expect(proxy.calls.map(({ params }) => params.getAll('field')).join()).not.toContain('309a08c0');
  });
});

it('shows white artwork on a grid, where CIP offers one', async () => {
  const { user, id } = await signedIn({ sandbox: { showcase: true } });
  const { channels } = await sharp(await user.fetch((await user.asset(id('logo-white.png'))).thumbnailUrl)).stats();
  expect(channels[0].min < 230).toBe(isFrom('11.0.2'));
});

it('a colours section reads each file once per change, and a faulty one hides no other', async () => {
  const sections = [{ name: 'Colours', alias: 'marketing', category: 'Brand:Colours', type: 'colors' }];
  const { user, category, proxy, id } = await signedIn({ sandbox: { showcase: true }, brandHub: { sections } });
  await user.upload(category('Brand', 'Colours'), 'Broken.cihubcolor', '{"rgbValue":');
  await user.upload(category('Brand', 'Colours'), 'Huge.cihubcolor', `{"hexValue":"#fff"}${' '.repeat(20_000)}`);
  await user.upload(
    category('Brand', 'Colours'),
    'Notepad.cihubcolor',
    Buffer.from('\ufeff{"hexValue":"#010203"}', 'utf16le'),
  );
  const [{ folderId, categoryType }] = (await user.call('getBrandConfig')).categories;
  const colors = async () => {
    proxy.reset();
    const { assets } = await user.call('getBrandAssets', { query: { folderId, filters: ['sort:name'] } });
    return [proxy.count('asset/download'), ...assets.map(({ ciHubColor }) => ciHubColor?.hexValue)];
  };
  expect([categoryType, await colors()]).toEqual([
    'colors',
    [5, undefined, '#23493b', undefined, '#2b6f94', '#010203', '#f2784b'],
  ]);
  await user.update(id('Broken.cihubcolor'), '{"hexValue":"#000000"}');
  expect((await colors()).slice(0, 2)).toEqual([1, '#000000']);
});

it('an asset in a task offers no Delete', async () => {
  const { user } = await signedIn({ tasks: { enabled: true } });
  const { assets } = await user.call('getTaskAssets', { params: { taskId: 'task:marketing:8' } });
  expect(assets[0].capabilities).toMatchObject({ canDeleteAsset: false, canUpdateAsset: true });
});

since('11.0.2').each([
  [12, undefined],
  [13, '13'],
  [40, '40'],
])('counts %i related assets where the details cannot name them all', async (count, shown) => {
  const world = await signedIn();
  const { user, id } = world;
  const pictures = numbered(count, (n) => `${n}.png`);
  await addRecords(world, pictures);
  await user.call('saveAssetRelations', {
    query: { assetId: id('Letterhead.pdf') },
    body: { all: pictures.map((name) => id(name)) },
  });
  const { values } = await user.asset(id('Letterhead.pdf'));
  expect(values.find((row) => row.id === 'related#count')?.value).toBe(shown);
});
