import { awaitedLater, SharedCalls } from '../util/promises.js';
import { type CipClient, createClient } from './client.js';
import { CipError, hasCode, ifUnexplained, isRefusal, isUnexplainedRefusal } from './errors.js';
import { SessionCookies } from './http/cookies.js';
import { Transport, type TransportOptions } from './http/transport.js';
import { Memo } from './memo.js';
import { OLDEST_API_VERSION, type Release, releaseOf } from './release.js';
import { type Caller, type CipRequest, encodeParams, encodePath, MADE_UP_USER } from './request.js';
import type { Credentials } from './services/system.js';

export interface ServerOptions extends TransportOptions {
  /** CIP's address in the URLs that clients get, where they reach it by another one. */
  publicUrl?: string;
  /** The Cumulus server as CIP reaches it, for asking who has signed in. Default: `localhost`. */
  serverAddress?: string;
  /** The version that sessions assume where CIP does not tell its own. Without one, they do not open. */
  assumedVersion?: string;
}

/**
 * What an alias does with a request that brings no password:
 * `plain` refuses it, `technical` fills in its own user's, and `pinned` also ignores the name in the request.
 */
export type AliasKind = 'plain' | 'technical' | 'pinned';

/** One CIP server, and what is true of it for every user. */
export class CipServer {
  readonly transport: Transport;
  /** Sends no credentials. On an alias with a technical user, a call runs as that user. */
  readonly anonymous: CipClient;
  /** `unclear` ends with `clarify`, and every kind is asked for again after five minutes. */
  private readonly aliasKinds = new Memo<AliasKind | 'unclear'>();
  /** When each alias whose kind is `unclear` was last asked. */
  readonly unclearAt = new Map<string, number>();
  private readonly firstAnswers = new Map<string, Promise<AliasKind | undefined>>();
  private readonly releaseCalls = new SharedCalls<Release>();
  /** The release that CIP told last. Sessions that had to assume a release switch to this one. */
  toldRelease?: Release;

  constructor(readonly options: ServerOptions) {
    this.transport = new Transport(options);
    this.anonymous = this.clientFor({ lane: '' });
  }

  /** Changes the options that may change while sessions are open. */
  configure(options: Pick<ServerOptions, 'publicUrl' | 'serverAddress' | 'assumedVersion'>): void {
    Object.assign(this.options, options);
  }

  /** Sends each request as it is, with no user's name added. */
  clientFor(caller: Caller, apiversion = OLDEST_API_VERSION): CipClient {
    return createClient((request) =>
      this.transport.send({ ...request, params: { ...request.params, apiversion } }, caller),
    );
  }

  /** Runs `work` in a session of its own. The credentials are not proven first, so `work` must name no alias. */
  async withSession<T>(credentials: Credentials, work: (cip: CipClient) => Promise<T>): Promise<T> {
    const caller = this.callerFor(credentials);
    const cip = this.clientFor({ ...caller, sessionId: await this.clientFor(caller).system.openSession(credentials) });
    try {
      return await work(cip);
    } finally {
      await cip.system.closeSession().catch(() => undefined);
    }
  }

  /** For the calls of one session. */
  callerFor({ user, password }: Credentials): Caller & { cookies: SessionCookies } {
    return { lane: user.toLowerCase(), password, cookies: new SessionCookies(this.options.url) };
  }

  /** A URL that a client can fetch while the session lives. */
  link(request: CipRequest, sessionId: string): string {
    return `${this.options.publicUrl ?? this.options.url}${encodePath(request, sessionId)}?${encodeParams(request.params)}`;
  }

  async getRelease(): Promise<Release> {
    const version = await this.anonymous.system.getVersion();
    const release = releaseOf(version);
    this.toldRelease = release;
    if (release) return release;
    throw new CipError('system/getversion', 'refused', { code: 'version.too.old', detail: version.slice(0, 20) });
  }

