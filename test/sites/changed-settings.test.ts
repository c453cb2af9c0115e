import { expect, it } from 'vitest';
import { skipAhead, until } from '../support/clock.js';
import { startHosted, startSite } from '../support/hosted.js';
import { hold } from '../support/proxy.js';

it('a restriction that is added while a check-in waits applies to that check-in and to later lists', async () => {
  const site = await startSite();
  const user = await startHosted({ limits: { parallelTransfers: 1 } }).signIn(site.url);
  await user.upload('all:marketing', 'first.txt');
  const imports = hold(site.proxy, 'asset/import');
  const upload = user.upload('all:marketing', 'a.txt');
  await until(() => imports.count() === 1);
  const update = user.update('asset:marketing:8').catch(({ status }) => status);
  await user.call('checkToken');

  site.configure({ catalogs: [{ alias: 'marketing', restriction: 'ID == 999' }] });
  skipAhead(6);
  await user.call('checkToken');
  imports.open();
  await upload;
  expect([await update, (await user.folder('all:marketing')).assets]).toEqual([404, []]);
});

it('a thumbnail that was offered before a restriction is not served under it', async () => {
  const site = await startSite({ catalogs: [{ alias: 'guest' }] });
  const user = await startHosted().signIn(site.url);
  const [{ thumbnailUrl }] = (await user.folder('all:guest')).assets;
  site.configure({ catalogs: [{ alias: 'guest', restriction: 'ID == 999' }] });
  skipAhead(6);
  await expect(user.fetch(thumbnailUrl)).rejects.toMatchObject({ status: 404 });
});
