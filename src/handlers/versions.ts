import pLimit from 'p-limit';
import { z } from 'zod';
import { historiesIn } from '../catalogs/histories.js';
import { openCatalog } from '../catalogs/opening.js';
import { assetNotFound, BATCH_WIDTH, findOffered, requireRecord } from '../catalogs/records-by-id.js';
import type { AssetHistory } from '../cihub/shapes.js';
import type { History } from '../cip/services/assets.js';
import { prepareViewer } from '../links/asset-links.js';
import { type Place, toAsset, toVersion, type Viewer } from '../mapping/assets.js';
import { formatAssetId, matchAssetId, parseAssetId } from '../mapping/ids.js';
import { nameOf, refOf } from '../mapping/records.js';
import { explain } from '../messages/explain.js';
import { UserError } from '../messages/user-error.js';
import type { Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { awaitedLater } from '../util/promises.js';
import { absentIfEmpty, assetId, flag, text } from './input.js';
import { signedIn } from './signed-in.js';

/** CIP cannot delete a single version. */
const IN_HISTORY: Place = { deletes: 'nothing' };

function toHistory(row: Row, { versions }: History, viewer: Viewer, withMaster: boolean): AssetHistory {
  const id = formatAssetId(refOf(row));
  const all =
    versions.length > 0
      ? versions.map((version, index) => toVersion(row, viewer, version, index === 0))
      : [{ ...toAsset(row, viewer), masterId: id }];
  return { id, name: nameOf(row), versions: withMaster ? all : all.slice(1) };
}

/** One entry for each id, in order. An asset that is gone gets an entry with an error; an outage fails the batch. */
async function readBatch(context: Context, ids: string[], withMaster: boolean): Promise<AssetHistory[]> {
  const { batchSize } = context.settings.limits;
  if (ids.length > batchSize) throw new UserError((w) => w.tooManyIds(batchSize));
  const assets = ids.flatMap((id) => matchAssetId(id) ?? []);
  const openAll = async (alias: string) => {
    const catalog = await openCatalog(context, alias);
    const wanted = assets.filter((asset) => asset.alias === alias).map((asset) => asset.id);
    const [viewerFor, historyFor] = [prepareViewer(context, [catalog]), historiesIn(context, catalog, wanted[0] ?? 0)];
    const rows = await findOffered(context, catalog, wanted);
    return { rows, viewer: await viewerFor([...rows.values()], IN_HISTORY), historyFor };
  };
  // All catalogs are searched at once. A failure reaches the ids that it concerns.
  const opened = new Map(
    [...new Set(assets.map(({ alias }) => alias))].map((alias) => [alias, awaitedLater(openAll(alias))]),
  );
  const limit = pLimit(BATCH_WIDTH);
  const read = async (id: string) => {
    try {
      const asset = parseAssetId(id);
      const catalog = await opened.get(asset.alias);
      const row = catalog?.rows.get(asset.id);
      if (!catalog || !row) throw assetNotFound();
      return { id, found: { row, history: await catalog.historyFor(row), viewer: catalog.viewer } };
    } catch (error) {
      const { phrase, isAboutOneItem } = explain(error, context.settings);
      if (isAboutOneItem) return { id, error: phrase(context.words) };
      limit.clearQueue();
      throw error;
    }
  };
  const results = await Promise.all(ids.map((id) => limit(read, id)));
  return results.map(({ id, found, error }) =>
    found
      ? { ...toHistory(found.row, found.history, found.viewer, withMaster), id }
      : { id, name: '', versions: [], error },
  );
}

const idList = z.preprocess(
  (value) => (typeof value === 'string' ? value.split(',') : value),
  z.array(text, 'mustBeAssetIds'),
);
const versionsRequest = z.object({
  assetId: absentIfEmpty(assetId),
  assetIds: absentIfEmpty(idList),
  withMaster: absentIfEmpty(flag),
});

export const getAssetVersions = signedIn(
  versionsRequest,
  async (context, { assetId: asset, assetIds, withMaster = false }) => {
    if (assetIds) return readBatch(context, assetIds, withMaster);
    if (!asset) throw new UserError((w) => w.invalidRequest('assetId', w.isMissing));
    const viewerFor = prepareViewer(context, [await openCatalog(context, asset.alias)]);
    const [row, history] = await Promise.all([requireRecord(context, asset), context.cip.assets.getVersions(asset)]);
    return toHistory(row, history, await viewerFor([row], IN_HISTORY), withMaster);
  },
);
