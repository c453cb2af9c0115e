import { describe, expect, it } from 'vitest';
import { cipError, htmlPage, json } from '../support/proxy.js';
import { isFrom, since } from '../support/release.js';
import { bytesOf, ENDPOINT, names, signedIn } from '../support/world.js';

describe('createAsset', () => {
  it.each(['plain name (1).bin', 'Grüße 山 مرحبا 🙂.bin', 'a "quoted"; name & 100%+.bin'])(
    'stores %s byte for byte, and the next listing shows it',
    async (name) => {
      const { user, category, record } = await signedIn();
      const data = Buffer.from(Array.from({ length: 3_000_000 }, (_, n) => n % 251));
      const { id } = await user.upload(category('Photos'), name, data);
      expect(bytesOf(record(name).versions[0]).equals(data)).toBe(true);
      expect((await user.folder(category('Photos'))).assets[0]).toMatchObject({ id, name: name.replaceAll('"', '_') });
    },
  );

  it.each(['data:text/plain;base64,aGVsbG8=', 'aGVs\r\nbG8='])('takes base64 as %j', async (dataBase64) => {
    const { user, record } = await signedIn();
    await user.upload('all:marketing', 'a.txt', '', { dataBuffer: undefined, dataBase64 });
    expect(`${bytesOf(record('a.txt').versions[0])}`).toBe('hello');
  });

  it('refuses bad input before anything is written', async () => {
    const { user, proxy, category } = await signedIn({ limits: { uploadMB: 1 } });
    const base64 = (dataBase64) => ({ dataBuffer: undefined, dataBase64 });
    const cases = [
      [{ dataBuffer: Buffer.alloc(0) }, 'The file is empty'],
      [base64('data:text/plain;base64,'), 'The file is empty'],
      [base64('data:text/plain;base64,aGV$bG8='), 'base64 data is broken'],
      [base64('aGVsbG'), 'base64 data is broken'],
      [base64('aG==bG8='), 'base64 data is broken'],
      [base64('data:text/plain,test'), 'base64 data is broken'],
      [base64(undefined), 'has no file in it'],
      [{ dataBuffer: Buffer.alloc(2 ** 20 + 1) }, 'larger than the upload limit of 1 MB'],
      [base64('A'.repeat(2 ** 21)), 'larger than the upload limit of 1 MB'],
      [{ name: '../a.txt' }, 'has a path in it'],
      [{ name: 'C:\\a.txt' }, 'has a path in it'],
      [{ name: 'a\r\nb.txt' }, 'has a control character'],
      [{ name: 'a\u202egpj.exe' }, 'has a control character'],
      [{ name: ' ' }, 'name is empty'],
      [{ name: 'a'.repeat(256) }, 'longer than 255'],
      [{ parentId: 'root' }, 'cannot be uploaded here'],
      [{ parentId: 'query:marketing:Logos' }, 'cannot be uploaded here'],
      [{ parentId: 'category:marketing:999' }, 'was not found'],
    ];
    for (const [body, message] of cases)
      await expect(user.upload(category('Photos'), 'a.txt', 'x', body)).rejects.toThrow(message);
    expect(proxy.count('asset/import')).toBe(0);
  });

  it('names the catalogs of an upload option, unless all that take uploads offer it', async () => {
    const labels = async (...catalogs) => {
      const { user } = await signedIn({ catalogs });
      return names((await user.call('info')).createAssetOptions).filter((name) => name.startsWith('Status'));
    };
    const [marketing, archive] = ['marketing', 'archive'].map((alias) => ({ alias, uploadFields: ['Status'] }));
    expect(await labels(marketing, archive, { alias: 'guest' })).toEqual(['Status (marketing and archive)']);
    expect(await labels(marketing, archive, { alias: 'guest', readOnly: true })).toEqual(['Status']);
    expect(await labels({ ...marketing, readOnly: true }, { alias: 'archive' })).toEqual([]);
  });

  since('10.0')('offers and applies the options of Cumulus and of the admin', async () => {
    const { user, record } = await signedIn({ marketing: { uploadFields: ['Status', 'Channels'] } });
    const { createAssetOptions: offered } = await user.call('info');
    expect(names(offered)).toEqual([
      'Asset handling set',
      'Permission template',
      'Status (Marketing)',
      'Channels (Marketing)',
    ]);
    const createAssetOptions = [...offered.map(({ options }) => options[1].id), offered[3].options[2].id];
    await user.upload('all:marketing', 'a.txt', 'x', { createAssetOptions });
    expect(record('a.txt')).toMatchObject({ visibleTo: ['designer'], values: { status: 1, channels: [2, 1] } });
    await expect(user.upload('all:marketing', 'a.txt', 'x', { createAssetOptions })).rejects.toThrow(
      isFrom('11.1') ? 'ignored "a.txt" as a duplicate' : 'or ignored it',
    );
  });

  it.each([{ failedassets: ['a.txt'] }, {}])('does not take %j for a success', async (reply) => {
    const { user, proxy } = await signedIn();
    proxy.on('asset/import', json(reply));
    await expect(user.upload('all:marketing', 'a.txt')).rejects.toThrow('failed to import "a.txt"');
  });

  it('says where an upload is that could not be filed', async () => {
    const { user, proxy, category } = await signedIn();
    proxy.on('metadata/assigntocategories', cipError('permission.denied'));
    await expect(user.upload(category('Photos'), 'a.txt')).rejects.toThrow(
      /uploaded as record 22, but may not be filed in "Photos".* under "All assets" and move it; do not upload it again/,
    );
  });
});

