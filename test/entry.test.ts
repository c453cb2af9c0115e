import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { createIntegration } from '../src/integration.js';
import { configOf, createLocalSdk } from '../tools/host/local-sdk.js';
import { run } from './support/cli.js';
import { scratchDirectory } from './support/servers.js';
import { SECRET, startSandbox } from './support/world.js';

/** Another SDK than the local host's: its replies are functions, so the adapter cannot depend on their shape. */
const otherSdk = (settings) => `
  const settings = ${JSON.stringify(settings)};
  const helper = (name) => (...values) => () => [name, ...values];
  export const config = { has: (key) => key in settings, get: (key) => settings[key] };
  export const defineIntegration = (integration) => Object.freeze(integration);
  export const [send, sendResult, sendError, sendStatus, sendAccessToken, sendRedirectUri, render] =
    ['send', 'result', 'error', 'status', 'token', 'redirect', 'render'].map(helper);
  export const getStateCodeAsync = async () => 'state';
  export const [defaultFolderCapabilities, defaultAssetCapabilities] = [{}, { canFly: true }];
  export const [CategoryEnum, HashAlgorithmEnum] = [{ DAM: 7 }, { FILE_ATTRIBUTES: 9 }];`;

const SCRIPT = `
  import integration from './dist/index.js';
  const endpointUrl = 'https://hub.example/c';
  const [, , authPayload] = (await integration.login({ endpointUrl }, { query: { state: 's' }, body: { username: 'viewer', password: 'viewer' } }))();
  const [kind, { assets }] = (await integration.search({ endpointUrl, authPayload }, { query: { query: 'lake' } }))();
  console.log(integration.capabilities.category, kind, assets[0].name, assets[0].capabilities.canFly);`;

const TOOL_PACKAGES = ['express', 'sharp', 'bulma', 'busboy', 'commander', 'config', 'ect', 'fast-xml-parser'];

/** The built package without its tools and the packages that only they need, so that the entry cannot load them. */
function install(sdk) {
  const cwd = scratchDirectory();
  for (const path of ['dist', 'assets', 'templates', 'package.json'])
    cpSync(path, join(cwd, path), {
      recursive: true,
      filter: (from) => !/^dist.(cli|tools|panel|submission)$/.test(from),
    });
  const sdkDirectory = join(cwd, 'node_modules/@ci-hub/integration-sdk');
  mkdirSync(sdkDirectory, { recursive: true });
  for (const name of readdirSync('node_modules').filter((each) => !TOOL_PACKAGES.includes(each)))
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
  if (sdk) {
    writeFileSync(join(sdkDirectory, 'package.json'), '{ "type": "module", "main": "index.js" }');
    writeFileSync(join(sdkDirectory, 'index.js'), sdk);
  }
  return run(['--input-type=module', '-e', SCRIPT], { command: [process.execPath], cwd });
}

it("works with any module of the SDK's name and no package of the tools, and closes its session when the process ends", async () => {
  const { origin, state } = await startSandbox();
  const { stdout, stderr } = await install(
    otherSdk({ 'cumulus.cipUrl': origin, 'cumulus.secret': SECRET, 'cumulus.catalogs': [{ alias: 'marketing' }] }),
  );
  expect([stderr, stdout, state.sessions.size]).toEqual(['', '7 send Mountain lake.jpg true\n', 0]);
});

it('has no fallback for a missing SDK, and no default secret', async () => {
  expect((await install()).stderr).toContain('@ci-hub/integration-sdk');
  expect((await install(otherSdk({}))).stderr).toContain('cumulus.secret: is missing.');
});

it('can be given the SDK instead', () => {
  const cumulus = { cipUrl: 'https://dam.example.com', secret: SECRET, catalogs: [{ alias: 'a', readOnly: true }] };
  const { name, version, logo, glyph, capabilities } = createIntegration(createLocalSdk(configOf({ cumulus })));
  expect([name, logo.width, glyph.width, capabilities.canLockAsset]).toEqual(['Cumulus', 600, 80, false]);
  expect(version).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

it('does not start with an SDK that lacks something, and names all that it lacks', () => {
  const sdk = createLocalSdk(configOf({}));
  expect(() => createIntegration({ ...sdk, render: undefined, sendStatus: 1, CategoryEnum: {} })).toThrow(
    'uses: render, sendStatus, CategoryEnum.DAM.',
  );
  for (const name of Object.keys(sdk)) expect(() => createIntegration({ ...sdk, [name]: undefined })).toThrow(name);
});
