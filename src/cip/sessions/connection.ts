import { awaitedLater, SharedCalls, waitAtMost } from '../../util/promises.js';
import { type CipClient, createClient } from '../client.js';
import {
  CipError,
  hasCode,
  ifUnsupported,
  isBlocked,
  isSessionLost,
  mayMeanLostSession,
  rejectsPassword,
} from '../errors.js';
import type { SessionCookies } from '../http/cookies.js';
import { isTransfer } from '../http/transport.js';
import { Memo } from '../memo.js';
import type { Release } from '../release.js';
import type { CipReply, CipRequest } from '../request.js';
import { type AliasKind, asUser, type CipServer, MADE_UP_USER } from '../server.js';
import type { CipUser, Credentials } from '../services/system.js';
import { CollectionPool, type Slot } from './collection-pool.js';
import { type Constraints, KeepAlive, openConstrained } from './constrained.js';
import { PasswordGuard } from './password-guard.js';
import { askWho, compareNames, proveIdentity } from './proof.js';

/** After this long without an answer, the session may have expired. */
const TRUSTED_FOR_MS = 60_000;

/** A session that is not closed by then times out by itself. */
export const CLOSING_MS = 5000;

/** How many checks in a row must be refused without a known cause before the session counts as ended. */
const CHECKS = 4;

/** From this size on, a file takes too long to be the call that others wait for. */
const LARGE_FILE = 256 * 1024;

export const closeSession = (
  server: CipServer,
  sessionId: string,
  lane: string,
  cookies?: SessionCookies,
): Promise<void> => waitAtMost(CLOSING_MS, server.clientFor({ lane, sessionId, cookies }).system.closeSession());

export interface OpeningOptions {
  guard?: PasswordGuard;
  /** A session with constraints may not ask who its user is, so whoever uses it must prove it with `firstCall`. */
  constraints?: Constraints;
  /** With `constraints`: the id of a session that is already open. */
  resume?: string;
  /** Saves asking CIP for it. */
  release?: Release;
}

/** One CIP session: it is opened, proven, checked and closed here. When it has ended, `CipSession` opens the next. */
export class Connection {
  readonly cip: CipClient = createClient((request) => this.send(request));
  user: CipUser;
  /** CIP has ended the session, as a check has shown. */
  hasEnded = false;
  /** How a session with constraints is checked. Any other repeats the call that proved it. */
  keepAlive?: KeepAlive;

  /** The rejections of the password that were answers in this very session. The guard also throws those of others. */
  readonly rejections = new WeakSet<CipError>();

  readonly #credentials: Credentials;
  private readonly pool: CollectionPool;
  private answeredAt = Date.now();
  private readonly checks = new SharedCalls<void>();
  private proof?: CipRequest;
  /** Cumulus has accepted the password in this very session. */
  private isAccepted = false;
  /**
   * The kinds of the aliases that took a comparison. They are true for this user, so they are not shared with others.
   */
  private comparedKinds = new Memo<AliasKind>();

  private constructor(
    private readonly server: CipServer,
    credentials: Credentials,
    readonly id: string,
    readonly cookies: SessionCookies,
    private readonly releaseAtOpening: Release,
    aliases: string[],
    private readonly barred: ReadonlyMap<string, CipError>,
    private readonly guard: PasswordGuard,
  ) {
    this.#credentials = credentials;
    this.user = { login: credentials.user, displayName: credentials.user };
    this.pool = new CollectionPool(Math.max(16, aliases.length * 4));
  }

  get release(): Release {
    return (this.releaseAtOpening.isAssumed && this.server.toldRelease) || this.releaseAtOpening;
  }

  /** This CIP can tell who has signed in, but has not. So the user is known only by the typed name. */
  get isUserUnasked(): boolean {
    return this.release.has.userInformation && !this.user.uid && !this.user.opaqueId;
  }