describe('saveAssetRelations', () => {
  it('is asked for after a document, finds ids anywhere, and only ever adds', async () => {
    const { user, id } = await signedIn();
    expect((await user.upload('all:marketing', 'a.jpg')).additionalRenditionsNeeded).toBeUndefined();
    const document = await user.upload('all:marketing', 'Flyer.INDD');
    expect(document.additionalRenditionsNeeded).toEqual([
      { type: 'DocumentSummary', url: `${ENDPOINT}/saveAssetRelations?type=indd&assetId=asset%3Amarketing%3A23` },
    ]);
    const save = (body) => user.call('saveAssetRelations', { query: { assetId: document.id }, body });
    const summary = {
      assetId: id('Letterhead.pdf'),
      pages: [
        {
          links: [
            { url: `https://hub/download?assetId=${encodeURIComponent(id('Mountain lake.jpg'))}` },
            `${id('Summer poster.jpg')}::1`,
          ],
        },
      ],
      ignored: [document.id, 'asset:marketing:999', id('Embargoed launch.jpg'), id('logo-1998.png', 'archive')],
    };
    expect([(await save(summary)).linked, (await save(summary)).linked, (await save({})).linked]).toEqual([3, 0, 0]);
    expect(await user.found('related:marketing:23')).toEqual([
      'Letterhead.pdf',
      'Mountain lake.jpg',
      'Summer poster.jpg',
    ]);
  });
});

it("asks for a document's summary at CI HUB's own address, also with handlerUrl", async () => {
  const { user, category } = await signedIn({ handlerUrl: 'https://own.example/x' });
  const { additionalRenditionsNeeded } = await user.upload(category('Photos'), 'flyer.indd');
  expect(additionalRenditionsNeeded[0].url.split('?')[0]).toBe('https://hub.example/cumulus/saveAssetRelations');
});

describe('an upload that the root category would hide for good is refused before it is sent', () => {
  since('10.0')('where that lies in the second catalog of an alias', async () => {
    const { user, proxy } = await signedIn({ catalogs: [{ alias: 'joined', rootCategory: 2 ** 32 }] });
    for (const folder of ['collection:joined:Moodboard', 'all:joined']) {
      expect((await user.folder(folder)).capabilities.canAddAsset).toBe(false);
      await expect(user.upload(folder, 'a.txt')).rejects.toThrow('it would be stored where nobody sees it');
    }
    expect(proxy.count('asset/import')).toBe(0);
  });

  it('where the user may add records, but not file them', async () => {
    const { user, proxy } = await signedIn({
      marketing: { rootCategory: 'Photos' },
      prepare({ state }) {
        const designer = state.users.get('designer');
        designer.permissions = designer.permissions.filter((name) => name !== 'Modify Item');
      },
    });
    await expect(user.upload('all:marketing', 'a.txt')).rejects.toThrow('and "Modify Item". Ask');
    expect(proxy.count('asset/import')).toBe(0);
  });
});

it.each([
  [409, cipError('permission.denied'), /do not upload it again\.$/],
  [504, htmlPage(503), /do not upload it again\. \(Reference: \w+\)$/],
])('answers %d for an upload that is stored but not filed', async (status, fault, message) => {
  const { user, proxy, category } = await signedIn();
  proxy.on('metadata/assigntocategories', fault);
  await expect(user.upload(category('Photos'), 'a.txt')).rejects.toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});
