import { cpus } from 'node:os';
import { benchAbilities } from './abilities.js';
import { benchClicks, benchSerial } from './clicks.js';
import { benchFinding } from './finding.js';
import { benchJobs } from './jobs.js';
import { benchLoad } from './load.js';
import { benchRealCatalogs } from './real-catalogs.js';
import { LATENCY_MS, startRig } from './rig.js';
import { benchScale } from './scale.js';
import { benchSites } from './sites.js';
import { benchTransfers } from './transfers.js';

const rig = await startRig();
const parts = {
  clicks: () => benchClicks(rig),
  serial: () => benchSerial(rig),
  jobs: () => benchJobs(rig),
  abilities: () => benchAbilities(rig),
  sites: () => benchSites(rig),
  scale: () => benchScale(rig, LATENCY_MS),
  real: () => benchRealCatalogs(rig),
  finding: () => benchFinding(rig),
  load: () => benchLoad(rig, LATENCY_MS),
  transfers: () => benchTransfers(rig),
};
const chosen = process.argv.slice(2);
try {
  await rig.tell({ latencyMs: LATENCY_MS });
  console.log(
    `Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}. The sandbox adds ${LATENCY_MS} ms to each request.\n`,
  );
  for (const [name, run] of Object.entries(parts)) if (chosen.length === 0 || chosen.includes(name)) await run();
} finally {
  await rig.stop();
}
