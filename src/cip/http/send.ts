import http, {
  type ClientRequest,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type RequestOptions,
} from 'node:http';
import https from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { createGunzip } from 'node:zlib';
import { Axios } from 'axios';
import type { Body } from '../request.js';
import type { Route } from './agents.js';

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  content: Readable;
}

/** How far a request has come. It is filled in while the request runs, and tells what a failure means. */
export interface Progress {
  /** From here on, the request may have reached the server. */
  connected?: boolean;
  /** The connection had been idle in the pool. */
  reused?: boolean;
  /** A proxy's answer to the request for a tunnel. */
  tunnelStatus?: number;
}

interface Options {
  route: Route;
  fresh?: boolean;
  signal?: AbortSignal;
  headers?: Record<string, string | undefined>;
  body?: Body;
  progress?: Progress;
  /** Leaves a successful reply as it comes. A file is read to its end, and a few megabytes can unpack to gigabytes. */
  keepsPacked?: boolean;
}

/** `axios.create` would copy the defaults that other adapters in CI HUB's process have set, such as their tokens. */
const client = new Axios({
  adapter: 'http',
  maxRedirects: 0,
  // The route's agents do this, with a tunnel for HTTPS.
  proxy: false,
  responseType: 'stream',
  validateStatus: null,
  transformRequest: [],
  transformResponse: [],
  headers: { Accept: 'application/json, */*', 'Accept-Encoding': 'gzip', 'User-Agent': 'cihub-cumulus' },
});

/** Gateways with single sign-on send more than Node's default of 16 kB. */
const MAX_HEADER_BYTES = 128 * 1024;

function watch(request: ClientRequest, progress: Progress): ClientRequest {
  const connected = () => Object.assign(progress, { connected: true });
  return request
    .once('proxyConnect', ({ statusCode }: { statusCode: number }) =>
      Object.assign(progress, { tunnelStatus: statusCode }),
    )
    .once('socket', (socket: TLSSocket) => {
      // A proxy agent does not set `reusedSocket`.
      progress.reused = request.reusedSocket || (socket.bytesRead > 0 && progress.tunnelStatus === undefined);
      if (socket.encrypted && !socket.authorized && !progress.reused) socket.once('secureConnect', connected);
      else if (socket.connecting) socket.once('connect', connected);
      else connected();
    });
}

/**
 * One request, a POST if it has a body. It follows no redirect and takes any status as an answer.
 * An error from here holds the request, password included: never log it or pass it on.
 */
export async function sendHttp(
  url: string,
  { route, fresh, signal, body, headers, progress = {}, keepsPacked }: Options,
): Promise<HttpReply> {
  await route.vet?.();
  const agent = fresh ? route.fresh : route.pooled;
  const request = (options: RequestOptions, onReply: (reply: IncomingMessage) => void) =>
    watch(
      (url.startsWith('https:') ? https : http).request(
        { ...options, ...route.options, ...(route.viaProxy && { gaveUp: signal }), maxHeaderSize: MAX_HEADER_BYTES },
        onReply,
      ),
      progress,
    );
  const response = await client.request<Readable>({
    url,
    signal,
    method: body ? 'POST' : 'GET',
    httpAgent: agent,
    httpsAgent: agent,
    transport: { request },
    data: body?.content,
    decompress: !keepsPacked,
    headers: { ...headers, ...(body && { 'Content-Type': body.type, 'Content-Length': body.length }) },
  });
  const { status, data } = response;
  const isPackedError = keepsPacked && status >= 300 && response.headers['content-encoding'] === 'gzip';
  const content = isPackedError ? pipeline(data, createGunzip(), () => {}) : data;
  return { status, headers: { ...response.headers } as IncomingHttpHeaders, content };
}
