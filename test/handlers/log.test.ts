import { expect, it } from 'vitest';
import { skipAhead } from '../support/clock.js';
import { startHosted, startSite } from '../support/hosted.js';
import { cipError, htmlPage } from '../support/proxy.js';
import { noticesOf, signedIn } from '../support/world.js';

async function withLog(settings) {
  const world = await signedIn(settings);
  await world.user.search('logo');
  world.log.length = 0;
  const lines = () => world.log.map((line) => JSON.parse(line));
  return { ...world, lines, warnings: () => lines().filter(({ level }) => level >= 40) };
}
const site = '127.0.0.1';

it('has one line for a failed click, whose id the message shows and all of its lines share', async () => {
  const { user, proxy, lines, warnings, log, state } = await withLog();
  proxy.rule = () => htmlPage(502);
  const { message } = await user.raw('search', { query: { query: 'secret words' } });
  const request = /\(Reference: (\w{8})\)$/.exec(message)[1];
  expect(warnings()).toMatchObject([
    { handler: 'search', site, alias: 'marketing', cause: 'bad-reply (HTTP 502)', request },
  ]);
  expect(new Set(lines().map((line) => line.request))).toEqual(new Set([request]));
  for (const secret of ['secret', ...state.sessions.keys()]) expect(log.join()).not.toContain(secret);
});

it('has one line for a catalog that a reply leaves out', async () => {
  const { user, proxy, warnings } = await withLog();
  proxy.rule = ({ path }) => path[0] === 'archive' && htmlPage(302);
  const [notice] = noticesOf(await user.search('logo.png'));
  expect(warnings()).toMatchObject([{ site, alias: 'archive', cause: 'bad-reply (HTTP 302)' }]);
  expect(notice).toContain(warnings()[0].request);
});

it("names the adapter's own refusal without the asset, and shows no id where the user has a remedy", async () => {
  const { user, signIn, id, warnings, log } = await withLog();
  await (await signIn('editor')).lock(id('Mountain lake.jpg'));
  await expect(user.rename(id('Mountain lake.jpg'), 'Other')).rejects.toThrow(/then try again\.$/);
  expect(warnings()).toMatchObject([{ site, alias: 'marketing', cause: 'lockedBy', outcome: 409 }]);
  expect(log.join()).not.toMatch(/Mountain|Other/);
});

it('limits equal lines, and counts the others', async () => {
  const { user, warnings, close } = await withLog();
  const fail = () => user.link('asset:marketing:9999').catch(() => {});
  for (let n = 0; n < 25; n++) await fail();
  await user.link('asset:archive:9999').catch(() => {});
  expect(warnings()).toHaveLength(11);
  skipAhead(1);
  for (let n = 0; n < 12; n++) await fail();
  await close();
  const counts = warnings().filter(({ omitted }) => omitted);
  expect(counts.map(({ alias, cause, omitted, requests }) => [alias, cause, omitted, requests.length])).toEqual([
    ['marketing', 'assetGone', 15, 15],
    ['marketing', 'assetGone', 2, 2],
  ]);
});

it('shows the id where a file is gone', async () => {
  const { user, proxy, id, warnings } = await withLog({ checkDownloads: 'always' });
  proxy.on('asset/download', cipError('asset.not.found'));
  const { message } = await user.link(id('Mountain lake.jpg')).catch((error) => error);
  expect(message).toContain(warnings()[0].request);
});

it('names the site and the cause where a sign-in finds its CIP down', async () => {
  const { url, host, proxy } = await startSite();
  const { submit, warnings } = startHosted();
  proxy.rule = () => htmlPage(502);
  await submit(url);
  expect(warnings).toMatchObject([{ site: host, cause: 'bad-reply (HTTP 502)' }]);
});

it('has one line for a client configuration that many sign-ins find faulty', async () => {
  const { url, host, configure } = await startSite();
  const { signIn, warnings } = startHosted();
  await signIn(url);
  configure({ catalogs: 'none' });
  skipAhead(1);
  for (const _ of [1, 2, 3]) await signIn(url);
  expect(warnings.filter((line) => line.site === host)).toMatchObject([{ cause: 'siteFaulty' }]);
});
