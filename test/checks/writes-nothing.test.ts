import { expect, it, vi } from 'vitest';
import { ENDPOINT, startWorld } from '../support/world.js';

/** All that a check may send. None of these changes a record, a category, a file or a stored collection. */
const READS =
  /^(session\/|system\/getversion|location\/list|user\/getinformation|configuration\/(get|list)|metadata\/(get|search)|preview\/|asset\/(download|getversions)|collection\/(list|load|(add|remove)filterset|selectfilteroption)|workflow\/(info|todo|item)|comments\/get)/;

it.each([false, true])('sends CIP only reads, and takes no licence (contrary: %s)', async (contrary) => {
  const { integration, proxy, state } = await startWorld({
    sandbox: { contrary, showcase: true },
    linkAlias: 'links',
    checkoutLocation: 'checkouts',
    tasks: { enabled: true },
    brandHub: { sections: [{ name: 'Colours', alias: 'marketing', category: 'Brand:Colours', type: 'colors' }] },
    marketing: { filterSet: 'designers', usableUntil: 'Usable Until', handlingSet: 'Standard' },
  });
  const takeSeat = vi.spyOn(state, 'takeSeat');
  const body = { username: 'designer', password: 'designer', check: 'true', asset: 'Mountain lake.jpg' };
  const { html } = await integration.login({ endpointUrl: ENDPOINT }, { query: {}, body });
  expect(html).toContain('asset:marketing:8');
  const sent = new Set(proxy.calls.map(({ operation }) => operation));
  expect(sent.size).toBeGreaterThan(15);
  expect([...sent].filter((operation) => !READS.test(operation))).toEqual([]);
  const others = proxy.calls.filter(({ operation }) => operation !== 'location/list');
  expect(others.filter(({ params }) => ['state', 'assign', 'location'].some((name) => params.has(name)))).toEqual([]);
  expect(takeSeat).not.toHaveBeenCalled();
});
