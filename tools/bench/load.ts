import pLimit from 'p-limit';
import type { Listing } from '../../src/cihub/shapes.js';
import { Transport } from '../../src/cip/http/transport.js';
import { compareClick, folderClick } from './comparison.js';
import {
  type Action,
  compared,
  cpuMs,
  longestHold,
  median,
  medians,
  printTable,
  ratio,
  type TableRow,
  timed,
  verdict,
} from './figures.js';
import type { Call, Rig } from './rig.js';
import { WORST_REPLIES } from './worst-replies.js';

/** Many uploads at once, a very large catalog, and a site that sends the worst replies that it may. */

const UPLOADS = 100;
/** As many as the adapter sends at a time for one user. */
const WIDTH = 4;

async function uploads(rig: Rig): Promise<TableRow[]> {
  const call = await rig.signIn([{ alias: 'dropped' }, { alias: 'marketing' }]);
  const scout = await rig.signIn([{ alias: 'marketing' }]);
  const dataBuffer = Buffer.alloc(512 * 1024, 1);
  const each = <T>(send: (name: string) => Promise<T>) =>
    Promise.allSettled(Array.from({ length: UPLOADS }, (_, n) => send(`${n}.bin`)));
  const drop = () =>
    each((name) => call('createAsset', { body: { name, dataBuffer, parentId: 'category:dropped:4' } }));
  const limit = pLimit(WIDTH);
  const file = { type: 'application/octet-stream', parts: [dataBuffer] };

  await rig.tell({ lineSpeed: 2 * 2 ** 20 });
  const bareMs = await timed(() =>
    each((location) => limit(() => rig.bare('asset/import/dropped', { location }, file))),
  );
  let arrived = 0;
  const ms = await timed(async () => {
    arrived = (await drop()).filter(({ status }) => status === 'fulfilled').length;
  });
  // The folders are opened during a second drop, so that they do not slow the first.
  const second = drop();
  const clicks = await compareClick(rig, folderClick(rig), call, scout);
  await rig.tell({ lineSpeed: 0 });
  await second;
  return [
    [
      `${UPLOADS} uploads at once on a slow line: how many arrive`,
      String(arrived),
      verdict('all', arrived === UPLOADS),
    ],
    compared('Their time, against bare uploads at the same width', [ms / 1000, bareMs / 1000], 's', 1.15),
    compared(
      'Opening a folder during them, against one bare call',
      [median(clicks.adapter), median(clicks.limit)],
      'ms',
      1.25,
      0,
    ),
  ];
}

const search = (call: Call, alias: string) =>
  call<Listing>('search', { query: { query: 'bulk', parentId: `all:${alias}` } });

async function manyCategories(rig: Rig, kind: 'tree' | 'loose', name: string): Promise<TableRow[]> {
  const firstSearch = (alias: string): Action => {
    const adapter = rig.startFixed([{ alias, rootCategory: '$Categories' }]);
    return async () => search(await rig.signInTo(adapter), alias);
  };
  const [large, small] = [firstSearch(`${kind}100000`), firstSearch(`${kind}10000`)];
  const SIGN_INS = 20;
  const retainedKB = async (action: Action) => {
    const heap = () => {
      gc?.();
      return process.memoryUsage().heapUsed;
    };
    const before = heap();
    for (let n = 0; n < SIGN_INS; n++) await action();
    return (heap() - before) / 1024 / SIGN_INS;
  };
  return [
    compared(`${name}: CPU time`, await medians(cpuMs, 101, large, small), 'ms', 1.2),
    compared('The same: memory held for each sign-in', await medians(retainedKB, 3, large, small), 'kB', 1.2, 0),
  ];
}

async function manyValues(rig: Rig): Promise<TableRow> {
  const call = await rig.signIn(['list20000', 'list2000'].map((alias) => ({ alias, filterFields: ['Channels'] })));
  const times = await medians(
    cpuMs,
    201,
    () => search(call, 'list20000'),
    () => search(call, 'list2000'),
  );
  return compared('A later listing, 20,000 : 2,000 list values: CPU time', times, 'ms', 1.2);
}

async function costOfAPage(rig: Rig): Promise<TableRow[]> {
  const call = await rig.signIn([{ alias: 'small' }]);
  const { send } = Transport.prototype;
  let bytes: Buffer = Buffer.alloc(0);
  Transport.prototype.send = async function (...request) {
    const reply = await send.apply(this, request);
    bytes = reply.bytes;
    return reply;
  };
  const page = await search(call, 'small');
  Transport.prototype.send = send;

  const adapter = async () => JSON.stringify(await search(call, 'small'));
  const least = async () => [JSON.parse(bytes.toString()), JSON.stringify(page)];
  // A single page is too short for the clock, and the first ones run before the code is compiled.
  const perPage = (action: Action) =>
    cpuMs(async () => {
      for (let n = 0; n < 50; n++) await action();
    }).then((ms) => ms / 50);
  await medians(perPage, 10, adapter, least);
  const whole = await medians(perPage, 21, adapter, least);

  Transport.prototype.send = async () => ({ json: JSON.parse(bytes.toString()), bytes });
  const withoutHttp = await medians(perPage, 21, adapter, least).finally(() => {
    Transport.prototype.send = send;
  });
  const row = (label: string, times: typeof whole): TableRow => [
    label,
    `${times.map((ms) => ms.toFixed(2)).join(' : ')} ms = ${ratio(...times)}`,
    '',
  ];
  return [
    row("CPU time for a page of 50, against parsing CIP's reply and serialising ours", whole),
    row('The same without the HTTP call', withoutHttp),
  ];
}

async function worstSite(rig: Rig): Promise<TableRow[]> {
  const hosted = rig.startHosted();
  const bystander = await rig.signInTo(hosted, rig.siteUrl('site1'));
  const rows: TableRow[] = [];
  for (const [index, worst] of WORST_REPLIES.entries()) {
    await rig.tell({ worst });

    const visit = async () => {
      const call = await rig.signInTo(hosted, rig.siteUrl(`worst${index}`));
      // CI HUB serialises the reply in the same process.
      for (const folderId of ['catalog:marketing', 'all:marketing'])
        JSON.stringify(await call('getFolder', { query: { folderId } }));
    };
    const ms = await longestHold(async () => {
      let isOver = false;
      const visits = Promise.allSettled([visit(), visit(), visit()]).finally(() => {
        isOver = true;
      });
      while (!isOver) await bystander('checkToken');
      await visits;
    });
    rows.push([
      `Longest hold of the event loop while a site sends ${worst}`,
      `${ms.toFixed(0)} ms`,
      verdict('250 ms', ms <= 250),
    ]);
  }
  return rows;
}

export async function benchLoad(rig: Rig, latencyMs: number): Promise<void> {
  const rows = await uploads(rig);
  await rig.tell({ latencyMs: 0 });
  rows.push(
    ...(await manyCategories(rig, 'tree', 'Sign-in and first search under rootCategory, 100,000 : 10,000 categories')),
    ...(await manyCategories(rig, 'loose', 'The same where the newest records are in no category')),
    await manyValues(rig),
    ...(await costOfAPage(rig)),
    ...(await worstSite(rig)),
  );
  await rig.tell({ latencyMs });
  printTable(['Job', 'Result', 'Target'], rows);
}
