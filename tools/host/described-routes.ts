import express, { type Request, type RequestHandler, type Response, type Router } from 'express';
import { LRUCache } from 'lru-cache';
import type { HandlerName, Integration } from '../../src/cihub/sdk.js';
import { API, callHandler, dataOf, type Fail, keepToken, respond } from './handler-calls.js';

const LOGIN = '/auth/login';
const PROVIDER = 'cumulus';
const STATE_MS = 5 * 60_000;
const CODES: Record<number, string> = {
  401: 'integration-auth-failed',
  403: 'integration-forbidden',
  404: 'integration-not-found',
  501: 'integration-not-implemented',
};

const fail: Fail = (response, status, message) => {
  const code = CODES[status] ?? 'integration-operation-failed';
  response.status(status).json({
    message: 'Error',
    details: message,
    errorCode: code,
    error: { code, source: 'integration', status, message, provider: PROVIDER },
  });
};

/**
 * A client starts a login, opens its address in a browser, and polls for the token. A browser can also come directly.
 */
function loginRoute(integration: Integration): RequestHandler {
  const polled = new LRUCache<string, { outcome?: object }>({ max: 1000, ttl: STATE_MS });
  return async (request, response) => {
    const state = String(request.query.state);
    const waiting = polled.get(state);
    const isPolling = request.query.polling === 'true';
    if (isPolling && request.method === 'GET') {
      if (waiting?.outcome) polled.delete(state);
      return void response.json(waiting ? (waiting.outcome ?? {}) : { error: 'Not found' });
    }
    const reply = await callHandler(integration, request, 'login', dataOf(request), API + LOGIN);
    if (isPolling && reply.kind === 'redirect') {
      const started = new URL(reply.url).searchParams.get('state') ?? '';
      polled.set(started, {});
      return void response.json({ redirect_uri: reply.url, state: started });
    }
    if (waiting && reply.kind === 'token')
      waiting.outcome = reply.token
        ? { access_token: reply.token, refresh_token: reply.token }
        : { error: reply.error ?? 'Canceled' };
    respond(request, response, 'login', reply, fail);
  };
}

/** The routes for signing in and reading that CI HUB describes to its clients. This host has no accounts of its own. */
export function describedRoutes(integration: Integration): Router {
  const to = (name: HandlerName) => async (request: Request, response: Response) =>
    respond(request, response, name, await callHandler(integration, request, name), fail);
  const { name, version, logo, glyph, capabilities } = integration;
  return express
    .Router()
    .all(LOGIN, express.urlencoded({ limit: '16kb' }), loginRoute(integration))
    .get(
      '/auth/providers',
      (_request, response) => void response.json([{ id: PROVIDER, name, version, logo, glyph, capabilities }]),
    )
    .get('/auth/checkToken', to('checkToken'))
    .get('/auth/refreshToken', async (request, response) => {
      const reply = await callHandler(integration, request, 'refreshToken');
      if (reply.kind !== 'token') return respond(request, response, 'refreshToken', reply, fail);
      keepToken(request, response, reply.token);
      response.json({ access_token: reply.token, refresh_token: reply.token, token_type: 'Bearer' });
    })
    .get('/auth/logout', to('logout'))
    .get('/system/providerInfo', to('info'))
    .get('/assets/search', to('search'))
    .post('/assets/search', express.json({ limit: '32mb' }), to('search'))
    .get('/assets/folder/:folderId', to('getFolder'))
    .get('/assets/assetversions/:assetId', to('getAssetVersions'))
    .get('/assets/download', to('download'))
    .get(['/assets/asset/:assetId', '/assets/thumbnail'], (_request, response) =>
      fail(response, 501, 'The adapter has no handler for this route.'),
    );
}
