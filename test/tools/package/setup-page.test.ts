import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { doTheMainJob } from '../../support/http-journey.js';
import { scratchDirectory } from '../../support/servers.js';

const page = readFileSync('docs/admin.md', 'utf8') + readFileSync('docs/setup.md', 'utf8');
const blocksOf = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1].trim());

/** As in a new terminal: without the variables of the npm that runs this test. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local)/.test(name)),
  ),
  npm_config_prefer_offline: 'true',
  CUMULUS_USER: 'designer',
  CUMULUS_PASSWORD: 'designer',
};

const finish = (command, cwd) => execFileSync('sh', ['-c', command], { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** Returns the first that a server prints. It runs in a process group, because npx does not pass a signal on. */
async function leaveRunning(command, cwd) {
  const child = spawn('sh', ['-c', command], { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const closed = once(child, 'close');
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGTERM');
    await closed;
  });
  const stopped = closed.then(() => Promise.reject(new Error(`"${command}" stopped. Is its port in use?`)));
  return String(await Promise.race([once(child.stdout, 'data'), stopped]));
}

it('runs the commands of the set-up page as written', { timeout: 900_000 }, async () => {
  const folder = scratchDirectory();
  execFileSync('npm', ['pack', '--pack-destination', folder], { stdio: 'pipe' });
  const printed = {};
  for (const command of blocksOf('sh').flatMap((block) => block.split('\n'))) {
    const isServer = / (sandbox$|serve )/.test(command);
    printed[command.split(' ').slice(2, 4).join(' ')] = await (isServer ? leaveRunning : finish)(command, folder);
  }

  expect(printed['init --from']).toMatch(/^<clientConfiguration name="cihub-cumulus">/);
  expect(printed['doctor --config']).toMatch(/ok +check-in .*failures: 0/s);
  expect(printed['doctor --cip-url']).toMatch(/ok +client-configuration .*failures: 0/s);
  expect(existsSync(join(folder, 'submission/src/index.ts'))).toBe(true);
  expect((await doTheMainJob('http://127.0.0.1:8080')).name).toBe('Kopie für 山.jpg');

  // The admin's two blocks of XML fit each other: the second is what `init` makes of the first.
  const [aliases, clientConfigurations] = blocksOf('xml');
  writeFileSync(join(folder, 'page.xml'), `<config>${aliases}</config>`);
  const made = finish('npx cihub-cumulus init --from page.xml --print-xml', folder);
  const bare = (xml) => xml.replace(/>\s+</g, '><').trim();
  expect(`<clientConfigurations>${bare(made)}</clientConfigurations>`).toBe(bare(clientConfigurations));
});
