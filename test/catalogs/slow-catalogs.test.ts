import { expect, it, vi } from 'vitest';
import { fakeTimers, skipAhead } from '../support/clock.js';
import { cipError, hang, htmlPage } from '../support/proxy.js';
import { isFrom, since } from '../support/release.js';
import { names, noticesOf, signedIn, startWorld } from '../support/world.js';

const isTo = (alias) => (call) => call.path[0] === alias;

it('waits for a slow catalog, also with a token from another replica', async () => {
  const { user, replica, proxy } = await signedIn();
  fakeTimers();
  proxy.rule = (call) =>
    isTo('archive')(call) &&
    (async (forward) => {
      const reply = await forward();
      vi.advanceTimersByTime(3000);
      return reply;
    });
  const listing = await user.on(replica()).search('logo-1998');
  expect([names(listing.assets), noticesOf(listing)]).toEqual([['logo-1998.png'], []]);
});

it('lists the others beside a catalog that hangs from the start', async () => {
  const { signIn, proxy } = await startWorld({ limits: { timeoutSeconds: 1.5 } });
  proxy.rule = (call) => isTo('marketing')(call) && hang;
  const user = await signIn();
  const [{ folders }, info] = await Promise.all([user.folder('root'), user.call('info')]);
  expect([names(folders), info.createAssetOptions.length]).toEqual([
    ['Marketing (unavailable)', 'Archive', 'guest'],
    isFrom('10.0') ? 2 : 0,
  ]);
});

it('gives a catalog another chance when its timeout is a while ago', async () => {
  const { user, proxy } = await signedIn({ limits: { timeoutSeconds: 1.5 } });
  await user.search('logo');
  proxy.rule = (call) => isTo('archive')(call) && hang;
  expect(noticesOf(await user.search('logo'))).toHaveLength(1);
  proxy.reset().rule = (call) =>
    isTo('archive')(call) && ((forward) => new Promise((resume) => setTimeout(resume, 50)).then(forward));
  skipAhead(1);
  expect(await user.found('logo-1998')).toEqual(['logo-1998.png']);
});

since('10.0')('lists the others beside a catalog whose counts fail too', async () => {
  const { user, proxy, log } = await signedIn({ marketing: { filterSet: 'designers' } });
  await user.search('logo');
  proxy.rule = (call) => isTo('marketing')(call) && htmlPage(502);
  const listing = await user.search('logo-1998');
  expect([names(listing.assets), noticesOf(listing)]).toEqual([
    ['logo-1998.png'],
    [expect.stringContaining('"Marketing" is left out')],
  ]);
  proxy.on('collection/addfilterset', htmlPage(502));
  expect(noticesOf(await user.search('logo'))).toEqual([expect.stringContaining('some details are missing')]);
  expect(log.join()).toContain('counts left out');
});

it('waits for a catalog that has timed out where no other one opens', async () => {
  const catalogs = [{ alias: 'marketing' }, { alias: 'archive' }];
  const { user, proxy } = await signedIn({ catalogs, limits: { timeoutSeconds: 1.5 } });
  await proxy.untilQuiet();
  const denied = (call) => isTo('archive')(call) && cipError('permission.denied');
  proxy.rule = denied;
  await user.search('logo');
  proxy.rule = (call) => denied(call) || (isTo('marketing')(call) && hang);
  await expect(user.search('logo')).rejects.toMatchObject({ status: 504 });
  proxy.rule = (call) => denied(call) || ((forward) => new Promise((resume) => setTimeout(resume, 50)).then(forward));
  expect(names((await user.folder('root')).folders)).toEqual(['marketing']);
});

since('10.0')('counts no catalog on a later page that the first has left out', async () => {
  const { user, proxy } = await signedIn({ marketing: { filterSet: 'designers' } });
  await user.search('logo');
  proxy.rule = (call) => isTo('marketing')(call) && htmlPage(502);
  const { more } = await user.search('', { size: 1 });
  proxy.reset();
  const { filters } = await user.search('', { size: 1, more });
  expect(filters.flatMap(({ options }) => options).filter(({ count }) => count !== undefined)).toEqual([]);
});

it("waits for a slow catalog also after a colleague's search has timed out", async () => {
  const { user, signIn, proxy } = await signedIn({
    catalogs: [{ alias: 'marketing' }],
    limits: { timeoutSeconds: 2.5 },
  });
  const colleague = await signIn('editor');
  for (const each of [user, colleague]) await each.search('logo');
  proxy.rule = ({ params }) =>
    params.get('querystring')?.includes('costly')
      ? hang
      : (forward) => new Promise((resume) => setTimeout(resume, 1300)).then(forward);
  await colleague.search('logo');
  await expect(user.search('costly')).rejects.toMatchObject({ status: 504 });
  expect(await colleague.found('lake')).toEqual(['Mountain lake.jpg']);
});
