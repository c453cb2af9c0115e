import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PERMISSIONS } from '../../src/messages/permissions.js';
import { cipError } from '../support/proxy.js';
import { isFrom, since } from '../support/release.js';
import { bytesOf, errorOf, noticesOf, signedIn, startWorld } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';

/** The table on the admin's page: each job's permissions. */
const TABLE = Object.fromEntries(
  [...readFileSync('docs/admin.md', 'utf8').matchAll(/^\| ([A-Z][^|]*) \| (".*) \|$/gm)].map(([, job, needs]) => [
    job,
    [...needs.matchAll(/"([^"]+)"/g)].map(([, name]) => name),
  ]),
);
const FOR_THE_MAIN_JOB = [
  ...new Set(['Browse and search', 'Place an original', 'Upload', 'Lock', 'Check in'].flatMap((job) => TABLE[job])),
];

/** Does the main job with only these permissions. Gives the stored versions, or the first message that is met. */
async function mainJobWith(permissions) {
  const { state, submit, withToken, category, record, id } = await startWorld({ catalogs: [{ alias: 'marketing' }] });
  state.users.get('designer').permissions = permissions;
  state.aliases.get('marketing').noOverwrite = ['serverAddress', 'catalogName'];
  const reply = await submit('designer', 'designer');
  if (!reply.token) return errorOf(reply);
  const user = withToken(reply.token);
  try {
    await user.call('info');
    await user.folder('root');
    const photos = await user.folder(category('Photos'));
    if (photos.assets.length === 0) return noticesOf(photos).join();
    const [{ downloadUrl }] = (await user.search(id(LAKE))).assets;
    expect(await user.fetch(downloadUrl)).toEqual(bytesOf(record(LAKE).versions[0]));
    const upload = await user.upload(category('Photos'), 'job.txt', 'one');
    await user.lock(upload.id);
    await user.update(upload.id, 'two');
    return record('job.txt').versions.map((version) => `${bytesOf(version)}`);
  } catch (error) {
    return error.message;
  }
}

describe("the table of permissions on the admin's page", () => {
  it('is enough for the main job', async () => {
    expect(FOR_THE_MAIN_JOB).toHaveLength(10);
    expect(await mainJobWith(FOR_THE_MAIN_JOB)).toEqual(['one', 'two']);
  });

  // Before 10.0.3, CIP does not ask for the permissions to download.
  const asked = FOR_THE_MAIN_JOB.filter((name) => isFrom('10.0.3') || !PERMISSIONS.original.includes(name));
  it.each(asked)('has "%s", which a designer who lacks it is told to ask for', async (lacking) => {
    expect(await mainJobWith(FOR_THE_MAIN_JOB.filter((name) => name !== lacking))).toContain(`"${lacking}"`);
  });

  it('has every permission that a message names', () => {
    expect(new Set(Object.values(TABLE).flat())).toEqual(new Set(Object.values(PERMISSIONS).flat()));
  });
});

describe('on a Cumulus with its defaults', () => {
  since('10.0.3')('a designer reads what to ask for, and can still place the conversions', async () => {
    const { signIn, id } = await startWorld();
    const user = await signIn('newcomer');
    await expect(user.link(id(LAKE))).rejects.toThrow(
      'Cumulus does not give you permission to download "Mountain lake.jpg". That needs "Download Asset" and "Show Original Asset". Ask your Cumulus administrator, and then sign in again.',
    );
    const { downloadUrl, conversions } = await user.asset(id(LAKE));
    for (const { url } of conversions) await user.fetch(url);
    expect([downloadUrl, conversions.map(({ extension }) => extension)]).toEqual([null, ['jpg', 'jpg', 'png', 'tif']]);
  });
});

it('names the permissions also where CIP refuses without a code', async () => {
  const { user, proxy, id, category } = await signedIn({ checkDownloads: 'always' });
  proxy.rule = ({ operation }) => /download|import/.test(operation) && cipError(undefined, 'Permission denied');
  await expect(user.link(id(LAKE))).rejects.toThrow('this needs "Download Asset" and "Show Original Asset"');
  await expect(user.upload(category('Photos'), 'a.txt')).rejects.toThrow(
    'Cumulus refused the request (Permission denied). To upload, you need "Create Item", "Transfer Asset" and "Modify Item".',
  );
});

it('says where a permission is one for categories', async () => {
  const { signIn, state, category } = await startWorld();
  const designer = state.users.get('designer');
  designer.permissions = designer.permissions.filter((name) => !name.endsWith('for categories'));
  const user = await signIn();
  await expect(user.createFolder(category(), 'New')).rejects.toThrow('"Create Item" for categories');
  await expect(user.renameFolder(category('Empty'), 'Void')).rejects.toThrow('"Modify Item" for categories');
  await expect(user.deleteFolder(category('Empty'))).rejects.toThrow('"Delete Item" for categories');
});

it('offers and does deleting and changing categories with the permissions of their rows', async () => {
  const { signIn, state, category, id, record } = await startWorld();
  const forCategories = ['Create Item', 'Modify Item', 'Delete Item'].map((name) => `${name} for categories`);
  state.users.get('designer').permissions = [...TABLE['Browse and search'], ...TABLE.Delete, ...forCategories];
  const user = await signIn();
  const { capabilities } = await user.folder(category('Photos'));
  expect(capabilities).toMatchObject({ canDeleteAsset: true, canAddFolder: true, canDeleteFolder: true });
  await user.remove(id(LAKE));
  expect(record(LAKE)).toBe(undefined);
});

it('stops asking for "View Item" once an empty catalog has an upload', async () => {
  const prepare = ({ catalog }) => [...catalog().records.keys()].map((id) => catalog().removeRecord(id));
  const { user } = await signedIn({ prepare, catalogs: [{ alias: 'marketing' }] });
  expect(noticesOf(await user.search('zzz'))).toEqual([expect.stringContaining('"View Item"')]);
  await user.upload('all:marketing', 'a.txt');
  expect(noticesOf(await user.search('zzz'))).toEqual([]);
});

it.each([
  ['lock', (user, id) => user.lock(id), TABLE.Lock],
  ['checkIn', (user, id) => user.update(id), [...TABLE.Lock, ...TABLE['Check in']]],
])('names for %s all that Cumulus asks for, and the table has the same', async (job, act, inTable) => {
  const { signIn, state, id, record } = await startWorld();
  expect(PERMISSIONS[job].toSorted()).toEqual(inTable.toSorted());
  const tryWith = async (permissions) => {
    state.users.get('designer').permissions = [...PERMISSIONS.browse, ...permissions];
    record(LAKE).values.lockUser = job === 'checkIn' ? 'designer' : undefined;
    return act(await signIn(), id(LAKE));
  };
  await tryWith(PERMISSIONS[job]);
  for (const lacking of PERMISSIONS[job])
    await expect(tryWith(PERMISSIONS[job].filter((name) => name !== lacking))).rejects.toThrow(`"${lacking}"`);
});
