import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';

const BUILT = [process.execPath, resolve('dist/cli/main.js')];

function launch(args, { command = BUILT, env, cwd }) {
  const child = spawn(command[0], [...command.slice(1), ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].on('data', (chunk) => {
      output[stream] += chunk;
    });
  }
  return { child, output, exited: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export function run(args, { input = '', ...options } = {}) {
  const { child, exited } = launch(args, options);
  child.stdin.on('error', () => {}).end(input);
  return exited;
}

/** Starts a server command on a free port, and returns once it has printed its address. */
export async function start(args, options = {}) {
  const { child, output, exited } = launch([...args, '--port', '0'], options);
  const stop = () => {
    child.kill('SIGTERM');
    return exited;
  };
  onTestFinished(stop);
  await Promise.race([once(child.stdout, 'data'), exited.then(({ stderr }) => Promise.reject(new Error(stderr)))]);
  return { origin: /http:\/\/[\d.:]+/.exec(output.stdout)[0], output, stop };
}
