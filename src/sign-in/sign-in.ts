import { type CipClient, createClient } from '../cip/client.js';
import { type CipError, mayMeanLostSession } from '../cip/errors.js';
import type { Credentials } from '../cip/services/system.js';
import type { OpeningOptions } from '../cip/sessions/connection.js';
import type { PasswordGuard } from '../cip/sessions/password-guard.js';
import { CipSession, type SessionUse } from '../cip/sessions/session.js';
import type { Settings } from '../settings/schema.js';
import type { Site } from '../sites/site.js';
import { inBackground, waitAtMost } from '../util/promises.js';
import { SignInMemory } from './memory.js';
import type { Claims } from './tokens.js';

/** CIP ends a link session when it hears nothing for this long. */
const KEEP_ALIVE_SECONDS = 30 * 60;
/**
 * Without this, CIP may end a link session that is kept alive but fetches nothing, as when all thumbnails are cached.
 */
const LINK_LIFE_SECONDS = 21 * 86_400;

const CHECK_HOLDS_MS = 5000;

/** The three CIP sessions that one process holds for one sign-in. All of them can be opened again from the token. */
export class SignIn {
  /** For reading. */
  readonly session: CipSession;
  /** A session that has written holds a Cumulus licence. So writes have one of their own, which is closed soon. */
  readonly writer: CipSession;
  /** With `linkAlias`, the session whose id goes into links. It can only fetch files. */
  readonly links: CipSession;
  readonly typedName: string;
  readonly memory = new SignInMemory();

  private running = 0;
  private lastUsed = Date.now();
  private linksKeptAliveAt = Date.now();
  /** The requests under way that change something. */
  private readonly writes = new Set<Promise<unknown>>();
  /** Set at sign-out and at shutdown. */
  private closing?: Error;

  /** Both sessions hold this list, so it is changed in place. */
  private readonly aliases: string[] = [];
  /** The link sessions that tokens have named. Other processes use them too, and a sign-out there closes them. */
  private readonly sealedLinks = new Set<string>();
  private linkToResume?: string;

  constructor(
    readonly id: string,
    readonly site: Site,
    public settings: Settings,
    { user, password }: Credentials,
    private readonly guard: PasswordGuard,
  ) {
    const open = (aliases: string[], use: SessionUse, beside?: CipSession) =>
      new CipSession(site.server, { user, password }, aliases, beside, { ...use, guard });
    const { licenceSeconds, idleMinutes } = settings.limits;
    this.typedName = user;
    this.session = open(this.aliases, {});
    // A tenth of the time is left for the closing itself.
    const closeAfter = { idleMs: licenceSeconds * 900, unknownOutcomeMs: idleMinutes * 60_000 };
    this.writer = open(this.aliases, { closeAfter }, this.session);
    this.links = open([], { opening: () => this.openingOfLinks() });
    this.adopt(settings);
  }

  /** Why CIP must not be asked again: the user has signed out, or the password was rejected. */
  get ended(): CipError | undefined {
    return this.session.ended ?? this.writer.ended ?? this.links.ended ?? this.guard.rejected;
  }

  get isBusy(): boolean {
    return this.running > 0;
  }

  get idleMs(): number {
    return this.isBusy ? 0 : Date.now() - this.lastUsed;
  }

  /** Whether the link session is open and of further use. */
  get hasLiveLinks(): boolean {
    return this.links.connection?.hasEnded === false && !this.ended;
  }

  /** Runs one request. `finishWrites` waits for one that `isWrite`. */
  async serve<T>(work: () => Promise<T>, { isWrite }: { isWrite: boolean }): Promise<T> {
    this.running++;
    const result = work();
    if (isWrite) this.writes.add(result);
    try {
      return await result;
    } finally {
      this.writes.delete(result);
      this.lastUsed = Date.now();
      this.running--;
    }
  }

  /** Cumulus has just taken the password, so the next calls that name the user need not wait for a first one. */
  notePasswordAccepted(): void {
    this.guard.noteProof();
  }

  /** Lets the next calls go out together, if Cumulus has accepted the password in the last few seconds. */
  renewPasswordProof(): void {
    this.guard.renewProof();
  }

