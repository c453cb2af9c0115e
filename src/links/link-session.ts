import {
  CipError,
  hasCode,
  hasNoKnownCause,
  ifUnsupported,
  isRefusal,
  isSessionLost,
  isUnsupported,
  rejectsPassword,
} from '../cip/errors.js';
import { formatQuery } from '../cip/query/text.js';
import type { Query } from '../cip/query/tree.js';
import { EVERYTHING, NOTHING } from '../cip/query/tree.js';
import type { ItemRef } from '../cip/request.js';
import type { AliasKind } from '../cip/server.js';
import { fileRequests } from '../cip/services/files.js';
import type { Connection } from '../cip/sessions/connection.js';
import { oncePer } from '../mapping/once-per.js';
import { UserError } from '../messages/user-error.js';
import { defineCache, MINUTES } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import type { SignIn } from '../sign-in/sign-in.js';

/**
 * The session whose id goes into links, where `linkAlias` is set. No link is given out before CIP has shown that the
 * session cannot search, and that it accepts the password: otherwise a grid of thumbnails would be 50 failed sign-ins.
 */

/** A record that the user can find. The session is tried on it and on its alias. */
export interface RecordToTest extends ItemRef {
  kind: AliasKind;
}

/** A call that names the user gets a Cumulus connection of its own, so it proves nothing for the calls that do not. */
const proofsOf = oncePer((_: Connection) => new Map<AliasKind, Promise<boolean>>());

/** Constraints that did not hold are not tried again for a minute. */
const unconstrained = defineCache<true>({ until: 'full', freshMs: MINUTES });

const linksUnsafe = () => new UserError((w) => w.linksUnsafe, 502);

/** How CIP or a firewall before it has refused a call, or undefined where the call has worked. An outage is thrown. */
const refusalOf = (call: Promise<unknown>): Promise<CipError | undefined> =>
  call.then(
    () => undefined,
    (error: unknown) => {
      const isOwn = isRefusal(error) && (isUnsupported(error) || (isSessionLost(error) && !rejectsPassword(error)));
      return isOwn || (error instanceof CipError && error.status === 403) ? error : Promise.reject(error);
    },
  );

/** True where the session is constrained, and false where this record cannot show that. Throws where it can search. */
async function isConstrained(context: Context, link: Connection, record: RecordToTest): Promise<boolean> {
  const { alias, kind } = record;
  const searchFor = (query: Query) =>
    refusalOf(
      link.transmit(
        { operation: 'metadata/search', alias, params: { querystring: formatQuery(query), maxreturned: 1 } },
        kind,
      ),
    );
  const fetchThumbnail = () => refusalOf(link.transmit({ ...fileRequests.thumbnail(record), file: 'discard' }, kind));

  // A search for nothing costs Cumulus no work. But its refusal counts only if the reading session may run it.
  const [[first, thumbnail], isValid] = await Promise.all([
    link.firstCall({ operation: 'preview/thumbnail', alias }, () =>
      Promise.all([searchFor(NOTHING).catch(ifUnsupported(null)), fetchThumbnail()]),
    ),
    kind === 'plain' && context.cip.records.search({ alias, query: NOTHING, count: 1 }).catch(ifUnsupported(false)),
  ]);
  const search = isValid && first !== null ? first : await searchFor(EVERYTHING);
  if (!search) throw linksUnsafe();
  if (thumbnail && isSessionLost(thumbnail)) throw thumbnail;
  if (!thumbnail && kind === 'plain' && link.keepAlive) link.keepAlive.record = { alias, id: record.id };

  if (search.code === 'permission.denied' || search.status === 403) return true;
  // The guide names no error for a constraint. Any other refusal counts only if the session can still fetch a
  // thumbnail, or is told that this record has none.
  const problem = hasNoKnownCause(search) ? thumbnail : await fetchThumbnail();
  return !problem || (problem.code !== search.code && hasCode(problem, 'asset.not.found', 'cannot.create.preview'));
}

/** Requests that come together share one proof. Only one that has succeeded is kept. */
async function prove(context: Context, link: Connection, record: RecordToTest): Promise<boolean> {
  const proofs = proofsOf(link);
  const proof = proofs.get('plain') ?? proofs.get(record.kind) ?? isConstrained(context, link, record);
  proofs.set(record.kind, proof);
  let isProven = false;
  try {
    isProven = await proof;
    return isProven;
  } catch (error) {
    if (error instanceof UserError) {
      unconstrained.set(context, '', true);
      await context.signIn.links.disconnect();
    }
    throw error;
  } finally {
    if (!isProven && proofs.get(record.kind) === proof) proofs.delete(record.kind);
  }
}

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
  isLastTry: boolean,
): Promise<Connection | undefined> {
  if (unconstrained.peek(context, '')) return Promise.reject(linksUnsafe());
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
