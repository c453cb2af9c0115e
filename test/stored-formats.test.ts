import { expect, it } from 'vitest';
import stored from './fixtures/stored-1.json';
import { startWorld } from './support/world.js';

it('opens the settings, token and ids of the first release', async () => {
  const user = (await startWorld(stored.settings)).withToken(stored.token);
  for (const [id, name] of Object.entries(stored.assets)) {
    expect((await user.versions(id)).name).toBe(name);
    expect((await fetch(await user.link(id))).status).toBe(200);
  }
  for (const [id, name] of Object.entries(stored.folders)) expect(await user.folder(id)).toMatchObject({ id, name });
  const { downloadHashFileAttributes, fileSize, modified } = await user.asset('asset:marketing:7');
  expect(downloadHashFileAttributes).toBe(`{"fileSize":${fileSize},"modified":${modified}}`);
});
