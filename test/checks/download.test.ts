import { expect, it } from 'vitest';
import { startChecking } from '../support/check-page.js';
import { cipError, htmlPage, measure } from '../support/proxy.js';
import { addRecords, numbered } from '../support/records.js';

const site = (more) => ({
  linkAlias: 'links',
  catalogs: [{ alias: 'marketing', usableUntil: 'Usable Until' }, { alias: 'archive' }],
  ...more,
});
const downloadsOf = ({ calls }) => calls.filter(({ operation }) => operation === 'asset/download');

it("fetches one byte of one original that may be placed, through the link's session", async () => {
  const { check, proxy, catalog } = await startChecking();
  for (const { id, values } of catalog.records.values()) if (id !== 8) values.usableUntil = { year: 2001 };
  proxy.on('asset/download', measure);
  expect((await check(site())).verdict).toBe('Ready');
  const readingSession = proxy.calls.find(({ operation }) => operation === 'user/getinformation').session;
  expect(
    downloadsOf(proxy).map(({ path, session, headers, replyBytes }) => [
      path,
      session === readingSession,
      headers.range,
      replyBytes,
    ]),
  ).toEqual([[['marketing', '8'], false, 'bytes=0-0', 1]]);
});

it('is not ready on a Cumulus with its defaults, and names the permission', async () => {
  const { check } = await startChecking();
  const { verdict, troubles } = await check(site(), { username: 'newcomer', password: 'newcomer' });
  expect([verdict, troubles]).toMatchObject([
    'Not ready',
    [{ text: expect.stringContaining('"Show Original Asset"') }],
  ]);
});

it.each([
  ['a refusal without a code', cipError(undefined), 'Not ready', '"Show Original Asset"'],
  ["a firewall's page", htmlPage(403), 'Not ready', 'asset/download is allowed by GET'],
  ['a file that is offline', cipError('asset.not.found'), 'Ready with limits', 'can read the original files'],
])('reports %s', async (_, fault, expected, advice) => {
  const { check, proxy } = await startChecking();
  proxy.on('asset/download', fault);
  const { verdict, troubles } = await check(site());
  expect([verdict, troubles]).toMatchObject([expected, [{ text: expect.stringContaining(advice) }]]);
});

it('shows it as not checked with checkDownloads false', async () => {
  const { check, proxy } = await startChecking();
  expect((await check(site({ checkDownloads: 'false' }))).html).toContain(
    'was not checked, because checkDownloads is off',
  );
  expect(downloadsOf(proxy)).toEqual([]);
});

it('is not green where it finds no original to try', async () => {
  const { check, catalog } = await startChecking();
  for (const { values } of catalog.records.values()) values.usableFrom = { year: 2099 };
  const { verdict, html } = await check(site({ catalogs: [{ alias: 'marketing', usableFrom: 'Usable From' }] }));
  expect([verdict, html]).toEqual(['Not ready', expect.stringContaining('Placing an original was not checked')]);
});

it('tries an older original where the newest are all waiting for their first day', async () => {
  const { check, catalog } = await startChecking();
  await addRecords(
    { catalog: () => catalog },
    numbered(50, (n) => [`soon-${n}.png`, { usableFrom: { year: 2099 } }]),
  );
  const settings = site({ catalogs: [{ alias: 'marketing', usableFrom: 'Usable From' }] });
  const { verdict, html } = await check(settings, { username: 'newcomer', password: 'newcomer' });
  expect([verdict, html]).toEqual(['Not ready', expect.stringContaining('Show Original Asset')]);
});

it.each([{ restriction: '(Status == approved' }, { usableUntill: 'Usable Until' }])(
  'downloads nothing while %j is left out of the settings',
  async (faulty) => {
    const { check, proxy } = await startChecking();
    const { html } = await check(site({ catalogs: [{ alias: 'marketing', ...faulty }] }));
    expect([html, downloadsOf(proxy)]).toEqual([expect.stringContaining('because the settings have a fault'), []]);
  },
);