  /** Takes two round trips, or one where another connection has `proven` who the user is. */
  static async open(
    server: CipServer,
    credentials: Credentials,
    aliases: string[],
    barred: ReadonlyMap<string, CipError>,
    proven?: Connection,
    { guard = new PasswordGuard(), constraints, resume, ...known }: OpeningOptions = {},
  ): Promise<Connection> {
    // With some aliases an empty password signs in as anyone (guide 1.5).
    if (!credentials.password) throw new CipError('session/open', 'refused', { code: 'login.failed' });
    const caller = server.callerFor(credentials);
    // Started now to save a round trip. Whoever uses the alias sees the failure.
    for (const alias of aliases) awaitedLater(server.aliasKind(alias));

    const releaseSoon = Promise.resolve(proven?.release ?? known.release ?? server.releaseForSession());
    // Without constraints, no alias or server is named: what the session keeps would outrank every alias's (guide 1.7).
    const open = async () =>
      constraints
        ? (resume ?? openConstrained(server, caller, credentials, await releaseSoon, constraints))
        : server.clientFor(caller).system.openSession(credentials);
    const [opened, release] = await Promise.allSettled([open(), releaseSoon]);
    if (opened.status === 'rejected') throw opened.reason;

    try {
      if (release.status === 'rejected') throw release.reason;
      const { cookies } = caller;
      const connection = new Connection(
        server,
        credentials,
        opened.value,
        cookies,
        release.value,
        aliases,
        barred,
        guard,
      );
      if (proven)
        Object.assign(connection, { user: proven.user, proof: proven.proof, comparedKinds: proven.comparedKinds });
      else if (constraints) connection.constrain();
      else await connection.prove(aliases);
      return connection;
    } catch (error) {
      await closeSession(server, opened.value, caller.lane, caller.cookies);
      throw error;
    }
  }

  /** Sends a call as the user. Where it fails without a known cause, the session is checked. */
  async send(request: CipRequest): Promise<CipReply> {
    const refusal = this.barred.get(request.alias ?? '');
    if (refusal) throw refusal;
    const kind = await this.kindOf(request);
    // On an alias with a technical user, a call in a session that has ended counts as a failed sign-in.
    if (kind === 'technical' && Date.now() - this.answeredAt > TRUSTED_FOR_MS) await this.check();

    try {
      return await this.guarded(request, kind);
    } catch (error) {
      if (!mayMeanLostSession(error)) throw error;
      const loss = request.unchecked
        ? undefined
        : await this.check().then(
            () => undefined,
            (reason: unknown) => reason,
          );
      // A write may have run before the session ended, so its caller must not take it for one that can be sent again.
      if (isSessionLost(loss) && !request.write) throw loss;
      if (!isBlocked(error)) throw error;
      const code = loss === undefined ? 'request.blocked' : isSessionLost(loss) ? 'session.blocked' : undefined;
      throw new CipError(error.operation, error.failure, { ...error, code });
    }
  }

  /** Sends a call with no guard and no check around it. `kind` is that of the request's alias. */
  async transmit(request: CipRequest, kind: AliasKind, user = this.#credentials.user): Promise<CipReply> {
    const { password, user: lane } = this.#credentials;
    const caller = { lane: lane.toLowerCase(), sessionId: this.id, cookies: this.cookies, password };
    const reply = await this.server.transport
      .send(asUser(request, kind, user, this.release), caller)
      .catch((error: unknown) => {
        if (rejectsPassword(error)) this.rejections.add(error);
        throw error;
      });
    this.answeredAt = Date.now();
    return reply;
  }

  /** Runs the calls that put the password to Cumulus for the first time in this session. */
  async firstCall<T>(target: Pick<CipRequest, 'operation' | 'alias'>, call: () => Promise<T>): Promise<T> {
    const result = await this.guard.firstCall(target, call);
    this.isAccepted = true;
    return result;
  }

  /** Fails where the session has ended. Calls that come together share one check. */
  check(): Promise<void> {
    return this.checks.run(() =>
      this.askIfAlive().catch((error: unknown) => {
        // The same call has worked before, so a refusal without a cause is how this CIP answers in a dead session.
        const loss = mayMeanLostSession(error)
          ? new CipError(error.operation, 'refused', { code: 'invalid.session', status: error.status })
          : error;
        this.hasEnded ||= isSessionLost(loss);
        throw loss;
      }),
    );
  }

