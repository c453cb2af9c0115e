import type { Request, Response } from 'express';
import type { HandlerName, Integration, RequestData } from '../../src/cihub/sdk.js';
import { isObject } from '../../src/cip/values.js';
import { applySuffixes, contractBreach, toClientJson } from './contract.js';
import type { LocalReply } from './local-sdk.js';

/** What both sets of routes share: from an HTTP request to a handler, and from its reply to the response. */

/** The host's own routes. */
export const ENDPOINT = '/cumulus';
/** The routes that CI HUB describes to its clients. */
export const API = '/api/v1';
const COOKIE = 'cihub_cumulus';

export type Fail = (response: Response, status: number, message: string) => void;

/** The host keeps no token: it is in a client's header, or in the browser's cookie. */
function tokenOf({ headers, baseUrl }: Request): string | undefined {
  // On CI HUB's routes, `Authorization` is for CI HUB's own token.
  const header = headers['provider-authorization'] ?? (baseUrl === API ? '' : headers.authorization);
  return (
    /^Bearer (\S+)$/.exec(String(header))?.[1] ??
    new RegExp(`(?:^|; )${COOKIE}=([\\w.-]+)`).exec(headers.cookie ?? '')?.[1]
  );
}

export function dataOf({ query, body, params }: Request): RequestData {
  const all: Record<string, unknown> = Object.fromEntries(
    Object.entries(query).map(([name, value]) => [name.replace(/\[\]$/, ''), value]),
  );
  const { assetId, folderId, taskId } = { ...all, ...params } as Record<string, unknown>;
  const ids = Object.fromEntries(
    Object.entries({ assetId, folderId, taskId }).filter(([, value]) => value !== undefined),
  );
  return { query: { ...all, ...ids }, body: isObject(body) ? body : {}, params: ids };
}

export async function callHandler(
  integration: Integration,
  request: Request,
  name: HandlerName,
  data = dataOf(request),
  endpoint = ENDPOINT,
): Promise<LocalReply> {
  const locals = {
    endpointUrl: `${request.protocol}://${request.host}${endpoint}`,
    authPayload: tokenOf(request),
    provider: integration.name,
  };
  return (await integration[name]?.(locals, data)) as LocalReply;
}

/** One cookie for each set of routes. A cookie for the whole host would also go with the demo's links to CIP. */
export function keepToken({ secure }: Request, response: Response, token: string | undefined): void {
  for (const path of [ENDPOINT, API]) {
    const options = { httpOnly: true, sameSite: 'strict', secure, path } as const;
    if (token) response.cookie(COOKIE, token, options);
    else response.clearCookie(COOKIE, options);
  }
}

export function respond(request: Request, response: Response, name: HandlerName, reply: LocalReply, fail: Fail): void {
  if (name === 'logout') keepToken(request, response, undefined);
  if (reply.kind === 'data') {
    const breach = contractBreach(name, reply.data);
    if (breach) fail(response, 500, breach);
    // Clients of CI HUB's routes resolve the suffixes of links themselves.
    else response.type('json').send(request.baseUrl === API ? JSON.stringify(reply.data) : toClientJson(reply.data));
  } else if (reply.kind === 'error') fail(response, reply.status, reply.message);
  else if (reply.kind === 'status') response.status(reply.status).json({});
  else if (reply.kind === 'redirect') response.redirect(applySuffixes(reply.url));
  else if (reply.kind === 'page') response.send(reply.html);
  else if (reply.error) fail(response, 401, reply.error);
  else {
    if (reply.token) keepToken(request, response, reply.token);
    if (name === 'login') response.redirect(303, '/');
    else response.json({});
  }
}
