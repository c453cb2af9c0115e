import express, { type Request, type Router } from 'express';
import { type HandlerName, type Integration, OPTIONAL_HANDLERS, type RequestData } from '../../src/cihub/sdk.js';
import { callHandler, dataOf, type Fail, respond } from './handler-calls.js';

const KINDS = new Map<string, string>([
  ...Object.entries(OPTIONAL_HANDLERS),
  ...Object.entries({ checkToken: 'read', info: 'read', refreshToken: 'write', logout: 'write' }),
]);

const fail: Fail = (response, status, error) => void response.status(status).json({ error });

/** One buffer of the announced size, so that a large file is held only once. */
async function readFile(request: Request, length: number): Promise<Buffer> {
  const file = Buffer.allocUnsafe(length);
  let filled = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) filled += chunk.copy(file, filled);
  return file.subarray(0, filled);
}

/**
 * `/cumulus` is the login, and `/cumulus/<handler>` each other handler. CI HUB publishes no routes for writes, tasks or
 * the Brand Hub.
 */
export function ownRoutes(integration: Integration): Router {
  const call = (request: Request, name: HandlerName, data: RequestData) =>
    callHandler(integration, request, name, data);
  const router = express.Router();
  router.all('/', express.urlencoded({ limit: '16kb' }), async (request, response) => {
    respond(request, response, 'login', await call(request, 'login', dataOf(request)), fail);
  });

  router.all('/:handler', express.json({ limit: '32mb' }), async (request, response) => {
    const name = request.params.handler as HandlerName;
    if (!KINDS.has(name) || !integration[name]) return fail(response, 404, 'There is no such handler.');
    if (request.method !== 'POST' && KINDS.get(name) === 'write') return fail(response, 405, `${name} needs POST.`);
    const data = dataOf(request);

    // A file comes as the bare body, with the other fields in the query.
    if (request.is('application/octet-stream')) {
      const limitMB = Number(integration.capabilities.assetUploadLimitInMB);
      const length = Number(request.headers['content-length']);
      if (Number.isNaN(length)) return fail(response, 411, 'An upload needs a Content-Length.');
      if (length > limitMB * 2 ** 20)
        return fail(response, 413, `The file is larger than the upload limit of ${limitMB} MB.`);
      const check = await call(request, 'checkToken', {});
      if (check.kind === 'error') return fail(response, check.status, check.message);
      data.body = { ...data.query, dataBuffer: await readFile(request, length) };
    }
    respond(request, response, name, await call(request, name, data), fail);
  });
  return router;
}
