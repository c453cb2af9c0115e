import type { CheckedCatalog } from '../../src/checks/checked-catalog.js';
import { type Outcome, ok } from '../../src/checks/report.js';

const BURST = 6;
/** Below this, the noise of the network would decide. */
const TELLING_MS = 5;

/** Times in ms: a call in the session and one that needs none, each alone and six at once. */
interface Times {
  one: number;
  burst: number;
  bareOne: number;
  bareBurst: number;
}

export function serialOutcome({ one, burst, bareOne, bareBurst }: Times): Outcome {
  const work = one - bareOne;
  if (work < TELLING_MS)
    return ok(
      `A call takes Cumulus under ${TELLING_MS} ms, so it hardly matters whether a session's calls run side by side.`,
    );
  const seen = `One call takes Cumulus ${Math.round(work)} ms, and ${BURST} at once take ${Math.round(burst - bareBurst)} ms`;
  return ok(
    `${seen}: a session's calls run ${burst - bareBurst > (work * (BURST + 1)) / 2 ? 'one after another' : 'side by side'}.`,
  );
}

/**
 * The guide gives a session one connection to Cumulus (1.9), and does not say whether its calls then wait for each
 * other.
 */
export async function serial({ context: { cip, server }, catalog }: CheckedCatalog): Promise<Outcome> {
  const quickest = async (count: number, call: () => Promise<unknown>) => {
    const times: number[] = [];
    while (times.length < 3) {
      const started = performance.now();
      await Promise.all(Array.from({ length: count }, call));
      times.push(performance.now() - started);
    }
    return Math.min(...times);
  };
  const [bare, inSession] = [() => server.anonymous.system.getVersion(), () => cip.records.getLayout(catalog.alias)];
  return serialOutcome({
    bareBurst: await quickest(BURST, bare),
    bareOne: await quickest(1, bare),
    one: await quickest(1, inSession),
    burst: await quickest(BURST, inSession),
  });
}
