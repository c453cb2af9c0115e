import type { Listing } from '../../src/cihub/shapes.js';
import { type Click, type Comparison, compareClick, folderClick } from './comparison.js';
import { median, printTable, ratio, spread, verdict } from './figures.js';
import type { Call, Rig } from './rig.js';

const PARTS = ['part0', 'part1', 'part2', 'part3', 'part4'];
const SERIAL_MS = 10;

function clicksOf(rig: Rig): Click[] {
  // A single word with a digit would take two calls, and the bare call repeats only one.
  const search = (call: Call, n: number) => call<Listing>('search', { query: { query: `bulk 00${10 + n}` } });
  const cursors = new Map<Call, Listing['more']>();
  const nextPage = async (call: Call) => {
    const more = cursors.get(call) ?? (await call<Listing>('search', { query: { size: 1 } })).more;
    const page = await call<Listing>('search', { query: { more } });
    cursors.set(call, page.more);
    return page;
  };
  return [
    folderClick(rig),
    { name: 'Search one catalog', aliases: ['marketing'], act: search },
    { name: 'Search five catalogs', aliases: PARTS, limitAlias: 'parts', act: search },
    { name: 'Next page', aliases: ['marketing'], act: nextPage },
  ];
}

async function compareAll(
  rig: Rig,
  toRow: (name: string, result: Comparison, target: string) => (string | number)[],
  withPlain: boolean,
) {
  const rows = [];
  for (const filterSet of [undefined, 'designers']) {
    for (const click of clicksOf(rig)) {
      const signIn = () => rig.signIn(click.aliases.map((alias) => ({ alias, filterSet })));
      const result = await compareClick(rig, click, await signIn(), await signIn(), withPlain && !filterSet);
      const most = click.name === 'Next page' ? 1 : 2;
      const target = !withPlain
        ? ''
        : filterSet
          ? verdict(`${most} round trip${most > 1 ? 's' : ''}`, result.roundTrips <= most)
          : verdict('1.25x', median(result.adapter) <= median(result.limit) * 1.25);
      rows.push(toRow(filterSet ? `${click.name}, counted filters` : click.name, result, target));
    }
  }
  return rows;
}

export async function benchClicks(rig: Rig): Promise<void> {
  printTable(
    [
      'Click',
      'Adapter, ms (median / p95)',
      'One bare call',
      'Ratio',
      'A bare call to each catalog',
      'Step-by-step client',
      'Calls / round trips',
      'Target',
    ],
    await compareAll(
      rig,
      (name, { adapter, limit, sideBySide, plain, calls, roundTrips }, target) => [
        name,
        spread(adapter),
        spread(limit),
        ratio(median(adapter), median(limit)),
        ratio(median(sideBySide), median(limit)),
        median(plain) > 1 ? spread(plain) : '',
        `${calls} / ${roundTrips}`,
        target,
      ],
      true,
    ),
  );
}

/** The same where each call holds its session, and the session's other calls wait. */
export async function benchSerial(rig: Rig): Promise<void> {
  await rig.tell({ serialMs: SERIAL_MS });
  printTable(
    [`Click, with --serial ${SERIAL_MS}`, 'Adapter, ms (median / p95)', 'One bare call', 'Ratio'],
    await compareAll(
      rig,
      (name, { adapter, limit }) => [name, spread(adapter), spread(limit), ratio(median(adapter), median(limit))],
      false,
    ),
  );
  await rig.tell({ serialMs: 0 });
}
