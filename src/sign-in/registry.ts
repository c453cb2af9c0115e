import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { SessionCookies } from '../cip/http/cookies.js';
import { CipError, type Credentials, closeSession, rejectsPassword } from '../cip/index.js';
import { atMost } from '../cip/memo.js';
import { UserError } from '../messages/user-error.js';
import type { Settings } from '../settings/schema.js';
import type { Sites } from '../sites/directory.js';
import { NeedsCatalogs, type Site } from '../sites/site.js';
import type { Claims } from './tokens.js';
import { SignIn } from './user-state.js';

const SIGN_INS_PER_SITE = 10_000;
const KEEP_ALIVE_MS = 5 * 60_000;

/** The sign-ins that this process serves, site by site. Their sessions are closed when idle. */
export class SignIns {
  private readonly live = new Map<Site, LRUCache<string, SignIn>>();
  /** Signed out, or their password rejected. Outlives the rest, so that an old password is not tried again. */
  private readonly ended = new LRUCache<string, CipError>(atMost(100_000));
  private readonly closing = new Set<Promise<void>>();
  private readonly sweeper: NodeJS.Timeout;
  private readonly idleMs: number;
  private readonly linkMs: number;

  constructor(
    private readonly sites: Sites,
    limits: Settings['limits'],
  ) {
    this.idleMs = limits.idleMinutes * 60_000;
    this.linkMs = limits.linkHours * 3_600_000;
    this.sweeper = setInterval(() => this.sweep(), Math.min(this.idleMs / 2, this.linkMs / 4, 60_000)).unref();
    sites.onDrop = (site) => {
      this.live.get(site)?.clear();
      this.live.delete(site);
    };
  }

  /** Proves the credentials, and returns what the token must hold. `aliases` are those that the designer typed. */
  async start(site: Site, settings: Settings, credentials: Credentials, aliases?: string[]): Promise<Claims> {
    const signIn = new SignIn(randomUUID(), site, settings, credentials);
    const [connection, link] = await Promise.allSettled([
      signIn.session.connect(),
      settings.linkAlias ? signIn.links.openFirst(settings.linkAlias) : undefined,
    ]);
    // A link session that failed for a passing reason is made up for by the first listing.
    const faultyLinks = link.status === 'rejected' && link.reason instanceof UserError ? link.reason : undefined;
    if (connection.status === 'rejected' || faultyLinks) {
      await Promise.all([signIn.session.end(), signIn.links.release(true)]);
      throw connection.status === 'rejected' ? connection.reason : faultyLinks;
    }
    this.of(this.sites.keep(site)).set(signIn.id, signIn);
    const { id: session, cookies } = connection.value;
    return {
      ...credentials,
      signIn: signIn.id,
      session,
      cookies: cookies.header()?.slice(0, 2000),
      link: link.status === 'fulfilled' ? link.value : undefined,
      site: site.isFixed ? undefined : site.address,
      aliases,
    };
  }

  async use<T>(claims: Claims, work: (signIn: SignIn) => Promise<T>): Promise<T> {
    const site = this.sites.ofToken(claims.site);
    const ended = this.ended.get(claims.signIn) ?? this.live.get(site)?.get(claims.signIn)?.ended;
    if (ended) throw ended;
    const settings = await site.settings(claims, claims.aliases).catch((error: unknown) => {
      if (rejectsPassword(error)) this.ended.set(claims.signIn, error);
      // The client configuration is gone, and only a new sign-in can name the catalogs.
      throw error instanceof NeedsCatalogs ? new UserError((w) => w.badToken, 401) : error;
    });
    const signedOutMeanwhile = this.ended.get(claims.signIn);
    if (signedOutMeanwhile) throw signedOutMeanwhile;

    const live = this.of(this.sites.keep(site));
    const signIn = live.get(claims.signIn) ?? new SignIn(claims.signIn, site, settings, claims);
    live.set(signIn.id, signIn);
    if (signIn.settings !== settings) signIn.adopt(settings);
    signIn.running++;
    try {
      return await work(signIn);
    } finally {
      signIn.lastUsed = Date.now();
      if (--signIn.running === 0 && live.peek(signIn.id) !== signIn) this.rest(signIn);
    }
  }

  /** Closes this process's sessions, and those that the token names. */
  async end(claims: Claims): Promise<void> {
    const site = this.sites.ofToken(claims.site);
    this.ended.set(claims.signIn, new CipError('session/close', 'refused', { code: 'signed.out' }));
    const signIn = this.live.get(site)?.get(claims.signIn);
    const [closedId] = await Promise.all([
      signIn?.session.end(),
      signIn?.writer.session.end(),
      signIn?.links.release(true),
    ]);
    this.live.get(site)?.delete(claims.signIn);
    const close = (id: string, cookies?: string) =>
      closeSession(site.server, id, claims.user.toLowerCase(), new SessionCookies(site.address, cookies));
    await Promise.all([
      closedId !== claims.session && close(claims.session, claims.cookies),
      claims.link && close(claims.link.id),
    ]);
  }

  async closeAll(): Promise<void> {
    clearInterval(this.sweeper);
    for (const live of this.live.values()) {
      for (const signIn of live.values()) if (signIn.running > 0) this.rest(signIn);
      live.clear();
    }
    await Promise.all(this.closing);
  }

  private of(site: Site): LRUCache<string, SignIn> {
    // One that is pushed out while it works is closed when its last request ends.
    const dispose = (signIn: SignIn) => signIn.running === 0 && this.rest(signIn);
    const live = this.live.get(site) ?? new LRUCache<string, SignIn>({ ...atMost(SIGN_INS_PER_SITE), dispose });
    this.live.set(site, live);
    return live;
  }

  /** An idle sign-in is kept only while its links are. After that CIP times them out, unless another process is in use. */
  private sweep(): void {
    for (const live of this.live.values()) {
      for (const signIn of [...live.values()]) {
        const idleFor = signIn.running > 0 ? 0 : Date.now() - signIn.lastUsed;
        const keepsLinks = signIn.links.isHolding && !signIn.ended && idleFor < this.linkMs;
        if (keepsLinks) void signIn.links.keepAlive(Math.min(KEEP_ALIVE_MS, this.idleMs / 4));
        if (idleFor < this.idleMs) continue;
        if (keepsLinks) this.rest(signIn);
        else live.delete(signIn.id);
      }
    }
  }

  private rest(signIn: SignIn): void {
    if (signIn.ended) this.ended.set(signIn.id, signIn.ended);
    const closed = signIn.rest().then(() => void this.closing.delete(closed));
    this.closing.add(closed);
  }
}