  /** For a session whose `isUserUnasked`. Fails where CIP still does not tell. */
  async askWhoAgain(): Promise<void> {
    if (!this.isUserUnasked) return;
    const send = (request: CipRequest) => this.guarded(request, 'plain');
    const { serverAddress = 'localhost' } = this.server.options;
    const { user } = await askWho(send, this.#credentials.user, serverAddress).catch((error: unknown) => {
      // The next session meets the same answer while it opens, and ends the sign-in.
      this.hasEnded ||= hasCode(error, 'user.mismatch');
      throw error;
    });
    // The session for writing shares this object.
    Object.assign(this.user, user);
  }

  /** Fails for an alias that does not heed who has signed in. */
  async kindOf({ operation, alias }: Pick<CipRequest, 'operation' | 'alias'>): Promise<AliasKind> {
    if (alias === undefined) return 'plain';
    const kind = await this.server.aliasKind(alias).catch((error: unknown) => {
      if (!hasCode(error, 'alias.unclear')) throw error;
      return this.comparedKinds.get(alias, () => this.compare(alias));
    });
    if (kind === 'pinned') throw new CipError(operation, 'refused', { code: 'alias.pinned', alias });
    return kind;
  }

  /** A URL that a client can fetch while the session lives. `kind` is that of the request's alias. */
  url(request: CipRequest, kind: AliasKind): string {
    return this.server.link(asUser(request, kind, this.#credentials.user, this.release), this.id);
  }

  /** Lends a collection of this session to overwrite. `contents` says what it will hold. See `CollectionPool`. */
  async fillCollection<T>(contents: string, work: (slot: Slot) => Promise<T>): Promise<T> {
    const clear = async (slot: Slot): Promise<void> => {
      if (slot.filterSet) await this.cip.filterSets.remove(slot.name, slot.filterSet).catch(() => slot.retire());
      slot.filterSet = undefined;
    };
    const result = await this.pool.fill(contents, (slot) => clear(slot).then(() => work(slot)));
    this.pool.clearAhead(clear);
    return result;
  }

  rereadCollection<T>(
    collectionKey: string,
    contents: string,
    work: (slot: Slot) => Promise<T>,
  ): Promise<T | undefined> {
    return this.pool.reread(collectionKey, contents, work);
  }

  close(): Promise<void> {
    return closeSession(this.server, this.id, this.#credentials.user.toLowerCase(), this.cookies);
  }

  private async prove(aliases: string[]): Promise<void> {
    const send = async (request: CipRequest) => {
      const likely = request.alias && (await this.server.likelyKind(request.alias).catch(() => undefined));
      const isHeeded = likely === 'plain' || likely === 'technical';
      const reply = await this.transmit(request, isHeeded ? likely : await this.kindOf(request));
      // The answer proves something only once the alias is known to heed who has signed in.
      await this.kindOf(request);
      return reply;
    };
    const known = { typed: this.#credentials.user, aliases, release: this.release };
    const identity = await this.firstCall({ operation: 'session/open' }, () => proveIdentity(send, this.server, known));
    Object.assign(this, identity);
    // A call that names the user gets a Cumulus connection of its own, and leaves that of the session unopened.
    this.isAccepted = (await this.kindOf(identity.proof)) === 'plain';
    this.guard.noteProof();
  }

  private constrain(): void {
    const send = (request: CipRequest) => this.transmit(request, 'plain');
    this.keepAlive = new KeepAlive(send, this.release, this.server.options.serverAddress ?? 'localhost');
  }

  /** Giving up a session costs several calls and ends its links, so a refusal that may be chance must repeat. */
  private async askIfAlive(triesLeft = CHECKS): Promise<void> {
    try {
      await (this.keepAlive?.ask() ?? this.repeatProof());
    } catch (error) {
      // A call that makes Cumulus check the password could count as a failed sign-in each time.
      if (triesLeft === 1 || !this.isAccepted || !mayMeanLostSession(error)) throw error;
      await this.askIfAlive(triesLeft - 1);
    }
  }

  private async repeatProof(): Promise<void> {
    const { proof } = this;
    if (proof) await this.guarded(proof, await this.kindOf(proof));
  }

  private compare(alias: string): Promise<AliasKind> {
    return compareNames(alias, this.#credentials.user, async (request, user) => {
      if (user === MADE_UP_USER || !this.proof) return this.transmit(request, 'technical', user);
      return this.guarded(request, 'technical').catch(async (error: unknown) => {
        // The refusal says something about the alias only if the session lives.
        if (mayMeanLostSession(error) && this.proof?.alias !== alias) await this.check();
        throw error;
      });
    });
  }

  /** Takes a call that makes Cumulus check the password through the guard. */
  private async guarded(request: CipRequest, kind: AliasKind): Promise<CipReply> {
    const call = () => this.transmit(request, kind);
    const isNamed = kind === 'technical';
    if (this.isAccepted && !isNamed) return call();

    const isLong = isTransfer(request) && (request.body?.(() => {}).length ?? LARGE_FILE) >= LARGE_FILE;
    if (isLong && request.alias) {
      await this.guarded({ operation: 'metadata/gettables', alias: request.alias }, kind).catch(
        ifUnsupported(undefined),
      );
      return call();
    }
    return isNamed ? this.guard.namedCall(request, call) : this.firstCall(request, call);
  }
}
