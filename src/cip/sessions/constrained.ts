import {
  CipError,
  hasCode,
  ifUnexplained,
  isSessionLost,
  isTimeout,
  isUnexplainedRefusal,
  mayMeanLostSession,
} from '../errors.js';
import type { Release } from '../release.js';
import type { Caller, ItemRef, Send } from '../request.js';
import type { CipServer } from '../server.js';
import { fileRequests } from '../services/files.js';
import type { Credentials } from '../services/system.js';

/** A session that is opened on an alias with constraints (guide 3.2.2). It may do no more than fetch files. */

export interface Constraints {
  alias: string;
  /** CIP ends the session when it hears nothing for this long. */
  keepAliveSeconds: number;
  /** How long the session may be kept alive without fetching anything. */
  lifeSeconds: number;
}

/** Returns the session's id. */
export async function openConstrained(
  server: CipServer,
  caller: Caller,
  credentials: Credentials,
  release: Release,
  { alias, keepAliveSeconds, lifeSeconds }: Constraints,
): Promise<string> {
  if (!release.has.constraints) throw new CipError('session/open', 'refused', { code: 'links.too.old' });
  const { system } = server.clientFor(caller, release.apiVersion);
  const timing = { keepaliveinterval: keepAliveSeconds, keepaliveafterrealrequest: lifeSeconds };
  try {
    const timed = release.has.keepAlive
      ? await system.openSessionOn(alias, credentials, timing).catch(ifUnexplained(undefined))
      : undefined;
    return timed ?? (await system.openSessionOn(alias, credentials));
  } catch (error) {
    const isRefused = isUnexplainedRefusal(error) || hasCode(error, 'catalog.alias.not.found', 'catalog.not.found');
    throw isRefused ? new CipError('session/open', 'refused', { code: 'links.refused', alias }) : error;
  }
}

/** Keeps a constrained session alive, by the cheapest call that also shows whether it still is. */
export class KeepAlive {
  private record?: ItemRef;
  /**
   * `missing` lasts as long as this session. If only a passing fault refused the call, this session times out, and the
   * next one tries the call again.
   */
  private keepAliveCall: 'untried' | 'works' | 'missing';

  constructor(
    private readonly send: Send,
    release: Release,
    private readonly serveraddress: string,
  ) {
    this.keepAliveCall = release.has.keepAlive ? 'untried' : 'missing';
  }

  /** Names a record whose thumbnail the session has fetched, on an alias without a user of its own. */
  useRecord(record: ItemRef): void {
    this.record = record;
  }

  /** Fails where the session has ended. */
  async ask(): Promise<void> {
    if (this.keepAliveCall !== 'missing') {
      try {
        await this.send({ operation: 'session/keepalive' });
        this.keepAliveCall = 'works';
        return;
      } catch (error) {
        // Until it has worked once, its refusal may be about the call and not about the session.
        const isAboutTheCall =
          this.keepAliveCall === 'untried' && (isUnexplainedRefusal(error) || isSessionLost(error));
        if (!isAboutTheCall) throw error;
      }
    }
    if (this.record)
      await this.send({ ...fileRequests.thumbnail(this.record), file: 'discard' }).catch((error: unknown) => {
        if (isTimeout(error)) {
          // Its catalog hangs, and links to the others must stay alive.
          this.record = undefined;
          return this.ask();
        }
        // A refusal with a code, such as for a record that was deleted, has found the session.
        if (!isUnexplainedRefusal(error) || mayMeanLostSession(error)) throw error;
      });
    // With no record at hand any call does: even one that the constraints refuse has found the session.
    else
      await this.send({ operation: 'user/getinformation', params: { serveraddress: this.serveraddress } }).catch(
        ifUnexplained(undefined),
      );
    this.keepAliveCall = 'missing';
  }
}