  /** The release for a session that is being opened. Sessions that open together share one call. */
  releaseForSession(): Promise<Release> {
    return this.releaseCalls.run(() =>
      this.getRelease().catch((error: unknown): Release => {
        const assumed = releaseOf(this.options.assumedVersion ?? '');
        if (assumed && isUnexplainedRefusal(error)) return { ...assumed, isAssumed: true };
        throw error;
      }),
    );
  }

  /** Fails with the code `alias.unclear` where only a session can tell: see `compareNames` in `sessions/proof.ts`. */
  async aliasKind(alias: string): Promise<AliasKind> {
    const kind = await this.aliasKinds.get(alias, () => this.probe(alias));
    if (kind === 'unclear') throw new CipError('metadata/gettables', 'refused', { code: 'alias.unclear', alias });
    return kind;
  }

  /** Asks anew for the kind of an alias that was unclear, and fails if it still is. Other calls do not wait for it. */
  async clarify(alias: string): Promise<void> {
    const kind = await this.probe(alias);
    if (kind === 'unclear') throw new CipError('metadata/gettables', 'refused', { code: 'alias.unclear', alias });
    this.aliasKinds.forget(alias);
    await this.aliasKinds.get(alias, async () => kind);
  }

  /** CIP's first answer, one round trip before `aliasKind` has confirmed it. Whoever acts on it must await that too. */
  async likelyKind(alias: string): Promise<AliasKind> {
    const confirmed = awaitedLater(this.aliasKind(alias));
    return Promise.race([confirmed, this.firstAnswers.get(alias)?.then((kind) => kind ?? confirmed) ?? confirmed]);
  }

  /** One refusal may be chance, so it must come again. An answer outranks any refusal. */
  private async probe(alias: string): Promise<AliasKind | 'unclear'> {
    const firstAnswer = this.askAsStranger(alias);
    this.firstAnswers.set(alias, firstAnswer);
    try {
      const first = await firstAnswer;
      const second = first === 'plain' || first === 'technical' ? await this.askAsStranger(alias) : first;
      const kind = second === first || second === 'pinned' ? second : undefined;
      if (kind) this.unclearAt.delete(alias);
      else this.unclearAt.set(alias, Date.now());
      return kind ?? 'unclear';
    } finally {
      this.firstAnswers.delete(alias);
    }
  }

  /**
   * Calls the alias under a made-up name. Only two kinds of refusal show by themselves that the alias heeds that name.
   */
  private async askAsStranger(alias: string): Promise<AliasKind | undefined> {
    const verdictOf = (call: Promise<unknown>) =>
      call.then(
        () => 'pinned' as const,
        (error: unknown) => {
          if (isRefusal(error) && error.status === 401) return 'plain' as const;
          if (hasCode(error, 'login.failed')) return 'technical' as const;
          // The password of the alias's own user has expired.
          return hasCode(error, 'password.expired', 'invalid.session') ? undefined : ifUnexplained(undefined)(error);
        },
      );
    const madeUp = createClient((request) =>
      this.transport.send({ ...request, params: { user: MADE_UP_USER, apiversion: OLDEST_API_VERSION } }, { lane: '' }),
    );
    return (
      (await verdictOf(this.anonymous.system.openAlias(alias, MADE_UP_USER))) ??
      verdictOf(madeUp.records.getLayout(alias))
    );
  }

  close(): void {
    this.transport.close();
  }
}

/**
 * A name in the request outranks the alias's (guide 1.7). While the session lives it supplies the password; once it has
 * ended the request fails, where it would have run as the technical user. Each such request costs Cumulus a new
 * connection (guide 1.9), so the name goes only to an alias that has a user of its own.
 */
export const asUser = (request: CipRequest, kind: AliasKind, user: string, { apiVersion }: Release): CipRequest => ({
  ...request,
  params: { ...request.params, user: kind === 'plain' ? undefined : user, apiversion: apiVersion },
});
