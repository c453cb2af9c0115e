import { describe, expect, it } from 'vitest';
import { cipError, json } from '../support/proxy.js';
import { names, signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const isById = ({ params }) => /":(B )?\d+:"/.test(params.get('querystring'));
const isCount = ({ params }) => params.get('field')?.startsWith('count:');

describe('deleting a category', () => {
  it.each([
    ['one asset', ['Brand', 'Templates'], cipError('field.not.found'), 'is not empty'],
    ['one asset and a count of 0', ['Brand', 'Templates'], json({ id: 1, count: 0 }), 'is not empty'],
    ['no count', ['Empty'], cipError('field.not.found'), 'does not tell whether'],
    ['a count that is no number', ['Empty'], json({ id: 1, count: null }), 'does not tell whether'],
  ])('is refused with %s, where the search by id finds nothing', async (_, path, count, message) => {
    const { user, category, proxy } = await signedIn();
    proxy.rule = (call) => (isById(call) ? json({ ids: [], totalcount: 0 }) : isCount(call) && count);
    await expect(user.deleteFolder(category(...path))).rejects.toThrow(message);
    expect(proxy.count('metadata/deletecategory')).toBe(0);
  });

  it('works beside a full one of the same name, also where the search by id is refused', async () => {
    const { user, category, proxy } = await signedIn();
    const [, full, empty] = (await user.folder(category('Campaigns'))).folders;
    proxy.rule = (call) => isById(call) && cipError('invalid.query');
    await user.deleteFolder(empty.id);
    await expect(user.deleteFolder(full.id)).rejects.toThrow('is not empty');
    expect(names((await user.folder(category('Campaigns'))).folders)).toEqual(['Summer: "Go outside"', 'Winter']);
  });
});

describe('a rename', () => {
  it('is not reported as done where CIP ignored it', async () => {
    const { user, id, proxy } = await signedIn();
    proxy.on('metadata/setfieldvalues', json({}));
    await expect(user.rename(id(LAKE), 'See')).rejects.toThrow('Cumulus did not rename "Mountain lake.jpg"');
  });

  it('and the fields of an upload reach a server whose language is German', async () => {
    const { user, id, record, state, category } = await signedIn({ marketing: { uploadFields: ['Channels'] } });
    state.language = 'de';
    await user.rename(id(LAKE), 'See');
    await user.renameFolder(category('Photos'), 'Fotos');
    await user.upload('all:marketing', 'ü.txt', 'x', {
      createAssetOptions: ['multi$field-Channels:Web'],
      comment: 'Notiz',
    });
    expect([record('See.jpg').id, record('ü.txt').values]).toMatchObject([8, { channels: [1], notes: 'Notiz' }]);
  });

  it.each([
    ['sketch.procreate', 'cover', 'cover.procreate'],
    ['art.psd', 'art.psb', 'art.psb.psd'],
    ['a.jpg', 'b.JPEG', 'b.JPEG'],
    ['a.sublime-project', 'v1.2', 'v1.2.sublime-project'],
  ])('of %s to %s gives %s', async (old, typed, expected) => {
    const { user } = await signedIn();
    expect((await user.rename((await user.upload('all:marketing', old)).id, typed)).name).toBe(expected);
  });
});

it.each([
  ['a.png', 'a.afphoto'],
  ['art.psd', 'art.psb'],
  ['a.indd', 'a.indt'],
  ['sketch.procreate', 'sketch.png'],
  ['a.png', 'a.averylongextension'],
])('refuses as a new version of %s the file %s', async (old, name) => {
  const { user, record } = await signedIn();
  await expect(user.update((await user.upload('all:marketing', old)).id, 'x', { name })).rejects.toThrow(
    'file too. Upload the',
  );
  expect(record(old).versions).toHaveLength(1);
});

it.each([900, 240])('refuses a comment of %i Japanese characters before anything is locked', async (length) => {
  const { user, id, proxy, record } = await signedIn();
  await expect(user.update(id(LAKE), 'x', { comment: '山'.repeat(length) })).rejects.toThrow(
    'The comment is too long for the server. Shorten it to 223 characters',
  );
  expect(proxy.count('asset/checkout')).toBe(0);
  await user.update(id(LAKE), 'x', { comment: '山'.repeat(223) });
  expect(record(LAKE).versions[1].comment).toHaveLength(223);
});

it('refuses upload options that do not fit into a URL before anything is sent', async () => {
  const { user, proxy } = await signedIn();
  const createAssetOptions = [`handlingSet:${'_5c71_'.repeat(250)}`];
  await expect(user.upload('all:marketing', 'a.txt', 'x', { createAssetOptions })).rejects.toThrow(
    'too long for the server',
  );
  expect(proxy.count('asset/import')).toBe(0);
});
