import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Serves on a free loopback port until the test ends. */
export async function serve(listener, server = createServer()) {
  await once(server.on('request', listener).listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  return { port: server.address().port, origin: `http://127.0.0.1:${server.address().port}`, stop };
}

export function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'cihub-test-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}
