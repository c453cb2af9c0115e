import { TRYING_AGAIN, times } from '../../util/trying-again.js';
import { createClient } from '../client.js';
import {
  CipError,
  hasCode,
  hasNoKnownCause,
  isRefusal,
  isSessionLost,
  isTimeout,
  isUnexplainedRefusal,
} from '../errors.js';
import type { Release } from '../release.js';
import { type CipReply, type CipRequest, MADE_UP_USER, type Send } from '../request.js';
import type { AliasKind, CipServer } from '../server.js';
import type { CipUser } from '../services/system.js';
import { sameLogin, withoutDomain } from '../values.js';

/** Finding out whom a session's calls run as. */

export interface Identity {
  user: CipUser;
  /** The call that has shown the password to be right. Repeating it shows whether the session still lives. */
  proof: CipRequest;
}

/** A UID, a number, a security id or a distinguished name: nothing that someone types to sign in. */
const NO_LOGIN_NAME = /^(\d+|[\da-f-]{8,}|S-1-[\d-]+)$|[:={}]/i;

/** An id that ends in no login name proves nothing. One that ends in another login stops the sign-in. */
export async function askWho(
  send: Send,
  typed: string,
  serveraddress: string,
): Promise<{ user: CipUser; isProven: boolean }> {
  const user = await createClient(send).system.getUser(serveraddress);
  if (sameLogin(withoutDomain(user.login), withoutDomain(typed))) return { user, isProven: true };
  // The guide's ids are `U:{directory}:login`. One of another form that has a digit in it is taken for a key.
  const isOpaque = NO_LOGIN_NAME.test(user.login) || (user.uid === user.login && /\d/.test(user.login));
  if (typed.includes('@') || !isOpaque) throw new CipError('user/getinformation', 'refused', { code: 'user.mismatch' });
  const displayName = user.displayName === user.login ? typed : user.displayName;
  return { user: { login: typed, displayName, opaqueId: user.login, permissions: user.permissions }, isProven: false };
}

/**
 * Asks CIP who the user is. Where it cannot tell, opens one alias after another until one accepts or rejects the
 * password.
 */
export async function proveIdentity(
  send: Send,
  server: CipServer,
  { typed, aliases, release }: { typed: string; aliases: string[]; release: Release },
): Promise<Identity> {
  const errors: CipError[] = [];
  const note = (error: unknown) => {
    // One or two catalogs may hang. With more, it is the server.
    const mayHang = isTimeout(error) && error.alias !== undefined && errors.filter(isTimeout).length < 2;
    const isAboutAnAlias =
      mayHang || hasCode(error, 'server.not.found', 'catalog.not.found', 'catalog.alias.not.found');
    const isNoVerdict =
      isUnexplainedRefusal(error) || isAboutAnAlias || hasCode(error, 'alias.pinned', 'alias.unclear');
    if (!isNoVerdict) throw error;
    // Two calls that are refused in the same words may be two failed sign-ins. A third could lock the account.
    const isUnexplained = (each: unknown) =>
      hasNoKnownCause(each) || (hasCode(each, 'alias.unclear') && each.detail !== undefined);
    const twin = errors.find((earlier) => isUnexplained(earlier) && earlier.detail === (error as CipError).detail);
    if (twin && isUnexplained(error)) throw twin;
    errors.push(error as CipError);
  };

  let user: CipUser = { login: typed, displayName: typed };
  if (release.has.userInformation) {
    const serveraddress = server.options.serverAddress ?? 'localhost';
    try {
      const answer = await askWho(send, typed, serveraddress);
      user = answer.user;
      if (answer.isProven) return { user, proof: { operation: 'user/getinformation', params: { serveraddress } } };
    } catch (error) {
      // This call may be closed to ordinary users. If the password is wrong, the first alias says so too.
      if (!(isRefusal(error) && error.status === 401 && error.code === undefined)) note(error);
    }
  }

  // The alias that answers first goes first, so that one which hangs does not hold up the sign-in.
  const quickest = await Promise.any(aliases.map((alias) => server.likelyKind(alias).then(() => [alias]))).catch(
    () => [],
  );
  const askedBefore = errors.length;
  for (const alias of new Set([...quickest, ...aliases])) {
    try {
      await createClient(send).records.getLayout(alias);
      return { user, proof: { operation: 'metadata/getlayout', alias } };
    } catch (error) {
      note(error);
    }
  }
  throw (
    errors[askedBefore] ??
    new CipError('session/open', 'refused', { detail: 'No alias is there to check the password with' })
  );
}

/**
 * For an alias whose refusal of a made-up name has no code that settles it. The alias heeds the name if CIP refuses a
 * call for the made-up name both before and after the same call works with the real one. It may have a user of its own,
 * so it is treated as if it had. `sendAs` sends in a live session.
 */
export async function compareNames(
  alias: string,
  typed: string,
  sendAs: (request: CipRequest, user: string) => Promise<CipReply>,
): Promise<AliasKind> {
  const getLayoutAs = (user: string) => createClient((request) => sendAs(request, user)).records.getLayout(alias);
  const isRefusedFor = (user: string) =>
    getLayoutAs(user).then(
      () => false,
      (error: unknown) => isUnexplainedRefusal(error) || isSessionLost(error) || Promise.reject(error),
    );
  // Any call can fail by chance, and one answer to the made-up name settles it.
  const isAlwaysRefused = async () =>
    (await Promise.all(times(TRYING_AGAIN.decidingCall, () => isRefusedFor(MADE_UP_USER)))).every(Boolean);
  if (!(await isAlwaysRefused())) return 'pinned';
  await getLayoutAs(typed).catch((error: unknown) => {
    throw isUnexplainedRefusal(error)
      ? new CipError(error.operation, 'refused', { code: 'alias.unclear', alias, detail: error.detail })
      : error;
  });
  return (await isAlwaysRefused()) ? 'technical' : 'pinned';
}
