import { randomBytes } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { Alias, Hit, Session, StoredCollection } from './aliases-and-sessions.js';
import type { Catalog } from './catalog.js';
import { Fault } from './fault.js';
import type { Language } from './fields.js';
import { storeUpload } from './files.js';
import type { StoredFile, User } from './model.js';

/** All that the sandbox knows. Tests change it directly, as an admin would change a real server. */
export class SandboxState {
  readonly users = new Map<string, User>();
  readonly aliases = new Map<string, Alias>();
  readonly sessions = new Map<string, Session>();
  readonly storedCollections = new Map<string, StoredCollection>();
  /** Rejected sign-ins by user name: what a directory's lockout rule counts. */
  readonly failedLogins = new Map<string, number>();
  /** How many Cumulus connections were opened. */
  connections = 0;
  release = '11.1';
  /** For a request without a `locale`. */
  language: Language = 'en';
  latencyMs = 0;
  /** See contrary.ts. */
  contrary = false;
  /** Above 0, a session's calls are served one after another, and each holds the session for this long (guide 1.9). */
  serialMs = 0;
  /** As in Tomcat's web.xml. */
  sessionTimeoutMs = 30 * 60_000;
  /** Whether the constraints of the alias that a session was opened on apply to its calls on other aliases. */
  constraintsFollow = true;
  /** By name. All values are strings, lists or records. */
  readonly clientConfigurations = new Map<string, object>();
  /** Whether a client configuration can be read only after signing in. */
  guardsConfigurations = false;
  /** Client licences. A session holds one from its first write until it ends. */
  seats = 250;
  /** The `searchmaxresults` constraint. */
  resultCap = Number.POSITIVE_INFINITY;
  /** Where set, search results are reused, as a database's index would spare the scan. For the benchmark. */
  results?: Map<string, Hit[]>;
  /** Where set, the calls that it is true of are refused without a code. For the benchmark. */
  refuses?: (call: { params: URLSearchParams }) => boolean;
  /** Where a file that arrives is put. */
  store = (content: Readable): Promise<StoredFile> => storeUpload(this.uploadDirectory, content);
  /** Called for each request that reached a catalog, with the user that it ran as. */
  onAccess?: (operation: string, user: string) => void;

  constructor(readonly uploadDirectory: string) {}

  get catalogs(): Catalog[] {
    return [...new Set([...this.aliases.values()].flatMap((alias) => alias.catalogs))];
  }

  openSession(kept: Omit<Session, 'id' | 'lastUsed' | 'holdsSeat' | 'collections'>): Session {
    for (const id of this.sessions.keys()) this.dropIfExpired(id);
    const id = randomBytes(16).toString('hex').toUpperCase();
    const session = { ...kept, id, lastUsed: Date.now(), holdsSeat: false, collections: new Map() };
    this.sessions.set(id, session);
    return session;
  }

  /** A session with a keep-alive interval needs keep-alives, and also real requests now and then (guide 2.1.1). */
  useSession(id: string, isKeepAlive = false): Session | undefined {
    this.dropIfExpired(id);
    const session = this.sessions.get(id);
    if (isKeepAlive && session?.keepAlive) session.keepAlive.last = Date.now();
    else if (session) session.lastUsed = Date.now();
    return session;
  }

  takeSeat(session?: Session): void {
    if (session?.holdsSeat) return;
    for (const id of this.sessions.keys()) this.dropIfExpired(id);
    const taken = [...this.sessions.values()].filter((other) => other.holdsSeat).length;
    if (taken >= this.seats) throw new Fault(undefined, 'The maximum number of client licenses is in use');
    if (session) session.holdsSeat = true;
  }

  private dropIfExpired(id: string): void {
    const { lastUsed = 0, keepAlive } = this.sessions.get(id) ?? {};
    const isUnused = Date.now() - lastUsed > (keepAlive?.afterRealRequestMs ?? this.sessionTimeoutMs);
    if (isUnused || (keepAlive && Date.now() - keepAlive.last > keepAlive.intervalMs)) this.sessions.delete(id);
  }
}
