import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:https';
import { expect, it } from 'vitest';
import { CipServer } from '../../src/cip/index.js';
import { loopbackCertificate } from '../support/certificates.js';
import { until } from '../support/clock.js';
import { setEnvironment, startForwardProxy } from '../support/forward-proxy.js';
import { serve } from '../support/servers.js';
import { doTheWrites, errorOf, startWorld } from '../support/world.js';

async function behindTls(variables) {
  const world = await startWorld();
  const { key, cert, caFile } = await loopbackCertificate();
  const { port } = await serve(world.app, createServer({ key, cert }));
  setEnvironment(variables);
  const adapter = (changes) => ({
    ...world,
    ...world.replica({ cipUrl: `https://127.0.0.1:${port}`, caFile, ...changes }),
  });
  return { adapter, port };
}

it('does the main job through a tunnel, with a private CA and a password for the proxy', async () => {
  const { origin, asked } = await startForwardProxy({ password: 'hunter2' });
  const { adapter, port } = await behindTls({ HTTPS_PROXY: origin.replace('//', '//proxy:hunter2@') });
  expect(await doTheWrites(adapter())).toEqual(['one', 'two']);
  expect(new Set(asked)).toEqual(new Set([`CONNECT 127.0.0.1:${port}`]));
  expect(errorOf(await adapter({ caFile: undefined }).submit('designer', 'designer'))).toContain(
    'certificate is not trusted',
  );
});

it('does the main job through HTTP_PROXY, and goes around it for NO_PROXY', async () => {
  const { origin, asked } = await startForwardProxy();
  setEnvironment({ HTTP_PROXY: origin });
  const world = await startWorld();
  expect(await doTheWrites(world)).toEqual(['one', 'two']);
  expect(asked.length).toBe(world.proxy.calls.length);
  setEnvironment({ NO_PROXY: 'other.example,127.0.0.1' });
  asked.length = 0;
  await world.replica().signIn();
  expect(asked).toEqual([]);
});

it('names the proxy where it refuses or is down, and not its password', async () => {
  const { origin } = await startForwardProxy({ password: 'other' });
  const closed = await serve(() => {});
  closed.stop();
  for (const proxy of [origin, closed.origin]) {
    const { adapter } = await behindTls({ HTTPS_PROXY: proxy.replace('//', '//proxy:hunter2@') });
    const message = errorOf(await adapter().submit('designer', 'designer'));
    expect([message.includes('check HTTPS_PROXY'), message.includes('hunter2')], message).toEqual([true, false]);
  }
});

it.each([
  ['the call times out', 100, () => {}],
  ['the client is closed', 60_000, (server) => server.close()],
])('closes the socket to a proxy that never answers when %s', async (_, timeoutMs, end) => {
  const open = new Set();
  const silent = createHttpServer().on('connect', (_, socket) => {
    open.add(socket);
    socket.on('end', () => open.delete(socket.destroy())).resume();
  });
  setEnvironment({ HTTPS_PROXY: (await serve(() => {}, silent)).origin });
  const server = new CipServer({ url: 'https://127.0.0.1:1/CIP', timeoutMs });
  const asked = once(silent, 'connect');
  const outcome = server.anonymous.system.closeSession().catch(({ name }) => name);
  const [, first] = await asked;
  end(server);
  await until(() => !open.has(first));
  silent.removeAllListeners('connect');
  server.close();
  expect([await outcome, first.destroyed]).toEqual(['CipError', true]);
});
