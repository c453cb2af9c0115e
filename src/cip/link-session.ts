import { CipError, ifRefused, isRefusal } from './errors.js';
import type { Caller } from './http/transport.js';
import { formatQuery } from './query/text.js';
import { NOTHING } from './query/tree.js';
import type { Release } from './release.js';
import type { CipReply, CipRequest, ItemRef } from './request.js';
import { type AliasKind, asUser, type CipServer } from './server.js';
import { fileRequests } from './services/files.js';
import type { Credentials } from './services/system.js';
import { closeSession } from './sessions/connection.js';

/** CIP ends the session when it hears nothing for this long. */
const KEEP_ALIVE_SECONDS = 30 * 60;
/** Without this, CIP may end a session that is kept alive but fetches nothing, as when all thumbnails are cached. */
const WITHOUT_REAL_REQUEST_SECONDS = 21 * 86_400;

/** A session on an alias whose constraints allow only fetching files (guide 3.2.2). Its id can go into links. */
export class LinkSession {
  readonly #user: string;
  readonly #caller: Caller;

  /** Takes up a session that is already open. */
  constructor(
    private readonly server: CipServer,
    credentials: Credentials,
    readonly id: string,
    private readonly release: Release,
    caller = server.callerFor(credentials),
  ) {
    this.#user = credentials.user;
    this.#caller = { ...caller, sessionId: id };
  }

  static async open(
    server: CipServer,
    credentials: Credentials,
    alias: string,
    release: Release,
  ): Promise<LinkSession> {
    const caller = server.callerFor(credentials);
    const timing = release.has.keepAlive
      ? { keepaliveinterval: KEEP_ALIVE_SECONDS, keepaliveafterrealrequest: WITHOUT_REAL_REQUEST_SECONDS }
      : {};
    const id = await server.clientFor(caller, release.apiVersion).system.openSessionOn(alias, credentials, timing);
    return new LinkSession(server, credentials, id, release, caller);
  }

  /** `kind` is that of the request's alias. */
  url(request: CipRequest, kind: AliasKind): string {
    return this.server.link(asUser(request, kind, this.#user, this.release), this.id);
  }

  /**
   * Keeps the session alive, and fails where it has ended. Before 11.0.4 that takes a thumbnail, from an alias without a
   * user of its own. With none at hand, any call does: even one that the constraints refuse has found the session.
   */
  async touch(record?: ItemRef): Promise<void> {
    if (this.release.has.keepAlive) await this.send({ operation: 'session/keepalive' }).catch(ifRefused(undefined));
    else if (record) await this.tryThumbnail(record, 'plain');
    else
      await this.send({
        operation: 'user/getinformation',
        params: { serveraddress: this.server.options.serverAddress ?? 'localhost' },
      }).catch(ifRefused(undefined));
  }

  /** Fails where the session has ended, or Cumulus rejects its password. */
  async tryThumbnail(record: ItemRef, kind: AliasKind): Promise<void> {
    await this.send({ ...fileRequests.thumbnail(record), file: 'discard' }, kind).catch(ifRefused(undefined));
  }

  /**
   * Whether the constraints follow the session to another alias, which the guide only implies. The user must be able to
   * search that alias. The guide names no error for a constraint, so only a refusal that gives no other reason counts.
   */
  async isConstrainedOn(alias: string, kind: AliasKind): Promise<boolean> {
    try {
      await this.send(
        { operation: 'metadata/search', alias, params: { querystring: formatQuery(NOTHING), maxreturned: 1 } },
        kind,
      );
      return false;
    } catch (error) {
      const isPlainRefusal =
        isRefusal(error) && error.status === 500 && (error.code ?? 'permission.denied') === 'permission.denied';
      if (isPlainRefusal || (error instanceof CipError && error.status === 403)) return true;
      throw error;
    }
  }

  close(): Promise<void> {
    return closeSession(this.server, this.id, this.#caller.lane, this.#caller.cookies);
  }

  private send(request: CipRequest, kind: AliasKind = 'plain'): Promise<CipReply> {
    return this.server.transport.send(asUser(request, kind, this.#user, this.release), this.#caller);
  }
}
