import type { Listing } from '../../src/cihub/shapes.js';
import { printTable, verdict } from './figures.js';
import type { Call, Rig } from './rig.js';
import { countRoundTrips } from './round-trips.js';
import type { Lack } from './sandbox-process.js';

const SERVERS: [name: string, lack: Lack, mostMore: number][] = [
  ['A healthy server', 'nothing', 0],
  ['One field is refused', 'field', 5],
  ['A second sort field is refused', 'second sort field', 5],
  ['--contrary', 'much', 15],
];

/** From the sign-in to the first search of three catalogs, one of them with a technical user. */
export async function benchAbilities(rig: Rig): Promise<void> {
  const catalogs = ['linked', 'archive', 'guest'].map((alias) => ({ alias }));
  const rows = [];
  let healthy: number | undefined;
  for (const [name, lacks, mostMore] of SERVERS) {
    await rig.tell({ lacks });
    let call: Call | undefined;
    const search = async (query: string) => call?.<Listing>('search', { query: { query } });
    const first = await countRoundTrips(async () => {
      call = await rig.signIn(catalogs, { linkAlias: 'links' });
      await call('getFolder');
      await search('logo');
    });
    const later = await countRoundTrips(() => search('bulk'));
    healthy ??= first.roundTrips;
    const isMet = healthy <= 6 && first.roundTrips - healthy <= mostMore && later.roundTrips <= 2;
    const target = verdict(`${mostMore ? `${mostMore} more` : 6}, then 2`, isMet);
    rows.push([name, `${first.calls} / ${first.roundTrips}`, later.roundTrips, target]);
  }
  await rig.tell({ lacks: 'nothing' });
  printTable(['To the first search', 'Calls / round trips', 'A later search', 'Target'], rows);
}
