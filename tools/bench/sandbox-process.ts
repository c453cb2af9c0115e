import { constants, createWriteStream, openSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { FIELD } from '../../src/cip/fields.js';
import { listen } from '../cli/listen.js';
import { Catalog } from '../sandbox/catalog.js';
import { createSandbox } from '../sandbox/index.js';
import { fillBulk } from '../sandbox/samples/bulk.js';
import { addUsageDates, makeHeavy } from './real-records.js';
import { type WorstReply, worstReply } from './worst-replies.js';

/**
 * The benchmark's CIP: `marketing` with 100,000 records, `small` with 10,000, and `part0` to `part4` with 20,000 each.
 */

export interface Started {
  url: string;
  /** Categories of `marketing`, with 2,000 records each. */
  sets: number[];
}

export type Lack = 'nothing' | 'field' | 'second sort field' | 'much';

export interface Order {
  /** What CIP refuses. `much` is the contrary sandbox. */
  lacks?: Lack;
  latencyMs?: number;
  serialMs?: number;
  /** The site under `/hanging` stops answering. */
  hangs?: boolean;
  /** All uploads share a line of this many bytes a second. 0 is no limit. */
  lineSpeed?: number;
  /** The site under `/worst` sends this reply. */
  worst?: WorstReply;
}

const REFUSALS: Partial<Record<Lack, typeof state.refuses>> = {
  field: ({ params }) => params.getAll('field').some((field) => field.endsWith(FIELD.notes)),
  'second sort field': ({ params }) => params.getAll('sortby').length > 1,
};

let lineSpeed = 0;
let lineFreeAt = 0;

/** Lets each chunk through when a shared slow line would have carried it. */
async function* overTheLine(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of content) {
    lineFreeAt = Math.max(lineFreeAt, performance.now()) + (lineSpeed && (chunk.length / lineSpeed) * 1000);
    await sleep(lineFreeAt - performance.now());
    yield chunk;
  }
}

const { app, state, dispose } = await createSandbox({ count: 100_000 });

// Scanning 100,000 records would add the same long time to the adapter and to the limit, and flatter their ratio.
state.results = new Map();

// Each upload overwrites the last. The time to write a new file swings by half or more, whoever sends it.
state.store = async (content) => {
  const path = join(state.uploadDirectory, 'upload');
  const fd = openSync(path, constants.O_CREAT | constants.O_WRONLY);
  const target = createWriteStream(path, { fd, highWaterMark: 4 << 20 });
  await pipeline(lineSpeed > 0 ? overTheLine(content) : content, target);
  return { size: target.bytesWritten, path };
};

async function addCatalog(alias: string, count: number): Promise<Catalog> {
  const catalog = new Catalog(alias, true);
  await fillBulk(catalog, count);
  state.aliases.set(alias, { catalogs: [catalog] });
  return catalog;
}

addUsageDates(await addCatalog('small', 10_000));
const parts = await Promise.all([0, 1, 2, 3, 4].map((n) => addCatalog(`part${n}`, 20_000)));
state.aliases.set('parts', { catalogs: parts });
for (const n of [5, 6, 7, 8, 9]) await addCatalog(`part${n}`, 100);

await addCatalog('novault', 200).then((catalog) => {
  catalog.versioned = false;
  catalog.fields = catalog.fields.filter(({ key }) => !key.startsWith('lock'));
});
await addCatalog('linked', 200);
for (const [n, record] of [...(await addCatalog('articles', 5000)).records.values()].entries())
  record.values.name = record.values.assetName = `ART-${100_000 + Math.floor(n / 10)}_${n % 10}.jpg`;
await addCatalog('dropped', 1);
for (const size of [10_000, 100_000]) {
  const [tree, loose] = [await addCatalog(`tree${size}`, 200), await addCatalog(`loose${size}`, 200)];
  for (const record of [...loose.records.values()].slice(-20)) record.categories = [];
  for (const catalog of [tree, loose]) {
    const root = catalog.ensureCategory();
    for (let top = 0; top < size / 1000; top++) {
      const parent = catalog.addCategory(root, `Source ${top}`);
      for (let n = 1; n < 1000; n++) catalog.addCategory(parent, `Folder ${n}`);
    }
  }
}
makeHeavy(await addCatalog('heavy', 3000));
for (const length of [2000, 20_000]) {
  const catalog = await addCatalog(`list${length}`, 200);
  const choices = Array.from({ length }, (_, n) => ({ en: `Channel ${n}`, de: `Kanal ${n}` }));
  catalog.fields = catalog.fields.map((field) => (field.key === 'channels' ? { ...field, choices } : field));
}
state.clientConfigurations.set('cihub-cumulus', { catalogs: [{ alias: 'marketing' }] });

const marketing = state.aliases.get('marketing')?.catalogs[0] as Catalog;
addUsageDates(marketing);
const sets = Array.from({ length: 50 }, (_, n) => marketing.ensureCategory(`Set ${n}`));
for (const record of marketing.records.values()) record.categories.push(sets[record.id % sets.length] ?? 0);

const { server, origin } = await listen({ port: 0, host: '127.0.0.1' });
let hangs = false;
let worst: ReturnType<typeof worstReply> | undefined;
// Each path before `/CIP` is another site to the adapter.
server.on('request', (request, response) => {
  if (hangs && request.url?.startsWith('/hanging/')) return;
  const packed = request.url?.startsWith('/worst') && worst?.(request);
  if (packed) return void response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(packed);
  request.url = request.url?.replace(/^\/(site\d+|hanging|worst\d+)/, '');
  app(request, response);
});
process.on('message', (order: Order) => {
  state.latencyMs = order.latencyMs ?? state.latencyMs;
  state.serialMs = order.serialMs ?? state.serialMs;
  if (hangs && order.hangs === false) server.closeAllConnections();
  if (order.lacks) Object.assign(state, { contrary: order.lacks === 'much', refuses: REFUSALS[order.lacks] });
  hangs = order.hangs ?? hangs;
  lineSpeed = order.lineSpeed ?? lineSpeed;
  if (order.worst) worst = worstReply(order.worst);
  process.send?.('done');
});
process.on('disconnect', () => void dispose().then(() => process.exit(0)));
process.send?.({ url: `${origin}/CIP`, sets } satisfies Started);
