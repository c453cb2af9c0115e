import type { Task } from '../cihub/shapes.js';
import { ifRefused } from '../cip/errors.js';
import { parseQuery } from '../cip/query/parser.js';
import { NOTHING, type Query } from '../cip/query/tree.js';
import { refOf } from '../mapping/records.js';
import type { Row } from '../model/catalog.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { toTask } from './task-mapping.js';

/** The names of a catalog's workflows and of their states, by the workflow's id. */
type WorkflowNames = Map<string, { name: string; states: Promise<Map<number, string>> }>;

const assignments = defineCache<Query>({ until: 'full' });
const knownNames = defineCache<WorkflowNames>({ until: 'idle', freshMs: 5 * MINUTES });

/** The records that workflows have assigned to the user or their roles. */
export async function assignedQuery(context: Context, alias: string): Promise<Query> {
  const text = await context.cip.workflows.getTodoQuery(alias);
  const query = text ? parseQuery(text) : NOTHING;
  assignments.set(context, alias, query);
  return query;
}

/** The same query as it was last read, which may be long ago. */
export const lastAssignedQuery = (context: Context, alias: string): Query | undefined =>
  assignments.peek(context, alias);

/** Reads ahead what the first page of tasks needs. A failure shows again when that page is asked for. */
export function prepareTasks(context: Context, alias: string): void {
  void Promise.allSettled([assignedQuery(context, alias), workflowNames(context, alias)]);
}

/** Resolves after one round trip. The states' names take a second, which runs beside the search. */
export function workflowNames(context: Context, alias: string): Promise<WorkflowNames> {
  const { cip, locale } = context;
  const key = `${locale} ${alias}`;
  const stateNames = async (id: string, states: number[]) => {
    const named = (state: number) =>
      cip.workflows.getStateName(alias, id, state, locale).catch(() => {
        knownNames.forget(context, key);
        return String(state);
      });
    return new Map(await Promise.all(states.map(async (state) => [state, await named(state)] as const)));
  };
  return knownNames.get(context, key, async () => {
    const workflows = await cip.workflows.list(alias, locale);
    return new Map(workflows.map(({ id, name, states }) => [id, { name, states: stateNames(id, states) }]));
  });
}

/** CIP tells states and comments only record by record: two calls, side by side. */
export async function readTask(context: Context, row: Row): Promise<{ task: Task; workflows: string[] }> {
  const { workflows } = context.cip;
  const [states, comments, names, { user }] = await Promise.all([
    workflows.getStates(refOf(row)).catch(ifRefused({})),
    workflows.getComments(refOf(row)).catch(ifRefused([])),
    workflowNames(context, row.catalog.alias),
    context.session.connect(),
  ]);
  const progress = await Promise.all(
    Object.entries(states).map(async ([id, state]) => ({
      workflow: names.get(id)?.name ?? id,
      state: (await names.get(id)?.states)?.get(state) ?? String(state),
    })),
  );
  return {
    task: toTask(row, progress, comments, user, context.words),
    workflows: progress.map(({ workflow }) => workflow),
  };
}
