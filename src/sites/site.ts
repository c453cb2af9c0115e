import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import type { CipClient } from '../cip/client.js';
import {
  CipError,
  describeCause,
  isRefusal,
  isSessionLost,
  isUnexplainedRefusal,
  rejectsPassword,
} from '../cip/errors.js';
import { CipServer, type ServerOptions } from '../cip/server.js';
import type { Credentials } from '../cip/services/system.js';
import type { PasswordGuard } from '../cip/sessions/password-guard.js';
import { explain } from '../messages/explain.js';
import { UserError } from '../messages/user-error.js';
import {
  CLIENT_CONFIGURATION,
  readClientConfiguration,
  settingsForSite,
  settingsOfAliases,
} from '../settings/client-configuration.js';
import { formatProblem, type Problem, SettingsError } from '../settings/problems.js';
import type { OperatorSettings, Settings } from '../settings/schema.js';
import { XML_TERMS } from '../settings/terms.js';
import { atMost, fingerprint } from '../util/caching.js';
import { SharedCalls } from '../util/promises.js';
import { TRYING_AGAIN } from '../util/trying-again.js';
import { isPublicAddress, prefixOf, publicUrlProblems } from './addresses.js';

/**
 * A change to a server's client configuration must show within five minutes. Before that it is read in the background.
 */
const REFRESH_AFTER_MS = 4 * 60_000;
const STALE_AFTER_MS = 4.9 * 60_000;

/** The server has no client configuration, and no aliases were typed. */
export class NeedsCatalogs extends UserError {}

/**
 * CIP has refused its client configuration to someone who gave a name and a password. The password may be the reason.
 */
export class RefusedInSession extends UserError {}

/** `guard` tells whether Cumulus has rejected the password meanwhile. */
type Guarded = Credentials & { guard?: PasswordGuard };

/** One customer's CIP with its settings. */
export class Site {
  readonly server: CipServer;
  readonly prefix: string;
  /** The operator has set this server in `cipUrl`, with all its settings. */
  readonly isFixed: boolean;
  /** `none` where CIP says that it has no client configuration for us. */
  private known?: { settings: Settings | 'none'; text: string; at: number };
  /** CIP gives its client configuration only to someone who has signed in. Each reading finds that out anew. */
  needsSignIn = false;
  private warnedAt = Number.NEGATIVE_INFINITY;
  /** By credentials, because one user's wrong password must not fail another's reading. */
  private readonly readings = new SharedCalls<unknown>();
  private readonly byAliases = new LRUCache<string, Settings>(atMost(20));

