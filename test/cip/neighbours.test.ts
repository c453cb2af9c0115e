import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SessionCookies } from '../../src/cip/http/cookies.js';
import { CipServer } from '../../src/cip/index.js';
import { startSite } from '../support/hosted.js';
import { signedIn } from '../support/world.js';

/** The defaults must be set before the client is loaded, so this takes a process of its own. */
const SCRIPT = `
  import axios from 'axios';
  axios.defaults.headers.common.Authorization = 'Bearer theirs';
  Object.assign(axios.defaults, { params: { key: 'theirs' }, maxBodyLength: 1, maxContentLength: 1, timeout: 1 });
  const { CipServer, CipSession } = await import('./src/cip/index.ts');
  const server = new CipServer({ url: process.argv[1] });
  const session = new CipSession(server, { user: 'designer', password: 'designer' }, ['marketing']);
  console.log((await session.cip.records.getLayout('marketing'))[0].name);
  await session.end();
  server.close();`;

it('uses none of the defaults that other code has given to axios', async () => {
  const { url, proxy } = await startSite();
  const options = ['--import', 'tsx', '--input-type=module', '--eval', SCRIPT, url];
  const { stdout } = await promisify(execFile)(process.execPath, options);
  expect(stdout.trim()).toBe('Record Name');
  expect(JSON.stringify(proxy.calls)).not.toContain('theirs');
});

it.each(['cip-server', 'cip.local', 'dam.example.com'])('keeps the cookies of the host %s', (host) => {
  const cookies = new SessionCookies(`http://${host}:8080/CIP`);
  cookies.take(['ROUTE=a; Path=/', `NODE=b; Domain=${host}`]);
  expect(cookies.header()?.split('; ').sort()).toEqual(['NODE=b', 'ROUTE=a']);
});

describe('a file that comes compressed although that was not asked for', () => {
  const packed = (status, body) => async (forward) => {
    await forward();
    return { status, headers: { 'content-encoding': 'gzip' }, body };
  };

  it('is not unpacked at a checkout', async () => {
    const { user, id, proxy } = await signedIn();
    // Unpacking this would fail.
    proxy.on('asset/checkout', packed(200, Buffer.from('no gzip')));
    expect((await user.lock(id('Mountain lake.jpg'))).lockedBy).toBe('Sample Designer');
    const sent = proxy.calls.filter(({ operation }) => operation === 'asset/checkout');
    expect(sent.map(({ headers }) => headers['accept-encoding'])).toEqual(['identity']);
  });

  it('gives no digest, but an error in its place is still read', async () => {
    const { url, proxy } = await startSite();
    const server = new CipServer({ url });
    onTestFinished(() => server.close());
    const digest = () =>
      server.withSession({ user: 'designer', password: 'designer' }, (cip) =>
        cip.files.digest({ alias: 'marketing', id: 1 }),
      );
    proxy.on('asset/download', packed(200, gzipSync('file')));
    await expect(digest()).rejects.toMatchObject({ failure: 'bad-reply' });
    proxy.on('asset/download', packed(500, gzipSync('{"error":"permission.denied","message":"No"}')));
    await expect(digest()).rejects.toMatchObject({ code: 'permission.denied' });
  });
});
