import { expect, it, onTestFinished } from 'vitest';
import { createAdapter } from '../../src/integration.js';
import { configOf, createLocalSdk } from '../../tools/host/local-sdk.js';
import { signedIn, userOf } from '../support/world.js';

it('tells neither the user nor the log what an unknown error says', async () => {
  const { user, cumulus } = await signedIn();
  const send = () => {
    throw new Error('The password is hunter2');
  };
  const log = [];
  const sdk = { ...createLocalSdk(configOf({ cumulus })), send };
  const { integration, close } = createAdapter(sdk, { logTo: { write: (line) => log.push(line) } });
  onTestFinished(close);
  const { status, message } = await userOf(integration, user.token).raw('getFolder');
  expect(log.join('')).toContain('"outcome":500');
  expect(log.join('')).not.toContain('hunter2');
  expect([status, message]).toEqual([
    500,
    `The Cumulus adapter ran into a fault of its own. Tell your Cumulus administrator. (Reference: ${JSON.parse(log[0]).request})`,
  ]);
});
