import { useEffect, useMemo } from 'preact/hooks';
import type { Listing, Task } from '../../src/cihub/shapes.js';
import { read } from './api.js';
import { Picture } from './assets.js';
import { Button } from './button.js';
import { Facts } from './facts.js';
import { Loader, Loading } from './loader.js';
import { type OpenTask, selectAsset, selection, selectTask } from './selection.js';

/** CI HUB's tasks have no picture, so the tile gets that of the task's asset when it arrives. */
export function TaskTile({ task }: { task: Task }) {
  const assets = useMemo(() => new Loader<Listing>(), []);
  useEffect(() => {
    void assets.load((signal) => read('getTaskAssets', { taskId: task.id }, signal));
    return () => assets.set();
  }, [assets, task.id]);
  const asset = assets.state.value.value?.assets[0];
  return (
    <button
      type="button"
      value={task.id}
      aria-current={selection.value?.tileId === task.id || undefined}
      onClick={() => selectTask(task)}
    >
      {asset ? <Picture asset={asset} /> : <span class="swatch" />}
      <strong>{task.name}</strong>
      {task.description}
    </button>
  );
}

export function TaskDetails({ open: { loader } }: { open: OpenTask }) {
  const { task, assets } = loader.state.value.value ?? {};
  if (!task) return <Loading loader={loader} />;
  return (
    <>
      {assets?.map((asset) => (
        <div key={asset.id}>
          <Picture asset={asset} size="preview" />
          <Button class="is-link mb-3" onClick={() => selectAsset(asset, { tileId: task.id })}>
            Open asset
          </Button>
        </div>
      ))}
      <Facts values={task.values} />
      {task.comments.map(({ id, author, text }) => (
        <p key={id} class="is-size-7 mt-3">
          <strong>{author}: </strong>
          {text}
        </p>
      ))}
    </>
  );
}
