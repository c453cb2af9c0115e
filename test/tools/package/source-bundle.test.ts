import { expect, it } from 'vitest';
import { doTheJobInBundle } from '../../support/bundle.js';
import { run } from '../../support/cli.js';

it('the project of bundle --source installs, checks its types by itself, and does the main job', () =>
  doTheJobInBundle(['--source'], async (cwd) => {
    // The tests have only a stand-in for the SDK, which is put in afterwards.
    for (const args of [
      ['pkg', 'delete', 'dependencies.@ci-hub/integration-sdk'],
      ['install', '--no-audit', '--no-fund'],
      ['run', 'typecheck'],
    ]) {
      const { code, stdout, stderr } = await run(args, { command: ['npm'], cwd });
      expect(code, stdout + stderr).toBe(0);
    }
  }));
