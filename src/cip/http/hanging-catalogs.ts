import { LRUCache } from 'lru-cache';
import { atMost } from '../../util/caching.js';
import { waitAtMost } from '../../util/promises.js';
import { TRYING_AGAIN } from '../../util/trying-again.js';
import { CipError, isRefusal, isSessionLost, isTimeout } from '../errors.js';
import { formatQuery } from '../query/text.js';
import { EVERYTHING, NOTHING, type Query } from '../query/tree.js';
import { type Caller, type CipRequest, MADE_UP_USER } from '../request.js';

/**
 * Keeps a catalog that hangs from holding up the others. After a timeout, a cheap search asks that catalog again: the
 * probe. Other reads wait a moment for it. If it stays unanswered they fail at once, while further probes keep asking.
 * Any answer ends all that.
 */

/** Reads wait for a probe twice as long as the catalog's recent searches took, within these bounds. */
const PATIENCE_MS = { least: 1000, most: 10_000 };
const MOST_PROBES = 3;

type SendProbe = (request: CipRequest, caller: Caller, abort: AbortController) => Promise<unknown>;

interface Probe {
  /** Empty for the stranger, who asks for the calls that have no session to probe in. */
  session: string;
  lane: string;
  send(abort: AbortController): Promise<unknown>;
}

function probeFor({ alias, params = {} }: CipRequest, caller: Caller, send: SendProbe): Probe {
  const { apiversion, user } = params;
  const search = (query: Query, name: typeof user): CipRequest => ({
    operation: 'metadata/search',
    alias,
    params: { querystring: formatQuery(query), maxreturned: 1, apiversion, user: name },
  });
  const asStranger = (abort: AbortController) => send(search(NOTHING, MADE_UP_USER), { lane: '' }, abort);
  if (!caller.mayProbe || user === MADE_UP_USER) return { session: '', lane: '', send: asStranger };
  return {
    session: caller.sessionId ?? '',
    lane: caller.lane,
    async send(abort) {
      // A call that names its user can count as a failed sign-in. Such calls must not pile up on a server that is silent.
      if (user !== undefined)
        await asStranger(abort).catch((error: unknown) => abort.signal.aborted && Promise.reject(error));
      return send(search(EVERYTHING, user), caller, abort);
    },
  };
}

/** A catalog from its timeout until its next answer. */
class Suspect {
  /** By session, the one that was used last at the end. */
  private readonly probes = new Map<string, Probe>();
  /** By session: how its first probe has ended. `refused` is for a sign-in, and says nothing about the catalog. */
  private readonly verdicts = new Map<string, 'silent' | 'refused'>();
  private readonly waits = new Map<string, { over: Promise<void>; end(): void }>();
  private readonly underWay = new Set<AbortController>();
  private readonly since = performance.now();
  private usedAt = this.since;
  private timer?: NodeJS.Timeout;
  private hasEnded = false;

  constructor(
    private readonly patienceMs: number,
    private readonly events: { onAnswer(): void; onSilence(): void },
  ) {}

  /**
   * CIP may serve a session's calls in turn, so one costly search can silence its own session. The catalog hangs for
   * everyone only when the stranger or two sessions get no answer. A user's other sessions go by their silent one.
   */
  hangsFor({ sessionId = '', lane, mayProbe }: Caller): boolean {
    if (this.hasEnded || (mayProbe && this.verdicts.get(sessionId) === 'refused')) return false;
    const silent = [...this.probes.values()].filter(({ session }) => this.verdicts.get(session) === 'silent');
    return (
      silent.length > 1 ||
      silent.some((probe) => [sessionId, ''].includes(probe.session) || (!mayProbe && probe.lane === lane))
    );
  }

  /** Waits for the caller's own probe, unless the catalog is already known to hang for it. */
  async hangs(caller: Caller, probe: Probe): Promise<boolean> {
    const { session } = probe;
    this.usedAt = performance.now();
    if (this.verdicts.get(session) === 'refused') return this.hangsFor(caller);
    this.probes.delete(session);
    this.probes.set(session, probe);
    if (this.hangsFor(caller)) return true;
    // A probe that was sent while the catalog hung may stay unanswered although it is back, so a second one follows.
    if (!this.waits.has(session) || this.underWay.size < 2) this.ask(probe);
    await (this.waits.get(session) ?? this.startWait(session)).over;
    return this.hangsFor(caller);
  }

  /** For a session that has ended. Its calls are let through, so that they learn of it. */
  discard(session: string): void {
    this.verdicts.set(session, 'refused');
    this.probes.delete(session);
    this.waits.get(session)?.end();
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
    for (const abort of this.underWay) abort.abort();
    for (const wait of this.waits.values()) wait.end();
  }

