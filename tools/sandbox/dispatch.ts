import { text } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Request, RequestHandler, Response } from 'express';
import { releases } from './api-versions.js';
import { Call, type Operation, toInteger } from './call.js';
import { contraryFault, contraryReply, refuseContrarily } from './contrary.js';
import { Fault } from './fault.js';
import { assetOperations } from './operations/assets.js';
import { categoryOperations } from './operations/categories.js';
import { collectionOperations } from './operations/collections.js';
import { deliveryOperations } from './operations/delivery.js';
import { filterOperations } from './operations/filters.js';
import { layoutOperations } from './operations/layout.js';
import { locationOperations } from './operations/locations.js';
import { recordOperations } from './operations/records.js';
import { relationOperations } from './operations/relations.js';
import { sessionOperations } from './operations/session.js';
import { workflowOperations } from './operations/workflows.js';
import { vetParameters } from './parameters.js';
import type { SandboxState } from './state.js';

const operations: Record<string, Operation> = {
  ...sessionOperations,
  ...layoutOperations,
  ...recordOperations,
  ...categoryOperations,
  ...relationOperations,
  ...assetOperations,
  ...deliveryOperations,
  ...collectionOperations,
  ...filterOperations,
  ...workflowOperations,
  ...locationOperations,
};

function asLatin1(encoded: string): URLSearchParams {
  const latin1 = (_: string, hex: string) => encodeURIComponent(String.fromCharCode(Number.parseInt(hex, 16)));
  return new URLSearchParams(encoded.replace(/%([89a-f][\da-f])/gi, latin1));
}

/** A form without `charset=UTF-8` is read as Latin-1, as Tomcat reads it. */
async function readForm(request: Request): Promise<URLSearchParams> {
  const body = await text(request);
  return /charset="?utf-8/i.test(request.headers['content-type'] ?? '') ? new URLSearchParams(body) : asLatin1(body);
}

async function toCall(state: SandboxState, request: Request, response: Response): Promise<[Operation, Call]> {
  const url = new URL(request.url, 'http://sandbox');
  const [pathname = '', sessionInPath] = url.pathname.split(/;jsessionid=/i);
  const [service, action, ...path] = pathname.split('/').filter(Boolean).map(decodeURIComponent);
  // Tomcat 7 reads a URL's query as Latin-1 too, unless its connector has URIEncoding="UTF-8".
  const params = state.contrary ? asLatin1(url.search) : url.searchParams;
  if (request.is('application/x-www-form-urlencoded')) {
    for (const [name, value] of await readForm(request)) params.append(name, value);
  }

  const newest = releases[state.release] ?? 0;
  const apiVersion = toInteger(params.get('apiversion') ?? newest);
  if (apiVersion < 4 || apiVersion > newest) throw new Fault(undefined, `API version ${apiVersion} is not supported`);
  const name = `${service}/${action}`;
  const operation = operations[name];
  if (!operation || apiVersion < (operation.since ?? 0)) throw new Fault(undefined, `Unknown operation ${name}`);
  if (request.method !== 'POST' && (operation.postOnly || request.method !== 'GET')) {
    throw new Fault(undefined, `${name} does not allow the HTTP method ${request.method}`);
  }

  vetParameters(name, path, params, apiVersion);
  const sessionId = sessionInPath ?? /(?:^|; *)jsessionid=(\w+)/i.exec(request.headers.cookie ?? '')?.[1];
  const session = sessionId ? state.useSession(sessionId, name === 'session/keepalive') : undefined;
  return [operation, new Call(state, request, response, name, path, params, apiVersion, session)];
}

/** Some clients take only this spelling of the type, which is Tomcat's. */
const sendJson = (response: Response, reply: unknown): void =>
  void response.setHeader('Content-Type', 'application/json;charset=UTF-8').end(JSON.stringify(reply));

/** Serves CIP. Mount it at `/CIP`. */
export const serveCip =
  (state: SandboxState): RequestHandler =>
  async (request, response) => {
    let namedUser: string | undefined;
    try {
      if (state.latencyMs > 0) await sleep(state.latencyMs);
      response.set('Cache-Control', 'no-cache');
      // The guide promises CORS from 10.1.2 on.
      if ((releases[state.release] ?? 0) >= 16) response.set('Access-Control-Allow-Origin', '*');
      const [operation, call] = await toCall(state, request, response);
      const { session } = call;
      namedUser = call.param('user') ?? session?.user;
      if (state.constraintsFollow) call.requireAllowedBy(session?.alias);
      if (session && state.serialMs > 0) {
        session.turn = Promise.resolve(session.turn).then(() => sleep(state.serialMs));
        await session.turn;
      }
      if (state.contrary) refuseContrarily(call);
      if (state.refuses?.(call)) throw new Fault(undefined, 'The request failed');
      const reply = response.headersSent ? undefined : await operation.run(call);
      if (response.headersSent) return;
      if (reply === undefined) response.end();
      else sendJson(response, state.contrary ? contraryReply(call, reply) : reply);
    } catch (error) {
      if (response.headersSent) return void response.destroy();
      // A client that is still sending would otherwise see a broken connection instead of the refusal.
      await finished(request.resume()).catch(() => undefined);
      const own = error instanceof Fault ? error : new Fault(undefined, String(error));
      const fault = state.contrary ? contraryFault(own, state.users.has(namedUser?.toLowerCase() ?? '')) : own;
      response.removeHeader('Content-Disposition');
      sendJson(response.status(fault.status), fault.toReply());
    }
  };
