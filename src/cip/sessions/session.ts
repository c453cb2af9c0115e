import { type CipClient, createClient } from '../client.js';
import { CipError, isSessionLost, rejectsPassword } from '../errors.js';
import type { CipServer } from '../server.js';
import type { Credentials } from '../services/system.js';
import { Connection } from './connection.js';

/** One user's access to CIP. It opens a CIP session when needed, and again when that has expired. */
export class CipSession {
  /** Each call stands alone. Calls that share a session's collection belong in `run`. */
  readonly cip: CipClient = createClient((request) => this.run((connection) => connection.send(request)));
  private current?: Promise<Connection>;
  /** Once set, CIP is not asked again: every further try would bring the account closer to a lockout. */
  ended?: CipError;
  /** Aliases whose own Cumulus server has rejected the password. They are not asked again either. */
  private readonly barred: Map<string, CipError>;
  readonly #credentials: Credentials;

  /** `aliases` are those that will be used. A session `beside` another of the same user opens without proving the password again. */
  constructor(
    private readonly server: CipServer,
    credentials: Credentials,
    private readonly aliases: string[],
    private beside?: CipSession,
  ) {
    this.barred = beside?.barred ?? new Map();
    this.#credentials = credentials;
  }

  connect(): Promise<Connection> {
    if (this.ended) return Promise.reject(this.ended);
    if (this.current) return this.current;
    const open = async () =>
      Connection.open(this.server, this.#credentials, this.aliases, this.barred, await this.beside?.connect());
    const opening = open().catch((error: unknown) => {
      if (this.current === opening) this.current = undefined;
      if (rejectsPassword(error)) this.ended = error;
      throw error;
    });
    this.current = opening;
    return opening;
  }

  /** Runs `work` in one CIP session. Where that turns out to have ended, runs it once more, from its start, in a new one. */
  async run<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const first = this.connect();
    const connection = await first;
    try {
      return await work(connection);
    } catch (error) {
      if (!isSessionLost(error)) throw error;
      // Only the first request to notice lets go of it; the others join the same reopening.
      if (this.current === first) {
        this.current = undefined;
        // A rejected password can also come from a session that is alive and holds a licence, so close it.
        if (rejectsPassword(error)) {
          void connection.close();
          this.beside = undefined;
        }
      }
    }
    const second = await this.connect();
    return work(second).catch(async (error: unknown) => {
      if (!rejectsPassword(error) || error.alias === undefined) throw error;
      // If the session is alive, the catalog is on another Cumulus server, which does not take this password.
      await second.check();
      const refusal = new CipError(error.operation, 'refused', { code: 'alias.login.failed', alias: error.alias });
      this.barred.set(error.alias, refusal);
      throw refusal;
    });
  }

  /** Closes the CIP session, which frees its licence, and returns its id. The next call opens a new one. */
  async disconnect(): Promise<string | undefined> {
    const closing = this.current;
    this.current = undefined;
    const connection = await closing?.catch(() => undefined);
    await connection?.close();
    return connection?.id;
  }

  /** Closes the CIP session for good. */
  end(): Promise<string | undefined> {
    this.ended ??= new CipError('session/close', 'refused', { code: 'signed.out' });
    return this.disconnect();
  }
}
