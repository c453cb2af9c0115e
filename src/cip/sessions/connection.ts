import { type CipClient, createClient } from '../client.js';
import { CipError, hasCode, isRefusal, isSessionLost } from '../errors.js';
import type { SessionCookies } from '../http/cookies.js';
import type { Release } from '../release.js';
import type { CipReply, CipRequest } from '../request.js';
import { type AliasKind, asUser, type CipServer } from '../server.js';
import type { CipUser, Credentials } from '../services/system.js';
import { sameLogin, withoutDomain } from '../values.js';
import { CollectionPool, type Slot } from './collection-pool.js';

/** After this long without an answer, the session may have expired. */
const TRUSTED_FOR_MS = 60_000;

export function closeSession(
  server: CipServer,
  sessionId: string,
  lane: string,
  cookies?: SessionCookies,
): Promise<void> {
  const { system } = server.clientFor({ lane, sessionId, cookies });
  // A session that cannot be closed is gone already, or will time out.
  return system.closeSession().catch(() => undefined);
}

/** One session id, with proven credentials. It does not survive the session's end; `CipSession` does. */
export class Connection {
  readonly cip: CipClient = createClient((request) => this.send(request));
  user: CipUser;
  readonly #credentials: Credentials;
  private readonly pool: CollectionPool;
  private answeredAt = Date.now();
  private checking?: Promise<unknown>;
  /** The call that proved the credentials. */
  private proof: CipRequest;

  private constructor(
    private readonly server: CipServer,
    credentials: Credentials,
    readonly id: string,
    readonly cookies: SessionCookies,
    readonly release: Release,
    aliases: string[],
    private readonly barred: ReadonlyMap<string, CipError>,
  ) {
    this.#credentials = credentials;
    this.proof = {
      operation: 'user/getinformation',
      params: { serveraddress: server.options.serverAddress ?? 'localhost' },
    };
    this.user = { login: credentials.user, displayName: credentials.user };
    this.pool = new CollectionPool(Math.max(16, aliases.length * 4));
  }

  /** Two round trips, and the password is put to Cumulus once. One, where another connection has `proven` the credentials. */
  static async open(
    server: CipServer,
    credentials: Credentials,
    aliases: string[],
    barred: ReadonlyMap<string, CipError>,
    proven?: Connection,
  ): Promise<Connection> {
    // With some aliases an empty password signs in as anyone (guide 1.5).
    if (!credentials.password) throw new CipError('session/open', 'refused', { code: 'login.failed' });
    const caller = server.callerFor(credentials);
    const { lane, cookies } = caller;
    const { system } = server.clientFor(caller);
    // Started now to save a round trip. Whoever uses the alias sees the failure.
    for (const alias of aliases) server.aliasKind(alias).catch(() => undefined);
    // Neither an alias nor a server is named here: what the session keeps would outrank that of every alias (guide 1.7).
    const [opened, release] = await Promise.allSettled([
      system.openSession(credentials),
      proven?.release ?? server.getRelease(),
    ]);
    if (opened.status === 'rejected') throw opened.reason;
    try {
      if (release.status === 'rejected') throw release.reason;
      const connection = new Connection(server, credentials, opened.value, cookies, release.value, aliases, barred);
      if (proven) Object.assign(connection, { user: proven.user, proof: proven.proof });
      else await connection.prove(aliases);
      return connection;
    } catch (error) {
      await closeSession(server, opened.value, lane, cookies);
      throw error;
    }
  }

  async send(request: CipRequest): Promise<CipReply> {
    const refusal = this.barred.get(request.alias ?? '');
    if (refusal) throw refusal;
    const kind = await this.kindOf(request);
    // On an alias with a technical user, each call on a dead session counts as a failed sign-in.
    // So a session that has been silent is checked once, before a burst of calls can lock the account.
    if (kind === 'technical' && Date.now() - this.answeredAt > TRUSTED_FOR_MS) await this.check();
    return this.transmit(request, kind);
  }

  /** Fails where the session has ended. */
  async check(): Promise<void> {
    this.checking ??= this.kindOf(this.proof)
      .then((kind) => this.transmit(this.proof, kind))
      .finally(() => {
        this.checking = undefined;
      });
    await this.checking;
  }

  /** A URL that a client can fetch while the session lives. `kind` is that of the request's alias. */
  url(request: CipRequest, kind: AliasKind): string {
    return this.server.link(asUser(request, kind, this.#credentials.user, this.release), this.id);
  }

  /** Lends a collection of this session to overwrite. See `CollectionPool`. */
  async fillCollection<T>(key: string, work: (slot: Slot) => Promise<T>): Promise<T> {
    const clear = async (slot: Slot): Promise<void> => {
      if (slot.filterSet) await this.cip.filterSets.remove(slot.name, slot.filterSet).catch(() => slot.retire());
      slot.filterSet = undefined;
    };
    const result = await this.pool.fill(key, (slot) => clear(slot).then(() => work(slot)));
    this.pool.clearAhead(clear);
    return result;
  }

  rereadCollection<T>(ticket: string, key: string, work: (slot: Slot) => Promise<T>): Promise<T | undefined> {
    return this.pool.reread(ticket, key, work);
  }

  close(): Promise<void> {
    return closeSession(this.server, this.id, this.#credentials.user.toLowerCase(), this.cookies);
  }

  private async kindOf({ operation, alias }: CipRequest): Promise<AliasKind> {
    const kind = alias === undefined ? 'plain' : await this.server.aliasKind(alias);
    if (kind === 'pinned') throw new CipError(operation, 'refused', { code: 'alias.pinned', alias });
    return kind;
  }

  private async transmit(request: CipRequest, kind: AliasKind): Promise<CipReply> {
    const { user, password } = this.#credentials;
    const caller = { lane: user.toLowerCase(), sessionId: this.id, cookies: this.cookies, password };
    const reply = await this.server.transport.send(asUser(request, kind, user, this.release), caller);
    this.answeredAt = Date.now();
    return reply;
  }

  /** Asks who the user is. Where CIP cannot tell, opens one alias after another until one gives a verdict. */
  private async prove(aliases: string[]): Promise<void> {
    const isVerdict = (error: unknown) =>
      !isRefusal(error) ||
      hasCode(error, 'login.failed', 'password.expired', 'no.licence', 'client.product.not.activated');
    let firstError: unknown;
    if (this.release.has.userInformation) {
      try {
        const user = await this.cip.system.getUser(this.server.options.serverAddress);
        if (!sameLogin(withoutDomain(user.login), withoutDomain(this.#credentials.user))) {
          throw new CipError('user/getinformation', 'refused', { code: 'user.mismatch' });
        }
        this.user = user;
        return;
      } catch (error) {
        if (isVerdict(error) || hasCode(error, 'user.mismatch')) throw error;
      }
    }
    // The alias that answers first goes first, so that one which hangs does not hold up the sign-in.
    const quickest = await Promise.any(aliases.map((alias) => this.server.aliasKind(alias).then(() => [alias]))).catch(
      () => [],
    );
    for (const alias of new Set([...quickest, ...aliases])) {
      try {
        await this.cip.system.openAlias(alias);
        this.proof = { operation: 'metadata/gettables', alias };
        return;
      } catch (error) {
        if (isVerdict(error) || isSessionLost(error)) throw error;
        firstError ??= error;
      }
    }
    throw (
      firstError ?? new CipError('session/open', 'refused', { detail: 'No alias is there to check the password with' })
    );
  }
}
