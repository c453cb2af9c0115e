import type { Listing } from '../../src/cihub/shapes.js';
import { compared, medians, printTable, type TableRow, timed, verdict } from './figures.js';
import { kilobytesFromCip } from './real-catalogs.js';
import type { Rig } from './rig.js';
import { countRoundTrips } from './round-trips.js';

/** A pasted list, and the filters for layout work. */

/** Every tenth entry finds nothing. */
const LIST = Array.from({ length: 100 }, (_, n) =>
  n % 10 ? `bulk-${String(7 * n).padStart(6, '0')}` : `IMG_${1000 + n}.jpg`,
).join('\n');

export async function benchFinding(rig: Rig): Promise<void> {
  const call = await rig.signIn([{ alias: 'marketing' }, { alias: 'small' }]);
  const page =
    (alias: string, query: string, filters: string[] = []) =>
    async () => {
      const { assets } = await call<Listing>('search', { query: { query, filters, parentId: `all:${alias}` } });
      if (assets.length !== 50) throw new Error('No full page was read.');
    };
  const [large, small] = [page('marketing', LIST), page('small', LIST)];
  await medians(timed, 5, large, small);
  const { roundTrips } = await countRoundTrips(large);
  const rows: TableRow[] = [
    ['A list of 100 entries: round trips', String(roundTrips), verdict('3', roundTrips <= 3)],
    compared('The same in 100,000 : 10,000 records', await medians(timed, 21, large, small), 'ms', 1.2, 0),
  ];
  const portraits = page('marketing', 'bulk', ['multi$orientation:portrait']);
  const bytes = await medians(kilobytesFromCip, 1, portraits, page('marketing', 'bulk'));
  rows.push(compared('Bytes from CIP for a page of portraits : a plain page', bytes, 'kB', 2.2, 0));
  printTable(['Job', 'Result', 'Target'], rows);
}
