import { expect } from 'vitest';

/** Signs in to a running host as a browser would, and returns a client for its handlers. */
export async function signInOverHttp(origin, name = 'designer') {
  const form = await fetch(`${origin}/cumulus`);
  const action = /action="([^"]+)"/.exec(await form.text())[1];
  const reply = await fetch(action, {
    method: 'POST',
    body: new URLSearchParams({ username: name, password: name }),
    redirect: 'manual',
  });
  const cookie = reply.headers.get('set-cookie').split(';')[0];
  const call = async (handler, query = {}, body = undefined) => {
    const isFile = Buffer.isBuffer(body);
    const response = await fetch(`${origin}/cumulus/${handler}?${new URLSearchParams(query)}`, {
      method: body ? 'POST' : 'GET',
      headers: { cookie, 'content-type': isFile ? 'application/octet-stream' : 'application/json' },
      body: isFile ? body : JSON.stringify(body),
    });
    const data = await response.json();
    expect(response.status, data.error).toBe(200);
    return data;
  };
  const bytes = async (url) => Buffer.from(await (await fetch(url, { headers: { cookie } })).arrayBuffer());
  return { cookie, call, bytes };
}

/** The main job, against the demo's samples. */
export async function doTheMainJob(origin) {
  const { call, bytes } = await signInOverHttp(origin);
  expect((await call('checkToken')).user).toBe('Sample Designer');
  let folder = await call('getFolder', { folderId: 'root' });
  for (const name of ['Marketing', 'Categories', 'Photos']) {
    folder = await call('getFolder', { folderId: folder.folders.find((child) => child.name === name).id });
  }
  const [photo] = (await call('search', { query: 'mountain lake', parentId: folder.id })).assets;
  const original = await bytes(photo.downloadUrl);
  expect(original.length).toBe(photo.fileSize);
  expect((await bytes(photo.thumbnailUrl)).subarray(0, 2).toString('hex')).toBe('ffd8');

  const { id: assetId } = await call('createAsset', { parentId: folder.id, name: 'Kopie für 山.jpg' }, original);
  expect((await call('lockAsset', { assetId }, { locked: true })).lockedBy).toBe('Sample Designer');
  const changed = Buffer.concat([original, Buffer.from('more')]);
  await call('updateAsset', { assetId, name: 'Kopie für 山.jpg' }, changed);
  const { name, versions } = await call('getAssetVersions', { assetId, withMaster: 'true' });
  expect(await Promise.all(versions.map(({ downloadUrl }) => bytes(downloadUrl)))).toEqual([changed, original]);
  await call('logout', {}, {});
  expect((await fetch(photo.thumbnailUrl)).status).toBe(401);
  return { name, lockedBy: versions[0].lockedBy };
}