  /** Tells CIP that the link session is still wanted, unless that was done within `everyMs`. */
  keepLinksAlive(everyMs: number): void {
    const { connection } = this.links;
    if (!connection || Date.now() - this.linksKeptAliveAt < everyMs) return;
    this.linksKeptAliveAt = Date.now();
    inBackground(connection.check());
  }

  /** For a write that has not started yet. */
  refuseIfClosing(): void {
    if (this.closing) throw this.closing;
  }

  /**
   * A client for one click, which sends each call in the session that it belongs in. A refusal without a known cause
   * costs a check of the session. The survey and the further tries come right after it, so they need none.
   */
  newClient(click: { hasWritten: boolean }): CipClient {
    let checkedAt = Number.NEGATIVE_INFINITY;
    return createClient(async (request) => {
      click.hasWritten ||= Boolean(request.write);
      if (request.write) return this.writer.run((connection) => connection.send(request));
      const unchecked = Date.now() - checkedAt < CHECK_HOLDS_MS;
      try {
        return await this.session.run((connection) =>
          connection.send({ ...request, unchecked, verifies: click.hasWritten }),
        );
      } catch (error) {
        if (!unchecked && mayMeanLostSession(error)) checkedAt = Date.now();
        throw error;
      }
    });
  }

  adopt(settings: Settings): void {
    if (settings.linkAlias !== this.settings.linkAlias) {
      this.linkToResume = undefined;
      void this.links.disconnect();
    }
    this.settings = settings;
    this.aliases.splice(0, this.aliases.length, ...settings.catalogs.map(({ alias }) => alias));
  }

  /**
   * Takes up the link session that a token names, the first time that one does. Links are then the same on all
   * replicas.
   */
  useLinksOf({ link }: Pick<Claims, 'link'>): void {
    if (!link || link.alias !== this.settings.linkAlias || this.sealedLinks.has(link.id)) return;
    void this.releaseLinks();
    this.links.leave();
    this.sealedLinks.add(link.id);
    this.linkToResume = link.id;
  }

  /** The sessions that are open now, as a token names them, so that a sign-out on any replica can close them. */
  seal(): Partial<Pick<Claims, 'session' | 'cookies' | 'link'>> {
    const [reading, linking, alias] = [this.session.connection, this.links.connection, this.settings.linkAlias];
    if (linking) this.sealedLinks.add(linking.id);
    return {
      ...(reading && { session: reading.id, cookies: reading.cookies.header()?.slice(0, 2000) }),
      ...(linking && alias && { link: { id: linking.id, alias } }),
    };
  }

  /** Closes what this process has opened for itself. The next request opens it again. */
  async closeIdleSessions(): Promise<void> {
    // The writer goes first: while it opens, it would open the reading session again.
    await Promise.all([this.writer.disconnect().then(() => this.session.disconnect()), this.releaseLinks()]);
  }

  /** Closes all three sessions for good, and returns their ids. */
  end(): Promise<(string | undefined)[]> {
    return Promise.all([this.session.end(), this.writer.end(), this.links.end()]);
  }

  /** Refuses the writes that still wait, and resolves when those that have started are through. */
  async finishWrites(reason: Error): Promise<void> {
    this.closing ??= reason;
    await waitAtMost(this.settings.limits.idleMinutes * 60_000, Promise.allSettled(this.writes));
  }

  /** Only a session that a token names may outlive its use here, because no sign-out elsewhere could close another. */
  private async releaseLinks(): Promise<void> {
    if (this.ended || !this.sealedLinks.has(this.links.connection?.id ?? '')) await this.links.disconnect();
  }

  private openingOfLinks(): OpeningOptions {
    const resume = this.linkToResume;
    this.linkToResume = undefined;
    const alias = this.settings.linkAlias ?? '';
    return {
      constraints: { alias, keepAliveSeconds: KEEP_ALIVE_SECONDS, lifeSeconds: LINK_LIFE_SECONDS },
      resume,
      release: this.session.connection?.release,
    };
  }
}
