import { describe, expect, it, vi } from 'vitest';
import { skipAhead, until } from '../support/clock.js';
import { startHosted, startSite } from '../support/hosted.js';
import { cipError, htmlPage, json } from '../support/proxy.js';
import { errorOf, names } from '../support/world.js';

const rootOf = async (user) => names((await user.folder('root')).folders);
const named = (name, more) => ({ catalogs: [{ alias: 'marketing', name, ...more }] });

it('takes flags and numbers as strings, and gives each site its own tabs', async () => {
  const full = await startSite({
    ...named('Ours', { readOnly: 'True' }),
    tasks: { enabled: 'true' },
    presets: [{ name: '2024', maxSize: '300' }],
  });
  const [bare, hosted] = [await startSite(), startHosted()];
  const [one, other] = [await hosted.signIn(full.url), await hosted.signIn(bare.url)];
  const flags = ({ capabilities: { tasking, supportsBrandHub, canLockAsset } }) => [
    tasking,
    supportsBrandHub,
    canLockAsset,
  ];
  expect([hosted.integration, await one.call('info'), await other.call('info')].map(flags)).toEqual([
    [true, true, true],
    [true, false, false],
    [false, false, true],
  ]);
  expect(names((await one.asset('asset:marketing:7')).conversions)).toContain('2024');
  expect([
    (await one.call('searchTasks')).tasks.length,
    (await other.call('searchTasks')).tasks,
    (await other.call('getBrandConfig')).categories,
  ]).toEqual([3, [], []]);
});

it.each([false, true])(
  'shows a change within five minutes, and keeps the last good settings (read only signed in: %s)',
  async (guardsConfigurations) => {
    const site = await startSite(named('Old'));
    Object.assign(site.state, { guardsConfigurations });
    const user = await startHosted().signIn(site.url);
    expect(await rootOf(user)).toEqual(['Old']);
    site.configure(named('New', { restriction: 'Status == rejected' }));
    skipAhead(5);
    expect([(await user.folder('all:marketing')).totalAssetsCount, await rootOf(user)]).toEqual([3, ['New']]);
    site.configure(named('Broken', { readOnly: 'maybe' }));
    vi.setSystemTime(Date.now() + 5 * 60_000);
    expect(await rootOf(user)).toEqual(['New']);
    await expect(rootOf(user.on(startHosted()))).rejects.toThrow(
      '"readOnly" in record 1 of the list "catalogs": must be true or false',
    );
    expect(site.state.sessions.size).toBe(1);
  },
);

it('tries a changed password once for a block that needs a sign-in', async () => {
  const site = await startSite();
  site.state.guardsConfigurations = true;
  const user = (await startHosted().signIn(site.url)).on(startHosted());
  site.state.users.get('designer').password = 'changed';
  for (const _ of [1, 2])
    for (const { reason } of await Promise.allSettled([rootOf(user), rootOf(user)])) expect(reason.status).toBe(401);
  expect(site.state.failedLogins.get('designer')).toBe(1);
});

it('does not try that password again for a click that was still asking without it', async () => {
  const site = await startSite();
  site.state.guardsConfigurations = true;
  const user = (await startHosted().signIn(site.url)).on(startHosted());
  site.state.users.get('designer').password = 'changed';
  const held = [];
  site.proxy.rule = ({ operation }) =>
    operation === 'configuration/getclientconfiguration' &&
    ((forward) => new Promise((resume) => held.push(resume)).then(forward));
  const click = () => rootOf(user).catch(({ status }) => status);
  const first = click();
  await until(() => held.length === 1);
  held[0]();
  await until(() => held.length === 2);
  const second = click();
  await until(() => held.length === 3);
  site.proxy.reset();
  held[1]();
  await first;
  held[2]();
  expect([await first, await second, site.state.failedLogins.get('designer')]).toEqual([401, 401, 1]);
});

it.each([
  'secret',
  'previousSecrets',
  'limits',
  'logLevel',
  'caFile',
  'allowHttp',
  'handlerUrl',
  'servers',
  'remoteSystemPrefix',
  'cipUrl',
])("refuses the operator's setting %s", async (key) => {
  const site = await startSite({ [key]: 'x' });
  expect(errorOf(await startHosted().submit(site.url))).toContain(`${key}: only CI HUB's operator can set this`);
});

it.each([
  [{ publicCipUrl: 'https://dam.example.com/$AUTH_PAYLOAD$' }, undefined, 'publicCipUrl: must not hold a $'],
  [{ catalogs: [] }, undefined, 'catalogs: must list at least one'],
  [
    {},
    cipError(undefined, 'The disk is full'),
    'cannot be read from its client configuration "cihub-cumulus". Cumulus refused the request (The disk is full)',
  ],
  [{}, htmlPage(404), 'cannot be read'],
  [{}, json({ padding: 'x'.repeat(2 ** 20) }), 'cannot be read'],
])(
  'serves no one, typed aliases or not, where the block is faulty or unreadable: %#',
  async (block, fault, message) => {
    const site = await startSite(block);
    site.proxy.on('configuration/getclientconfiguration', fault);
    const reply = await startHosted().submit(site.url, { catalogs: 'marketing' });
    expect([errorOf(reply), reply.html.includes('name="catalogs"')]).toEqual([expect.stringContaining(message), false]);
  },
);

describe('without a block', () => {
  it('the form asks for the aliases, and checks them', async () => {
    const [site, hosted] = [await startSite(null), startHosted()];
    expect((await hosted.submit(site.url)).html).toContain('name="catalogs"');
    const wrong = await hosted.submit(site.url, { catalogs: 'marketing, Archive' });
    expect([errorOf(wrong), wrong.html.includes('value="marketing, Archive"'), site.state.sessions.size]).toEqual([
      expect.stringContaining('no catalog alias "Archive"'),
      true,
      0,
    ]);
    expect(errorOf(await hosted.submit(site.url, { catalogs: '../system' }))).toContain('without slashes');
    const user = await hosted.signIn(site.url, { catalogs: ' marketing ,archive, ' });
    expect([await rootOf(user), await rootOf(user.on(startHosted()))]).toEqual(Array(2).fill(['marketing', 'archive']));
  });

  it('one that is added later outranks them, even a faulty one', async () => {
    const site = await startSite(null);
    const user = await startHosted().signIn(site.url, { catalogs: 'marketing, archive' });
    site.configure(named('Ours', { readOnly: 'yes' }));
    skipAhead(5);
    await expect(rootOf(user)).rejects.toThrow('readOnly');
    site.configure(named('Ours', { readOnly: 'true' }));
    expect(await rootOf(user)).toEqual(['Ours']);
    await expect(user.upload('all:marketing', 'a.txt')).rejects.toThrow('read-only');
    await expect(user.folder('all:archive')).rejects.toThrow('not connected');
  });
});
