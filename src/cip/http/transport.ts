import { pause } from '../../util/promises.js';
import { TRYING_AGAIN } from '../../util/trying-again.js';
import { CipError } from '../errors.js';
import { type Caller, type CipReply, type CipRequest, encodeParams, encodePath } from '../request.js';
import { type Route, routeTo } from './agents.js';
import { urlencodedBody } from './bodies.js';
import { networkFailure, replyFailure, tunnelFailure } from './error-reading.js';
import { FairQueue } from './fair-queue.js';
import { HangingCatalogs } from './hanging-catalogs.js';
import { fileNameIn, readBody, readFile } from './reply-body.js';
import { countValues, limitsFor, type ReplyLimits, SMALL_REPLY } from './reply-limits.js';
import { pauseBeforeRetry } from './retries.js';
import { type HttpReply, type Progress, sendHttp } from './send.js';

export interface CallReport {
  operation: string;
  ms: number;
  /** `ok`, or the error's code or failure. */
  outcome: string;
}

/** A request, and what has come back. `json` is undefined for a file, and for any other body. */
export interface Exchange extends Pick<HttpReply, 'status' | 'headers'> {
  request: CipRequest;
  json: unknown;
}

export interface TransportOptions {
  /** Such as `https://dam.example.com/CIP`. */
  url: string;
  /** A private CA's certificate, in PEM. It is trusted beside the public ones. */
  ca?: string;
  /** How long a call may take with its retries, and how long it may wait for its turn. */
  timeoutMs?: number;
  /** How long a file transfer may be silent. Its length has no limit. */
  silenceMs?: number;
  maxParallelCalls?: number;
  maxReplyBytes?: number;
  /** The longest query string that the web server takes, encoded. */
  maxUrlBytes?: number;
  /** Is asked about each IP address before a connection goes there. */
  allowsAddress?: (address: string) => boolean;
  onCall?: (report: CallReport) => void;
  /** Is given each reply before it is read. The request may hold a password. */
  onReply?: (exchange: Exchange) => void;
}

/** A transfer that is slower than this counts as silent. */
const LEAST_BYTES_PER_SECOND = 500;

const PARALLEL_TRANSFERS = 64;
/**
 * A transfer that hangs ends by its own timeout, so those behind it need none. This is the longest that a timer runs.
 */
const NO_LIMIT_MS = 2 ** 31 - 1;

/** Whether the request sends or fetches a whole file, which may take minutes. */
export const isTransfer = ({ slow, write, file }: CipRequest): boolean => Boolean(slow && (write || file === 'digest'));

/** HTTP to CIP: kept-alive connections, a cap on parallel calls, timeouts, and retries for reads. */
export class Transport {
  private readonly route: Route;
  private readonly queue: FairQueue;
  /** Transfers have places of their own, so they never take those that clicks need. */
  private readonly transfers = new FairQueue(PARALLEL_TRANSFERS);
  private readonly hanging = new HangingCatalogs((request, caller, abort) =>
    this.exchange(request, caller, this.timeoutMs, abort),
  );
  private readonly timeoutMs: number;
  private readonly maxReplyBytes: number;
  private avoidPoolUntil = 0;
  /** The bytes of all replies that are being read. */
  private buffered = 0;

  constructor(private readonly options: TransportOptions) {
    this.route = routeTo(options.url, options.ca, options.allowsAddress);
    this.queue = new FairQueue(options.maxParallelCalls ?? 64);
    this.timeoutMs = options.timeoutMs ?? 30_000;
    this.maxReplyBytes = options.maxReplyBytes ?? 16 * 2 ** 20;
  }

  async send(request: CipRequest, caller: Caller): Promise<CipReply> {
    const { operation } = request;
    // The time for a call and its retries starts when it first has its turn.
    let deadline: number | undefined;
    const timeLeft = () => (deadline === undefined ? this.timeoutMs : Math.max(1, deadline - Date.now()));
    for (let attempt = 1; ; attempt++) {
      const started = performance.now();
      const report = (outcome: string) =>
        this.options.onCall?.({ operation, ms: Math.round(performance.now() - started), outcome });
      try {
        const leave = await this.enter(request, caller, timeLeft());
        const [timeoutMs, abort] = [timeLeft(), new AbortController()];
        deadline ??= Date.now() + timeoutMs;
        const reply = await this.hanging
          .watch(request, caller, abort, this.exchange(request, caller, timeoutMs, abort))
          .finally(leave);
        report('ok');
        return reply;
      } catch (error) {
        if (!(error instanceof CipError)) throw error;
        report(error.code ?? error.failure);
        const pauseMs = pauseBeforeRetry(request, error, attempt);
        if (pauseMs === undefined || pauseMs >= timeLeft()) throw error;
        await pause(pauseMs);
      }
    }
  }

  close(): void {
    this.hanging.close();
    this.route.pooled.destroy();
    this.route.fresh.destroy();
  }

  /** Waits for a place in the queue, and gives the function that leaves it. */
  private async enter(request: CipRequest, caller: Caller, patienceMs: number): Promise<() => void> {
    await this.hanging.refuseIfHanging(request, caller);
    const leave = await (isTransfer(request)
      ? this.transfers.enter(caller.lane, NO_LIMIT_MS)
      : this.queue.enter(caller.lane, patienceMs));
    if (!leave) throw new CipError(request.operation, 'busy', { alias: request.alias });
    // The catalog may have turned out to hang meanwhile.
    await this.hanging.refuseIfHanging(request, caller)?.catch((error: unknown) => {
      leave();
      throw error;
    });
    return leave;
  }

