import { signal } from '@preact/signals';
import type { Asset, Listing, Task } from '../../src/cihub/shapes.js';
import { read } from './api.js';
import { listedAssets, listing } from './listing.js';
import { Loader } from './loader.js';

export interface OpenAsset {
  kind: 'asset';
  loader: Loader<Asset>;
  /** The folder that it was opened in. */
  parentId?: string;
}

export interface OpenTask {
  kind: 'task';
  loader: Loader<{ task: Task; assets: Asset[] }>;
  name: string;
}

/** What the details show, and the id of the tile that has opened them. */
export const selection = signal<(OpenAsset | OpenTask) & { tileId: string }>();

export function closeDetails(): void {
  selection.value = undefined;
}

export function selectAsset(
  asset: Asset,
  { parentId, tileId = asset.id }: { parentId?: string; tileId?: string },
): void {
  const loader = new Loader<Asset>();
  loader.set(asset);
  selection.value = { kind: 'asset', loader, parentId, tileId };
}

export function selectTask({ id: taskId, name }: Task): void {
  const loader: OpenTask['loader'] = new Loader();
  void loader.load(async (signal) => {
    const [task, { assets }] = await Promise.all([
      read<Task>('getTask', { taskId }, signal),
      read<Listing>('getTaskAssets', { taskId }, signal),
    ]);
    return { task, assets };
  });
  selection.value = { kind: 'task', loader, name, tileId: taskId };
}

export function selectedAsset(): Asset | undefined {
  const open = selection.peek();
  return open?.kind === 'asset' ? open.loader.state.peek().value : undefined;
}

/** The open asset as the list has it, unless the list may be out of date. */
function listedAsset(): Asset | undefined {
  const { error, isBusy } = listing.state.peek();
  return error || isBusy ? undefined : listedAssets.peek().find(({ id }) => id === selectedAsset()?.id);
}

// The details must agree with their tile, whatever has made the list be read again.
listing.state.subscribe(() => {
  const [open, listed] = [selection.peek(), listedAsset()];
  if (open?.kind === 'asset' && listed) open.loader.set(listed);
});

/** Asks for the open asset where the list that has just been read does not have it. */
export async function reloadSelection(): Promise<void> {
  const [open, before] = [selection.peek(), selectedAsset()];
  if (open?.kind !== 'asset' || !before || listedAsset()) return;
  await open.loader.load(async (signal) => {
    const [now] = (await read<Listing>('search', { query: before.id }, signal)).assets;
    if (!now) throw new Error('Cumulus no longer shows this asset to you.');
    // What deleting means depends on where the asset was opened, which this search does not know.
    const canDeleteAsset = Boolean(
      before.capabilities.canDeleteAsset &&
        (open.parentId?.startsWith('collection:') || now.capabilities.canDeleteAsset),
    );
    return { ...now, capabilities: { ...now.capabilities, canDeleteAsset } };
  });
}
