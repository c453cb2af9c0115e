import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { type CipClient, CipServer, type Credentials, isRefusal, rejectsPassword } from '../cip/index.js';
import { atMost } from '../cip/memo.js';
import { fingerprint } from '../mapping/cursor.js';
import { explain } from '../messages/explain.js';
import { UserError } from '../messages/user-error.js';
import {
  CLIENT_CONFIGURATION,
  readClientConfiguration,
  settingsForSite,
  settingsOfAliases,
} from '../settings/client-configuration.js';
import { SettingsError } from '../settings/problems.js';
import type { OperatorSettings, Settings } from '../settings/schema.js';
import { isPublicAddress, prefixOf } from './addresses.js';

/** A change to a server's client configuration must show within five minutes. Before that it is read in the background. */
const REFRESH_AFTER_MS = 4 * 60_000;
const STALE_AFTER_MS = 4.9 * 60_000;
const RETRY_MS = 30_000;

/** The server has no client configuration, and no aliases were typed. */
export class NeedsCatalogs extends UserError {}

/** One customer's CIP with its settings. */
export class Site {
  readonly server: CipServer;
  readonly prefix: string;
  /** The operator has set this server in `cipUrl`, with all its settings. */
  readonly isFixed: boolean;
  /** `none` where CIP says that it has no client configuration for us. */
  private known?: { settings: Settings | 'none'; text: string; at: number };
  /** CIP gives its client configuration only to someone who has signed in. */
  needsSignIn = false;
  private readonly readings = new Map<string, Promise<void>>();
  private readonly byAliases = new LRUCache<string, Settings>(atMost(20));

  constructor(
    readonly address: string,
    private readonly operator: OperatorSettings,
    private readonly log: Logger,
  ) {
    const { ca, limits, servers } = operator;
    this.isFixed = address === operator.cipUrl;
    this.prefix = prefixOf(address, operator);
    this.server = new CipServer({
      url: address,
      ca,
      timeoutMs: limits.timeoutSeconds * 1000,
      silenceMs: limits.silenceSeconds * 1000,
      maxUrlBytes: limits.urlBytes,
      maxParallelCalls: limits.parallelCalls,
      maxReplyBytes: limits.replyMB * 2 ** 20,
      allowsAddress: this.isFixed || servers?.allowPrivate ? undefined : isPublicAddress,
      onCall: (report) => log.info({ ...report, site: servers && this.prefix }, 'cip call'),
    });
    if (this.isFixed) this.accept({ ...operator, cipUrl: address }, '');
  }

  get hasNoConfiguration(): boolean {
    return this.known?.settings === 'none';
  }

  /** Reads the client configuration ahead of `settings`, where that works without signing in. */
  prefetch(): Promise<void> {
    return this.isFixed ? Promise.resolve() : this.refresh().catch(() => undefined);
  }

  /** The same object until the settings change. `aliases` count only while the server has no client configuration. */
  async settings(credentials: Credentials, aliases?: string[], maxAgeMs = STALE_AFTER_MS): Promise<Settings> {
    const age = this.isFixed ? 0 : Date.now() - (this.known?.at ?? 0);
    if (age > maxAgeMs) await this.refresh(credentials);
    else if (age > REFRESH_AFTER_MS && !this.needsSignIn) void this.prefetch();

    const settings = this.known?.settings;
    if (settings === undefined) throw new UserError((w) => w.siteUnreadable, 502);
    if (settings !== 'none') return settings;
    if (!aliases?.length) throw new NeedsCatalogs((w) => w.enterCatalogs, 401);
    const own = settingsOfAliases(aliases);
    if (!own) throw new NeedsCatalogs((w) => w.badCatalogs, 401);
    const typed = this.byAliases.get(aliases.join()) ?? settingsForSite(this.operator, this.address, own);
    this.byAliases.set(aliases.join(), typed);
    return typed;
  }

  /** Requests that wait together share one reading, but one user's wrong password must not fail another's. */
  private shared(key: string, read: () => Promise<void>): Promise<void> {
    const reading = this.readings.get(key) ?? read().finally(() => this.readings.delete(key));
    this.readings.set(key, reading);
    return reading;
  }

  private async refresh(credentials?: Credentials): Promise<void> {
    const { server } = this;
    try {
      await this.shared('', () => this.read(server.anonymous)).catch((error: unknown) => {
        this.needsSignIn = isRefusal(error) && error.status === 401;
        if (!this.needsSignIn || !credentials) throw error;
        return this.shared(fingerprint([credentials.user, credentials.password]), () =>
          server.withSession(credentials, (cip) => this.read(cip)),
        );
      });
    } catch (error) {
      if (rejectsPassword(error) || (this.needsSignIn && !credentials)) throw error;
      // Typed aliases must not go on being served where a client configuration may have appeared.
      if (this.hasNoConfiguration) this.known = undefined;
      if (!this.known) throw this.explained(error);
      this.known.at = Date.now() - REFRESH_AFTER_MS + RETRY_MS;
      this.log.warn({ site: this.prefix }, 'client configuration is faulty or unreadable; keeping the last good one');
    }
  }

  private async read(cip: CipClient): Promise<void> {
    const block = await cip.system.getClientConfiguration(CLIENT_CONFIGURATION);
    if (block === undefined) return this.accept('none', '');
    const text = fingerprint(block);
    if (this.known?.text === text) this.known.at = Date.now();
    else this.accept(settingsForSite(this.operator, this.address, readClientConfiguration(block, this.operator)), text);
  }

  private accept(settings: Settings | 'none', text: string): void {
    this.known = { settings, text, at: Date.now() };
    const own = settings === 'none' ? undefined : settings;
    Object.assign(this.server.options, { publicUrl: own?.publicCipUrl, serverAddress: own?.serverAddress });
  }

  private explained(error: unknown): UserError {
    if (error instanceof SettingsError)
      return new UserError((w) => w.siteFaulty(error.problems.join(' ').slice(0, 1000)), 502);
    const { phrase, status } = explain(error, { catalogs: [] });
    return new UserError((w) => `${w.siteUnreadable} ${phrase(w)}`, status);
  }
}
