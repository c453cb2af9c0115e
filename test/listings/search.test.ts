import { describe, expect, it } from 'vitest';
import { addDescribed } from '../../tools/sandbox/adding-assets.js';
import { inMemory } from '../../tools/sandbox/files.js';
import { since } from '../support/release.js';
import { names, signedIn } from '../support/world.js';

const filter = (listing, name) => listing.filters.find((candidate) => candidate.name === name);
const option = (listing, filterName, name) =>
  filter(listing, filterName).options.find((candidate) => candidate.name === name).id;
const active = (listing) =>
  listing.filters.flatMap(({ options }) => options.filter(({ isActive }) => isActive).map(({ id }) => id));

describe('words', () => {
  it('finds what people type', async () => {
    const { user, id } = await signedIn();
    const expected = {
      mountain: ['Mountain calendar 2009.jpg', 'Mountain lake.jpg', 'Mountain sunrise.jpg', '富士山の朝.jpg'],
      'LAKE  mountain ': ['Mountain lake.jpg'],
      '"at dusk"': ['Coast at dusk.jpg'],
      '„dusk at“': [],
      'outdoor lake OR dunes': ['Desert dunes.tif', 'Mountain lake.jpg'],
      'Café terrace (final).jpg': ['Café terrace (final).jpg'],
      'Cafe\u0301': ['Café terrace (final).jpg'],
      München: ['Mu\u0308nchen im Fru\u0308hling.jpg'],
      富士: ['富士山の朝.jpg'],
      '50% +': ['50% off & more + extras.png'],
      '16:9 "wide".jpg': ['Banner 16_9 _wide_.jpg'],
      'Banner 16_9 _wide_.jpg': ['Banner 16_9 _wide_.jpg'],
      'logo_primary.png': [],
      '${copy} &&': ['_b_Draft_b_ ${copy} && notes.txt'],
      '${MASTERS_ONLY}': [],
      '\\") || ID * || ("': [],
      ':B1:': [],
      14: ['Green hills.jpg'],
      [id('Letterhead.pdf')]: ['Letterhead.pdf'],
      'query: Rating >= 5 and "File Format" contains jpeg': [
        'Mu\u0308nchen im Fru\u0308hling.jpg',
        'Winter teaser.jpg',
      ],
    };
    for (const [text, found] of Object.entries(expected)) expect(await user.found(text), text).toEqual(found);
  });

  it('takes text from any keyboard, with wildcards and words to leave out', async () => {
    const [wheel, dsc, red, blue] = ['miller’s wheel.png', 'DSC_0412.png', 'red kite.png', 'kite blue.png'];
    const { user, category } = await signedIn();
    const parentId = category('Typed');
    for (const name of [wheel, dsc, red, blue]) await user.upload(parentId, name);
    const expected = {
      "miller's": [wheel],
      'miller´s': [wheel],
      "'miller's wheel'": [wheel],
      'DSC_*': [dsc],
      'D*12': [dsc],
      '*.png': [dsc, blue, wheel, red],
      '*': [dsc, blue, wheel, red],
      ...Object.fromEntries(
        [
          '«red kite»',
          '« red kite »',
          '»red kite«',
          '”red kite”',
          '‘red kite’',
          '‚red kite‘',
          '「red kite」png',
          '"red kite',
          'red\u3000ki\u00adte',
        ].map((text) => [text, [red]]),
      ),
      '«kite red»': [],
      'kite -red': [blue],
      'kite –red': [blue],
      '-kite -"s wheel"': [dsc],
      'kite -r*kite': [blue],
      'kite - red': [],
    };
    for (const [text, found] of Object.entries(expected))
      expect(await user.found(text, { parentId }), text).toEqual(found);
  });

  it.each([
    ['proof.png.', 'proof.png'],
    ['AUX.png', '_AUX.png'],
    ['com1.tar.png', '_com1.tar.png'],
    ['.hidden.png', '_.hidden.png'],
    ['sketch -final.png', 'sketch -final.png'],
    ['a*b.png', 'a_b.png'],
    [`${'山'.repeat(100)}.png`, `${'山'.repeat(82)}….png`],
  ])('hands out %s under a name that can be saved, and finds it by that name', async (stored, shown) => {
    const prepare = ({ catalog }) => addDescribed(catalog(), { name: stored, file: inMemory(Buffer.from('x')) });
    const { user } = await signedIn({ prepare });
    expect((await user.search(shown)).assets).toMatchObject([{ name: shown, mimeType: 'image/png' }]);
  });

  it('lists the newest of all catalogs for an empty query', async () => {
    const { user } = await signedIn();
    await user.upload('all:archive', 'fresh.txt');
    const { assets, totalAssetsCount } = await user.search('', { filters: [''] });
    expect([names(assets).slice(0, 2), totalAssetsCount]).toEqual([['fresh.txt', 'Unsorted scan.jpg'], 26]);
  });

  it('looks below a folder, and a native query cannot leave it', async () => {
    const { user, category } = await signedIn();
    const parentId = category('Brand');
    expect(await user.found('png', { parentId })).toEqual(['logo-green.png', 'logo-primary.png']);
    expect(await user.found('query: ID == 1 || ID *', { parentId, filters: ['multi$scope:exact'] })).toEqual([
      'Brand guidelines.pdf',
    ]);
    await expect(user.search('query: ID *) || (ID *', { parentId })).rejects.toThrow(
      'The Cumulus query is not valid: ) is out of place.',
    );
  });

  it.each([
    ['query: Colour == red', '"Marketing" has no field "Colour".'],
    ['query: Status == maybe', 'has no value "maybe" in the field "Status"'],
    ['x'.repeat(1001), 'the limit is 1000 characters'],
  ])('explains a search that cannot run', async (text, message) => {
    await expect((await signedIn()).user.search(text)).rejects.toThrow(message);
  });
});

