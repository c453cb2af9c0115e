// Builds `dist/submission/`, from which `cihub-cumulus bundle` makes its two kinds of project.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

const OUT = 'dist/submission';
const PREBUILT = `${OUT}/prebuilt`;

const INDEX = `import * as sdk from '@ci-hub/integration-sdk';
import { createAdapter } from './adapter.js';

const adapter = createAdapter(sdk);

/** Closes the adapter's CIP sessions, which frees their Cumulus licences. */
export const close = adapter.close;
process.once('beforeExit', close);

export default adapter.integration;
`;

/** Parts of the libraries that the adapter never runs, and that would look for files or packages outside the project. */
const UNUSED = /^(thread-stream|supports-color|\.\/(lib\/)?transport)$/;

const selfContained = {
  name: 'self-contained',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /.*/ }, ({ path }) => {
      if (isBuiltin(path)) return { path: `node:${path.replace(/^node:/, '')}`, external: true };
      return UNUSED.test(path) ? { path, namespace: 'left-out' } : undefined;
    });
    onLoad({ filter: /.*/, namespace: 'left-out' }, () => ({ contents: 'module.exports = {};' }));
  },
};

const manifestOf = (directory) => JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
const packagesIn = (paths) => [
  ...new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [])),
];
const versionsOf = (directories) =>
  Object.fromEntries(
    directories
      .toSorted()
      .map(manifestOf)
      .map(({ name, version }) => [name, version]),
  );

function licenceOf(directory) {
  const { name, version, license } = manifestOf(directory);
  const files = readdirSync(directory).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => readFileSync(join(directory, file), 'utf8').trim());
  // Some packages keep their licence at the end of the README.
  const readme = readdirSync(directory).find((file) => /^readme/i.test(file));
  const fallback = () => /^#*\s*Licen[cs]e\s*$(.*)/ims.exec(readFileSync(join(directory, readme), 'utf8'))?.[1].trim();
  const text = texts.join('\n\n') || fallback();
  if (!text) throw new Error(`${name} has no licence text to pass on.`);
  return `${name} ${version} (${license})\n\n${text}\n`;
}

/** The libraries that `src/` itself imports, and what it takes to check its types, at the versions that are installed. */
function librariesOf({ inputs }) {
  const own = Object.entries(inputs).filter(([path]) => path.startsWith('src/'));
  const dependencies = versionsOf(packagesIn(own.flatMap(([, { imports }]) => imports.map(({ path }) => path))));
  const types = ['node', ...Object.keys(dependencies)].map((name) => `node_modules/@types/${name}`).filter(existsSync);
  return { dependencies, devDependencies: versionsOf([...types, 'node_modules/typescript']) };
}

export async function buildSubmission() {
  const { metafile } = await build({
    entryPoints: ['src/integration.ts'],
    outfile: `${PREBUILT}/adapter.js`,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    metafile: true,
    // Libraries written as CommonJS load Node's own modules with `require`.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module';\nconst require = makeRequire(import.meta.url);",
    },
    plugins: [selfContained],
  });
  const licences = new Set(packagesIn(Object.keys(metafile.inputs)).map(licenceOf));
  writeFileSync(`${PREBUILT}/LICENSES.txt`, [...licences].sort().join(`\n${'-'.repeat(80)}\n\n`));
  writeFileSync(`${PREBUILT}/index.ts`, INDEX);
  cpSync('src', `${OUT}/source`, { recursive: true });
  writeFileSync(`${OUT}/libraries.json`, JSON.stringify(librariesOf(metafile)));
}
