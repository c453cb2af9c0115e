import { randomBytes } from 'node:crypto';
import type { Named } from '../src/cihub/shapes.js';
import { median, printTable, ratio, timed, verdict } from './figures.js';
import type { Rig } from './rig.js';

const RUNS = 5;
const MOST_MB = 100;

/** How far the resident memory rises above its level at the start. */
async function measure(action: () => Promise<unknown>): Promise<{ ms: number; mb: number }> {
  gc?.();
  const before = process.memoryUsage.rss();
  let peak = before;
  const sampler = setInterval(() => {
    peak = Math.max(peak, process.memoryUsage.rss());
  }, 5);
  const ms = await timed(action);
  clearInterval(sampler);
  return { ms, mb: (peak - before) / 2 ** 20 };
}

export async function benchTransfers(rig: Rig): Promise<void> {
  const call = await rig.signIn([{ alias: 'part9' }]);
  const dataBuffer = Buffer.alloc(2 ** 30, randomBytes(1 << 20));
  const upload = (name: string) =>
    call<Named>('createAsset', { body: { name, dataBuffer, parentId: 'category:part9:4' } });
  const actions = {
    bare: () => rig.bare('asset/import/part9', { location: 'large.bin' }, dataBuffer),
    'Upload 1 GB': () => upload('large.bin'),
    'Upload 1 GB as a form (name not ASCII)': () => upload('groß.bin'),
  };
  const runs = new Map(Object.keys(actions).map((name) => [name, [] as { ms: number; mb: number }[]]));
  for (let run = 0; run < RUNS; run++) {
    for (const [name, action] of Object.entries(actions)) {
      runs.get(name)?.push(await measure(action));
      await rig.tell('dropUploads');
    }
  }
  const [bare, ...uploads] = [...runs].map(([name, all]) => ({
    name,
    ms: median(all.map(({ ms }) => ms)),
    mb: Math.max(...all.map(({ mb }) => mb)),
  }));
  const bareMs = bare?.ms ?? 0;

  const { id: assetId } = await upload('large.bin');
  const lock = await measure(() => call('lockAsset', { params: { assetId }, body: { locked: true } }));
  printTable(
    ['Action', 'ms', 'Bare POST, ms', 'Ratio', 'Extra memory, MB', 'Target'],
    [
      ...uploads.map(({ name, ms, mb }) => [
        name,
        ms.toFixed(0),
        bareMs.toFixed(0),
        ratio(ms, bareMs),
        mb.toFixed(0),
        verdict('1.2x, 100 MB', ms <= bareMs * 1.2 && mb <= MOST_MB),
      ]),
      [
        'Lock 1 GB, no checkout location',
        lock.ms.toFixed(0),
        '',
        '',
        lock.mb.toFixed(0),
        verdict('100 MB', lock.mb <= MOST_MB),
      ],
    ],
  );
}
