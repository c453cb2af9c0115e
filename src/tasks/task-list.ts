import { askEach, openCatalog } from '../catalogs/opening.js';
import type { TaskPage } from '../cihub/shapes.js';
import { formatQuery } from '../cip/query/text.js';
import { NOTHING, type Query } from '../cip/query/tree.js';
import { isChosen } from '../filters/filter-queries.js';
import { catalogFilter } from '../filters/offers.js';
import { noticeFilter, type Selection, selectionKey, toFilter } from '../filters/selection.js';
import { searchPage } from '../listings/search-steps.js';
import type { Context } from '../runtime/context.js';
import { parseSearchText } from '../search/search-text.js';
import { fingerprint } from '../util/caching.js';
import { assignedQuery, lastAssignedQuery, readTask, workflowNames } from './workflows.js';

/** Each task costs two calls, and a page's calls must fit in one user's share of the cap to be one round trip. */
const MOST_TASKS = 20;

interface TaskRequest {
  text: string;
  filters: Selection;
  size: number;
  cursor?: string | number;
}

async function findTasks(
  context: Context,
  { text, filters, size, cursor }: TaskRequest,
  assignedIn: (alias: string) => Promise<Query>,
) {
  const search = parseSearchText(text);
  const wanted = filters.get('workflow');
  const { answers, unavailable } = await askEach(
    context,
    context.settings.catalogs,
    async ({ alias }) => {
      const [catalog, assigned, names] = await Promise.all([
        openCatalog(context, alias),
        assignedIn(alias),
        workflowNames(context, alias),
      ]);
      const workflows = [...names.values()].map(({ name }) => name);
      const isWanted = isChosen(catalog, filters) && workflows.some((name) => wanted?.includes(name) ?? true);
      return { catalog, workflows, source: { catalog, asked: { scope: { query: isWanted ? assigned : NOTHING } } } };
    },
    { opens: true },
  );
  const page = await searchPage(context, {
    listing: fingerprint([context.signIn.site.address, 'tasks', text, selectionKey(filters)]),
    sources: answers.map(({ source }) => source),
    text: search,
    staysAsTyped: true,
    unavailable,
    order: 'newest',
    size: Math.min(size, MOST_TASKS),
    cursor,
  });
  return { answers, page };
}

/**
 * The query for a user's tasks changes only with their roles or the workflows. So the search runs with the last one
 * while that is asked for again, and runs a second time only if it has changed.
 */
async function findCurrentTasks(context: Context, request: TaskRequest): ReturnType<typeof findTasks> {
  const last = new Map(context.settings.catalogs.map(({ alias }) => [alias, lastAssignedQuery(context, alias)]));
  const current = new Map(context.settings.catalogs.map(({ alias }) => [alias, assignedQuery(context, alias)]));
  const currentIn = async (alias: string) => (await current.get(alias)) ?? NOTHING;
  const isSame = async (alias: string) =>
    !last.get(alias) || formatQuery(await currentIn(alias)) === formatQuery(last.get(alias) ?? NOTHING);
  const [guess, ...checks] = await Promise.allSettled([
    findTasks(context, request, async (alias) => last.get(alias) ?? currentIn(alias)),
    ...[...current.keys()].map(isSame),
    ...current.values(),
  ]);
  const isCurrent = checks.slice(0, current.size).every((check) => check.status === 'fulfilled' && check.value);
  if (!isCurrent) return findTasks(context, request, currentIn);
  if (guess.status === 'rejected') throw guess.reason;
  return guess.value;
}

/** Two round trips: the search, and each task's state and comments. */
export async function listTasks(context: Context, request: TaskRequest): Promise<TaskPage> {
  const { filters, cursor } = request;
  const { words } = context;
  const wanted = filters.get('workflow');
  const { answers, page } = await findCurrentTasks(context, request);
  // CIP's query does not say which of its parts belongs to which workflow, so this filter can only thin out a page.
  const tasks = (await Promise.all(page.rows.map((row) => readTask(context, row))))
    .filter(({ workflows }) => !wanted || workflows.some((name) => wanted.includes(name)))
    .map(({ task }) => task);
  const choices = answers.flatMap(({ workflows }) => workflows.map((name) => ({ value: name, name })));
  return {
    tasks,
    filters: [
      ...noticeFilter(context.notices, words),
      ...catalogFilter(
        answers.map(({ catalog }) => catalog),
        filters,
        words,
      ),
      toFilter({ key: 'workflow', name: words.workflow, choices, many: true }, filters),
    ],
    more: page.more,
    totalTasksCount: wanted ? (cursor || page.more ? undefined : tasks.length) : page.total,
  };
}
