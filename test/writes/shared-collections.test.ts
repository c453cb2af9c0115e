import { expect } from 'vitest';
import { after, json } from '../support/proxy.js';
import { since } from '../support/release.js';
import { names, signedIn, startWorld } from '../support/world.js';

const [ALL, SHARED] = ['collections:marketing', 'shared:marketing'];
const LAKE = 'Mountain lake.jpg';

since('10.0')('opens a collection for colleagues only where it was made in Shared collections', async () => {
  const { user, signIn, id } = await signedIn();
  expect((await user.folder(ALL)).folders[0]).toEqual({ id: SHARED, name: 'Shared collections' });
  const job = await user.createFolder(SHARED, 'Job');
  await user.createFolder(ALL, 'Mine');
  await user.move(id(LAKE), undefined, job.id);
  await user.renameFolder(job.id, 'Job 2');

  const colleague = await signIn('viewer');
  const shared = await colleague.folder(SHARED);
  expect([shared.name, names(shared.folders)]).toEqual(['Shared collections', ['Job 2', 'Launch kit']]);
  expect((await colleague.folder(ALL)).folders.slice(1)).toEqual(shared.folders);
  expect(names((await colleague.folder(job.id)).assets)).toEqual([LAKE]);
  expect(names((await user.folder(SHARED)).folders)).toEqual(['Job 2', 'Launch kit']);
  expect(names((await user.folder(ALL)).folders).slice(1)).toEqual(['Job 2', 'Launch kit', 'Mine', 'Moodboard']);
});

since('10.2')('offers and allows sharing by the permission for shared collections', async () => {
  const { signIn, proxy } = await startWorld();
  proxy.on(
    'user/getinformation',
    after(({ body }) => json({ ...JSON.parse(body), permissions: ['collection.private.create'] })()),
  );
  const user = await signIn();
  const mayAdd = async (folder) => (await user.folder(folder)).capabilities.canAddFolder;
  expect([await mayAdd(ALL), await mayAdd(SHARED)]).toEqual([true, false]);
  await expect(user.createFolder(SHARED, 'Job')).rejects.toThrow('You may not create shared collections.');
});

since('10.0')('keeps the folder itself as it is', async () => {
  const { user, id } = await signedIn();
  await expect(user.createFolder(ALL, 'shared collections')).rejects.toThrow('already exists');
  await expect(user.renameFolder(SHARED, 'Other')).rejects.toThrow('fixed part');
  await expect(user.deleteFolder(SHARED)).rejects.toThrow('fixed part');
  await expect(user.upload(SHARED, 'a.txt')).rejects.toThrow('cannot be uploaded here');
  await expect(user.move(id(LAKE), undefined, SHARED)).rejects.toThrow('cannot be moved here');
});

since('10.0')('lets a colleague take a locked asset out of a shared collection', async () => {
  const { user, signIn, id } = await signedIn();
  await user.lock(id(LAKE));
  await (await signIn('editor')).remove(id(LAKE), 'collection:marketing:Launch%20kit');
  expect(names((await user.folder('collection:marketing:Launch%20kit')).assets)).not.toContain(LAKE);
});
