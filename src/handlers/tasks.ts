import { z } from 'zod';
import { openCatalog } from '../catalogs/opening.js';
import { findOffered } from '../catalogs/records-by-id.js';
import type { TaskPage } from '../cihub/shapes.js';
import type { ItemRef } from '../cip/request.js';
import { prepareViewer } from '../links/asset-links.js';
import { toAsset } from '../mapping/assets.js';
import { parseTaskId } from '../mapping/ids.js';
import { UserError } from '../messages/user-error.js';
import type { Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { listTasks } from '../tasks/task-list.js';
import { assignedQuery, readTask } from '../tasks/workflows.js';
import { absentIfEmpty, cursorOf, pageRequest, requireShortQuery, text } from './input.js';
import { signedIn } from './signed-in.js';

/** In the hosted mode these handlers exist for every site, also for one that has tasks turned off. */
export const searchTasks = signedIn(
  pageRequest.extend({ query: absentIfEmpty(text) }),
  async (context, request): Promise<TaskPage> => {
    if (!context.settings.tasks.enabled) return { tasks: [], filters: [], totalTasksCount: 0 };
    const typed = requireShortQuery(request.query ?? '', context.settings.limits.queryLength);
    return listTasks(context, { text: typed, filters: request.filters, size: request.size, cursor: cursorOf(request) });
  },
);

async function requireAssigned(context: Context, { alias, id }: ItemRef): Promise<Row> {
  if (!context.settings.tasks.enabled) throw new UserError((w) => w.taskGone, 404);
  const catalog = await openCatalog(context, alias);
  const assigned = await assignedQuery(context, alias);
  const row = (await findOffered(context, catalog, [id], assigned)).get(id);
  if (!row) throw new UserError((w) => w.taskGone, 404);
  return row;
}

const taskRequest = z.object({ taskId: text.transform(parseTaskId) });

export const getTask = signedIn(
  taskRequest,
  async (context, { taskId }) => (await readTask(context, await requireAssigned(context, taskId))).task,
);

export const getTaskAssets = signedIn(taskRequest, async (context, { taskId }) => {
  const viewerFor = prepareViewer(context, [await openCatalog(context, taskId.alias)]);
  const row = await requireAssigned(context, taskId);
  return { assets: [toAsset(row, await viewerFor([row], { deletes: 'nothing' }))], totalAssetsCount: 1 };
});
