import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../cli/listen.js';
import { addDescribed } from '../sandbox/adding-assets.js';
import type { Catalog } from '../sandbox/catalog.js';
import { inMemory } from '../sandbox/files.js';
import { createSandbox } from '../sandbox/index.js';
import { ALL_PERMISSIONS } from '../sandbox/permissions.js';
import { median, percentile, printTable, ratio, timed, verdict } from './figures.js';
import { freePort, startCluster } from './soak-cluster.js';
import { Failed, signInUser, WrongAnswer } from './soak-designer.js';

const USERS = 200;
const BULK = 5000;
const DURATION_MS = Math.min(Number(process.argv[2]) || 10, 60) * 60_000;

interface LogLine {
  site?: string;
  cause?: string;
  time?: number;
  since?: number;
  omitted?: number;
}

async function startSite(mark: string) {
  const { app, state, dispose } = await createSandbox({ count: BULK, latencyMs: 50, seats: USERS * 2 });
  const catalog = state.aliases.get('marketing')?.catalogs[0] as Catalog;
  for (const record of catalog.records.values()) catalog.change(record, { name: `${mark} ${record.values.name}` });
  state.clientConfigurations.set('cihub-cumulus', {
    catalogs: [{ alias: 'marketing' }, { alias: 'archive' }],
    linkAlias: 'links',
  });
  const port = await freePort();
  const { server, origin } = await listen({ port, host: '127.0.0.1' });
  const faults = { share: 0 };
  server.on('request', (request, response) => {
    if (Math.random() >= faults.share) return void app(request, response);
    request.resume();
    response.writeHead(500, { 'content-type': 'application/json' }).end('{"message":"A passing fault"}');
  });
  const accounts = Array.from({ length: USERS / 2 }, (_, n) => {
    const name = `load${n}`;
    const displayName = `${name} of ${mark}`;
    state.users.set(name, {
      name,
      password: name,
      displayName,
      roles: [],
      permissions: ALL_PERMISSIONS,
      barredFrom: [],
    });
    const record = addDescribed(catalog, {
      name: `private ${displayName}.txt`,
      file: inMemory(Buffer.from(displayName)),
    });
    record.visibleTo = [name];
    const bulkFolder = `category:marketing:${catalog.ensureCategory('Bulk')}`;
    return {
      name,
      site: { url: `${origin}/CIP`, mark },
      assetId: `asset:marketing:${record.id}`,
      bulkFolder,
      bulkCount: BULK,
    };
  });
  return { mark, state, server, port, accounts, dispose, faults };
}

const sites = [await startSite('north'), await startSite('south')] as const;
const accounts = sites.flatMap((site) => site.accounts);
const cluster = await startCluster();

const end = Date.now() + DURATION_MS;
/** Without a site, an outage concerns all. */
const outages: { from: number; to: number; site?: string }[] = [];
const times: number[] = [];
const memory: number[] = [];
const tally = { wrong: 0, signInsAsked: 0, errorsWhileDown: 0, errorsWhileUp: 0, mostSessions: 0 };

function record(error: unknown, started: number, mark: string): void {
  const kind =
    error instanceof WrongAnswer
      ? 'wrong'
      : error instanceof Failed && error.status === 401
        ? 'signInsAsked'
        : outages.some(({ from, to, site = mark }) => site === mark && started <= to && Date.now() >= from)
          ? 'errorsWhileDown'
          : 'errorsWhileUp';
  if (tally[kind]++ < 5 && kind !== 'errorsWhileDown') console.error(`${kind}: ${error}`);
}

async function work(account: (typeof accounts)[number], n: number): Promise<void> {
  await sleep(n * 25);
  const actions = await signInUser(cluster.origin, account);
  while (Date.now() < end) {
    const [action, started] = [actions[Math.floor(Math.random() * actions.length)], Date.now()];
    if (action)
      await timed(action).then(
        (ms) => times.push(ms),
        (error: unknown) => record(error, started, account.site.mark),
      );
    await sleep(1000 + Math.random() * 3000);
  }
}

async function disturb(atShare: number, outage: () => Promise<unknown>, site?: string): Promise<void> {
  await sleep(DURATION_MS * atShare);
  const span = { from: Date.now(), to: Number.POSITIVE_INFINITY, site };
  outages.push(span);
  await outage();
  span.to = Date.now();
}

