import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { ENDPOINT, signedIn } from '../support/world.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

it('holds on to no request once it is answered', async () => {
  const { user, integration, category, id } = await signedIn({
    sandbox: { count: 200 },
    marketing: { filterSet: 'designers' },
  });
  const watched = new Map();
  const call = async (label, handler, request) => {
    const locals = { endpointUrl: ENDPOINT, authPayload: user.token };
    watched.set(label, new WeakRef(locals));
    if (request.body?.dataBuffer) watched.set(`${label}: file`, new WeakRef(request.body.dataBuffer));
    const reply = await integration[handler](locals, { query: {}, body: {}, params: {}, ...request });
    expect(reply.kind, reply.message).toBe('data');
    return reply.data;
  };
  const work = async () => {
    const assetId = id('Mountain lake.jpg');
    const parentId = category('Bulk');
    await call('info', 'info', {});
    const { more } = await call('folder', 'getFolder', { query: { folderId: parentId } });
    await call('next page', 'getFolder', { query: { folderId: parentId, more } });
    await call('search', 'search', { query: { query: 'logo' } });
    await call('versions', 'getAssetVersions', { query: { assetId } });
    await call('upload', 'createAsset', { body: { parentId, name: 'new.txt', dataBuffer: Buffer.alloc(1 << 20, 1) } });
    await call('lock', 'lockAsset', { params: { assetId }, body: { locked: true } });
    await call('check-in', 'updateAsset', { params: { assetId }, body: { dataBuffer: Buffer.alloc(1 << 20, 2) } });
  };
  await work();

  const stillHeld = async () => {
    // A WeakRef keeps its target until the current task ends.
    await sleep(0);
    collectGarbage();
    return [...watched].filter(([, reference]) => reference.deref()).map(([label]) => label);
  };
  // Node itself can hold an object for a moment. What the adapter holds would stay.
  await expect.poll(stillHeld, { timeout: 3000 }).toEqual([]);
});
