import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { SessionCookies } from '../../src/cip/http/cookies.js';
import { startSite } from '../support/hosted.js';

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
