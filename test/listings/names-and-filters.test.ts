import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { showValue } from '../../src/mapping/field-values.js';
import { addDescribed } from '../../tools/sandbox/adding-assets.js';
import { inMemory } from '../../tools/sandbox/files.js';
import { since } from '../support/release.js';
import { names, signedIn } from '../support/world.js';

const add = (catalog, name, values) => addDescribed(catalog, { name, file: inMemory(Buffer.from('x')), values });
const filterNamed = ({ filters }, name) => filters.find((filter) => filter.name === name);
const active = ({ filters }) => filters.flatMap(({ options }) => names(options.filter(({ isActive }) => isActive)));

describe('a search', () => {
  it.each([
    ...['AND', 'UND', '&', '&&'].map((word) => [`mountain ${word} lake`, ['Mountain lake.jpg']]),
    ...['NOT', 'NICHT', 'AND NOT'].map((word) => [`kite ${word} red`, ['kite blue.png']]),
    ['kite not red', []],
    ['バナー２０２６', ['バナー2026.png']],
    ['שלט\u200eA4.png', ['שלט\u200eA4.png']],
    ['"9.15.02\u202fAM"', ['Screenshot at 9.15.02\u202fAM.png']],
    ['007', ['agent 007.png']],
  ])('for %s finds %j', async (typed, expected) => {
    const { user, catalog } = await signedIn();
    for (const name of [
      'red kite.png',
      'kite blue.png',
      'バナー2026.png',
      'שלט\u200eA4.png',
      'Screenshot at 9.15.02\u202fAM.png',
      'agent 007.png',
    ])
      add(catalog(), name);
    expect(await user.found(typed)).toEqual(expected);
  });

  it('for a name as it is listed finds its file', async () => {
    const { user, catalog } = await signedIn({ catalogs: [{ alias: 'marketing' }] });
    const piece = fc.constantFrom(
      'a',
      'Ü',
      '山',
      ' ',
      '  ',
      ' NOT ',
      ' OR ',
      '-',
      '"',
      '*',
      ':',
      '_',
      '.',
      '\u200e',
      '\u202e',
      '\u00a0',
      '\t',
      '２',
      "'",
      '(',
      '$',
      'query:',
    );
    const name = fc.tuple(fc.array(piece, { minLength: 1, maxLength: 5 }), fc.constantFrom('.png', '.tar.gz', ''));
    await fc.assert(
      fc.asyncProperty(name, async ([pieces, extension]) => {
        const { id } = add(catalog(), `${pieces.join('')}x${extension}`);
        const listed = await user.asset(`asset:marketing:${id}`);
        const { assets } = await user.search(listed.name, { size: 200 });
        catalog().removeRecord(id);
        expect(
          assets.map((asset) => asset.id),
          listed.name,
        ).toContain(listed.id);
      }),
      { numRuns: 300 },
    );
  });
});

describe('a filter', () => {
  it('with one choice takes the last, in a listing and in an upload', async () => {
    const { user, record } = await signedIn({ marketing: { uploadFields: ['Status'] } });
    const listing = await user.folder('all:marketing', { filters: ['sort:name', 'sort:oldest'] });
    expect([listing.assets[0].name, active(listing)]).toEqual(['logo-primary.svg', ['Oldest first']]);
    await user.upload('all:marketing', 'a.txt', 'x', {
      createAssetOptions: ['status:approved', 'status:needs_20_approval'],
    });
    expect(record('a.txt').values.status).toBe(1);
  });

  since('10.0')('shows a count only where choosing the option finds that many', async () => {
    const { user } = await signedIn({
      marketing: { filterSet: 'designers', usableUntil: 'Usable Until' },
      sandbox: { showcase: true },
    });
    let counted = 0;
    for (const filters of [[], ['multi$catalog:marketing'], ['multi$catalog:marketing', 'multi$usage:usable']]) {
      const options = (await user.search('', { filters })).filters.flatMap((filter) => filter.options);
      for (const { id, count } of options.filter((option) => option.count !== undefined)) {
        expect((await user.search('', { filters: [...filters, id] })).totalAssetsCount, id).toBe(count);
        counted++;
      }
    }
    expect(counted).toBeGreaterThan(10);
  });

  since('10.0')('keeps its choice in another language, and its name and place in another view', async () => {
    const { user } = await signedIn({ marketing: { filterSet: 'designers' } });
    const [counted, plain] = [await user.folder('all:marketing'), await user.search('')];
    const { id } = filterNamed(counted, 'Status').options[0];
    const fromBefore = 'multi$set-af4b2e07-5f6a-11d2-8f20-0000c0e166dc:freigegeben';
    for (const chosen of [id, fromBefore])
      expect(active(await user.folder('all:marketing', { filters: [chosen], dataLocale: 'de' }))).toEqual([
        'freigegeben',
      ]);
    expect(names(plain.filters).filter((name) => name !== 'Catalog')).toEqual(names(counted.filters));
  });

  it('by type goes by the whole extension', async () => {
    const { user, catalog } = await signedIn();
    for (const name of ['jingle.aiff', 'badge.ai', 'badge.ai.png']) add(catalog('archive'), name);
    const { assets, totalAssetsCount } = await user.folder('all:archive', { filters: ['multi$type:illustrator'] });
    expect([names(assets), totalAssetsCount]).toEqual([['badge.ai'], 1]);
  });
});

describe('names and values', () => {
  it.each([
    ['Logo v1.2', 'Logo final', 'Logo final'],
    ['site.tar.bz2', 'backup', 'backup.tar.bz2'],
    ['a.7z', 'b', 'b.7z'],
  ])('%s renamed to %s is %s', async (old, typed, expected) => {
    const { user } = await signedIn();
    expect((await user.rename((await user.upload('all:marketing', old)).id, typed)).name).toBe(expected);
  });

  it.each([
    ['Portrait', { format: 'JPEG Image' }, { name: 'Portrait.jpg', mimeType: 'image/jpeg' }],
    ['DSC_1.NEF', {}, { mimeType: 'image/x-nikon-nef' }],
    ['a.png', { keywords: 'Rivera, Ana\r\nharbour' }, { keywords: ['Rivera, Ana', 'harbour'] }],
  ])('%s with %j is listed as %j, and found by that name', async (name, values, expected) => {
    const { user, catalog } = await signedIn();
    const asset = await user.asset(`asset:marketing:${add(catalog(), name, values).id}`);
    expect([asset, await user.found(asset.name)]).toMatchObject([expected, [asset.name]]);
  });

  it("a date in a table is that of the site's time zone, and a long note is cut between characters", () => {
    const table = [{ Until: `/Date(${Date.parse('2027-03-01T00:00+01:00')})/` }];
    expect(showValue({ type: 'Table' }, table, 'en', 'Europe/Berlin').value).toBe('Until: 2027-03-01');
    expect(showValue({ type: 'String' }, `${'x'.repeat(3997)}👩‍👩‍👧 and more`, 'en').value.slice(-3)).toBe('xx…');
  });

  it('a refused write is answered in the language of the last listing', async () => {
    const { user, id } = await signedIn({ marketing: { readOnly: true } });
    await user.search('', { uiLocale: 'de' });
    await expect(user.lock(id('Letterhead.pdf'))).rejects.toThrow('Der Katalog "Marketing"');
  });
});
