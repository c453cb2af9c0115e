import { isTooLarge, isUnexplainedRefusal } from '../cip/errors.js';
import { catalogLabel } from '../messages/explain.js';
import type { CatalogNotice } from '../messages/notices.js';
import type { Question } from '../model/abilities.js';
import type { Context } from '../runtime/context.js';
import { fallbackFor } from './lacking.js';
import { survey } from './survey.js';

/** The calls that go out beside a click's main one, such as for subfolders or labels. A refused one is repeated alone. */

interface Options {
  /** A plainer call that is under way. If it fails too, its failure is thrown and nothing is surveyed. */
  beside?: Promise<unknown>;
  /** What designers read above a list that lacks the call's result. */
  notice?: CatalogNotice;
}

/** Gives undefined where CIP lacks the ability. A refusal that the survey cannot explain is thrown if it comes again. */
export async function ifAble<T>(
  context: Context,
  alias: string,
  question: Question,
  call: () => Promise<T>,
  { beside }: Pick<Options, 'beside'> = {},
): Promise<T | undefined> {
  const callIfAble = async () => (fallbackFor(context, alias, question.ability) ? undefined : call());
  try {
    return await callIfAble();
  } catch (error) {
    if (!isUnexplainedRefusal(error)) throw error;
    await beside;
    if (!fallbackFor(context, alias, question.ability)) await survey(context, { alias }, [question]);
    return callIfAble();
  }
}

/** Like `ifAble`, for a call that this click can also do without. Only an outage is thrown. */
export async function optional<T>(
  context: Context,
  alias: string,
  question: Question,
  call: () => Promise<T>,
  { beside, notice }: Options = {},
): Promise<T | undefined> {
  const name = catalogLabel(context.settings.catalogs.find((each) => each.alias === alias) ?? { alias });
  const result = await ifAble(context, alias, question, call, { beside }).catch(async (error: unknown) => {
    if (!isUnexplainedRefusal(error) && !isTooLarge(error)) throw error;
    await beside;
    context.isPartial = true;
    context.notices.addFor(name, notice ?? 'partlyRead');
    return undefined;
  });
  if (result === undefined && notice) context.notices.addFor(name, notice);
  return result;
}
