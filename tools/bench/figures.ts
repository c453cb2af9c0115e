import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ?? Number.NaN;

export const median = (values: number[]): number => percentile(values, 0.5);

export async function timed(action: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

export type Action = () => Promise<unknown>;

/** This process's CPU time, which leaves out the waiting. */
export async function cpuMs(action: Action): Promise<number> {
  const before = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Measures two actions in turns, so that a busy moment of the machine hits both. */
export async function medians(
  measure: (action: Action) => Promise<number>,
  samples: number,
  a: Action,
  b: Action,
): Promise<[number, number]> {
  const pairs: [number, number][] = [];
  while (pairs.length < samples) pairs.push([await measure(a), await measure(b)]);
  return [median(pairs.map(([first]) => first)), median(pairs.map(([, second]) => second))];
}

export const ratio = (a: number, b: number): string => `${(a / b).toFixed(2)}x`;

/** A missed target shows in its row and in the exit code. */
export function verdict(target: string, met: boolean): string {
  if (!met) process.exitCode = 1;
  return `${target}: ${met ? 'met' : 'MISSED'}`;
}

export function printTable(header: string[], rows: (string | number)[][]): void {
  console.log(`${[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}\n`);
}

/** Median and 95th percentile. */
export const spread = (times: number[]): string =>
  `${median(times).toFixed(0)} / ${percentile(times, 0.95).toFixed(0)}`;

export type TableRow = string[];

export function compared(name: string, [a, b]: [number, number], unit: string, target: number, digits = 1): TableRow {
  return [
    name,
    `${a.toFixed(digits)} : ${b.toFixed(digits)} ${unit} = ${ratio(a, b)}`,
    verdict(`${target}x`, a <= b * target),
  ];
}

/** The longest time, in milliseconds, for which the process could serve nobody else. */
export async function longestHold(action: Action): Promise<number> {
  const delay = monitorEventLoopDelay({ resolution: 5 });
  gc?.();
  delay.enable();
  await action();
  await sleep(20);
  delay.disable();
  return delay.max / 1e6;
}
