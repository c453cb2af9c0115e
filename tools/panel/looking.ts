import type { Asset, Folder, Listing } from '../../src/cihub/shapes.js';
import { read } from './api.js';

/** Asks Cumulus what it has now, to tell whether a change has landed. */

const LONGEST_WAIT_MS = 60_000;
const inTime = () => AbortSignal.timeout(LONGEST_WAIT_MS);

/** It searches one catalog, so a failure is thrown and does not pass for an empty list. */
async function find(query: string, idInCatalog: string): Promise<Asset[]> {
  const parentId = `all:${idInCatalog.split(':')[1]}`;
  return (await read<Listing>('search', { query, parentId }, inTime())).assets;
}

export const assetNow = async (assetId: string): Promise<Asset | undefined> => (await find(assetId, assetId))[0];

export const folderNow = (folderId: string): Promise<Folder> => read('getFolder', { folderId, size: 1 }, inTime());

/** It looks in the folder's whole catalog, because an upload may have been stored and not filed. */
export async function hasFile(folderId: string, { name, size }: File): Promise<boolean> {
  const plain = (text: string) => text.normalize().toLowerCase();
  const assets = await find(name, folderId);
  return assets.some((asset) => plain(asset.name) === plain(name) && asset.fileSize === size);
}
