import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  // Test files share a process, so the code is loaded and the sample pictures are drawn only once in each.
  test: {
    name,
    include,
    exclude,
    isolate: false,
    // The tests make many short-lived objects, and with more room for those Node collects them less often.
    execArgv: ['--max-semi-space-size=64'],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    setupFiles: ['test/support/setup.ts'],
  },
});

/** These need a browser, nginx or a package, and have projects of their own. */
const APART = ['test/tools/panel/**', 'test/tools/package/**', 'test/network/nginx.test.ts'];
/** These run the built commands. */
const COMMANDS = ['test/entry.test.ts', 'test/tools/{cli,doctor,host}/*.test.ts'];
/** These go through a matrix of faults, settings or generated inputs, or wait for real timeouts. */
const EXHAUSTIVE = [
  'test/{fallbacks,load}/*.test.ts',
  'test/checks/{advice,lookup,names,true-verdict,verdict}.test.ts',
  'test/**/{fault-matrix,model,properties,gateways,slow-catalogs,pasted-lists,briefs,names-and-filters}.test.ts',
];

const HANDLER_TESTS = ['test/{handlers,sign-in,catalogs,listings,links,writes}/*.test.ts'];
const onRelease = (release) => ({
  test: { ...project(`cip-${release}`, HANDLER_TESTS).test, env: { CIP_RELEASE: release } },
});

export default defineConfig({
  test: {
    maxWorkers: '100%',
    coverage: {
      include: ['src/**/*.ts'],
      reporter: ['text-summary', 'html'],
      reportsDirectory: 'test-results/coverage',
    },
    projects: [
      project('node', ['test/**/*.test.ts'], [...APART, ...COMMANDS, ...EXHAUSTIVE]),
      project('exhaustive', EXHAUSTIVE),
      project('commands', COMMANDS),
      onRelease('9.2'),
      onRelease('10.0'),
      project('nginx', ['test/network/nginx.test.ts']),
      project('browser', ['test/tools/panel/*.test.ts']),
      // Each of these files runs `npm pack`, which builds `dist/` anew.
      { test: { ...project('package', ['test/tools/package/*.test.ts']).test, fileParallelism: false } },
    ],
  },
});
