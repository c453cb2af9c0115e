import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile, VERSION } from '../../src/package-files.js';
import { isLoopback, SettingsError } from '../../src/settings/problems.js';
import { readSettings } from '../../src/settings/read.js';
import type { OperatorSettings } from '../../src/settings/schema.js';
import { readSettingsFile } from './settings-file.js';

interface Options {
  config?: string;
  out: string;
  withSecret?: boolean;
  source?: boolean;
}

const CA_FILE = 'ca.pem';
const SDK = { '@ci-hub/integration-sdk': '0.2.1' };
const PICTURES = ['assets/logo.png', 'assets/glyph.png'];

function projectFiles(isSource: boolean): Record<string, object> {
  const libraries = isSource
    ? (JSON.parse(readFileSync(packageFile('dist/submission/libraries.json'), 'utf8')) as Record<string, object>)
    : {};
  return {
    'package.json': {
      name: 'cihub-cumulus-integration',
      version: VERSION,
      private: true,
      type: 'module',
      scripts: {
        dev: 'integration-cli dev',
        check: 'integration-cli submit --dry',
        submit: 'integration-cli submit',
        typecheck: isSource ? 'tsc' : undefined,
      },
      dependencies: { ...SDK, ...libraries.dependencies },
      devDependencies: libraries.devDependencies,
    },
    'tsconfig.json': {
      compilerOptions: {
        target: 'ES2023',
        lib: ['ES2023'],
        module: 'NodeNext',
        strict: true,
        skipLibCheck: true,
        noEmit: true,
        // CI HUB submits only what this file includes, so the prebuilt JavaScript has to count too.
        ...(isSource ? { noUncheckedIndexedAccess: true } : { allowJs: true }),
      },
      include: ['src/**/*'],
    },
    'cihub.config.json': {
      declaration: { entryFile: './src/index.ts', config: './src/config.json', include: ['src/**/*'], exclude: [] },
    },
  };
}

/** Warnings about settings that suit a trial on one computer, but not CI HUB's servers. */
function notForProduction({
  cipUrl,
  publicCipUrl,
  handlerUrl,
  serverBaseUrl,
  allowHttp,
  servers,
}: OperatorSettings): string[] {
  const hosts = {
    'cumulus.cipUrl': [cipUrl],
    'cumulus.publicCipUrl': [publicCipUrl],
    'cumulus.handlerUrl': [handlerUrl],
    'cumulus.servers.allow': servers?.allow.map((host) => `https://${host}`) ?? [],
    serverBaseUrl: [serverBaseUrl],
  };
  return [
    ...Object.entries(hosts)
      .filter(([, addresses]) => addresses.some(isLoopback))
      .map(([key]) => `${key} names a loopback address, which leads to your server only on your own computer.`),
    ...(allowHttp ? ['cumulus.allowHttp is set, so passwords may cross the internet unencrypted.'] : []),
    ...(servers?.allowPrivate
      ? ["cumulus.servers.allowPrivate is set, so a typed address can lead into CI HUB's own network."]
      : []),
  ];
}

function requireEmpty(directory: string): void {
  try {
    if (readdirSync(directory).length === 0) return;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return;
    throw new Error(`Cannot use ${directory} as a folder (${code}). Choose another with --out.`);
  }
  throw new Error(`${directory} is not empty, so nothing was written. Choose a new or empty folder with --out.`);
}

/** Writes a project that CI HUB's `integration-cli` can submit. Nothing is written unless the settings are sound. */
export function bundle({ config: file, out, withSecret, source = false }: Options): void {
  requireEmpty(out);
  const config = readSettingsFile(file);
  if (config.slips.length > 0) throw new SettingsError(config.slips);
  // Settings whose secret stays out need none to be checked.
  const settings = readSettings(config, withSecret ? process.env : { CUMULUS_SECRET: '-'.repeat(32) });
  const { secret, previousSecrets, ca, serverBaseUrl } = settings;
  const cumulus = {
    ...(config.get('cumulus') as object),
    secret: withSecret ? secret : undefined,
    previousSecrets: withSecret && previousSecrets.length > 0 ? previousSecrets : undefined,
    caFile: ca && CA_FILE,
  };

  const writeJson = (path: string, value: object, mode?: number) =>
    writeFileSync(join(out, path), `${JSON.stringify(value, null, 2)}\n`, { mode });
  cpSync(packageFile(`dist/submission/${source ? 'source' : 'prebuilt'}`), join(out, 'src'), { recursive: true });
  for (const path of ['templates', ...PICTURES]) cpSync(packageFile(path), join(out, 'src', path), { recursive: true });
  const pages = [...(source ? ['reviewers'] : []), 'operating'].map((page) =>
    readFileSync(packageFile(`docs/${page}.md`), 'utf8'),
  );
  writeFileSync(join(out, 'README.md'), pages.join('\n'));
  for (const [path, content] of Object.entries(projectFiles(source))) writeJson(path, content);
  writeJson('src/config.json', { serverBaseUrl, cumulus }, withSecret ? 0o600 : undefined);
  writeFileSync(join(out, '.gitignore'), 'node_modules/\n');
  // A PEM file can also hold a private key, which must not travel.
  if (ca)
    writeFileSync(
      join(out, 'src', CA_FILE),
      `${ca.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g)?.join('\n')}\n`,
    );

  for (const warning of notForProduction(settings)) console.error(`Warning: ${warning}`);
  const aboutSecret = withSecret
    ? `The secret is in src/config.json. Whoever has it and a token has that user's password, and CI HUB's reviewers will see it.
Keep the folder out of version control. Do not put src/config.json into .gitignore: it would not be submitted.`
    : `The secret is left out, so the adapter starts only where CUMULUS_SECRET is set. Agree that with CI HUB, or run
this again with --with-secret: src/config.json is the only way in that CI HUB documents.`;
  console.log(
    `Wrote the project to ${out}.\n${aboutSecret}\nNext, in that folder: npm install && npx integration-cli submit --dry`,
  );
}
