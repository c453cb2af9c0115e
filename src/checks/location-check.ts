import { hasCode, isRefusal, isTooLarge, isUnexplainedRefusal } from '../cip/errors.js';
import { quoted } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import { note, type Outcome, ok, type Report, warn } from './report.js';

/** Whether the location exists to which each lock copies a file. Listing it takes a permission that few accounts have. */
export async function checkoutLocation({ cip, settings }: Context, { terms }: Report): Promise<Outcome[]> {
  const { checkoutLocation: location, serverAddress } = settings;
  if (!location) return [];
  const named = `${terms.name('checkoutLocation')}, ${quoted(location)},`;
  const byHand = `See that cip-config.xml has a <location> of that name, and lock an asset in the plug-in.${terms.hasCommands ? ' Run doctor with --write to try it now.' : ''}`;
  try {
    await cip.system.listLocation(location, serverAddress);
  } catch (error) {
    if (isRefusal(error) && isUnexplainedRefusal(error) && !hasCode(error, 'permission.denied'))
      return [
        warn(
          `${named} cannot be listed. If it is wrong, every lock fails.`,
          `${byHand} If it is right, check with an account that has the server permission $CanListFiles.`,
        ),
      ];
    if (!isTooLarge(error))
      return [
        note(
          `${named} was not checked, because this account could not list files. If it is wrong, every lock fails.`,
          byHand,
        ),
      ];
  }
  return [ok(`${named} exists.`)];
}