  private async exchange(
    request: CipRequest,
    caller: Caller,
    timeoutMs: number,
    abort: AbortController,
  ): Promise<CipReply> {
    const { operation, alias, slow } = request;
    const url = this.options.url + encodePath(request, caller.sessionId);
    const params = encodeParams(request.params);
    if (request.body && params.length > (this.options.maxUrlBytes ?? Number.POSITIVE_INFINITY))
      throw new CipError(operation, 'refused', { code: 'url.too.long', alias });

    const { silenceMs = 120_000 } = this.options;
    const timer = setTimeout(() => abort.abort(), slow ? silenceMs : timeoutMs);
    let received = 0;
    const onProgress = (bytes = Number.POSITIVE_INFINITY) => {
      received += bytes;
      if (!slow || received < (LEAST_BYTES_PER_SECOND * silenceMs) / 1000) return;
      received = 0;
      timer.refresh();
    };
    const progress: Progress = {};
    try {
      const body = request.body?.(onProgress);
      const response = await sendHttp(body || request.byGet ? `${url}?${params}` : url, {
        route: this.route,
        // An idle connection can be closed just as a request goes out. A write could not be sent again after that.
        fresh: request.write || Date.now() < this.avoidPoolUntil,
        signal: abort.signal,
        keepsPacked: typeof request.file === 'string',
        headers: {
          ...(request.file && { 'Accept-Encoding': 'identity' }),
          ...request.headers,
          Cookie: caller.cookies?.header(),
        },
        body: body ?? (request.byGet ? undefined : urlencodedBody(params)),
        progress,
      });
      if ((progress.tunnelStatus ?? 200) !== 200) throw tunnelFailure(request, response.status);
      caller.cookies?.take(response.headers['set-cookie']);
      return await this.receive(request, caller, response, onProgress);
    } catch (error) {
      const failure =
        error instanceof CipError
          ? error
          : networkFailure(request, error, {
              ...progress,
              timedOut: abort.signal.aborted,
              viaProxy: this.route.viaProxy,
            });
      if (progress.reused && (failure.failure === 'dropped' || failure.status === 408))
        this.avoidPoolUntil = Date.now() + TRYING_AGAIN.connectionPool.afterMs;
      // A server that refuses early leaves the rest of an upload unread.
      if (request.body) abort.abort();
      throw failure;
    } finally {
      clearTimeout(timer);
    }
  }

  /**
   * Undefined for a reply beyond its limits. All replies together may take four times the limit for one, so that a
   * server that floods cannot fill the memory.
   */
  private async collect(
    request: CipRequest,
    content: AsyncIterable<Buffer>,
    limits: ReplyLimits,
    onProgress: (bytes: number) => void,
  ): Promise<Buffer | undefined> {
    const { operation, alias } = request;
    const chunks: Buffer[] = [];
    let [size, values, counted] = [0, 0, 0];
    try {
      for await (const chunk of content) {
        onProgress(chunk.length);
        chunks.push(chunk);
        size += chunk.length;
        this.buffered += chunk.length;
        // A reply has fewer values than bytes, so a short one need not be counted.
        while (size > limits.values && counted < chunks.length) values += countValues(chunks[counted++] ?? chunk);
        if (size > limits.bytes || values > limits.values) return undefined;
        if (size > SMALL_REPLY.bytes && this.buffered > 4 * this.maxReplyBytes)
          throw new CipError(operation, 'dropped', { alias, detail: 'too many large replies at once' });
      }
      return Buffer.concat(chunks);
    } finally {
      this.buffered -= size;
    }
  }

  private async receive(
    request: CipRequest,
    caller: Caller,
    response: HttpReply,
    onProgress: (bytes: number) => void,
  ): Promise<CipReply> {
    const { operation, alias } = request;
    const { status, headers } = response;
    const succeeded = status >= 200 && status < 300;
    const disposition = String(headers['content-disposition'] ?? '');
    // A proxy's login page comes with status 200 too. An asset that is itself HTML comes with a file name.
    const isPage = status === 200 && /^text\/html/i.test(headers['content-type'] ?? '') && !disposition;
    if (request.file && succeeded && !isPage) {
      this.options.onReply?.({ request, status, headers, json: undefined });
      if (request.file === 'digest' && (headers['content-encoding'] ?? 'identity') !== 'identity') {
        response.content.destroy();
        throw new CipError(operation, 'bad-reply', { alias, detail: 'the file came compressed' });
      }
      const bytes = await readFile(response.content, request.file, onProgress);
      return {
        json: undefined,
        bytes,
        fileName: fileNameIn(disposition),
        allowedOrigin: headers['access-control-allow-origin'],
      };
    }

    const limits = succeeded ? limitsFor(request, this.maxReplyBytes) : SMALL_REPLY;
    const bytes = await this.collect(request, response.content, limits, onProgress);
    const body = bytes ? await readBody(bytes, headers['content-type'], limits.keys) : 'too-large';
    // Of an error page that is too large, the status says enough.
    if (succeeded && body === 'too-large') throw new CipError(operation, 'too-large', { alias });
    const json = typeof body === 'object' ? body.json : undefined;
    this.options.onReply?.({ request, status, headers, json });
    if (succeeded && body === 'cut')
      throw new CipError(operation, 'dropped', { alias, detail: 'the reply is cut short' });
    if (succeeded && bytes && body !== 'other') return { json, bytes };
    throw replyFailure(
      request,
      response,
      json,
      [caller.password, caller.sessionId].filter((s): s is string => Boolean(s)),
    );
  }
}
