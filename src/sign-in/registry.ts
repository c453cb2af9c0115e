import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { CipError, hasCode, rejectsPassword } from '../cip/errors.js';
import { SessionCookies } from '../cip/http/cookies.js';
import type { Credentials } from '../cip/services/system.js';
import { CLOSING_MS, closeSession } from '../cip/sessions/connection.js';
import { PasswordGuard } from '../cip/sessions/password-guard.js';
import { UserError } from '../messages/user-error.js';
import type { Settings } from '../settings/schema.js';
import type { Sites } from '../sites/directory.js';
import { NeedsCatalogs, type Site } from '../sites/site.js';
import { atMost, fingerprint } from '../util/caching.js';
import { waitAtMost } from '../util/promises.js';
import { SignIn } from './sign-in.js';
import type { Claims } from './tokens.js';

const SIGN_INS_PER_SITE = 10_000;
const KEEP_ALIVE_MS = 5 * 60_000;

/** The sign-ins that this process serves, site by site. Their sessions are closed when idle. */
export class SignIns {
  private readonly live = new Map<Site, LRUCache<string, SignIn>>();
  /**
   * Why a sign-in has ended, by its id: the user has signed out, or the password was rejected. An entry stays, so that
   * the token's password is never tried again. Signing in again makes a token with a new id.
   */
  private readonly ended = new LRUCache<string, CipError>(atMost(100_000));
  /** One for each name and password on a site, however often that user has signed in. */
  private readonly guards = new LRUCache<string, PasswordGuard>(atMost(100_000));
  private readonly closing = new Set<Promise<void>>();
  /** Set when the shutdown begins. */
  private shuttingDown?: UserError;
  private readonly sweeper: NodeJS.Timeout;
  private readonly idleMs: number;
  private readonly linkMs: number;

  /** `forget` drops what the caches hold for a sign-in. */
  constructor(
    private readonly sites: Sites,
    limits: Settings['limits'],
    private readonly forget: (signIn: SignIn) => void,
  ) {
    this.idleMs = limits.idleMinutes * 60_000;
    this.linkMs = limits.linkHours * 3_600_000;
    this.sweeper = setInterval(() => this.sweep(), Math.min(this.idleMs / 2, this.linkMs / 4, 60_000)).unref();
    sites.onDrop((site) => {
      this.live.get(site)?.clear();
      this.live.delete(site);
    });
  }

  /** Proves the credentials, and returns what the token must hold. `aliases` are those that the designer typed. */
  async start(site: Site, settings: Settings, credentials: Credentials, aliases?: string[]): Promise<Claims> {
    const signedInAt = Date.now();
    const guard = this.guardFor(site, { ...credentials, signedInAt: Number.POSITIVE_INFINITY });
    const signIn = new SignIn(randomUUID(), site, settings, credentials, guard);
    const [reading, links] = await Promise.allSettled([
      signIn.session.connect(),
      settings.linkAlias && signIn.links.connect(),
    ]);
    // A link session that failed for a passing reason is made up for by the first listing.
    const faultyLinks = links.status === 'rejected' && hasCode(links.reason, 'links.too.old', 'links.refused');
    if (reading.status === 'rejected' || faultyLinks) {
      await signIn.end();
      throw [reading, links].find((result) => result.status === 'rejected')?.reason;
    }

    this.of(this.sites.keep(site)).set(signIn.id, signIn);
    const address = site.isFixed ? undefined : site.address;
    return {
      ...credentials,
      signIn: signIn.id,
      signedInAt,
      session: reading.value.id,
      ...signIn.seal(),
      site: address,
      aliases,
    };
  }

