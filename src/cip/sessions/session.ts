import { TRYING_AGAIN } from '../../util/trying-again.js';
import { type CipClient, createClient } from '../client.js';
import { CipError, isSessionLost, rejectsPassword } from '../errors.js';
import { operationOf } from '../operations.js';
import type { CipServer } from '../server.js';
import type { Credentials } from '../services/system.js';
import { Connection, type OpeningOptions } from './connection.js';
import { PasswordGuard } from './password-guard.js';

/** How one use of a session differs from another. */
export interface SessionUse {
  guard?: PasswordGuard;
  /** Is asked each time that a CIP session is opened. */
  opening?: () => Omit<OpeningOptions, 'guard'>;
  /** Closes the CIP session when it has not been used for a time. */
  closeAfter?: {
    idleMs: number;
    /**
     * Closing could stop a write that is still running in CIP, so one whose outcome is unknown keeps it open longer.
     */
    unknownOutcomeMs: number;
  };
}

/** One user's access to CIP. It opens a CIP session when needed, and again when that has ended. */
export class CipSession {
  /** Each call stands alone. Calls that share a session's collection belong in `run`. */
  readonly cip: CipClient = createClient((request) => this.run((connection) => connection.send(request)));
  /** The CIP session that is open, if one is. */
  connection?: Connection;
  /** Once set, CIP is not asked again: every further try would bring the account closer to a lockout. */
  ended?: CipError;

  private current?: Promise<Connection>;
  /**
   * Aliases that have rejected the password in a session that was alive. They are not asked again before the next
   * sign-in.
   */
  private readonly barred: Map<string, CipError>;
  private readonly guard: PasswordGuard;
  private running = 0;
  private closer?: NodeJS.Timeout;
  private keepUntil = 0;
  readonly #credentials: Credentials;

  /** `aliases` are those that will be used. A session `beside` another of the same user need not ask who that is. */
  constructor(
    private readonly server: CipServer,
    credentials: Credentials,
    private readonly aliases: string[],
    private beside?: CipSession,
    private readonly use: SessionUse = {},
  ) {
    this.barred = beside?.barred ?? new Map();
    this.guard = use.guard ?? beside?.guard ?? new PasswordGuard();
    this.#credentials = credentials;
  }

  connect(): Promise<Connection> {
    this.ended ??= this.guard.rejected;
    if (this.ended) return Promise.reject(this.ended);
    if (this.connection?.hasEnded) void this.drop(this.connection);
    if (this.current) return this.current;

    const open = async () => {
      const proven = this.beside && (await this.beside.connect());
      const options = { ...this.use.opening?.(), guard: this.guard };
      return Connection.open(this.server, this.#credentials, this.aliases, this.barred, proven, options);
    };
    const opening: Promise<Connection> = open().then(
      (connection) => {
        if (this.current === opening) this.connection = connection;
        return connection;
      },
      (error: unknown) => {
        if (this.current === opening) this.current = undefined;
        if (rejectsPassword(error)) this.ended = error;
        throw error;
      },
    );
    this.current = opening;
    return opening;
  }

  /**
   * Runs `work` in one CIP session. Where that turns out to have ended, runs it once more, from its start, in a new
   * one.
   */
  async run<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const { closeAfter } = this.use;
    clearTimeout(this.closer);
    this.running++;
    try {
      return await this.runOrReopen(work);
    } catch (error) {
      if (closeAfter && error instanceof CipError && error.outcomeUnknown && !operationOf(error).preparesSession)
        this.keepUntil = Date.now() + closeAfter.unknownOutcomeMs;
      throw error;
    } finally {
      if (--this.running === 0 && closeAfter) this.closeIn(Math.max(closeAfter.idleMs, this.keepUntil - Date.now()));
    }
  }

  /** Lets go of the CIP session without closing it. The next call opens a new one. */
  leave(): void {
    clearTimeout(this.closer);
    this.current = undefined;
    this.connection = undefined;
  }

  /** Closes the CIP session, which frees its licence, and returns its id. The next call opens a new one. */
  async disconnect(): Promise<string | undefined> {
    const closing = this.current;
    this.leave();
    const connection = await closing?.catch(() => undefined);
    await connection?.close();
    return connection?.id;
  }

  /** Closes the CIP session for good. */
  end(): Promise<string | undefined> {
    this.ended ??= new CipError('session/close', 'refused', { code: 'signed.out' });
    return this.disconnect();
  }

  private closeIn(ms: number): void {
    this.closer = setTimeout(() => void this.disconnect(), ms).unref();
  }

  /** Only the first request to notice the loss lets go of the session; the others join the same reopening. */
  private async drop(connection: Connection, mayBeAlive = true): Promise<void> {
    if (this.connection !== connection) return;
    this.leave();
    if (mayBeAlive) await connection.close();
  }

  private async runOrReopen<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const first = await this.connect();
    try {
      return await work(first);
    } catch (error) {
      if (!isSessionLost(error)) throw error;
      // The next session must show by itself whether the password is still right.
      if (rejectsPassword(error)) this.beside = undefined;
      // A session that was refused with anything but 401 may be alive and hold a licence.
      void this.drop(first, (error as CipError).status !== 401);
    }

    return this.runInNew(await this.connect(), work);
  }

  /** In a session that has just been opened, an answer that looks like its loss is about something else. */
  private async runInNew<T>(
    connection: Connection,
    work: (connection: Connection) => Promise<T>,
    triesLeft = TRYING_AGAIN.callInNewSession.attempts,
  ): Promise<T> {
    try {
      return await work(connection);
    } catch (error) {
      if (!(error instanceof CipError && isSessionLost(error)) || this.guard.rejected) throw error;
      this.guard.allowNamedCalls();
      await connection.check();
      // The session is alive, so the error is a refusal of this call.
      const { operation, alias, detail } = error;
      if (!rejectsPassword(error) || alias === undefined || triesLeft === 1)
        throw new CipError(operation, 'refused', { alias, detail });
      // A late answer in a session that has ended says nothing about the alias, and barring it would never end.
      if (connection.rejections.has(error) && this.connection === connection) await this.bar(operation, alias);
      // The call may have been only held back by the guard. For a barred alias it now fails at once.
      return this.runInNew(connection, work, triesLeft - 1);
    }
  }

  /**
   * Stops asking an alias that rejects the password although the session is alive. If the alias has no user of its own,
   * it leads to another Cumulus server, where the password differs. If it has one, CIP does not add the session's
   * password to a call that names the user, so no call there can run as that user.
   */
  private async bar(operation: string, alias: string): Promise<void> {
    const isPlain = (await this.server.aliasKind(alias).catch(() => undefined)) === 'plain';
    this.barred.set(
      alias,
      new CipError(operation, 'refused', { code: isPlain ? 'alias.login.failed' : 'alias.unclear', alias }),
    );
    this.guard.allowNamedCalls();
  }
}
