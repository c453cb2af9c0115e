import { CipError, isSessionLost } from '../cip/errors.js';
import type { Connection } from '../cip/sessions/connection.js';
import type { Context } from '../runtime/context.js';
import type { SignIn } from '../sign-in/sign-in.js';
import { TRYING_AGAIN } from '../util/trying-again.js';
import { linksUnsafe, prove, type RecordToTest } from './link-proof.js';

/**
 * The session whose id goes into links, where `linkAlias` is set. No link is given out before CIP has shown that the
 * session cannot search, and that it accepts the password: otherwise a grid of thumbnails would be 50 failed sign-ins.
 */

/** An outage says nothing about the session, so only its loss is thrown. */
const requireAlive = (link: Connection): Promise<void> =>
  link.check().catch((error: unknown) => (isSessionLost(error) ? Promise.reject(error) : undefined));

/** Opens the session again if it has ended, so that a new token can name a live one. */
export const reviveLinkSession = ({ links }: SignIn): Promise<void> => links.run(requireAlive);

/**
 * The link session, alive and proven. Undefined where `record` could not prove it, which may be the record's fault.
 * With `isLastTry` the session gets the blame, and is opened again once.
 */
export function provenLinkSession(
  context: Context,
  record: RecordToTest,
  { isLastTry }: { isLastTry: boolean },
): Promise<Connection | undefined> {
  if (Date.now() - context.signIn.memory.linksLastCouldSearchAt < TRYING_AGAIN.linkSession.afterMs)
    return Promise.reject(linksUnsafe(context.signIn));
  return context.signIn.links.run(async (link) => {
    const alive = requireAlive(link);
    // On an alias with a technical user, a call in a session that has ended would count as a failed sign-in.
    if (record.kind !== 'plain') await alive;
    const [, isProven] = await Promise.all([alive, prove(context, link, record)]);
    if (isProven) return link;
    if (isLastTry) throw new CipError('preview/thumbnail', 'refused', { code: 'invalid.session' });
    return undefined;
  });
}
