import { isUnexplainedRefusal } from '../cip/errors.js';
import { allOf, type CipError, EVERYTHING, hasId, type ItemPage } from '../cip/index.js';
import type { Question, SampleRecord } from '../mapping/abilities.js';
import type { Catalog } from '../mapping/catalog.js';
import type { Context } from '../runtime/context.js';
import { causeOf, OLDEST, remember } from './lacking.js';
import { CALLS } from './questions.js';

/**
 * A refused click cannot tell whether the server lacks an ability, the fault will pass, or one item is bad. A survey
 * finds out, in at most three rounds of calls that go out together. Only what it finds is remembered.
 */

/** Each round has this many calls that need no ability. If one of them fails, the round proves nothing. */
const PLAIN_CALLS = 3;

export const plainCall = ({ cip }: Context, alias: string): Promise<ItemPage> =>
  cip.records.search({ alias, query: EVERYTHING, count: 1 });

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

/** The questions of the groups that are refused on each of their samples, and how many records the catalog has. */
async function round(
  context: Context,
  alias: string,
  groups: Question[][],
  samplesOf: (group: Question[]) => SampleRecord[],
) {
  const refused = new Map<Question, CipError>();
  const plain = Array.from({ length: PLAIN_CALLS }, () => plainCall(context, alias));
  const asked = groups.map(async (group) => {
    try {
      await Promise.any(samplesOf(group).map((sample) => askAbout(context, alias, group, sample)));
    } catch (all) {
      const { errors } = all as AggregateError;
      if (!errors.every(isUnexplainedRefusal)) throw all;
      for (const question of group) refused.set(question, errors[0] as CipError);
    }
  });
  await Promise.allSettled([...plain, ...asked]);
  const [pages] = await Promise.all([Promise.all(plain), ...asked]);
  context.signIn.notePasswordAccepted();
  return { refused, total: pages[0]?.total ?? 0 };
}

async function runSurvey(context: Context, alias: string, questions: Question[], newestId?: number): Promise<void> {
  const isNeededBy = (others: Question[], { ability }: Question) =>
    others.some(({ needs }) => needs?.includes(ability));

  // The refusal that has started the survey was no rejection of the password.
  context.signIn.notePasswordAccepted();

  // Round 1: everything, in as few calls as can be. A question that works vouches for those that it builds on.
  const all = questions.filter((question) => canShare(question) || !isNeededBy(questions, question));
  const known: SampleRecord[] = newestId === undefined ? [] : [{ end: 'newest', id: newestId }];
  const first = await round(context, alias, inGroups(all, all.length), (group) =>
    group.length > 1 ? [OLDEST, ...known] : [OLDEST],
  );
  if (first.refused.size === 0) return;

  // Round 2: small groups, on the newest record.
  const newest = known[0] ?? { end: 'newest', start: Math.max(0, first.total - 1) };
  const suspects = questions.filter((each) => first.refused.has(each) || isNeededBy([...first.refused.keys()], each));
  const groups = inGroups(suspects, Math.ceil(Math.sqrt(suspects.length / 2)));
  const second = await round(context, alias, groups, () => [newest]);
  if (second.refused.size === 0) return;

  // Round 3: each alone, on the oldest record. One bad record cannot be at both ends.
  const { refused } = await round(context, alias, inGroups([...second.refused.keys()], 1), () => [OLDEST]);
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
