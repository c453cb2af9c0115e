import { createClient } from '../cip/client.js';
import { hasCode, isBlocked, isRefusal, isUnexplainedRefusal } from '../cip/errors.js';
import type { CipReply } from '../cip/request.js';
import { fileRequests } from '../cip/services/files.js';
import { prepareLinks } from '../links/asset-links.js';
import { peekByGet } from '../links/peeking.js';
import { refOf } from '../mapping/records.js';
import { usageUids } from '../mapping/usage.js';
import { ENGLISH } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted } from '../messages/user-error.js';
import type { Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { type CheckedCatalog, placeableSample, readUsable, whyNoDownload } from './checked-catalog.js';
import { allowsPlugIns, ORIGIN } from './link-checks.js';
import { fail, type Outcome, ok, skip, warn } from './report.js';

/** Whether an original can be placed. By default, Cumulus bars CIP from originals. */

const LOGGED = 'Cumulus logs this as one download.';

const GRANT = `In Cumulus, give designers the permissions ${permissionsFor('original', ENGLISH)}. By default, CIP is barred from originals.`;

const notChecked = (reason: string): string => `Placing an original was not checked, because ${reason}.`;

/** For a catalog without a sample that may be placed. Other checks report an empty one, and the usage dates. */
export function nothingToPlace(checked: CheckedCatalog): Outcome {
  const { samples, catalog } = checked;
  const reason = whyNoDownload(checked);
  const finding = notChecked(reason ?? 'none of the newest assets may be placed');
  const isExplained =
    reason || samples.length === 0 || Object.values(catalog.usageFields).some((uid) => uid !== undefined);
  return isExplained ? skip(finding) : warn(finding, `${GRANT} Then place one in the plug-in.`);
}

/** One of the newest records, or else an older one. */
export async function sampleToPlace(checked: CheckedCatalog): Promise<Row | undefined> {
  const mayBeOlder = !whyNoDownload(checked) && usageUids(checked.catalog).length > 0;
  return (
    placeableSample(checked) ?? placeableSample({ ...checked, samples: mayBeOlder ? await readUsable(checked) : [] })
  );
}

/** Fetches the first byte of an original, through the session that links carry. With `origin`, as a browser does. */
export async function fetchFirstByte(context: Context, row: Row, origin?: string): Promise<CipReply> {
  const { catalog } = row;
  const link = await prepareLinks(context, [catalog])({ ...refOf(row), kind: catalog.kind });
  const cip = createClient((request) => link.transmit(request, catalog.kind));
  const headers = origin ? { Origin: origin } : undefined;
  return peekByGet({ ...context, cip }, { ...fileRequests.original(refOf(row)), headers }, 1);
}

/** With `triesCors`, thumbnails allow browsers, and the same is asked of the download. */
export async function download(
  preferred: CheckedCatalog,
  all: CheckedCatalog[],
  { linksWork, triesCors }: { linksWork: boolean; triesCors: boolean },
): Promise<Outcome | Outcome[]> {
  const checked = [preferred, ...all].find(placeableSample) ?? preferred;
  const { context, catalog, report } = checked;
  if (!linksWork) return skip(notChecked(whyNoDownload(checked) ?? 'links do not work'));
  const row = await sampleToPlace(checked);
  if (!row) return nothingToPlace(checked);

  const from = `an original from ${quoted(catalog.name)}`;
  try {
    // A gateway that refuses the origin does so before Cumulus logs anything.
    const { allowedOrigin } = await fetchFirstByte(context, row, triesCors ? ORIGIN : undefined).catch(
      (error: unknown) => (triesCors && isBlocked(error) ? fetchFirstByte(context, row) : Promise.reject(error)),
    );
    const others = all.length > 1 ? ' No original of the other catalogs was tried.' : '';
    const placed = ok(`This account can place ${from}: its first byte was fetched. ${LOGGED}${others}`);
    if (!triesCors || allowsPlugIns(allowedOrigin)) return placed;
    return [
      placed,
      warn(
        `Thumbnails allow the origin ${ORIGIN} by CORS, but a download does not. So plug-ins that run in a browser, as in Office, may not get originals.`,
        'Have your proxy give the replies of asset/download the same header "Access-Control-Allow-Origin" as those of preview/*.',
      ),
    ];
  } catch (error) {
    if (!isUnexplainedRefusal(error) && !isRefusal(error)) throw error;
    if (hasCode(error, 'permission.denied'))
      return fail(`This account may not download ${from}, so it can place only conversions.`, GRANT);
    const finding = `The first byte of ${from} did not come. ${report.failureOf(error).finding}`;
    // That may be true of only this one file.
    if (hasCode(error, 'asset.not.found')) return warn(finding, 'See that the CIP server can read the original files.');
    return fail(
      finding,
      `${GRANT} See also that the CIP server can read the files, and that asset/download is allowed by GET.`,
    );
  }
}
