import { LRUCache } from 'lru-cache';
import { atMost } from '../../util/caching.js';
import { waitAtMost } from '../../util/promises.js';
import { TRYING_AGAIN } from '../../util/trying-again.js';
import { CipError, isTimeout } from '../errors.js';
import { formatQuery } from '../query/text.js';
import { EVERYTHING, NOTHING, type Query } from '../query/tree.js';
import { type Caller, type CipRequest, MADE_UP_USER } from '../request.js';

/**
 * Keeps a catalog that hangs from holding up the others. After a timeout, a cheap search asks that catalog again: the
 * probe. Other reads wait a moment for it. If it stays unanswered they fail at once, while further probes keep asking.
 * Any answer ends all that.
 */

/** How long reads wait for a probe, unless the catalog's answers have always taken long. */
const PATIENCE_MS = 1000;
const MOST_PROBES = 3;

interface Probe {
  request: CipRequest;
  caller: Caller;
}

type SendProbe = (probe: Probe, abort: AbortController) => Promise<unknown>;

const searchFor = (query: Query, { alias, params }: CipRequest, user?: string): CipRequest => ({
  operation: 'metadata/search',
  alias,
  params: { querystring: formatQuery(query), maxreturned: 1, apiversion: params?.apiversion, user },
});

/** Undefined also for a call that names its user, because each such probe could be a failed sign-in. */
const probeInSession = (request: CipRequest, caller: Caller): Probe | undefined =>
  caller.mayProbe && request.params?.user === undefined
    ? { request: searchFor(EVERYTHING, request), caller }
    : undefined;

const probeAsStranger = (request: CipRequest): Probe => ({
  request: searchFor(NOTHING, request, MADE_UP_USER),
  caller: { lane: '' },
});

/** A catalog from its timeout until its next answer. Sessions are named by their id, and the stranger by ''. */
class Suspect {
  /** The waits for each session's first probe. */
  private readonly waits = new Map<string, Promise<void>>();
  /** The sessions whose probe has stayed unanswered. */
  private readonly silent = new Set<string>();
  private readonly probes: AbortController[] = [];
  private readonly since = performance.now();
  private usedAt = this.since;
  private timer?: NodeJS.Timeout;
  private endWaits = () => {};
  private readonly ended = new Promise<void>((resolve) => {
    this.endWaits = resolve;
  });
  private hasEnded = false;

  constructor(
    private latest: Probe,
    private readonly patienceMs: number,
    private readonly events: { send: SendProbe; onAnswer(): void; onSilence(): void },
  ) {}

  /** CIP may serve a session's calls in turn, so one costly search can silence its own session. Two show more. */
  hangsFor(session = ''): boolean {
    return !this.hasEnded && (this.silent.has(session) || this.silent.has('') || this.silent.size > 1);
  }

  /** Whether the catalog hangs for a call. One that has no probe of its own goes by the latest. */
  async hangs(probe = this.latest): Promise<boolean> {
    [this.latest, this.usedAt] = [probe, performance.now()];
    const { sessionId: session = '' } = probe.caller;
    if (this.hangsFor(session)) return true;
    // The catalog may have come back since the first probe, which then need not be answered.
    if (!this.waits.has(session) || this.probes.length < 2) this.ask();
    const wait = this.waits.get(session) ?? this.awaitAnswer(session);
    this.waits.set(session, wait);
    await wait;
    return !this.hasEnded;
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
    for (const probe of this.probes) probe.abort();
    this.endWaits();
  }

  private async awaitAnswer(session: string): Promise<void> {
    await waitAtMost(this.patienceMs, this.ended);
    this.silent.add(session);
    this.events.onSilence();
  }

  private ask(): void {
    const abort = new AbortController();
    if (this.probes.push(abort) > MOST_PROBES) this.probes.shift()?.abort();
    // An error is an answer too: a catalog that fails at once holds nobody up.
    const end = () => abort.signal.aborted || this.events.onAnswer();
    this.events.send(this.latest, abort).then(end, end);

    const { soonestMs, latestMs } = TRYING_AGAIN.hangingCatalog;
    const pauseMs = Math.max(
      this.patienceMs,
      Math.min(Math.max((performance.now() - this.since) / 4, soonestMs), latestMs),
    );
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.askIfUsed(), pauseMs).unref();
  }

  /** Where nobody uses the catalog, the next call asks anew and waits a moment for that. */
  private askIfUsed(): void {
    if (performance.now() - this.usedAt < TRYING_AGAIN.hangingCatalog.unusedMs) this.ask();
    else for (const known of [this.waits, this.silent]) known.clear();
  }
}

/** Writes, and the reads that verify them, are always sent and never given up. */
const mayFailAtOnce = ({ alias, write, verifies }: CipRequest): boolean => alias !== undefined && !write && !verifies;

export class HangingCatalogs {
  private readonly suspects = new LRUCache<string, Suspect>({ ...atMost(200), dispose: (suspect) => suspect.end() });
  /** About the quickest of each catalog's recent answers, in milliseconds. */
  private readonly usualMs = new Map<string, number>();
  private readonly reads = new Map<AbortController, { request: CipRequest; caller: Caller }>();

  constructor(private readonly sendProbe: SendProbe) {}

  /** Fails as a timeout does where the call's catalog hangs. Undefined where there is nothing to wait for. */
  refuseIfHanging(request: CipRequest, caller: Caller): Promise<void> | undefined {
    const { operation, alias = '' } = request;
    const suspect = mayFailAtOnce(request) ? this.suspects.get(alias) : undefined;
    return suspect?.hangs(probeInSession(request, caller)).then((hangs) => {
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
      this.usualMs.set(
        alias,
        Math.min(performance.now() - started, 2 * (this.usualMs.get(alias) ?? Number.POSITIVE_INFINITY)),
      );
      this.suspects.delete(alias);
      return reply;
    } catch (error) {
      if (isTimeout(error) && !write && !slow && !this.suspects.has(alias))
        this.suspect(alias, probeInSession(request, caller) ?? probeAsStranger(request));
      throw error;
    } finally {
      this.reads.delete(abort);
    }
  }

  close(): void {
    this.suspects.clear();
  }

  private suspect(alias: string, probe: Probe): void {
    const suspect: Suspect = new Suspect(probe, Math.max(PATIENCE_MS, 3 * (this.usualMs.get(alias) ?? 0)), {
      send: this.sendProbe,
      onAnswer: () => this.suspects.delete(alias),
      onSilence: () => {
        for (const [abort, { request, caller }] of this.reads)
          if (request.alias === alias && suspect.hangsFor(caller.sessionId)) abort.abort();
      },
    });
    this.suspects.set(alias, suspect);
    void suspect.hangs();
    // A second session that is already waiting asks too, or its calls would keep their places until they time out.
    const second = [...this.reads.values()].find(
      ({ request, caller }) =>
        request.alias === alias && caller.mayProbe && caller.sessionId !== probe.caller.sessionId,
    );
    if (second) void suspect.hangs(probeInSession(second.request, second.caller));
  }
}
