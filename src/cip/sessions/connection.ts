import { awaitedLater, SharedCalls, waitAtMost } from '../../util/promises.js';
import { TRYING_AGAIN } from '../../util/trying-again.js';
import { type CipClient, createClient } from '../client.js';
import {
  CipError,
  hasCode,
  ifUnexplained,
  isBlocked,
  isSessionLost,
  isTimeout,
  mayMeanLostSession,
  rejectsPassword,
} from '../errors.js';
import type { SessionCookies } from '../http/cookies.js';
import { isTransfer } from '../http/transport.js';
import { Memo } from '../memo.js';
import type { Release } from '../release.js';
import { type Caller, type CipReply, type CipRequest, MADE_UP_USER } from '../request.js';
import { type AliasKind, asUser, type CipServer } from '../server.js';
import type { CipUser, Credentials } from '../services/system.js';
import { CollectionPool, type Slot } from './collection-pool.js';
import { type Constraints, KeepAlive, openConstrained } from './constrained.js';
import { PasswordGuard } from './password-guard.js';
import { askWho, compareNames, proveIdentity } from './proof.js';

/** After this long without an answer, the session may have expired. */
const TRUSTED_FOR_MS = 60_000;

/** A session that is not closed by then times out by itself. */
export const CLOSING_MS = 5000;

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

/** What all ways of opening a session have in common. */
interface Opening {
  server: CipServer;
  credentials: Credentials;
  aliases: string[];
  /** The aliases that must not be asked again, each with the reason. */
  barred: ReadonlyMap<string, CipError>;
  guard: PasswordGuard;
}

/** How one way of opening differs from the others. */
interface OpeningSteps {
  /** Saves asking CIP for it. */
  release?: Release;
  /** Gives the session's id. By default that of a new session without constraints. */
  start?: (caller: Caller, release: Promise<Release>) => Promise<string>;
  /** The session is closed again if this fails. */
  finish: (connection: Connection) => Promise<void> | void;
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
  private readonly server: CipServer;
  private readonly barred: Opening['barred'];
  private readonly guard: PasswordGuard;
  private readonly pool: CollectionPool;
  private answeredAt = Date.now();
  private readonly checks = new SharedCalls<void>();
  private proof?: CipRequest;
  /** The aliases that have answered this user. One of them can take over a proof whose own alias hangs. */
  private readonly answering = new Set<string>();
  /** Cumulus has accepted the password in this very session. */
  private isAccepted = false;
  /** What `compareNames` has found out about aliases. It rests on this user's name, so other users do not share it. */
  private comparedKinds = new Memo<AliasKind>();

  private constructor(
    { server, credentials, aliases, barred, guard }: Opening,
    readonly id: string,
    readonly cookies: SessionCookies,
    private readonly releaseAtOpening: Release,
  ) {
    this.server = server;
    this.barred = barred;
    this.guard = guard;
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
    { guard = new PasswordGuard(), ...options }: OpeningOptions = {},
  ): Promise<Connection> {
    // With some aliases an empty password signs in as anyone (guide 1.5).
    if (!credentials.password) throw new CipError('session/open', 'refused', { code: 'login.failed' });
    // Started now to save a round trip. Whoever uses the alias sees the failure.
    for (const alias of aliases) awaitedLater(server.aliasKind(alias));

    const opening = { server, credentials, aliases, barred, guard };
    const { constraints } = options;
    if (constraints) return Connection.openWithConstraints(opening, { ...options, constraints }, proven);
    return proven ? Connection.openBeside(opening, proven) : Connection.openAndProve(opening, options.release);
  }

  /** A user's first session, which must show that the password is right and whom its calls run as. */
  private static openAndProve(opening: Opening, release?: Release): Promise<Connection> {
    return Connection.openBy(opening, { release, finish: (connection) => connection.prove(opening.aliases) });
  }

  /** A further session of a user whom another session has proven. */
  private static openBeside(opening: Opening, proven: Connection): Promise<Connection> {
    return Connection.openBy(opening, { release: proven.release, finish: (connection) => connection.trust(proven) });
  }

  /** A session that can only fetch files. It is opened on the alias with the constraints, or taken up by its id. */
  private static openWithConstraints(
    opening: Opening,
    { constraints, resume, release }: OpeningOptions & { constraints: Constraints },
    proven?: Connection,
  ): Promise<Connection> {
    const { server, credentials } = opening;
    return Connection.openBy(opening, {
      release: proven?.release ?? release,
      start: async (caller, known) => resume ?? openConstrained(server, caller, credentials, await known, constraints),
      finish: (connection) => (proven ? connection.trust(proven) : connection.constrain()),
    });
  }

  private static async openBy(opening: Opening, steps: OpeningSteps): Promise<Connection> {
    const { server, credentials } = opening;
    const caller = server.callerFor(credentials);
    const releaseSoon = Promise.resolve(steps.release ?? server.releaseForSession());
    // By default no alias or server is named: what the session keeps would outrank every alias's own (guide 1.7).
    const { start = () => server.clientFor(caller).system.openSession(credentials) } = steps;
    const [opened, release] = await Promise.allSettled([start(caller, releaseSoon), releaseSoon]);
    if (opened.status === 'rejected') throw opened.reason;

    try {
      if (release.status === 'rejected') throw release.reason;
      const connection = new Connection(opening, opened.value, caller.cookies, release.value);
      await steps.finish(connection);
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
    if (kind === 'technical' && Date.now() - this.answeredAt > TRUSTED_FOR_MS)
      await this.check().catch((error: unknown) => (request.verifies && isTimeout(error)) || Promise.reject(error));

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
    const caller = {
      lane: lane.toLowerCase(),
      sessionId: this.id,
      cookies: this.cookies,
      password,
      mayProbe: this.isAccepted && !this.keepAlive,
    };
    const reply = await this.server.transport
      .send(asUser(request, kind, user, this.release), caller)
      .catch((error: unknown) => {
        if (rejectsPassword(error)) this.rejections.add(error);
        throw error;
      });
    this.answeredAt = Date.now();
    if (request.alias !== undefined && user === this.#credentials.user) this.answering.add(request.alias);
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

  private trust({ user, proof, comparedKinds }: Connection): void {
    this.user = user;
    this.proof = proof;
    this.comparedKinds = comparedKinds;
  }

  private constrain(): void {
    const send = (request: CipRequest) => this.transmit(request, 'plain');
    this.keepAlive = new KeepAlive(send, this.release, this.server.options.serverAddress ?? 'localhost');
  }

  /** Giving up a session costs several calls and ends its links, so a refusal that may be chance must repeat. */
  private async askIfAlive(triesLeft = TRYING_AGAIN.sessionCheck.attempts): Promise<void> {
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
    if (!proof) return;
    const kind = await this.kindOf(proof);
    try {
      await this.guarded(proof, kind);
    } catch (error) {
      if (!isTimeout(error) || proof.alias === undefined) throw error;
      this.answering.delete(proof.alias);
      const [alias] = this.answering;
      if (alias === undefined) throw error;
      this.proof = { ...proof, alias };
      return this.repeatProof();
    }
    // A call that names the user has made Cumulus check the password.
    if (kind === 'technical') this.guard.noteProof();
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
        ifUnexplained(undefined),
      );
      return call();
    }
    return isNamed ? this.guard.namedCall(request, call) : this.firstCall(request, call);
  }
}
