import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { examine } from '../../../tools/doctor/examine.js';
import { serialOutcome } from '../../../tools/doctor/serial-check.js';
import { configOf } from '../../../tools/host/local-sdk.js';
import { startStickyBalancer } from '../../support/balancer.js';
import { loopbackCertificate } from '../../support/certificates.js';
import { run } from '../../support/cli.js';
import { startSite } from '../../support/hosted.js';
import { after, cipError, htmlPage, json } from '../../support/proxy.js';
import { scratchDirectory, serve } from '../../support/servers.js';
import { SECRET, startSandbox, startWorld } from '../../support/world.js';

const marketing = (extra) => ({ catalogs: [{ alias: 'marketing', ...extra }] });
const check = (cumulus, { user = 'designer', password = user, write = false } = {}) =>
  examine(configOf({ cumulus }), { askCredentials: async () => ({ user, password }), write });
/** Links get a warning without a link alias, and a note with one. Vault and a restriction always get a note. */
const isTrouble = ({ status, check }) =>
  status === 'fail' || (['warn', 'note'].includes(status) && !/^link|^deleting|^own-uploads/.test(check));
const troubles = (findings) => findings.filter(isTrouble).map((each) => `${each.status} ${each.check}`);
const contents = ({ state, catalog }) => [
  catalog().records.size,
  catalog().categories.size,
  state.storedCollections.size,
  state.sessions.size,
];
const alias =
  (changes) =>
  ({ state }) =>
    Object.assign(state.aliases.get('marketing'), changes);
const on =
  (operation, fault) =>
  ({ proxy }) =>
    proxy.on(operation, fault);
/** Stands for a Cumulus that reads a part of the query language in another way. */
const answerQueries =
  (pattern, reply) =>
  ({ proxy }) => {
    proxy.rule = ({ params }) => pattern.test(params.get('querystring')) && json(reply);
  };
const nothing = { items: [], totalcount: 0 };

