import { ifUnexplained } from '../cip/errors.js';
import { readPart } from '../listings/paging/next-records.js';
import { refOf } from '../mapping/records.js';
import { type CheckedCatalog, readSamples } from './checked-catalog.js';
import { note, type Outcome, ok, warn } from './report.js';

/** Where the time of a click goes: on the link, or in Cumulus. */

const SLOW_LINK_MS = 250;
/** Beyond the round trip. */
const SLOW_CALL_MS = 700;

/** The quicker of two, so that a passing delay does not count. Undefined where CIP refuses the call. */
async function timeOf(call: () => Promise<unknown>): Promise<number | undefined> {
  const once = async () => {
    const started = performance.now();
    await call();
    return Math.round(performance.now() - started);
  };
  return (async () => Math.min(await once(), await once()))().catch(ifUnexplained(undefined));
}

const HELP = {
  layout: 'Look at the load and memory of the CIP and Cumulus servers, and keep the two in one network.',
  search:
    "In Cumulus, turn on the option Sorting for Record Creation Date, for ID and for the restriction's fields, and rebuild their indexes.",
  thumbnail: "Look at the CIP server's load, and give its cache of previews a fast disk.",
};

export async function speed({ context, catalog, samples: [sample], path, report }: CheckedCatalog): Promise<Outcome[]> {
  const { cip, server } = context;
  // CIP answers this without Cumulus, and even a refusal has made the trip.
  const trip = (await timeOf(() => server.anonymous.system.getVersion().catch(ifUnexplained(undefined)))) ?? 0;
  const times = {
    layout: await timeOf(() => cip.records.getLayout(catalog.alias, { locale: 'en' })),
    search: await timeOf(() => readSamples(context, catalog)),
    thumbnail: sample && (await timeOf(() => cip.files.allowedOrigin(refOf(sample)))),
  };
  const isSlow = (ms = 0) => ms - trip >= SLOW_CALL_MS;
  const figures = Object.entries(times).flatMap(([call, ms]) => (ms === undefined ? [] : `a ${call} ${ms} ms`));
  const untimed = Object.entries(times).flatMap(([call, ms]) => (ms === undefined ? `A ${call} was not timed.` : []));
  const taken = context.words.listed([`A round trip to CIP takes ${trip} ms`, ...figures]);
  const outcomes = [ok([`${taken}.`, ...untimed].join(' '))];

  for (const [call, help] of Object.entries(HELP)) {
    const ms = times[call as keyof typeof HELP];
    if (!isSlow(ms)) continue;
    const slow = `A ${call} takes ${ms} ms, and a round trip only ${trip} ms.`;
    const findOne = () => readPart(context, { catalog, asked: {} }, { order: 'newest', size: 1, sortKeysOnly: true });
    outcomes.push(
      call === 'search' && !isSlow(await timeOf(findOne))
        ? warn(
            `${slow} Cumulus finds the records quickly, so the time goes into reading and sending their fields.`,
            `Show fewer fields with ${report.terms.name(...path, 'details')}, and have your web server compress JSON.`,
          )
        : warn(
            `${slow} So the cause is Cumulus${call === 'search' ? '' : ', unless the network is too slow for the size of the reply'}.`,
            help,
          ),
    );
  }
  // All aliases share the link, so it is named once.
  const isNamed = report.findings.some(({ check, status }) => check === 'speed' && status === 'note');
  if (trip < SLOW_LINK_MS || isNamed) return outcomes;
  const link = note(
    `A round trip takes ${trip} ms without any work in Cumulus. So the network link to CIP is slow, and each click waits at least that long.`,
    'Have any proxy in front of CIP keep connections alive, and avoid a detour through a VPN or a distant gateway.',
  );
  return [...outcomes, link];
}
