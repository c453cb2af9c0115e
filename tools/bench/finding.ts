import type { Listing } from '../../src/cihub/shapes.js';
import { compared, longestHold, medians, printTable, type TableRow, timed, verdict } from './figures.js';
import { kilobytesFromCip } from './real-catalogs.js';
import type { Rig } from './rig.js';
import { countRoundTrips } from './round-trips.js';

/** A pasted list, and the filters for layout work. */

/** Every tenth entry finds nothing. */
const LIST = Array.from({ length: 100 }, (_, n) =>
  n % 10 ? `bulk-${String(7 * n).padStart(6, '0')}` : `IMG_${1000 + n}.jpg`,
).join('\n');

/** Each of the 500 numbers has ten pictures. */
async function tenLongLists(rig: Rig): Promise<TableRow> {
  const adapter = rig.startFixed([{ alias: 'articles' }]);
  const users = await Promise.all(Array.from({ length: 10 }, () => rig.signInTo(adapter)));
  const query = Array.from({ length: 500 }, (_, n) => `ART-${100_000 + n}`).join('\n');
  const ms = await longestHold(async () => {
    const listings = await Promise.all(users.map((call) => call<Listing>('search', { query: { query } })));
    if (listings.some(({ totalAssetsCount }) => totalAssetsCount !== 5000))
      throw new Error('A list has lost pictures.');
  });
  return [
    'Longest hold of the event loop while ten users paste 500 numbers',
    `${ms.toFixed(0)} ms`,
    verdict('200 ms', ms <= 200),
  ];
}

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
  rows.push(
    compared('Bytes from CIP for a page of portraits : a plain page', bytes, 'kB', 2.2, 0),
    await tenLongLists(rig),
  );
  printTable(['Job', 'Result', 'Target'], rows);
}
