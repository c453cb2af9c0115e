import { expect, it } from 'vitest';
import { signedIn } from '../support/world.js';

const requestsIn = (log) => log.map((line) => JSON.parse(line)).filter(({ msg }) => msg === 'request');

it('logs the keys and types of a request at the level debug, and which of them were not used', async () => {
  const { user, log } = await signedIn();
  await user.call('search', {
    query: { query: 'lake', size: 5, sortOrder: 'up' },
    headers: { 'x-plugin': 'InDesign' },
  });
  expect(requestsIn(log).map(({ handler, unused }) => [handler, unused])).toEqual([
    ['login', ['locals.endpointUrl']],
    ['search', ['query.sortOrder', 'headers.x-plugin']],
  ]);
  expect(requestsIn(log)[1].keys).toMatchObject({
    'query.query': 'text',
    'query.size': 'number',
    'locals.authPayload': 'text',
  });
  expect(log.join()).not.toMatch(/lake|InDesign|designer/);
});

it("shows the keys of a document's summary by their form", async () => {
  const { user, log, id } = await signedIn();
  const body = { merger: { 'Secret plan.psd': 1 }, links: [{ id: id('Mountain lake.jpg') }] };
  await user.call('saveAssetRelations', { query: { assetId: id('Letterhead.pdf') }, body });
  expect(requestsIn(log).at(-1).keys).toMatchObject({ 'body.<text>.<text>': 'number', 'body.links[].id': 'asset id' });
  expect(log.join()).not.toMatch(/merger|Secret|asset:/);
});

it('logs none of that at the level info', async () => {
  const { log } = await signedIn({ logLevel: 'info' });
  expect([log.length > 0, requestsIn(log)]).toEqual([true, []]);
});
