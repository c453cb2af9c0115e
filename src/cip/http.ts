import http, { type IncomingHttpHeaders, type OutgoingHttpHeaders, type RequestOptions } from 'node:http';
import https from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { constants, createGunzip } from 'node:zlib';
import type { Body } from './request.js';

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  content: Readable;
}

type Options = Pick<RequestOptions, 'agent' | 'signal'> & { headers?: OutgoingHttpHeaders; body?: Body };

/**
 * One request, a POST if it has a body. It follows no redirect, uses no proxy, and takes any status as an answer.
 * This is Node's own client: the set-up that axios does for each call is a measurable part of a click.
 */
export function sendHttp(url: string, { agent, signal, body, headers }: Options): Promise<HttpReply> {
  return new Promise((resolve, reject) => {
    const outgoing = (url.startsWith('https:') ? https : http).request(url, {
      agent,
      signal,
      method: body ? 'POST' : 'GET',
      headers: {
        Accept: 'application/json, */*',
        'Accept-Encoding': 'gzip',
        'User-Agent': 'cihub-cumulus',
        ...headers,
        ...(body && { 'Content-Type': body.type, 'Content-Length': body.length }),
      },
    });
    outgoing.on('error', reject).on('response', (incoming) => {
      // The flush lets an empty body or a range pass. A failure of either stream reaches whoever reads the last.
      const content = /gzip/i.test(incoming.headers['content-encoding'] ?? '')
        ? pipeline(incoming, createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => undefined)
        : incoming;
      resolve({ status: incoming.statusCode ?? 0, headers: incoming.headers, content });
    });
    if (body && 'pipe' in body.content) body.content.pipe(outgoing);
    else outgoing.end(body?.content);
  });
}