describe('doctor', () => {
  it('only reads, and with --write removes what it made', async () => {
    const world = await startWorld({
      ...marketing({ filterSet: 'designers', view: 'rights' }),
      linkAlias: 'links',
      tasks: { enabled: true },
    });
    const [before, { revision }] = [contents(world), world.catalog()];
    expect(troubles(await check(world.cumulus))).toEqual([]);
    expect(world.catalog().revision).toBe(revision);
    const findings = await check(world.cumulus, { write: true });
    expect([troubles(findings), contents(world)]).toEqual([[], before]);

    // Each check that the assumptions name has run.
    const named = [...readFileSync('docs/assumptions.md', 'utf8').matchAll(/\| `([a-z-]+)`(?: \(w\))? \|$/gm)].map(
      (match) => match[1],
    );
    expect(named.length).toBeGreaterThan(20);
    expect(named.filter((name) => !findings.some((each) => each.check === name && each.status === 'ok'))).toEqual([]);
  });

  it.each([
    ['no CIP at the address', { prepare: on('system/getversion', htmlPage(404)) }, ['fail address']],
    ['an old CIP', { sandbox: { release: '9.2' } }, ['note version', 'note sign-in', 'warn cors']],
    [
      'a CIP that is too old',
      { prepare: on('system/getversion', json({ version: { cip: { version: '8.6' } } })) },
      ['fail version'],
    ],
    ['a wrong password', { as: { password: 'guess' } }, ['fail sign-in']],
    ['an unknown alias', { catalogs: [{ alias: 'nope' }] }, ['fail opens']],
    ['a catalog that is down', { prepare: ({ catalog }) => Object.assign(catalog(), { down: true }) }, ['fail opens']],
    ['a technical user', { prepare: alias({ user: 'portal', password: 'portal' }) }, ['warn anonymous']],
    ['a pinned user', { prepare: alias({ user: 'portal', password: 'portal', pinned: true }) }, ['fail opens']],
    [
      'impersonation',
      { prepare: alias({ password: 'portal{d4c457e4-03c6-43ed-9186-66d56d277538}portal' }) },
      ['fail dead-session'],
    ],
    ['missing fields and no version control', { catalogs: [{ alias: 'archive' }] }, ['note fields', 'note versions']],
    ['an unknown field in the settings', marketing({ filterFields: ['Colour'] }), ['fail fields']],
    ['an unknown view', marketing({ view: 'nope' }), ['fail named-items']],
    ['an unknown filter set', marketing({ filterSet: 'nope' }), ['fail filter-set']],
    ['another name for the lock field', marketing({ lockUserField: 'Holder' }), ['fail versions']],
    ['broken thumbnails', { prepare: on('preview/thumbnail', htmlPage(403)) }, ['fail thumbnail']],
    ['no right to download', { as: { user: 'reviewer' } }, ['fail download']],
    ['a result cap', { sandbox: { resultCap: 15 } }, ['warn result-cap']],
    [
      'a broken Brand Hub section',
      { brandHub: { sections: [{ name: 'x', alias: 'marketing', collection: 'nope' }] } },
      ['fail brand-hub'],
    ],
    ['another meaning of B', { prepare: answerQueries(/":B/, nothing) }, ['note category-query']],
    ['another date format', { prepare: answerQueries(/>= \d{4}-/, nothing) }, ['fail date-query']],
    ['other escaping', { prepare: answerQueries(/MASTERS_ONLY/, { ids: [1], totalcount: 1 }) }, ['fail escaping']],
    ['a checkout location that is not there', { checkoutLocation: 'nope', as: { write: true } }, ['fail lock']],
    [
      'a check-in that does nothing',
      { prepare: on('asset/checkin', json({})), as: { write: true } },
      ['fail check-in'],
    ],
    [
      'a refused delete',
      { prepare: on('asset/delete', cipError('permission.denied')), as: { write: true } },
      ['fail delete'],
    ],
  ])('finds %s', async (_, { as, ...options }, expected) => {
    const findings = await check((await startWorld({ ...marketing(), ...options })).cumulus, as);
    expect(troubles(findings)).toEqual(expected);
    expect(findings.filter(({ status, fix }) => status === 'fail' && !fix)).toEqual([]);
  });

  it('writes nothing where allowDelete is off', async () => {
    const { cumulus, proxy } = await startWorld(marketing({ allowDelete: false }));
    expect([troubles(await check(cumulus, { write: true })), proxy.count('asset/import')]).toEqual([[], 0]);
  });

  const section = (part) => ({ brandHub: { sections: [{ name: 'x', alias: 'marketing', ...part }] } });
  const KEY = 'cumulus.catalogs[0]';
  it.each([
    ['cumulus.cipUrl', ({ closed }) => ({ cipUrl: closed }), 'is running'],
    ['cumulus.cipUrl', ({ url }) => ({ cipUrl: url.replace('CIP', 'cumulus') }), 'ends in /CIP'],
    ['cumulus.cipUrl', ({ url }) => ({ cipUrl: url.replace('http', 'https') }), 'has no TLS'],
    ['cumulus.publicCipUrl', ({ closed }) => ({ publicCipUrl: closed }), 'ECONNREFUSED'],
    ['cumulus.serverAddress', { serverAddress: 'nowhere' }, '<serverAddress>'],
    ['cumulus.checkoutLocation', { checkoutLocation: 'nowhere' }, 'Run doctor with --write'],
    ['cumulus.checkoutLocation', { checkoutLocation: 'nowhere', as: { write: true } }, 'works only without "nowhere"'],
    ['cumulus.resultCap', { resultCap: 5 }, 'searchmaxresults'],
    ['cumulus.locales', { locales: ['en', 'jp'] }, 'jp'],
    ['cumulus.handlerUrl', { handlerUrl: 'https://hub.example/x' }, 'was not checked'],
    ['cumulus.linkAlias', { linkAlias: 'nope' }, '<operation-pattern>preview/thumbnail'],
    ['cumulus.linkAlias', { linkAlias: 'joined' }, 'do not hold'],
    [
      'cumulus.linkAlias',
      {
        linkAlias: 'links',
        prepare: ({ state }) =>
          Object.assign(state.aliases.get('links'), { user: 'portal', password: 'portal', pinned: true }),
      },
      'a user of its own',
    ],
    ['cumulus.assetActions[0].name', { assetActions: [{ name: 'Nope', extension: 'pdf' }] }, 'Convert to TIFF'],
    [
      'cumulus.assetActions[0].extension',
      { assetActions: [{ name: 'Convert to TIFF', extension: 'pdf' }] },
      'to "tif"',
    ],
    ['cumulus.brandHub.sections[0].category', section({ category: 'Brand/Logos' }), '"Brand:Logos"'],
    ['cumulus.brandHub.sections[0].collection', section({ collection: 'Nope' }), '"Nope"'],
    ['cumulus.brandHub.sections[0].query', section({ query: 'Colour == red' }), '"Colour"'],
    [`${KEY}.alias`, { catalogs: [{ alias: 'nope' }] }, 'aliasName'],
    [`${KEY}.alias`, { catalogs: [{ alias: 'guest' }] }, '<catalogName>Press</catalogName>'],
    [`${KEY}.rootCategory`, marketing({ rootCategory: 'Brand/Logos' }), '"Brand:Logos"'],
    [`${KEY}.rootCategory`, marketing({ rootCategory: 999 }), 'was not found'],
    [`${KEY}.restriction`, marketing({ restriction: 'Status == aproved' }), '"aproved"'],
    [`${KEY}.restriction`, marketing({ restriction: 'Rating == high' }), 'does not understand'],
    [`${KEY}.restriction`, marketing({ restriction: 'Rating > 5' }), 'hides every record'],
    [`${KEY}.view`, marketing({ view: 'nope' }), '"nope"'],
    [`${KEY}.details`, marketing({ details: ['Captoin'] }), 'nearest is "Caption"'],
    [`${KEY}.searchFields`, marketing({ searchFields: ['Record Name', 'Rating'] }), 'is not indexed'],
    [`${KEY}.filterFields`, marketing({ filterFields: ['Notes'] }), 'is no list field'],
    [`${KEY}.uploadFields`, marketing({ uploadFields: ['Colour'] }), '"Colour"'],
    [`${KEY}.filterSet`, marketing({ filterSet: 'nope' }), '"nope"'],
    [`${KEY}.queries`, marketing({ queries: ['nope'] }), '"nope"'],
    [`${KEY}.lockUserField`, marketing({ lockUserField: 'Holder' }), '"Holder"'],
    [`${KEY}.lockUserField`, marketing({ lockUserField: 'Caption' }), 'all of the newest'],
    ['This account may not write', { as: { user: 'viewer', write: true } }, 'an account that may'],
  ])('has one finding, which names %s and a fix: %#', async (key, wrong, advice) => {
    const { as, prepare, ...fixed } = typeof wrong === 'function' ? {} : wrong;
    const { cumulus } = await startWorld({ ...marketing(), prepare });
    const closed = await serve(() => {});
    closed.stop();
    const changes = typeof wrong === 'function' ? wrong({ url: cumulus.cipUrl, closed: closed.origin }) : fixed;
    const texts = (await check({ ...cumulus, ...changes }, as))
      .filter(isTrouble)
      .map(({ finding, fix }) => `${finding} Fix: ${fix}`);
    expect(texts).toEqual([expect.stringContaining(key)]);
    expect(texts[0]).toContain(advice);
  });

  it('says when a balancer would break links, and names its cookie', async () => {
    const { origin } = await startStickyBalancer();
    const findings = (await check({ cipUrl: origin, secret: SECRET, ...marketing() })).filter(isTrouble);
    expect(findings).toMatchObject([{ check: 'cookies', status: 'fail', finding: expect.stringContaining('ROUTE') }]);
  });

  it("tells from the times whether a session's calls wait for each other", () => {
    const bare = { bareOne: 50, bareBurst: 52 };
    const verdicts = [
      { one: 70, burst: 172 },
      { one: 70, burst: 76 },
      { one: 52, burst: 64 },
    ].map((times) => serialOutcome({ ...bare, ...times }).finding);
    expect(verdicts).toEqual(
      [/one after another/, /side by side\.$/, /hardly matters/].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it('checks a site by its client configuration, with no settings file', async () => {
    const site = await startSite({ catalogs: [{ alias: 'marketing', view: 'nope' }] });
    const env = { CUMULUS_USER: 'designer', CUMULUS_PASSWORD: 'designer' };
    const failures = async () =>
      JSON.parse((await run(['doctor', '--cip-url', site.url, '--json'], { env })).stdout).findings.filter(
        ({ status }) => status === 'fail',
      );
    expect(await failures()).toMatchObject([
      { finding: expect.stringMatching(/^"view" in record 1 of the list "catalogs"/) },
    ]);
    site.configure(null);
    expect([await failures(), site.state.sessions.size]).toMatchObject([
      [{ fix: expect.stringContaining('--print-xml') }],
      0,
    ]);
  });

  it('passes the example settings on the sandbox', async () => {
    const { cumulus } = JSON.parse(readFileSync('config/example.json', 'utf8'));
    const findings = await check({ ...cumulus, cipUrl: (await startSandbox()).origin, secret: SECRET });
    expect(findings.filter(({ status }) => status === 'fail')).toEqual([]);
  });

  it('cleans up after an upload that failed halfway', async () => {
    const world = await startWorld({ ...marketing(), prepare: on('asset/import', after(json({}))) });
    const before = contents(world);
    expect([troubles(await check(world.cumulus, { write: true })), contents(world)]).toEqual([['fail upload'], before]);
  });

  it('trusts a private CA only when it is configured', async () => {
    const { key, cert, caFile } = await loopbackCertificate();
    const { port } = await serve((await startSandbox()).app, createServer({ key, cert }));

    const cumulus = { cipUrl: `https://127.0.0.1:${port}`, secret: SECRET, ...marketing() };
    expect([troubles(await check(cumulus)), troubles(await check({ ...cumulus, caFile }))]).toEqual([['fail tls'], []]);
  });

  it('looks up an asset', async () => {
    const site = await startSite({ catalogs: [{ alias: 'marketing', restriction: 'Status == rejected' }] });
    const env = { CUMULUS_USER: 'designer', CUMULUS_PASSWORD: 'designer' };
    const { stdout } = await run(['doctor', '--cip-url', site.url, '--asset', 'Mountain lake.jpg'], { env });
    expect(stdout).toMatch(/"Mountain lake.jpg".*cannot find it.*does not match "restriction"/s);
  });

  it('prints a table or JSON without secrets, and exits with 1 on a failure', async () => {
    const { cumulus, state, proxy } = await startWorld();
    const config = join(scratchDirectory(), 'config.json');
    writeFileSync(config, JSON.stringify({ cumulus }));
    state.users.get('designer').password = 'correct-horse';
    const table = await run(['doctor', '--config', config], { input: 'designer\ncorrect-horse\n' });
    expect([table.code, /failures: 0/.test(table.stdout)]).toEqual([0, true]);

    proxy.rule = ({ operation, session }) =>
      operation === 'asset/getversions' && cipError(undefined, `correct-horse ${session}`);
    const { code, stdout } = await run(['doctor', '--config', config, '--json'], {
      env: { CUMULUS_USER: 'designer', CUMULUS_PASSWORD: 'correct-horse' },
    });
    expect(table.stdout + table.stderr + stdout).not.toMatch(new RegExp(`correct-horse|[\\dA-F]{32}|${SECRET}`));
    expect([code, JSON.parse(stdout).ok]).toEqual([1, false]);
    expect(JSON.parse((await run(['doctor', '--config', 'none.json', '--json'])).stdout).findings[0].finding).toBe(
      'There is no file none.json.',
    );
  });
});
