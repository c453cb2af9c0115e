import { getDefaultResultOrder, setDefaultResultOrder } from 'node:dns';
import dns from 'node:dns/promises';
import { syncBuiltinESMExports } from 'node:module';
import { getDefaultAutoSelectFamily, setDefaultAutoSelectFamily } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { CipServer } from '../../src/cip/index.js';
import { startProxy } from '../support/proxy.js';
import { startSandbox } from '../support/world.js';

/** A sandbox on loopback, reached as `host` through the address guard. */
async function guardedServer(host, allowsAddress) {
  const proxy = await startProxy((await startSandbox({ release: '11.1' })).origin);
  const server = new CipServer({ url: proxy.url.replace('127.0.0.1', host), allowsAddress });
  onTestFinished(() => server.close());
  return { proxy, getVersion: () => server.anonymous.system.getVersion() };
}

it.each(['localhost', '127.0.0.1'])('connects to %s where the guard allows its address', async (host) => {
  const allows = vi.fn(() => true);
  const { getVersion, proxy } = await guardedServer(host, allows);
  expect(await getVersion()).toBe('11.1');
  expect(allows).toHaveBeenCalledWith('127.0.0.1');
  expect(proxy.calls.map(({ headers }) => headers.host.split(':')[0])).toEqual([host]);
});

it('connects by host name also where Node asks for a single address', async () => {
  const [selectsFamily, order] = [getDefaultAutoSelectFamily(), getDefaultResultOrder()];
  onTestFinished(() => {
    setDefaultAutoSelectFamily(selectsFamily);
    setDefaultResultOrder(order);
  });
  setDefaultAutoSelectFamily(false);
  // The sandbox does not listen on ::1.
  setDefaultResultOrder('ipv4first');
  const { getVersion } = await guardedServer('localhost', () => true);
  expect(await getVersion()).toBe('11.1');
});

it.each(['localhost', '127.0.0.1'])('sends nothing to %s where the guard refuses its address', async (host) => {
  const { getVersion, proxy } = await guardedServer(host, () => false);
  await expect(getVersion()).rejects.toMatchObject({ code: 'address.refused' });
  expect(proxy.calls).toEqual([]);
});

it('sends nothing to a host where the guard refuses one of its two addresses', async () => {
  // Both are the test's own server.
  const lookup = vi.spyOn(dns, 'lookup').mockResolvedValue([
    { address: '127.0.0.1', family: 4 },
    { address: '::ffff:127.0.0.1', family: 6 },
  ]);
  syncBuiltinESMExports();
  onTestFinished(() => {
    lookup.mockRestore();
    syncBuiltinESMExports();
  });
  const { getVersion, proxy } = await guardedServer('localhost', (address) => address === '127.0.0.1');
  await expect(getVersion()).rejects.toMatchObject({ code: 'address.refused' });
  expect(proxy.calls).toEqual([]);
});
