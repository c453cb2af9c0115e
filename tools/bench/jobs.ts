import pLimit from 'p-limit';
import type { Listing } from '../../src/cihub/shapes.js';
import { parseAssetId } from '../../src/mapping/ids.js';
import { applySuffixes } from '../host/contract.js';
import { folderClick, timedPage } from './comparison.js';
import { median, printTable, ratio, timed, verdict } from './figures.js';
import type { Call, Rig } from './rig.js';
import { countRoundTrips } from './round-trips.js';

const GRID_SAMPLES = 15;

/** As a browser loads a grid: six at a time, and nothing that it has already. Returns how many it fetched. */
async function loadThumbnails(urls: string[], cache = new Set<string>()): Promise<number> {
  const limit = pLimit(6);
  const missing = urls.filter((url) => !cache.has(url));
  const load = async (url: string) => {
    const reply = await fetch(url);
    if (!reply.ok) throw new Error(`A thumbnail gave HTTP ${reply.status}.`);
    await reply.arrayBuffer();
    cache.add(url);
  };
  await Promise.all(missing.map((url) => limit(load, url)));
  return missing.length;
}

const linksOf = ({ assets }: Listing) => assets.map(({ thumbnailUrl }) => applySuffixes(thumbnailUrl));

async function fullGrid(rig: Rig, call: Call, name: string): Promise<string[]> {
  const { act } = folderClick(rig);
  const [adapter, bare]: [number[], number[]] = [[], []];
  for (let n = 0; n < GRID_SAMPLES; n++) {
    const { search, listing } = await timedPage(() => act(call, n));
    const own = listing.assets.map(({ id }) => rig.thumbnailUrl('marketing', parseAssetId(id).id));
    adapter.push(await timed(async () => loadThumbnails(linksOf(await act(call, n)))));
    bare.push(
      await timed(() => rig.bare('metadata/search/marketing', search.params ?? {}).then(() => loadThumbnails(own))),
    );
  }
  const [ms, bareMs] = [median(adapter), median(bare)];
  return [
    name,
    `${ms.toFixed(0)} : ${bareMs.toFixed(0)} ms = ${ratio(ms, bareMs)}`,
    verdict('1.15x', ms <= bareMs * 1.15),
  ];
}

async function counted(name: string, most: number | undefined, action: () => Promise<unknown>): Promise<string[]> {
  const { calls, roundTrips } = await countRoundTrips(action);
  return [
    name,
    `${roundTrips} round trip${roundTrips > 1 ? 's' : ''}, ${calls} calls`,
    most === undefined ? '' : verdict(String(most), roundTrips <= most),
  ];
}

export async function benchJobs(rig: Rig): Promise<void> {
  const call = await rig.signIn([{ alias: 'marketing' }, { alias: 'linked' }, { alias: 'novault' }], {
    linkAlias: 'links',
    tasks: { enabled: true },
  });
  const rows = [await fullGrid(rig, call, 'A folder and its 50 thumbnails')];
  await rig.tell({ serialMs: 10 });
  rows.push(await fullGrid(rig, call, 'The same with --serial 10'));
  await rig.tell({ serialMs: 0 });

  const cache = new Set<string>();
  const grid = async () => loadThumbnails(linksOf(await folderClick(rig).act(call, 0)), cache);
  await grid();
  let fetched = 0;
  const again = await countRoundTrips(async () => {
    fetched = await grid();
  });
  rows.push([
    'The same, seen before',
    `${again.roundTrips} round trip, ${fetched} thumbnails fetched`,
    verdict('1', again.roundTrips <= 1 && fetched === 0),
  ]);

  const versions = (alias: string) => () =>
    call('getAssetVersions', { body: { assetIds: Array.from({ length: 200 }, (_, n) => `asset:${alias}:${n + 1}`) } });
  const file = { name: 'a.jpg', dataBuffer: Buffer.from('content') };
  const params = { assetId: 'asset:linked:1' };
  const link = () => call('download', { query: { ...params, noRedirect: 'true' } });
  const signIn = (count: number) => async () =>
    (await rig.signIn(Array.from({ length: count }, (_, n) => ({ alias: `part${n}` }))))('getFolder');
  rows.push(
    await counted('Versions of 200 assets, the first time', undefined, versions('linked')),
    await counted('The same, repeated and unchanged', 1, versions('linked')),
    await counted('The same, on a catalog without Vault', 1, versions('novault')),
    await counted('A page of tasks', 2, () => call('searchTasks')),
    await counted('A collection', 2, () =>
      call('getFolder', { query: { folderId: 'collection:marketing:Launch%20kit' } }),
    ),
    await counted('The first download link, which is checked', 2, link),
    await counted('A later download link', 1, link),
    await counted('An upload', 3, () => call('createAsset', { body: { ...file, parentId: 'category:linked:4' } })),
    await counted('A lock', undefined, () => call('lockAsset', { params, body: { locked: true } })),
    await counted('The update of a locked asset', 3, () => call('updateAsset', { params, body: file })),
    await counted('Sign in and list the root, 1 catalog', 4, signIn(1)),
    await counted('Sign in and list the root, 10 catalogs', 4, signIn(10)),
  );
  printTable(['Job', 'Result', 'Target'], rows);
}
