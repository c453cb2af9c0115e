import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../cli/listen.js';

const HOST = '127.0.0.1';

export async function freePort(): Promise<number> {
  const { server, origin } = await listen({ port: 0, host: HOST });
  await once(server.close(), 'close');
  return Number(new URL(origin).port);
}

async function untilHealthy(port: number): Promise<void> {
  for (let tries = 0; tries < 200; tries++) {
    if (
      await fetch(`http://${HOST}:${port}/health`).then(
        ({ ok }) => ok,
        () => false,
      )
    )
      return;
    await sleep(100);
  }
  throw new Error(`Nothing came up on port ${port}. The soak test needs nginx on the PATH.`);
}

async function terminate(child: ChildProcess | undefined): Promise<void> {
  if (child?.kill('SIGTERM')) await once(child, 'exit');
}

/** Two `serve` processes in the hosted mode, behind nginx, which takes them in turn. All of it listens on loopback. */
export async function startCluster() {
  const directory = mkdtempSync(join(tmpdir(), 'cihub-soak-'));
  const [front, ...ports] = [await freePort(), await freePort(), await freePort()] as const;
  const cumulus = {
    secret: 's'.repeat(32),
    servers: { allow: [HOST], allowPrivate: true },
    allowHttp: true,
    logLevel: 'warn',
  };
  writeFileSync(join(directory, 'config.json'), JSON.stringify({ cumulus }));
  const temporaryPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  writeFileSync(
    join(directory, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log error.log; events { worker_connections 2048; }
    http {
      access_log off; ${temporaryPaths.join(' ')}
      upstream adapters { ${ports.map((port) => `server ${HOST}:${port};`).join(' ')} }
      server { listen ${HOST}:${front}; location / { proxy_pass http://adapters; proxy_set_header Host $http_host; } }
    }`,
  );

  const log: string[] = [];
  const serve = (port: number) => {
    const child = spawn(
      process.execPath,
      ['dist/cli/main.js', 'serve', '--port', String(port), '--config', join(directory, 'config.json')],
      { stdio: ['ignore', 'ignore', 'pipe'] },
    );
    createInterface(child.stderr).on('line', (line) => log.push(line));
    return child;
  };
  const processes = ports.map(serve);
  const nginx = spawn('nginx', ['-p', directory, '-c', 'nginx.conf', '-e', 'error.log'], { stdio: 'inherit' }).on(
    'error',
    () => {},
  );
  const stop = async () => {
    await Promise.all([nginx, ...processes].map(terminate));
    rmSync(directory, { recursive: true, force: true });
  };
  try {
    for (const port of [...ports, front]) await untilHealthy(port);
  } catch (error) {
    await stop();
    throw error;
  }

  return {
    origin: `http://${HOST}:${front}`,
    stop,
    /** What both processes have logged. */
    log,
    async restartSecond(): Promise<void> {
      await terminate(processes[1]);
      await sleep(5000);
      processes[1] = serve(ports[1]);
      await untilHealthy(ports[1]);
    },
    /** The resident memory of the process that is never restarted. */
    firstMB: (): number =>
      Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${processes[0]?.pid}/status`, 'utf8'))?.[1]) / 1024,
  };
}
