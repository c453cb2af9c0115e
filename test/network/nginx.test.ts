import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { routeTo } from '../../src/cip/http/agents.js';
import { sendHttp } from '../../src/cip/http/send.js';
import { loopbackCertificate } from '../support/certificates.js';
import { start } from '../support/cli.js';
import { startForwardProxy } from '../support/forward-proxy.js';
import { doTheMainJob } from '../support/http-journey.js';
import { scratchDirectory, serve } from '../support/servers.js';
import { startWorld } from '../support/world.js';

/** The sandbox behind nginx, with TLS and with every limit at its default. */
async function behindNginx() {
  const world = await startWorld();
  const directory = scratchDirectory();
  const { key, caFile } = await loopbackCertificate();
  const free = await serve(() => {});
  free.stop();
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  writeFileSync(join(directory, 'key.pem'), key);
  writeFileSync(
    join(directory, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; events {}
http {
  access_log off; ${temporaryPaths.join(' ')}
  gzip on; gzip_types application/json;
  server {
    listen 127.0.0.1:${free.port} ssl; ssl_certificate ${caFile}; ssl_certificate_key key.pem;
    location / { proxy_pass ${new URL(world.proxy.url).origin}; }
  }
}`,
  );
  const nginx = spawn('nginx', ['-p', directory, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'inherit' });
  await once(nginx, 'spawn');
  onTestFinished(() => void nginx.kill());
  await vi.waitFor(async () => await once(connect(free.port, '127.0.0.1').end(), 'connect'), 20_000);
  const settings = { cipUrl: `https://127.0.0.1:${free.port}`, caFile };
  return { ...world, ...world.replica(settings), settings };
}

it.each(['directly', 'through a forward proxy'])('does the main job over HTTP, reaching nginx %s', async (way) => {
  const { cumulus, settings } = await behindNginx();
  const { origin: proxy, asked } = await startForwardProxy();
  const config = join(scratchDirectory(), 'config.json');
  writeFileSync(config, JSON.stringify({ cumulus: { ...cumulus, ...settings } }));
  const { origin } = await start(['serve', '--config', config], {
    env: way === 'directly' ? {} : { HTTPS_PROXY: proxy },
  });
  // The links lead through nginx too.
  const route = routeTo(settings.cipUrl, readFileSync(settings.caFile, 'utf8'));
  const fetchFile = async (url) => {
    const { status, content } = await sendHttp(String(url), { route, fresh: true });
    return new Response(await buffer(content), { status });
  };
  expect((await doTheMainJob(origin, {}, fetchFile)).name).toBe('Kopie für 山.jpg');
  expect(asked.length > 0).toBe(way !== 'directly');
});

it.each([2, 40])('says that a file of %i MB is too large for the server, and leaves no lock', async (megabytes) => {
  const { signIn, id, record } = await behindNginx();
  const [user, file] = [await signIn(), Buffer.alloc(megabytes * 2 ** 20, 1)];
  const tooLarge = {
    status: 413,
    message: expect.stringMatching(/file is too large for the server.*client_max_body_size/),
  };
  await expect(user.upload('all:marketing', 'large.bin', file)).rejects.toMatchObject(tooLarge);
  await expect(user.update(id('Letterhead.pdf'), file)).rejects.toMatchObject(tooLarge);
  expect(record('Letterhead.pdf').values.lockUser).toBeUndefined();
});

it('names the comment where the limit in the settings is above that of nginx', async () => {
  const { replica, settings, id, record } = await behindNginx();
  const user = await replica({ ...settings, limits: { urlBytes: 20_000 } }).signIn();
  await expect(user.update(id('Letterhead.pdf'), 'x', { comment: '山'.repeat(990) })).rejects.toThrow(
    'The comment, name or upload options are too long',
  );
  expect(record('Letterhead.pdf').values.lockUser).toBeUndefined();
});
