import type { Listing } from '../../src/cihub/shapes.js';
import { Transport } from '../../src/cip/http/transport.js';
import { type Click, compareClick, timedPage } from './comparison.js';
import { type Action, compared, median, medians, printTable, ratio, type TableRow, timed, verdict } from './figures.js';
import type { Rig } from './rig.js';
import { countRoundTrips } from './round-trips.js';

/** Lists that the adapter has to sieve, and records that are as heavy as real ones. */

export async function kilobytesFromCip(action: Action): Promise<number> {
  const { send } = Transport.prototype;
  let bytes = 0;
  Transport.prototype.send = async function (...request) {
    const reply = await send.apply(this, request);
    bytes += reply.bytes.length;
    return reply;
  };
  await action().finally(() => {
    Transport.prototype.send = send;
  });
  return bytes / 1000;
}

async function sievedPages(rig: Rig, option: string): Promise<TableRow[]> {
  const call = await rig.signIn(['marketing', 'small'].map((alias) => ({ alias, usableUntil: 'Usable Until' })));
  const page = async (alias: string, more?: Listing['more']) => {
    const query = { query: 'bulk', parentId: `all:${alias}`, filters: [`multi$usage:${option}`], more };
    const listing = await call<Listing>('search', { query });
    if (listing.assets.length !== 50) throw new Error('No full page was read.');
    return listing;
  };
  const bothPages = (alias: string) => async () => page(alias, (await page(alias)).more);
  const [large, small] = [bothPages('marketing'), bothPages('small')];
  await medians(timed, 5, large, small);
  const { more } = await page('marketing');
  const trips = [
    (await countRoundTrips(() => page('marketing'))).roundTrips,
    (await countRoundTrips(() => page('marketing', more))).roundTrips,
  ];
  return [
    compared(
      `Two pages of ${option} assets, 100,000 : 10,000 records`,
      await medians(timed, 21, large, small),
      'ms',
      1.2,
      0,
    ),
    compared('The same: bytes from CIP', await medians(kilobytesFromCip, 1, large, small), 'kB', 1.2, 0),
    ['Round trips for the first and the second page', trips.join(' and '), verdict('3', Math.max(...trips) <= 3)],
  ];
}

async function heavyPage(rig: Rig): Promise<TableRow[]> {
  const signIn = () => rig.signIn([{ alias: 'heavy' }]);
  const click: Click = {
    name: 'A page of records with 120 fields and 30 categories each',
    aliases: ['heavy'],
    act: (call, n) => call<Listing>('search', { query: { query: `bulk 00${String(n % 29).padStart(2, '0')}` } }),
  };
  const call = await signIn();
  const { adapter, limit } = await compareClick(rig, click, call, await signIn());
  const { search, listing } = await timedPage(() => click.act(call, 1));
  const bare = JSON.stringify(await rig.bare('metadata/search/heavy', search.params ?? {})).length / 1000;
  const row = (name: string, a: number, b: number, unit: string) => [
    name,
    `${a.toFixed(0)} : ${b.toFixed(0)} ${unit} = ${ratio(a, b)}`,
    '',
  ];
  return [
    row(`${click.name}, against one bare call`, median(adapter), median(limit), 'ms'),
    row('The same: bytes from CIP', await kilobytesFromCip(() => click.act(call, 1)), bare, 'kB'),
    row("The same: bytes of the adapter's reply", JSON.stringify(listing).length / 1000, bare, 'kB'),
  ];
}

export async function benchRealCatalogs(rig: Rig): Promise<void> {
  const rows = [
    ...(await sievedPages(rig, 'usable')),
    ...(await sievedPages(rig, 'expiring')),
    ...(await heavyPage(rig)),
  ];
  printTable(['Job', 'Result', 'Target'], rows);
}
