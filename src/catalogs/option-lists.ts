import { optional } from '../abilities/side-calls.js';
import type { ServerOption } from '../cip/services/system.js';
import type { OPTION_LISTS } from '../messages/fallbacks.js';
import { questionOn } from '../model/abilities.js';
import type { Context } from '../runtime/context.js';

/** One of the lists that the Cumulus server keeps. Empty where CIP does not give it. */
export async function listOptions(
  context: Context,
  alias: string,
  type: keyof typeof OPTION_LISTS,
  locale: string,
  beside?: Promise<unknown>,
): Promise<ServerOption[]> {
  const { release } = await context.session.connect();
  if (!release.has.options) return [];
  const list = () => context.cip.system.listOptions(alias, type, locale);
  return (await optional(context, alias, questionOn('options', type), list, { beside })) ?? [];
}