/** The first site's CIP loses its sessions. Cumulus, behind it, keeps its data. */
async function restartCip(): Promise<void> {
  const [{ server: cip, state, port: cipPort }] = sites;
  cip.close().closeAllConnections();
  await sleep(10_000);
  state.sessions.clear();
  await once(cip.listen(cipPort, '127.0.0.1'), 'listening');
}

/** A fifth of all calls to the second site fail for half a minute. After that, no user may notice anything of it. */
async function failSomeCalls(): Promise<void> {
  const [, { faults }] = sites;
  faults.share = 0.2;
  await sleep(30_000);
  faults.share = 0;
}

const sampler = setInterval(() => {
  memory.push(cluster.firstMB());
  for (const { state } of sites) {
    const perUser = new Map<unknown, number>();
    for (const { user } of state.sessions.values()) perUser.set(user, (perUser.get(user) ?? 0) + 1);
    tally.mostSessions = Math.max(tally.mostSessions, ...perUser.values());
  }
}, 1000);

try {
  await Promise.all([
    ...accounts.map(work),
    disturb(0.15, failSomeCalls, sites[1].mark),
    disturb(0.4, cluster.restartSecond),
    disturb(0.55, restartCip, sites[0].mark),
  ]);
} finally {
  clearInterval(sampler);
  await cluster.stop();
  for (const { server } of sites) server.close().closeAllConnections();
  await Promise.all(sites.map(({ dispose }) => dispose()));
}

// A link session that a token names is meant to outlive the adapter's processes.
const sessionsLeft = sites.flatMap(({ state }) => [...state.sessions.values()]).filter(({ alias }) => !alias).length;

const quarter = (n: number) => median(memory.slice((memory.length * (n - 1)) / 4, (memory.length * n) / 4));
const none = (name: string, count: number) => [name, count, verdict('0', count === 0)];
printTable(
  [`${USERS} users on two sites, ${DURATION_MS / 60_000} minutes`, 'Result', 'Target'],
  [
    [
      'Right answers (median / p95 ms)',
      `${times.length} (${median(times).toFixed(0)} / ${percentile(times, 0.95).toFixed(0)})`,
      '',
    ],
    ['Errors while something was down or failing', tally.errorsWhileDown, ''],
    none('Errors at other times', tally.errorsWhileUp),
    none('Wrong or foreign answers', tally.wrong),
    none('New sign-ins asked for', tally.signInsAsked),
    none('Working sessions left after shutdown', sessionsLeft),
    ['Most CIP sessions of one user', tally.mostSessions, verdict('6, three per process', tally.mostSessions <= 6)],
    [
      'Memory in MB, last : second quarter',
      `${quarter(4).toFixed(0)} : ${quarter(2).toFixed(0)} = ${ratio(quarter(4), quarter(2))}`,
      verdict('1.2x', quarter(4) <= quarter(2) * 1.2),
    ],
  ],
);

/** The log alone must tell which site has failed, when and why. */
const logged = new Map<string, { count: number; from: number; to: number }>();
for (const line of cluster.log) {
  if (!line.startsWith('{')) console.error(line);
  const { site, cause, time = 0, since = time, omitted } = (line.startsWith('{') ? JSON.parse(line) : {}) as LogLine;
  if (!cause) continue;
  const key = `${sites.find(({ port }) => site?.endsWith(`:${port}`))?.mark}: ${cause}`;
  const { count = 0, from = since, to = since } = logged.get(key) ?? {};
  logged.set(key, {
    count: count + (omitted ?? 1),
    from: Math.min(from, since),
    to: Math.max(to, omitted ? to : time),
  });
}
const secondOf = (time: number) => Math.round((time - end + DURATION_MS) / 1000);
printTable(
  [`In the log's ${cluster.log.length} lines`, 'Failures', 'Written from second', 'To second'],
  [...logged].map(([key, { count, from, to }]) => [key, count, secondOf(from), secondOf(to)]),
);
for (const { site = 'a process', from, to } of outages)
  console.log(`Outage of ${site}: from second ${secondOf(from)} to ${secondOf(to)}.`);
