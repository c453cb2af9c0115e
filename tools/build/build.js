// Compiles `src/` and `tools/` into `dist/src/` and `dist/tools/`, and adds the files that the compiler does not make.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { buildSubmission } from './submission.js';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

/** The paths that scripts rely on. Each only passes on to the compiler's output. */
const ENTRIES = {
  index: "export * from './src/index.js';\nexport { default } from './src/index.js';",
  integration: "export * from './src/integration.js';",
  'cip/index': "export * from '../src/cip/index.js';",
  'cli/main': "#!/usr/bin/env node\nimport '../tools/cli/main.js';",
};

rmSync('dist', { recursive: true, force: true });
// Types are checked by `npm run typecheck`.
const compile = (project, out) =>
  promisify(execFile)(process.execPath, [tsc, '-p', project, '--noCheck', '--outDir', out]);
await Promise.all([compile('tsconfig.build.json', 'dist'), compile('tools/panel', 'dist/browser')]);

cpSync('dist/browser/tools/panel', 'dist/panel', { recursive: true });
rmSync('dist/browser', { recursive: true });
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
