import * as sdk from '@ci-hub/integration-sdk';
import type { Integration, Sdk } from './cihub/sdk.js';
import { createAdapter } from './integration.js';

const adapter = createAdapter(sdk as unknown as Sdk);

/**
 * Closes every CIP session. Call it when the host process is told to stop; a process that just runs out of work does it
 * by itself.
 */
export const close: () => Promise<void> = adapter.close;
process.once('beforeExit', close);

const integration: Integration = adapter.integration;
export default integration;
