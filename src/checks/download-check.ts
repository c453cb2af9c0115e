import { isUnexplainedRefusal } from '../cip/errors.js';
import { createClient, fileRequests, hasCode, isRefusal } from '../cip/index.js';
import { prepareLinks } from '../links/asset-links.js';
import { peekByGet } from '../links/peeking.js';
import { refOf } from '../mapping/records.js';
import { ENGLISH } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted } from '../messages/user-error.js';
import { type CheckedCatalog, placeableSample } from './checked-catalog.js';
import { fail, type Outcome, ok, skip, warn } from './report.js';

/** Whether an original can be placed. By default, Cumulus bars CIP from originals. */

const LOGGED = 'Cumulus logs this as one download.';

const GRANT = `In Cumulus, give designers the permissions ${permissionsFor('original', ENGLISH)}. By default, CIP is barred from originals.`;

/** For a catalog without a sample that may be placed. Another check reports an empty one, or a faulty usage field. */
export function nothingToPlace({ samples, catalog }: CheckedCatalog): Outcome {
  const finding = 'Placing an original was not checked, because none of the newest assets may be placed.';
  const isExplained = samples.length === 0 || Object.values(catalog.usageFields).includes(null);
  return isExplained ? skip(finding) : warn(finding, `${GRANT} Then place one in the plug-in.`);
}

/** Fetches the first byte of one original, through the session that links carry. */
export async function download(
  catalogs: [CheckedCatalog, ...CheckedCatalog[]],
  { linksWork }: { linksWork: boolean },
): Promise<Outcome> {
  const checked = catalogs.find(placeableSample) ?? catalogs[0];
  const { context, catalog, report } = checked;
  if (!context.settings.checkDownloads)
    return skip(`Placing an original was not checked, because ${report.terms.name('checkDownloads')} is off.`);
  if (!linksWork) return skip('Placing an original was not checked, because links do not work.');
  const row = placeableSample(checked);
  if (!row) return nothingToPlace(checked);

  const from = `an original from ${quoted(catalog.name)}`;
  try {
    const link = await prepareLinks(context, [catalog])({ ...refOf(row), kind: catalog.kind });
    const cip = createClient((request) => link.transmit(request, catalog.kind));
    await peekByGet({ ...context, cip }, fileRequests.original(refOf(row)), 1);
    return ok(`This account can place ${from}: its first byte was fetched. ${LOGGED}`);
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
