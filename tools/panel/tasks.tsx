import type { Listing, Task, TaskPage } from '../../src/cihub/shapes.js';
import { type Query, read } from './api.js';
import { showAsset } from './assets.js';
import { facts, openDetails } from './details.js';
import { attempt, button, h } from './dom.js';
import { withoutSuffixes } from './downloads.js';
import type { Page } from './listing.js';

async function showTask(taskId: string): Promise<void> {
  const [task, { assets }] = await Promise.all([
    read<Task>('getTask', { taskId }),
    read<Listing>('getTaskAssets', { taskId }),
  ]);
  openDetails(
    task,
    ...assets.flatMap((asset) => [
      h('img', { className: 'preview', src: withoutSuffixes(asset.thumbnailUrl), alt: '' }),
      button('Open asset', () => showAsset(asset), 'is-link mb-3'),
    ]),
    facts(task.values),
    ...task.comments.map(({ author, text }) =>
      h('p', { className: 'is-size-7 mt-3' }, h('strong', {}, `${author}: `), text),
    ),
  );
}

/** CI HUB's tasks have no picture, so the tile gets that of the task's asset when it arrives. */
function tile({ id: taskId, name, description }: Task): HTMLElement {
  const picture = h('img', { alt: '' });
  read<Listing>('getTaskAssets', { taskId }).then(
    ({ assets: [asset] }) => Object.assign(picture, { src: withoutSuffixes(asset?.thumbnailUrl ?? '') }),
    () => picture.remove(),
  );
  const onclick = attempt(() => showTask(taskId));
  return h('button', { type: 'button', value: taskId, onclick }, picture, h('strong', {}, name), description);
}

export async function tasksPage(page: Query): Promise<Page> {
  const { tasks, filters, more, totalTasksCount } = await read<TaskPage>('searchTasks', page);
  return { title: 'Your tasks', tiles: tasks.map(tile), filters, more, total: totalTasksCount };
}
