import { createClient } from '../cip/client.js';
import {
  type CipError,
  hasCode,
  ifUnexplained,
  isRefusal,
  isSessionLost,
  isUnexplainedRefusal,
  rejectsPassword,
} from '../cip/errors.js';
import { EVERYTHING, NOTHING, type Query } from '../cip/query/tree.js';
import type { ItemRef, Send } from '../cip/request.js';
import type { AliasKind } from '../cip/server.js';
import { fileRequests } from '../cip/services/files.js';
import type { Connection } from '../cip/sessions/connection.js';
import { UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import { termsOf } from '../settings/terms.js';
import type { LinkEvidence } from '../sign-in/memory.js';
import type { SignIn } from '../sign-in/sign-in.js';
import { nextLookAfter, TRYING_AGAIN } from '../util/trying-again.js';

/** Showing that a link session cannot search. */

/** A record that the user can find. The session is tried on it and on its alias. */
export interface RecordToTest extends ItemRef {
  kind: AliasKind;
}

/** Any call can fail by chance, so it takes this many refused searches to show that a session cannot search. */
const REFUSALS_NEEDED = TRYING_AGAIN.linkProof.attempts;

function evidenceOf({ memory }: SignIn, link: Connection): LinkEvidence {
  const evidence = memory.linkEvidence.get(link) ?? { isStarted: false, proofs: new Map() };
  memory.linkEvidence.set(link, evidence);
  return evidence;
}

export const linksUnsafe = ({ settings }: SignIn) =>
  new UserError((w) => w.linksUnsafe(termsOf(settings).name('linkAlias')), 502);

/** How CIP or a firewall before it has refused a call, or undefined where the call has worked. An outage is thrown. */
const refusalOf = (call: Promise<unknown>): Promise<CipError | undefined> =>
  call.then(
    () => undefined,
    (error: unknown) =>
      isUnexplainedRefusal(error) || (isRefusal(error) && isSessionLost(error) && !rejectsPassword(error))
        ? error
        : Promise.reject(error),
  );

/** Returns CIP's refusal. Where the search works, the session is closed, which ends all of its links. */
async function requireRefused(
  signIn: SignIn,
  link: Connection,
  { alias, kind }: Omit<RecordToTest, 'id'>,
  query: Query,
  send: Send = (request) => link.transmit(request, kind),
): Promise<CipError> {
  const { records } = createClient(send);
  const refusal = await refusalOf(records.search({ alias, query, count: 1 }));
  if (refusal) return refusal;
  signIn.memory.linksLastCouldSearchAt = Date.now();
  await (signIn.links.connection === link ? signIn.links.disconnect() : link.close());
  throw linksUnsafe(signIn);
}

/** True where the session is constrained, and false where this record cannot show that. Throws where it can search. */
async function isConstrained({ signIn, cip }: Context, link: Connection, record: RecordToTest): Promise<boolean> {
  const { alias, kind } = record;
  const evidence = evidenceOf(signIn, link);
  const searches = (count: number, query: Query) =>
    Promise.all(Array.from({ length: count }, () => requireRefused(signIn, link, record, query)));
  // A refusal counts only if the reading session may run the same search.
  const control = (query: Query) => cip.records.search({ alias, query, count: 1 });

  // Until the session has had an answer, each call that goes out with its first could count as a failed sign-in.
  const atOnce = evidence.isStarted && kind === 'plain' ? REFUSALS_NEEDED - 1 : 1;
  const [[first, thumbnail], isValid] = await Promise.all([
    link.firstCall({ operation: 'preview/thumbnail', alias }, () =>
      Promise.all([
        // A search for nothing costs Cumulus no work.
        searches(atOnce, NOTHING),
        refusalOf(link.transmit({ ...fileRequests.thumbnail(record), file: 'discard' }, kind)),
      ]),
    ),
    control(NOTHING).catch(ifUnexplained(false)),
  ]);
  if (thumbnail && isSessionLost(thumbnail)) throw thumbnail;
  if (!thumbnail && kind === 'plain') link.keepAlive?.useRecord({ alias, id: record.id });
  const query = isValid ? NOTHING : EVERYTHING;
  const counted = isValid ? first.length + Number(evidence.isStarted) : 0;
  const [rest] = await Promise.all([searches(REFUSALS_NEEDED - counted, query), isValid || control(query)]);

  // The guide names no error for a constraint. Any but this one counts only if the session can still fetch a thumbnail,
  // or is told that this record has none.
  const codes = [...first, ...rest].map(({ code }) => code);
  const isAlive =
    codes.every((code) => code === 'permission.denied') ||
    !thumbnail ||
    (!codes.includes(thumbnail.code) &&
      hasCode(thumbnail, 'asset.not.found', 'cannot.create.preview', 'permission.denied'));
  if (isAlive) evidence.proven ??= { since: Date.now(), dueAt: nextLookAfter(Date.now()), query };
  return isAlive;
}

/** Requests that come together share one proof. Only one that has succeeded is kept. */
export async function prove(context: Context, link: Connection, record: RecordToTest): Promise<boolean> {
  const { proofs, proven } = evidenceOf(context.signIn, link);
  if (proven && proven.dueAt <= Date.now()) {
    proven.dueAt = nextLookAfter(proven.since);
    // By now the password may have changed, so this search goes through the guard.
    const send: Send = (request) => link.send({ ...request, unchecked: true });
    // Only a search that works, or a rejected password, says something new.
    await requireRefused(context.signIn, link, record, proven.query, send).catch(
      (error: unknown) => (error instanceof UserError || rejectsPassword(error)) && Promise.reject(error),
    );
  }
  const proof = proofs.get('plain') ?? proofs.get(record.kind) ?? isConstrained(context, link, record);
  proofs.set(record.kind, proof);
  let isProven = false;
  try {
    isProven = await proof;
    return isProven;
  } finally {
    if (!isProven && proofs.get(record.kind) === proof) proofs.delete(record.kind);
  }
}

/** Sends the first of the searches ahead, so that the first listing needs only one round trip for the others. */
export async function startProof({ signIn, settings, server }: Context): Promise<void> {
  const [link, alias] = [signIn.links.connection, settings.catalogs[0]?.alias];
  if (!link || !alias || evidenceOf(signIn, link).isStarted || (await server.aliasKind(alias)) !== 'plain') return;
  await link.firstCall({ operation: 'metadata/search', alias }, () =>
    requireRefused(signIn, link, { alias, kind: 'plain' }, NOTHING),
  );
  evidenceOf(signIn, link).isStarted = true;
}
