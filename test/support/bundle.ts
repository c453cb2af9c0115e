import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect } from 'vitest';
import { loopbackCertificate } from './certificates.js';
import { run } from './cli.js';
import { scratchDirectory, serve } from './servers.js';
import { bytesOf, SECRET, startSandbox } from './world.js';

/** All that the project gets from outside. It finds its settings as `cihub.config.json` says. */
const SDK = `
import { readFileSync } from 'node:fs';
const read = (path) => JSON.parse(readFileSync(new URL('../../../' + path, import.meta.url)));
const settings = read(read('cihub.config.json').declaration.config);
const get = (key) => key.split('.').reduce((value, part) => value?.[part], settings);
export const config = { get, has: (key) => get(key) !== undefined };
export const defineIntegration = (integration) => integration;
export const [send, sendStatus, sendRedirectUri] = Array(3).fill((value) => value);
export const [sendResult, sendAccessToken] = Array(2).fill((_, value) => value);
export const sendError = (message) => { throw new Error(message); };
export const render = (template, { error }) => error ?? readFileSync(template + '.ect', 'utf8');
export const getStateCodeAsync = async () => 'state';
export const [defaultFolderCapabilities, defaultAssetCapabilities] = [{}, {}];
export const [CategoryEnum, HashAlgorithmEnum] = [{ DAM: 'DAM' }, { FILE_ATTRIBUTES: 'FileAttributes' }];`;

const MAIN_JOB = `
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { buffer } from 'node:stream/consumers';
import integration from './src/index.js';
const endpointUrl = 'https://hub.example/api/v1/auth/login';
const login = (body) => integration.login({ endpointUrl }, { query: { state: 's' }, body });
const form = await login({});
const authPayload = await login({ username: 'designer', password: 'designer' });
const call = (name, request) => integration[name]({ endpointUrl, authPayload }, request);
const ca = readFileSync(new URL('src/ca.pem', import.meta.url));
const fetchFile = async (link) => {
  const url = await call('download', { query: Object.fromEntries(new URL(link).searchParams) });
  return buffer(await new Promise((resolve) => get(url, { ca }, resolve)));
};
let folder = await call('getFolder', { query: { folderId: 'root' } });
for (const name of ['Marketing', 'Categories', 'Fotos'])
  folder = await call('getFolder', { query: { folderId: folder.folders.find((each) => each.name === name).id } });
const [found] = (await call('search', { query: { query: 'Küste' } })).assets;
const original = await fetchFile(found.downloadUrl);
const { id: assetId } = await call('createAsset', { body: { parentId: folder.id, name: 'Kopie.png', dataBuffer: original } });
const { lockedBy } = await call('lockAsset', { params: { assetId }, body: { locked: true } });
const dataBuffer = Buffer.from(integration.glyph.data.split(',')[1], 'base64');
await call('updateAsset', { params: { assetId }, body: { name: 'other name.png', dataBuffer } });
console.log(JSON.stringify([form.includes('name="password"'), found.name, found.downloadUrl, lockedBy]));`;

export async function bundle(cumulus, flags = [], out = join(scratchDirectory(), 'project')) {
  const config = join(scratchDirectory(), 'config.json');
  writeFileSync(config, JSON.stringify({ cumulus }));
  return { out, ...(await run(['bundle', '--config', config, '--out', out, ...flags])) };
}

export const filesIn = (directory) =>
  readdirSync(directory, { recursive: true })
    .map((path) => join(directory, path))
    .filter((path) => statSync(path).isFile());

/**
 * Bundles, copies the project far from the checkout, has `install` make it runnable, and does the main job there on
 * real files.
 */
export async function doTheJobInBundle(flags, install) {
  const assets = scratchDirectory();
  cpSync('assets/logo.png', join(assets, 'Fotos/Küste.png'));
  const { app, state } = await startSandbox({ assets });
  const { key, cert, caFile } = await loopbackCertificate();
  writeFileSync(caFile, `${cert}\n${key}`);
  const { port } = await serve(app, createServer({ key, cert }));
  const cumulus = {
    cipUrl: `https://127.0.0.1:${port}`,
    secret: SECRET,
    caFile,
    catalogs: [{ alias: 'marketing', name: 'Marketing' }],
  };
  const { out, stdout } = await bundle(cumulus, ['--with-secret', ...flags]);
  expect(stdout).toContain('The secret is in src/config.json');
  writeFileSync(caFile, '');

  const project = scratchDirectory();
  cpSync(out, project, { recursive: true });
  await install(project);
  const sdk = join(project, 'node_modules/@ci-hub/integration-sdk');
  mkdirSync(sdk, { recursive: true });
  writeFileSync(join(sdk, 'package.json'), '{ "type": "module", "main": "index.js" }');
  writeFileSync(join(sdk, 'index.js'), SDK);
  for (const path of filesIn(join(project, 'src')).filter((name) => name.endsWith('.ts')))
    writeFileSync(
      path.replace(/ts$/, 'js'),
      transformSync(readFileSync(path), { loader: 'ts', target: 'node20' }).code,
    );
  writeFileSync(join(project, 'job.js'), MAIN_JOB);
  // Node refuses to read any file outside the project.
  const confined = [
    process.execPath,
    '--no-warnings',
    process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission',
    `--allow-fs-read=${project}/*`,
  ];
  if (process.allowedNodeEnvironmentFlags.has('--allow-net')) confined.push('--allow-net');
  const result = await run([join(project, 'job.js')], { command: confined, cwd: scratchDirectory() });

  expect(result.stderr).toBe('');
  expect(JSON.parse(result.stdout)).toEqual([
    true,
    'Küste.png',
    'https://hub.example/api/v1/assets/download?assetId=asset%3Amarketing%3A1',
    'Sample Designer',
  ]);
  const { versions, values } = state.aliases.get('marketing').catalogs[0].records.get(2);
  expect([versions.map(bytesOf), values.lockUser]).toEqual([
    ['assets/logo.png', 'assets/glyph.png'].map((path) => readFileSync(path)),
    undefined,
  ]);
  expect(readFileSync(join(out, 'src/ca.pem'), 'utf8')).not.toContain('PRIVATE KEY');
}
