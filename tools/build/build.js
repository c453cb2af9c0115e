// Compiles `src/` and `tools/` into `dist/src/` and `dist/tools/`, and adds the files that the compiler does not make.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { buildSubmission } from './submission.js';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

/** The paths that scripts rely on. Each only passes on to the compiler's output. */
const ENTRIES = {
  index: "export * from './src/index.js';\nexport { default } from './src/index.js';",
  integration: "export * from './src/integration.js';",
  'cip/index': "export * from '../src/cip/index.js';",
  'cli/main': "#!/usr/bin/env node\nimport '../tools/cli/main.js';",
};

/** They are part of the panel's script, which therefore carries their licences. */
const PANEL_LIBRARIES = ['preact', '@preact/signals', '@preact/signals-core'];
const licenceOf = (name) => readFileSync(`node_modules/${name}/LICENSE`, 'utf8');

rmSync('dist', { recursive: true, force: true });
// Types are checked by `npm run typecheck`.
await promisify(execFile)(process.execPath, [tsc, '-p', 'tsconfig.build.json', '--noCheck']);

await build({
  entryPoints: ['tools/panel/main.tsx'],
  outfile: 'dist/panel/main.js',
  bundle: true,
  format: 'esm',
  banner: { js: PANEL_LIBRARIES.map((name) => `/* ${name}\n\n${licenceOf(name)}*/`).join('\n') },
});
for (const name of ['index.html', 'panel.css']) cpSync(`tools/panel/${name}`, `dist/panel/${name}`);
cpSync('tools/host/templates', 'dist/tools/host/templates', { recursive: true });

for (const [name, code] of Object.entries(ENTRIES)) {
  mkdirSync(dirname(`dist/${name}`), { recursive: true });
  for (const extension of ['js', 'd.ts']) writeFileSync(`dist/${name}.${extension}`, `${code}\n`);
}
chmodSync('dist/cli/main.js', 0o755);

const { fileJsonSchema } = await import('../../dist/src/settings/schema.js');
writeFileSync('dist/settings.schema.json', `${JSON.stringify(fileJsonSchema(), null, 2)}\n`);

await buildSubmission();