describe('filters', () => {
  it('are OR within and AND between, and say which options are active', async () => {
    const { user } = await signedIn({ marketing: { filterFields: ['Channels'] } });
    const all = await user.search('');
    expect(active(all)).toEqual([]);
    const filters = [
      option(all, 'Catalog', 'Marketing'),
      option(all, 'File type', 'PNG'),
      option(all, 'File type', 'PDF'),
      option(all, 'Status', 'needs approval'),
    ];
    const listing = await user.search('', { filters });
    expect([names(listing.assets), active(listing)]).toEqual([
      ['50% off & more + extras.png', 'Brand guidelines.pdf'],
      filters,
    ]);
    expect(await user.found('logo', { filters: [option(all, 'Channels', 'Social')] })).toEqual(['logo-green.png']);
    expect(
      await user.found('', { filters: [option(all, 'Rating', '★★★★★'), option(all, 'File type', 'PDF')] }),
    ).toEqual(['Letterhead.pdf']);
  });

  it('narrow by date and by who holds the lock', async () => {
    const { user, signIn, id } = await signedIn();
    expect(await user.found('', { filters: ['added:week'] })).toEqual([
      'Unsorted scan.jpg',
      '_b_Draft_b_ ${copy} && notes.txt',
    ]);
    expect(await user.found('logo', { filters: ['modified:older'] })).toEqual(['logo-1998.png', 'logo-primary.svg']);
    await (await signIn('editor')).lock(id('Letterhead.pdf'));
    await user.lock(id('Desert dunes.tif'));
    expect(await user.found('', { filters: ['multi$locked:me'] })).toEqual(['Desert dunes.tif']);
  });

  it('keep their ids in another data locale', async () => {
    const { user } = await signedIn();
    const [english, german] = [await user.search(''), await user.search('', { dataLocale: 'de-DE' })];
    expect(option(german, 'Status', 'abgelehnt')).toBe(option(english, 'Status', 'rejected'));
    expect(
      await user.found('query: Bewertung == 5 && Status == abgelehnt && Dateiformat ? PDF', { dataLocale: 'de' }),
    ).toEqual(['Letterhead.pdf']);
  });

  since('10.0')('come with counts from a filter set, and a chosen one keeps its other options', async () => {
    const { user } = await signedIn({ marketing: { filterSet: 'designers' } });
    const counts = (listing, name) => filter(listing, name).options.map((each) => `${each.name} ${each.count}`);
    const all = await user.folder('all:marketing');
    expect(all.filters.filter(({ name }) => name === 'Status')).toHaveLength(1);
    const rejected = await user.folder('all:marketing', { filters: [option(all, 'Status', 'rejected')] });
    expect(counts(rejected, 'Status')).toEqual(['approved 14', 'needs approval 3', 'rejected 3']);
    expect(counts(rejected, 'File Format')).toEqual(['JPEG Image 2', 'PDF Document 1']);

    const filters = [
      option(all, 'File Format', 'PDF Document'),
      option(all, 'File Format', 'SVG Document'),
      option(all, 'File Size', 'Small'),
    ];
    const pages = await user.allPages((more) => user.folder('all:marketing', { filters, more, size: 2 }));
    expect(pages.flatMap((page) => names(page.assets))).toEqual([
      'Letterhead.pdf',
      'Brand guidelines.pdf',
      'logo-primary.svg',
    ]);
    // The selections must not stay on a collection name that is used again.
    for (let n = 0; n < 20; n++) expect((await user.folder('all:marketing')).assets).toHaveLength(20);
  });

  since('10.0')('take one option where CIP would apply only the last of several', async () => {
    const { user, proxy } = await signedIn({ marketing: { filterSet: 'designers' } });
    const ids = (listing) => filter(listing, 'File Size').options.map(({ id }) => id);
    const several = ids(await user.folder('all:marketing'));
    proxy.rule = () => async (forward) => {
      const { status, body } = await forward();
      return { status, body: `${body}`.replaceAll('"multi"', '"single"') };
    };
    const offered = ids(await user.folder('all:marketing'));
    expect(offered.map((id) => `multi$${id}`)).toEqual(several);
    for (const filters of [[offered[0]], [several[0]]])
      expect(active(await user.folder('all:marketing', { filters }))).toContain(offered[0]);
    expect(active(await user.folder('all:marketing', { filters: several }))).toEqual([offered.at(-1)]);
  });

  since('10.0')('offer one filter for the type of file, which covers every catalog that is searched', async () => {
    const { user } = await signedIn({ marketing: { filterSet: 'designers' } });
    const offered = async (parentId) =>
      names((await user.search('logo', { parentId })).filters).filter((name) => /^File (type|Format)/.test(name));
    expect([await offered('root'), await offered('all:marketing')]).toEqual([['File Format'], ['File Format']]);
  });

  it('list without counts where CIP has no such filter set', async () => {
    const { user } = await signedIn({ marketing: { filterSet: 'missing' } });
    expect((await user.folder('all:marketing')).assets).toHaveLength(20);
  });
});

it.each(['logo -green', 'logo NOT green', 'logo -green.png'])(
  'the search %s leaves out logo-green.png',
  async (text) => {
    const { user } = await signedIn();
    expect(await user.found(text, { parentId: 'all:marketing' })).toEqual(['logo-primary.png', 'logo-primary.svg']);
  },
);
