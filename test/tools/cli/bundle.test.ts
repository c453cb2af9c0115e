import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bundle, doTheJobInBundle, filesIn } from '../../support/bundle.js';
import { scratchDirectory } from '../../support/servers.js';
import { SECRET } from '../../support/world.js';

const OFFLINE = {
  cipUrl: 'https://dam.example.com',
  secret: SECRET,
  previousSecrets: ['p'.repeat(32)],
  catalogs: [{ alias: 'a' }],
};

it('does the main job with only a stand-in for the SDK', () => doTheJobInBundle([], () => {}));

it('writes src/ as it is with --source, and declares exactly the libraries that it imports', async () => {
  const { out, stderr } = await bundle(OFFLINE, ['--source']);
  const read = (path) => readFileSync(path, 'utf8');
  const sources = filesIn('src');
  expect([stderr, sources.filter((path) => read(path) !== read(join(out, path)))]).toEqual(['', []]);
  const imported = sources.flatMap((path) =>
    [...read(path).matchAll(/ from '(?!\.|node:)([^']+)';/g)].map(([, name]) => name),
  );
  const { dependencies, devDependencies } = JSON.parse(read(join(out, 'package.json')));
  expect(Object.keys(dependencies).sort()).toEqual([...new Set(imported)].sort());
  expect(Object.values({ ...dependencies, ...devDependencies }).filter((version) => !/^[\d.]+$/.test(version))).toEqual(
    [],
  );
  expect(read(join(out, 'README.md'))).toContain('## Where to start reading');
});

it.each([[[]], [['--source']]])('warns of settings that cannot be meant for production: %j', async (flags) => {
  const trial = { cipUrl: 'http://localhost:8090', allowHttp: true, servers: { allow: ['*'], allowPrivate: true } };
  const { code, stderr } = await bundle({ ...OFFLINE, ...trial }, flags);
  expect([code, ...stderr.match(/(?<=^Warning: )\S+/gm)]).toEqual([
    0,
    'cumulus.cipUrl',
    'cumulus.allowHttp',
    'cumulus.servers.allowPrivate',
  ]);
});

it('holds readable code, its licences and no tool, and leaves the secrets out unless told', async () => {
  const { out, stdout } = await bundle(OFFLINE);
  expect(stdout).toContain('The secret is left out');
  expect(readdirSync(out).sort()).toEqual([
    '.gitignore',
    'README.md',
    'cihub.config.json',
    'package.json',
    'src',
    'tsconfig.json',
  ]);
  expect(readFileSync(join(out, 'README.md'), 'utf8')).toMatch(/logLevel.*close\(\).*totalQueueMB/s);
  const files = filesIn(out);
  expect(files.reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThan(3_000_000);
  expect(files.filter((path) => /sandbox|host|panel|cli\b|doctor|express|sharp/.test(path.slice(out.length)))).toEqual(
    [],
  );
  const text = files.map((path) => readFileSync(path, 'utf8')).join('\n');
  expect([SECRET, 'p'.repeat(32), process.cwd()].filter((secret) => text.includes(secret))).toEqual([]);

  const code = files
    .filter((path) => /\.[jt]s$/.test(path))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n');
  const imported = [
    ...code.matchAll(/(?:^(?:import|export|\}).* from |^import |\b(?:_*require|import)\()["']([^"']+)["']/gm),
  ].map((match) => match[1]);
  expect(imported.filter((name) => !/^(\.|node:)/.test(name))).toEqual(['@ci-hub/integration-sdk']);
  expect(code.length / code.split('\n').length).toBeLessThan(80);
  expect(readFileSync(join(out, 'src/LICENSES.txt'), 'utf8')).toMatch(/^axios .*\(MIT\)\n\n.*Copyright/m);
});

it('leaves a folder alone that is not empty, and writes nothing for faulty settings', async () => {
  const used = scratchDirectory();
  writeFileSync(join(used, 'mine.txt'), '');
  const refused = await bundle(OFFLINE, [], used);
  expect([refused.code, refused.stderr.includes('is not empty'), readdirSync(used)]).toEqual([1, true, ['mine.txt']]);
  const faulty = await bundle({ ...OFFLINE, secret: undefined }, ['--with-secret']);
  expect([faulty.stderr.includes('cumulus.secret: is missing'), existsSync(faulty.out)]).toEqual([true, false]);
});
