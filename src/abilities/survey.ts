import { type CipError, isUnexplainedRefusal } from '../cip/errors.js';
import { allOf, EVERYTHING, hasId, type Query } from '../cip/query/tree.js';
import type { ItemPage } from '../cip/services/records.js';
import type { Question, SampleRecord, SurveyResult } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { TRYING_AGAIN, times } from '../util/trying-again.js';
import { causeOf, OLDEST, recordFallback } from './lacking.js';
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

const ONCE = { attempts: 1 };

/** Clicks fail without a vital field, so a run of bad luck must not pass for its lack. */
const triesFor = (group: Question[]) =>
  group.length === 1 && group[0]?.kind === 'vital-field' ? TRYING_AGAIN.vitalField : ONCE;

async function runSurvey(context: Context, alias: string, questions: Question[], id?: number): Promise<SurveyResult> {
  let result: SurveyResult = 'complete';

  /**
   * Gives the questions of the groups that are refused on the sample. Searches that need no ability go out beside them.
   * If one of those fails, any refusal may have the same cause, and the round throws.
   */
  async function round(
    groups: Question[][],
    sample: SampleRecord,
    plainQueries: Query[] = [EVERYTHING, EVERYTHING, EVERYTHING],
    tries = triesFor,
  ) {
    const refused = new Map<Question, CipError>();
    context.signIn.renewPasswordProof();
    const plain = plainQueries.map((query) => plainCall(context, alias, query));
    const asked = groups.map(async (group) => {
      const attempts = times(tries(group), () => askAbout(context, alias, group, sample));
      const errors: unknown[] = await Promise.any(attempts).then(
        () => [],
        (all: AggregateError) => all.errors,
      );
      if (!errors.every(isUnexplainedRefusal)) result = 'incomplete';
      else if (errors[0]) for (const question of group) refused.set(question, errors[0]);
    });
    await Promise.allSettled([...plain, ...asked]);
    return { refused, pages: await Promise.all(plain) };
  }
  const isNeededBy = (others: Question[], { ability }: Question) =>
    others.some(({ needs }) => needs?.includes(ability));

  // Round 1: everything, in as few calls as can be. A question that works vouches for those that it builds on.
  const all = questions.filter((question) => canShare(question) || !isNeededBy(questions, question));
  const first = await round(inGroups(all, all.length), OLDEST, [EVERYTHING, id ? hasId(id) : EVERYTHING], (group) =>
    group.length > 1 ? TRYING_AGAIN.allQuestions : ONCE,
  );
  if (first.refused.size === 0) return result;

  // Round 2: small groups, on the newest record. The one that the catalog knows may be deleted, or be the oldest too.
  const [everything, known] = first.pages;
  const newest: SampleRecord =
    id && known?.total && id !== everything?.items?.[0]?.id
      ? { end: 'newest', id }
      : { end: 'newest', start: Math.max(1, (everything?.total ?? 0) - 1) };
  const suspects = questions.filter((each) => first.refused.has(each) || isNeededBy([...first.refused.keys()], each));
  const second = await round(inGroups(suspects, Math.ceil(Math.sqrt(suspects.length / 2))), newest);
  if (second.refused.size === 0) return result;

  // Round 3: each alone, on the oldest record. One bad record cannot be at both ends.
  const { refused } = await round(inGroups([...second.refused.keys()], 1), OLDEST);
  context.signIn.renewPasswordProof();
  const lacking = new Set([...refused.keys()].map(({ ability }) => ability));
  for (const [question, error] of refused)
    if (!question.needs?.some((ability) => lacking.has(ability)))
      recordFallback(context, alias, question, { cause: causeOf(error), samples: [newest, OLDEST] });
  return result;
}

/** Remembers which of the abilities CIP lacks, unless it has `failed`. Clicks that come together share one survey. */
export function survey(
  context: Context,
  { alias, sample }: Pick<Catalog, 'alias' | 'sample'>,
  questions: Question[],
): Promise<SurveyResult> {
  const key = [alias, ...questions.map(({ ability }) => ability)].join();
  const start = () => runSurvey(context, alias, questions, sample?.record);
  return context.signIn.memory.surveys.run(start, key).catch(() => 'failed');
}