  /** Runs one request. A sign-out or a shutdown waits for one that `isWrite`. */
  async use<T>(claims: Claims, work: (signIn: SignIn) => Promise<T>, { isWrite = false } = {}): Promise<T> {
    const site = this.sites.ofToken(claims.site);
    const ended = this.ended.get(claims.signIn) ?? this.live.get(site)?.get(claims.signIn)?.ended;
    if (ended) throw ended;
    const guard = this.guardFor(site, claims);
    if (guard.rejected) throw guard.rejected;

    const settings = await site.settings({ ...claims, guard }, claims.aliases).catch((error: unknown) => {
      if (rejectsPassword(error)) {
        guard.noteRejection(error);
        this.ended.set(claims.signIn, error);
      }
      // The client configuration is gone, and only a new sign-in can name the catalogs.
      throw error instanceof NeedsCatalogs ? new UserError((w) => w.badToken, 401) : error;
    });
    const signedOutMeanwhile = this.ended.get(claims.signIn);
    if (signedOutMeanwhile) throw signedOutMeanwhile;
    if (isWrite && this.shuttingDown) throw this.shuttingDown;

    const live = this.of(this.sites.keep(site));
    const signIn = live.get(claims.signIn) ?? new SignIn(claims.signIn, site, settings, claims, guard);
    live.set(signIn.id, signIn);
    if (signIn.settings !== settings) {
      signIn.adopt(settings);
      this.forget(signIn);
    }
    signIn.useLinksOf(claims);
    try {
      return await signIn.serve(() => work(signIn), { isWrite });
    } finally {
      if (!signIn.isBusy && live.peek(signIn.id) !== signIn) this.closeSessionsOf(signIn);
    }
  }

  /** Lets the writes that have started finish. Then closes this process's sessions, and those that the token names. */
  async end(claims: Claims): Promise<void> {
    const site = this.sites.ofToken(claims.site);
    const signedOut = new CipError('session/close', 'refused', { code: 'signed.out' });
    this.ended.set(claims.signIn, signedOut);
    const signIn = this.live.get(site)?.get(claims.signIn);
    await signIn?.finishWrites(signedOut);
    const closed = (await signIn?.end()) ?? [];
    this.live.get(site)?.delete(claims.signIn);

    const close = (id?: string, cookies?: string) =>
      id &&
      !closed.includes(id) &&
      closeSession(site.server, id, claims.user.toLowerCase(), new SessionCookies(site.address, cookies));
    await Promise.all([close(claims.session, claims.cookies), close(claims.link?.id)]);
  }

  async closeAll(): Promise<void> {
    clearInterval(this.sweeper);
    const reason = new UserError((w) => w.shuttingDown, 503);
    this.shuttingDown = reason;
    const all = () => [...this.live.values()].flatMap((live) => [...live.values()]);
    await Promise.all(all().map((signIn) => signIn.finishWrites(reason)));
    for (const signIn of all()) if (signIn.isBusy) this.closeSessionsOf(signIn);
    for (const live of this.live.values()) live.clear();
    await waitAtMost(CLOSING_MS, Promise.all(this.closing));
  }

  /**
   * A sign-in on the form after a password was rejected gets a new try, whichever replica showed the form: the account
   * may have been unlocked since. Nothing else does, or the tokens from before would lock the account again.
   */
  private guardFor(
    site: Site,
    { user, password, signedInAt = 0 }: Credentials & Pick<Claims, 'signedInAt'>,
  ): PasswordGuard {
    const key = fingerprint([site.address, user.toLowerCase(), password]);
    const known = this.guards.get(key);
    const guard = known && !known.wasRejectedBy(signedInAt) ? known : new PasswordGuard();
    this.guards.set(key, guard);
    return guard;
  }

  private of(site: Site): LRUCache<string, SignIn> {
    // One that is pushed out while it works is closed when its last request ends.
    const dispose = (signIn: SignIn) => !signIn.isBusy && this.closeSessionsOf(signIn);
    const live = this.live.get(site) ?? new LRUCache<string, SignIn>({ ...atMost(SIGN_INS_PER_SITE), dispose });
    this.live.set(site, live);
    return live;
  }

  /**
   * An idle sign-in is kept only while its links are. After that CIP times them out, unless another process is in use.
   */
  private sweep(): void {
    for (const live of this.live.values()) {
      for (const signIn of [...live.values()]) {
        const keepsLinks = signIn.hasLiveLinks && signIn.idleMs < this.linkMs;
        if (keepsLinks) signIn.keepLinksAlive(Math.min(KEEP_ALIVE_MS, this.idleMs / 4));
        if (signIn.idleMs < this.idleMs) continue;
        if (keepsLinks) this.closeSessionsOf(signIn);
        else live.delete(signIn.id);
      }
    }
  }

  private closeSessionsOf(signIn: SignIn): void {
    if (signIn.ended) this.ended.set(signIn.id, signIn.ended);
    this.forget(signIn);
    const closed = signIn.closeIdleSessions().then(() => void this.closing.delete(closed));
    this.closing.add(closed);
  }
}
