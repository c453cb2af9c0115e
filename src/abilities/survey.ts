import { isUnexplainedRefusal } from '../cip/errors.js';
import { allOf, type CipError, EVERYTHING, hasId, type ItemPage, type Query } from '../cip/index.js';
import type { Question, SampleRecord } from '../mapping/abilities.js';
import type { Catalog } from '../mapping/catalog.js';
import type { Context } from '../runtime/context.js';
import { TRYING_AGAIN } from '../util/trying-again.js';
import { causeOf, OLDEST, remember } from './lacking.js';
import { CALLS } from './questions.js';

/**
 * A refused click cannot tell whether the server lacks an ability, the fault will pass, or one item is bad. A survey
 * finds out, in at most three rounds of calls that go out together. Only what it finds is remembered.
 */

export const plainCall = ({ cip }: Context, alias: string, query: Query = EVERYTHING): Promise<ItemPage> =>
  cip.records.search({ alias, query, count: 1 });

/** Fields and conditions can share one search. A sort order or another call is asked alone. */
const canShare = ({ search }: Question): boolean => search !== undefined && !search.sortBy;

/** One question's own call, or a search for one record with all of the questions in it. */
export function askAbout(
  context: Context,
  alias: string,
  questions: Question[],
  sample: SampleRecord,
): Promise<unknown> {
  const [first] = questions;
  const call = first && !first.search && CALLS[first.kind];
  if (call) return call(context, { alias, subject: first.subject ?? '', sample });
  const parts = questions.flatMap(({ search }) => search ?? []);
  const [conditions, sortBy] = [parts.flatMap(({ query }) => query ?? []), parts[0]?.sortBy];
  // One record alone might be given without being sorted.
  const record = sample.id === undefined || sortBy ? EVERYTHING : hasId(sample.id);
  return context.cip.records.search({
    alias,
    // The search must find the record whatever the conditions are, or no field would be read.
    query: conditions.length > 0 ? allOf(record, { join: '||', parts: [...conditions, EVERYTHING] }) : record,
    fields: parts.flatMap(({ field }, index) => (field ? `f${index}:${field}` : [])),
    sortBy,
    start: sample.start,
    count: 1,
  });
}

/** Small groups keep the second and the third round about equally short. */
function inGroups(questions: Question[], size: number): Question[][] {
  const shared = questions.filter(canShare);
  const groups = Array.from({ length: Math.ceil(shared.length / size) }, (_, n) =>
    shared.slice(n * size, (n + 1) * size),
  );
  return [...groups, ...questions.filter((question) => !canShare(question)).map((question) => [question])];
}

/** Clicks fail without a vital field, so a run of bad luck must not pass for its lack. */
const triesFor = (group: Question[]): number =>
  group.length === 1 && group[0]?.kind === 'vital-field' ? TRYING_AGAIN.vitalField.attempts : 1;

/**
 * The questions of the groups that are refused on the sample. Searches that need no ability go out beside them, and
 * give their `totals`. If one of those fails, the round proves nothing.
 */
async function round(
  context: Context,
  alias: string,
  groups: Question[][],
  sample: SampleRecord,
  plainQueries: Query[] = [EVERYTHING, EVERYTHING, EVERYTHING],
) {
  const refused = new Map<Question, CipError>();
  context.signIn.renewPasswordProof();
  const plain = plainQueries.map((query) => plainCall(context, alias, query));
  const refusalOf = (group: Question[]) =>
    askAbout(context, alias, group, sample).then(
      () => undefined,
      (error: unknown) => (isUnexplainedRefusal(error) ? error : Promise.reject(error)),
    );
  const asked = groups.map(async (group) => {
    const [error, ...others] = await Promise.all(Array.from({ length: triesFor(group) }, () => refusalOf(group)));
    if (error && others.every(Boolean)) for (const question of group) refused.set(question, error);
  });
  await Promise.allSettled([...plain, ...asked]);
  const [pages] = await Promise.all([Promise.all(plain), ...asked]);
  return { refused, totals: pages.map(({ total }) => total) };
}

async function runSurvey(context: Context, alias: string, questions: Question[], id?: number): Promise<void> {
  const isNeededBy = (others: Question[], { ability }: Question) =>
    others.some(({ needs }) => needs?.includes(ability));

  // Round 1: everything, in as few calls as can be. A question that works vouches for those that it builds on.
  const all = questions.filter((question) => canShare(question) || !isNeededBy(questions, question));
  const first = await round(context, alias, inGroups(all, all.length), OLDEST, [
    EVERYTHING,
    id ? hasId(id) : EVERYTHING,
  ]);
  if (first.refused.size === 0) return;

  // Round 2: small groups, on the newest record. The one that the catalog knows may have been deleted.
  const [total = 0, isThere] = first.totals;
  const newest: SampleRecord = id && isThere ? { end: 'newest', id } : { end: 'newest', start: Math.max(0, total - 1) };
  const suspects = questions.filter((each) => first.refused.has(each) || isNeededBy([...first.refused.keys()], each));
  const groups = inGroups(suspects, Math.ceil(Math.sqrt(suspects.length / 2)));
  const second = await round(context, alias, groups, newest);
  if (second.refused.size === 0) return;

  // Round 3: each alone, on the oldest record. One bad record cannot be at both ends.
  const { refused } = await round(context, alias, inGroups([...second.refused.keys()], 1), OLDEST);
  context.signIn.renewPasswordProof();
  const lacking = new Set([...refused.keys()].map(({ ability }) => ability));
  for (const [question, error] of refused)
    if (!question.needs?.some((ability) => lacking.has(ability)))
      remember(context, alias, question, { cause: causeOf(error), samples: [newest, OLDEST] });
}

/**
 * Remembers which of the abilities CIP lacks. Gives false where even a plain call fails, and then remembers nothing.
 * Clicks that come together share one survey.
 */
export function survey(
  context: Context,
  { alias, sample }: Pick<Catalog, 'alias' | 'sample'>,
  questions: Question[],
): Promise<boolean> {
  const key = [alias, ...questions.map(({ ability }) => ability)].join();
  const start = () => runSurvey(context, alias, questions, sample?.record).then(() => true);
  return context.signIn.memory.surveys.run(start, key).catch(() => false);
}