  constructor(
    readonly address: string,
    private readonly operator: OperatorSettings,
    private readonly log: Logger,
    private readonly onReply?: ServerOptions['onReply'],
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
      onReply,
    });
    if (this.isFixed) this.accept({ ...operator, cipUrl: address }, '');
  }

  /** Sound settings have been read, and serve while the client configuration is faulty. */
  get hasSettings(): boolean {
    return this.known !== undefined && !this.hasNoConfiguration;
  }

  get hasNoConfiguration(): boolean {
    return this.known?.settings === 'none';
  }

  /**
   * The same server with nothing remembered of it, so that a check sees it as it is now. Close its `server` afterwards.
   */
  copy(): Site {
    return new Site(this.address, this.operator, this.log, this.onReply);
  }

  /** Reads the client configuration ahead of `settings`, where that works without signing in. */
  prefetch(): Promise<void> {
    return this.isFixed ? Promise.resolve() : this.refresh().catch(() => undefined);
  }

  /** The same object until the settings change. `aliases` count only while the server has no client configuration. */
  async settings(credentials: Guarded, aliases?: string[], maxAgeMs = STALE_AFTER_MS): Promise<Settings> {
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

  /** The client configuration as CIP gives it, or undefined where there is none. */
  async readBlock(credentials?: Guarded): Promise<unknown> {
    const { server } = this;
    const read = (cip: CipClient) => cip.system.getClientConfiguration(CLIENT_CONFIGURATION);
    try {
      const block = await this.readings.run(() => read(server.anonymous));
      this.needsSignIn = false;
      return block;
    } catch (error) {
      // The guide does not say how CIP refuses someone who has not signed in, so any refusal may mean that.
      this.needsSignIn = isUnexplainedRefusal(error) || isSessionLost(error);
      if (!this.needsSignIn || !credentials) throw error;
      if (credentials.guard?.rejected) throw credentials.guard.rejected;
      const key = fingerprint([credentials.user, credentials.password]);
      return this.readings.run(() => server.withSession(credentials, read), key);
    }
  }

  private async refresh(credentials?: Guarded): Promise<void> {
    try {
      await this.take(await this.readBlock(credentials));
    } catch (error) {
      if (rejectsPassword(error) || (this.needsSignIn && !credentials)) throw error;
      // Typed aliases must not go on being served where a client configuration may have appeared.
      if (this.hasNoConfiguration) this.known = undefined;
      if (!this.known) throw this.explained(error);
      // The last good settings serve until a reading works. The next one is soon.
      this.known.at = Date.now() - REFRESH_AFTER_MS + TRYING_AGAIN.clientConfiguration.afterMs;
      this.warnOf(error);
    }
  }

  /** Every click that has waited for the reading comes here, so only one line a minute is written. */
  private warnOf(error: unknown): void {
    if (Date.now() - this.warnedAt < 60_000) return;
    this.warnedAt = Date.now();
    const cause = error instanceof CipError ? describeCause(error) : 'siteFaulty';
    this.log.warn(
      { site: this.prefix, alias: '', cause },
      'client configuration is faulty or unreadable; keeping the last good one',
    );
  }

  private async take(block: unknown): Promise<void> {
    if (block === undefined) return this.accept('none', '');
    const text = fingerprint(block);
    if (this.known?.text === text) {
      this.known.at = Date.now();
      return;
    }
    const { settings, problems } = await this.settingsIn(block);
    if (problems.length > 0 || !settings)
      throw new SettingsError(problems.map(({ path, text }) => formatProblem({ path, text }, XML_TERMS)));
    // Several requests may have waited for the same block, and all must get the same object.
    if (this.known?.text !== text) this.accept(settings, text);
  }

  /** The settings in a client configuration, as far as they are sound, and all of its problems. */
  async settingsIn(block: unknown): Promise<{ settings?: Settings; problems: Problem[] }> {
    const { site, problems } = readClientConfiguration(block, this.operator);
    const ofAddress = await publicUrlProblems(site?.publicCipUrl, this.operator);
    const sound = site && ofAddress.length > 0 ? { ...site, publicCipUrl: undefined } : site;
    return {
      settings: sound && settingsForSite(this.operator, this.address, sound),
      problems: [...problems, ...ofAddress],
    };
  }

  /** `text` is the fingerprint of the client configuration that the settings come from. */
  accept(settings: Settings | 'none', text = ''): void {
    this.known = { settings, text, at: Date.now() };
    const own = settings === 'none' ? undefined : settings;
    this.server.configure({
      publicUrl: own?.publicCipUrl,
      serverAddress: own?.serverAddress,
      // An admin who has set a link alias has a CIP with constraints.
      assumedVersion: own?.linkAlias ? '10.0' : '9.2',
    });
  }

  private explained(error: unknown): UserError {
    if (error instanceof SettingsError)
      return new UserError((w) => w.siteFaulty(error.problems.join(' ').slice(0, 1000)), 502);
    const { phrase, status } = explain(error, { catalogs: [], isFromXml: true });
    const Kind = isRefusal(error) && this.needsSignIn ? RefusedInSession : UserError;
    return new Kind((w) => `${w.siteUnreadable} ${phrase(w)}`, status, { cause: error });
  }
}