  private startWait(session: string) {
    let end = () => {};
    const answered = new Promise<void>((resolve) => {
      end = resolve;
    });
    const over = waitAtMost(this.patienceMs, answered).then(() => {
      if (!this.verdicts.has(session)) this.verdicts.set(session, 'silent');
      this.events.onSilence();
    });
    this.waits.set(session, { over, end });
    return { over };
  }

  private ask({ session, send }: Probe): void {
    const [abort, [oldest]] = [new AbortController(), this.underWay];
    if (oldest && this.underWay.size === MOST_PROBES && this.underWay.delete(oldest)) oldest.abort();
    this.underWay.add(abort);
    // Most errors are an answer too, because a catalog that fails at once holds nobody up.
    const end = (result: unknown) => {
      this.underWay.delete(abort);
      if (abort.signal.aborted) return;
      const isAboutSignIn = result instanceof CipError && (session === '' ? isRefusal(result) : isSessionLost(result));
      if (isAboutSignIn) this.discard(session);
      else this.events.onAnswer();
    };
    send(abort).then(end, end);

    const { soonestMs, latestMs } = TRYING_AGAIN.hangingCatalog;
    const pauseMs = Math.min(Math.max((performance.now() - this.since) / 4, soonestMs), latestMs);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.askAgain(), Math.max(pauseMs, this.patienceMs)).unref();
  }

  /** Where nobody uses the catalog, the asking stops. The next call then probes anew, and waits a moment for that. */
  private askAgain(): void {
    const probe = [...this.probes.values()].at(-1);
    if (probe && performance.now() - this.usedAt < TRYING_AGAIN.hangingCatalog.unusedMs) this.ask(probe);
    else for (const known of [this.probes, this.verdicts, this.waits]) known.clear();
  }
}

/** Writes, and the reads that verify them, are always sent and never given up. */
const mayFailAtOnce = ({ alias, write, verifies }: CipRequest): boolean => alias !== undefined && !write && !verifies;

interface Read {
  request: CipRequest;
  caller: Caller;
}

export class HangingCatalogs {
  private readonly suspects = new LRUCache<string, Suspect>({ ...atMost(200), dispose: (suspect) => suspect.end() });
  /** About how long each catalog's recent searches have taken. */
  private readonly searchMs = new Map<string, number>();
  private readonly reads = new Map<AbortController, Read>();

  constructor(private readonly sendProbe: SendProbe) {}

  /** Fails as a timeout does where the call's catalog hangs. Undefined where there is nothing to wait for. */
  refuseIfHanging(request: CipRequest, caller: Caller): Promise<void> | undefined {
    const { operation, alias = '' } = request;
    if (operation === 'session/close') for (const each of this.suspects.values()) each.discard(caller.sessionId ?? '');
    const suspect = mayFailAtOnce(request) ? this.suspects.get(alias) : undefined;
    return suspect?.hangs(caller, probeFor(request, caller, this.sendProbe)).then((hangs) => {
      if (hangs) throw new CipError(operation, 'timeout', { alias });
    });
  }

  /** Learns from a call that is under way, and aborts it if its catalog turns out to hang. */
  async watch<T>(request: CipRequest, caller: Caller, abort: AbortController, call: Promise<T>): Promise<T> {
    const { alias, write, slow } = request;
    if (alias === undefined) return call;
    const started = performance.now();
    if (mayFailAtOnce(request)) this.reads.set(abort, { request, caller });
    try {
      const reply = await call;
      if (request.operation === 'metadata/search')
        this.searchMs.set(alias, Math.max(performance.now() - started, (this.searchMs.get(alias) ?? 0) / 2));
      this.suspects.delete(alias);
      return reply;
    } catch (error) {
      if (isTimeout(error) && !write && !slow && !this.suspects.has(alias)) this.suspect(alias, { request, caller });
      throw error;
    } finally {
      this.reads.delete(abort);
    }
  }

  close(): void {
    this.suspects.clear();
  }

  private suspect(alias: string, timedOut: Read): void {
    const patienceMs = Math.min(Math.max(2 * (this.searchMs.get(alias) ?? 0), PATIENCE_MS.least), PATIENCE_MS.most);
    const waiting = () => [...this.reads].filter(([, { request }]) => request.alias === alias);
    const suspect: Suspect = new Suspect(patienceMs, {
      onAnswer: () => this.suspects.delete(alias),
      onSilence() {
        for (const [abort, { caller }] of waiting()) if (suspect.hangsFor(caller)) abort.abort();
      },
    });
    this.suspects.set(alias, suspect);
    // A second session that is already waiting asks too, or its calls would keep their places until they time out.
    const second = waiting().find(
      ([, { caller }]) => caller.mayProbe && caller.sessionId !== timedOut.caller.sessionId,
    );
    for (const { request, caller } of second ? [timedOut, second[1]] : [timedOut])
      void suspect.hangs(caller, probeFor(request, caller, this.sendProbe));
  }
}
