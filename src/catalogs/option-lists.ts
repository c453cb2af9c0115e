import type { ServerOption } from '../cip/services/system.js';
import type { Context } from '../runtime/context.js';
import { DROP, type Extra } from '../runtime/extras.js';
import { optional } from '../runtime/with-extras.js';

const OPTION_LISTS = {
  assetaction: 'asset actions',
  assethandlingset: 'asset handling sets',
  permissiontemplate: 'permission templates',
};

const optionList = (type: keyof typeof OPTION_LISTS): Extra => ({
  kind: 'options',
  subject: OPTION_LISTS[type],
  call: ({ cip }, alias) => cip.system.listOptions(alias, type, 'en'),
  dropAt: DROP.details,
});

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
  return (await optional(context, alias, optionList(type), list, { beside })) ?? [];
}
