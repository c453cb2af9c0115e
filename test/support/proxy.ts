import { once } from 'node:events';
import { IncomingMessage, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from './servers.js';

/** What a rule can do with a call. Each gets `forward`, which lets CIP act and returns its reply. */
export const cipError =
  (error, message = 'Refused') =>
  () => ({
    status: 500,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ status: 500, error, message }),
  });
export const json = (value) => () => ({
  status: 200,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});
export const htmlPage =
  (status, headers = {}) =>
  () => ({
    status,
    headers: { 'content-type': 'text/html', ...headers },
    body: '<html><h1>Gateway</h1></html>',
  });
/** Changes nothing, but has the size of the reply noted in the call's `replyBytes`. */
export const measure = (forward) => forward();
export const drop = () => 'drop';
export const hang = () => new Promise(() => {});
export const after = (fault) => async (forward) => fault(await forward());

/** Passes each object in a JSON reply through `change`, at any depth. */
export const changeReplies = (change) =>
  after((reply) => {
    if (!reply.headers?.['content-type']?.includes('json') || reply.body.length === 0) return reply;
    const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
    const changed = JSON.parse(reply.body, (_, value) => (isObject(value) ? change(value) : value));
    const { 'content-length': _, ...headers } = reply.headers;
    return { ...reply, headers, body: JSON.stringify(changed) };
  });
export const renameKey = (from, to) =>
  changeReplies((object) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value])),
  );

/** Gives `fault` in place of each reply that holds this record, as a server does that cannot read it. */
export const ifItHolds = (id, fault) => async (forward) => {
  const reply = await forward();
  return reply.status === 200 && reply.body && JSON.parse(reply.body).items?.some((item) => item.id === id)
    ? fault()
    : reply;
};

/** Whether a call asks for a field. */
export const asksFor = (uid) => (call) => call.params.getAll('field').some((field) => field.endsWith(uid));

const bodyOf = (message) =>
  message.toArray().then(
    (chunks) => Buffer.concat(chunks),
    () => undefined,
  );

/** Lets a server of this process answer a request whose body has been read, which saves a second request. */
function handOver(app, { socket, method, url, headers }, body, response) {
  const again = Object.assign(new IncomingMessage(socket), { method, url, headers, complete: true });
  if (body.length > 0) again.push(body);
  again.push(null);
  app(again, response);
  return once(response, 'close');
}

/**
 * Stands between the adapter and the sandbox, to record calls and to break them. The sandbox itself has no faults.
 * A call that no rule concerns goes straight to `app`, if that is given.
 */
export async function startProxy(target, app) {
  const proxy = { calls: [], rule: undefined, running: 0, mostAtOnce: 0 };
  const { origin, stop } = await serve(async (incoming, response) => {
    const body = await bodyOf(incoming);
    if (!body) return;
    const url = new URL(incoming.url, target);
    const [path, session] = url.pathname.split(';jsessionid=');
    const [, , service, action, ...rest] = path.split('/');
    const form = incoming.headers['content-type']?.includes('urlencoded') ? body.toString() : url.search;
    const call = {
      operation: `${service}/${action}`,
      path: rest,
      session,
      url: incoming.url,
      headers: incoming.headers,
      params: new URLSearchParams(form),
    };
    proxy.calls.push(call);
    response.once('close', () => Object.assign(call, { isClosed: true }));
    const forward = (_, changedBody = body) =>
      new Promise((resolve) => {
        const outgoing = request(
          url,
          {
            method: incoming.method,
            headers: { ...incoming.headers, 'content-length': Buffer.byteLength(changedBody) },
          },
          async (reply) => {
            const content = await bodyOf(reply);
            call.replyBytes = content?.length;
            resolve({ status: reply.statusCode, headers: reply.headers, body: content });
          },
        );
        outgoing.on('error', () => resolve('drop')).end(changedBody);
      });

    proxy.mostAtOnce = Math.max(proxy.mostAtOnce, ++proxy.running);
    const fault = proxy.rule?.(call);
    const reply = await (fault || !app ? (fault || forward)(forward) : handOver(app, incoming, body, response));
    proxy.running--;
    if (!fault && app) return;
    if (reply === 'drop') response.destroy();
    else response.writeHead(reply.status, reply.headers).end(reply.body);
  });
  return Object.assign(proxy, {
    url: `${origin}/CIP`,
    stop,
    on(operation, fault) {
      proxy.rule = (call) => call.operation === operation && fault;
    },
    async untilQuiet() {
      for (let seen = -1; proxy.running > 0 || seen < proxy.calls.length; await sleep(150)) seen = proxy.calls.length;
    },
    count: (operation) => proxy.calls.filter((call) => call.operation === operation).length,
    reset: () => Object.assign(proxy, { calls: [], rule: undefined, mostAtOnce: 0 }),
  });
}

/** Holds each call of an operation until the test lets it go on. */
export function hold(proxy, operation) {
  const held = { calls: [], isOpen: false };
  proxy.on(operation, async (forward) => {
    if (!held.isOpen) await new Promise((resume) => held.calls.push(resume));
    return forward();
  });
  const open = () => {
    held.isOpen = true;
    for (const resume of held.calls) resume();
  };
  return { count: () => held.calls.length, open };
}
