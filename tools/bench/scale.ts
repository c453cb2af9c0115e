import type { Listing } from '../../src/cihub/shapes.js';
import { type Action, cpuMs, medians, printTable, ratio, verdict } from './figures.js';
import type { Rig } from './rig.js';

async function allocatedKB(action: Action): Promise<number> {
  gc?.();
  const before = process.memoryUsage().heapUsed;
  await action();
  return (process.memoryUsage().heapUsed - before) / 1024;
}

async function compare(name: string, large: Action, small: Action): Promise<string[]> {
  const [time, memory] = [await medians(cpuMs, 101, large, small), await medians(allocatedKB, 15, large, small)];
  const shown = ([a, b]: readonly [number, number], digits: number) =>
    `${a.toFixed(digits)} : ${b.toFixed(digits)} = ${ratio(a, b)}`;
  return [
    name,
    shown(time, 1),
    shown(memory, 0),
    verdict(
      '1.2x',
      [time, memory].every(([a, b]) => a <= b * 1.2),
    ),
  ];
}

export async function benchScale(rig: Rig, latencyMs: number): Promise<void> {
  const call = await rig.signIn([{ alias: 'marketing' }, { alias: 'small' }]);
  const page = (alias: string, more?: Listing['more']) => () =>
    call<Listing>('search', { query: { query: 'bulk', parentId: `all:${alias}`, more } });

  await rig.tell({ latencyMs: 0 });
  const cursors: Listing['more'][] = [undefined];
  while (cursors.length < 1000) cursors.push((await page('marketing', cursors.at(-1))()).more);
  await rig.tell({ latencyMs });
  printTable(
    ['Comparison', "Adapter's CPU time, ms", 'Memory allocated, kB', 'Target'],
    [
      await compare('Page 1,000 : page 2', page('marketing', cursors[999]), page('marketing', cursors[1])),
      await compare('100,000 : 10,000 records', page('marketing'), page('small')),
    ],
  );
}
