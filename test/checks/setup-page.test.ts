import { describe, expect, it } from 'vitest';
import { startHosted, startSite } from '../support/hosted.js';
import { cipError } from '../support/proxy.js';
import { ENDPOINT, errorOf, startWorld } from '../support/world.js';

const textOf = ({ html }) => html.replace(/<[^>]*>/g, ' ').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const marketing = (more) => ({ catalogs: [{ alias: 'marketing', ...more }] });

async function check(block, fields) {
  const site = await startSite(block);
  const reply = await startHosted().submit(site.url, { check: 'true', ...fields });
  return { site, reply, text: textOf(reply) };
}

it('reports on a sound server, changes nothing, gives no token and leaves no session', async () => {
  const { site, reply, text } = await check({ linkAlias: 'links' });
  for (const part of [
    '0 faults',
    'CIP 11.1',
    'has 20 assets',
    'Offered to this account: search, folders',
    'needs a write',
    'Cumulus logs this as one download',
  ])
    expect(text).toContain(part);
  const operations = site.proxy.calls.map(({ operation }) => operation);
  expect(
    operations.filter((operation) => /^asset\/(?!getversions)|set(?!$)field|store|create|delete/.test(operation)),
  ).toEqual(['asset/download']);
  expect([reply.kind, site.state.sessions.size, site.state.failedLogins.size]).toEqual(['page', 0, 0]);
});

it.each([
  [{ checkoutLocation: 'nowhere' }, ['checkoutLocation, "nowhere", cannot be listed']],
  [
    marketing({ view: 'nope', filterFields: ['Chanels'] }),
    [
      'the view "nope"',
      'no field "Chanels"',
      'nearest is "Channels"',
      '<list name="filterFields">\n  <value>Channels</value>',
    ],
  ],
  [{}, ['linkAlias is not set', '<catalog aliasName="cihub-links">', '<value name="linkAlias">cihub-links</value>']],
  [
    { catalogs: [{ alias: 'guest' }] },
    [
      'technical user',
      '<catalogName>Press</catalogName>',
      '<no-overwrite>serverAddress</no-overwrite>\n    <no-overwrite>catalogName</no-overwrite>',
      '<value name="alias">cihub-guest</value>',
    ],
  ],
  [{ catalogs: 'marketing' }, ['<list name="catalogs">']],
  [{ catalogs: [{ alias: 'nope' }] }, ['CIP has no alias "nope"', 'aliasName']],
  [{ linkAlias: 'nope' }, ['Compare the spelling', '<catalog aliasName="nope">']],
  [null, ['There is no client configuration', '<clientConfiguration name="cihub-cumulus">']],
  [
    { ...marketing({ readOnly: 'maybe', view: 'nope' }), timeZone: 'Mars', presets: [{ format: 'gif' }], secret: 'x' },
    [
      '<value name="readOnly">',
      'the view "nope"',
      'IANA name',
      '"name" in record 1 of the list "presets": is missing',
      "secret: only CI HUB's operator",
      '20 assets',
    ],
  ],
])('leads from %j to its fix, in the words of cip-config.xml', async (block, parts) => {
  const { text } = await check(block);
  for (const part of parts) expect(text).toContain(part);
  expect(text).not.toMatch(/cumulus\.(catalogs|linkAlias)|catalogs\[|\[ \]/);
});

it('keeps markup from the server as text, and asset names and secrets out of the report', async () => {
  const site = await startSite(marketing({ name: '<script>alert(1)</script>', view: '</textarea><img src=x>' }));
  site.state.users.get('designer').password = 'correct-horse';
  site.proxy.on('asset/getversions', cipError(undefined, 'Cannot open Unsorted scan.jpg'));
  const { html } = await startHosted().submit(site.url, { check: 'true', password: 'correct-horse' });
  expect(html).toContain('asset/getversions, no error code');
  expect(html.replace(/src="data:[^"]*"/, '')).not.toMatch(
    /<script>|<img src=x|correct-horse|Unsorted|\.jpg|[\dA-F]{32}/,
  );
});

it('obeys the limit on wrong passwords and the address rules', async () => {
  const [site, hosted] = [await startSite(), startHosted({ limits: { signInAttempts: 1 } })];
  const submit = async (url, password) => errorOf(await hosted.submit(url, { check: 'true', password }));
  expect([
    await submit(site.url, 'guess'),
    await submit(site.url, 'designer'),
    await submit('other.example', 'designer'),
  ]).toEqual([
    expect.stringContaining('is wrong'),
    expect.stringContaining('Too many'),
    expect.stringContaining('is not allowed'),
  ]);
  expect([site.state.failedLogins.get('designer'), site.state.sessions.size]).toEqual([1, 0]);
});

it('speaks of the settings file where the operator has fixed the server', async () => {
  const { integration } = await startWorld({ marketing: { view: 'nope' } });
  const body = { username: 'designer', password: 'designer', check: 'true' };
  expect(textOf(await integration.login({ endpointUrl: ENDPOINT }, { query: { state: 's' }, body }))).toContain(
    'cumulus.catalogs[0].view',
  );
});

describe('outside the check', () => {
  it('a name with a dot works, and a wrong type is said in XML', async () => {
    const [site, hosted] = [await startSite({ 'tasks.enabled': 'true' }), startHosted()];
    expect((await (await hosted.signIn(site.url)).call('searchTasks')).tasks).toHaveLength(3);
    expect(textOf(await hosted.submit((await startSite({ catalogs: 'marketing' })).url))).toContain(
      '<list name="catalogs">',
    );
  });

  it('a failed lock names the checkout location, and a missing alias the block', async () => {
    const site = await startSite({
      catalogs: [{ alias: 'marketing' }, { alias: 'nope' }],
      checkoutLocation: 'nowhere',
    });
    const user = await startHosted().signIn(site.url);
    await expect(user.lock('asset:marketing:8')).rejects.toThrow('the setting checkoutLocation, "nowhere"');
    await expect(user.folder('all:nope')).rejects.toThrow(/clientConfiguration "cihub-cumulus".*Check aliasName/);
  });
});
