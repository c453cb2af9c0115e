import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { HandlerName, Integration, RequestData } from '../../src/cihub/sdk.js';
import { encodeParams, type Params } from '../../src/cip/request.js';
import { createAdapter } from '../../src/integration.js';
import { configOf, createLocalSdk, type LocalReply } from '../host/local-sdk.js';
import type { Order, Started } from './sandbox-process.js';

export const LATENCY_MS = 50;

export type Call = <T>(handler: HandlerName, request?: RequestData) => Promise<T>;

/** The sandbox in its own process, adapters that use it, and a bare HTTP client beside them. */
export async function startRig() {
  const child = fork(new URL('sandbox-process.ts', import.meta.url), { execArgv: ['--import', 'tsx'] });
  const [{ url, sets }] = (await once(child, 'message')) as [Started];
  const closers: (() => Promise<void>)[] = [];
  const agent = new Agent({ keepAlive: true });
  let session = '';

  async function bare<T>(path: string, params: Params, file?: { type: string; parts: Buffer[] }): Promise<T> {
    const form = encodeParams(params);
    const parts = file?.parts ?? [Buffer.from(form)];
    const headers = {
      'Content-Type': file?.type ?? 'application/x-www-form-urlencoded; charset=UTF-8',
      'Content-Length': parts.reduce((sum, part) => sum + part.length, 0),
    };
    const sent = request(`${url}/${path}${session}${file ? `?${form}` : ''}`, { method: 'POST', agent, headers });
    for (const part of parts) sent.write(part);
    sent.end();
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    const body = await text(response);
    if (response.statusCode !== 200) throw new Error(`${path}: ${body}`);
    return JSON.parse(body) as T;
  }
  session = `;jsessionid=${(await bare<{ jsessionid: string }>('session/open', { user: 'designer', password: 'designer' })).jsessionid}`;

  function startAdapter(settings: object): Integration {
    const { integration, close } = createAdapter(
      createLocalSdk(configOf({ cumulus: { secret: 'b'.repeat(32), logLevel: 'error', ...settings } })),
    );
    closers.push(close);
    return integration;
  }

  /** Signs in as CI HUB does: the form, `checkToken`, `info`. */
  async function signInTo(integration: Integration, serverUrl?: string): Promise<Call> {
    const endpointUrl = 'https://hub.example/cumulus';
    const form = { query: { state: 's' }, body: { username: 'designer', password: 'designer', serverUrl } };
    const { token } = (await integration.login({ endpointUrl }, form)) as { token: string };
    const call = async <T>(handler: HandlerName, data?: RequestData): Promise<T> => {
      const reply = (await integration[handler]?.({ endpointUrl, authPayload: token }, data)) as LocalReply;
      if (reply.kind !== 'data') throw new Error(`${handler}: ${JSON.stringify(reply)}`);
      return reply.data as T;
    };
    await call('checkToken');
    await call('info');
    return call;
  }

  return {
    sets,
    bare,
    signInTo,
    /** On a new adapter. */
    signIn: (catalogs: object[], settings?: object) => signInTo(startAdapter({ cipUrl: url, catalogs, ...settings })),
    startFixed: (catalogs: object[]) => startAdapter({ cipUrl: url, catalogs }),
    startHosted: () => startAdapter({ allowHttp: true, servers: { allow: ['127.0.0.1'], allowPrivate: true } }),
    siteUrl: (name: string) => url.replace(/CIP$/, `${name}/CIP`),
    /** A thumbnail's link in the bare client's own session. */
    thumbnailUrl: (alias: string, id: number) =>
      `${url}/preview/thumbnail/${alias}/${id}${session}?showtransparencygrid=true`,
    async tell(order: Order): Promise<void> {
      child.send(order);
      await once(child, 'message');
    },
    async stop(): Promise<void> {
      await Promise.all(closers.map((close) => close()));
      agent.destroy();
      child.disconnect();
    },
  };
}

export type Rig = Awaited<ReturnType<typeof startRig>>;
