import { findOffered, findRecords } from '../catalogs/records-by-id.js';
import { hasCode, hasNoKnownCause, isUnexplainedRefusal } from '../cip/errors.js';
import { FIELD } from '../cip/fields.js';
import { parseAdminQuery } from '../cip/query/parser.js';
import { anyOf } from '../cip/query/tree.js';
import { isLoginOf } from '../cip/values.js';
import { requireVersion } from '../links/download-checks.js';
import { clockAt } from '../mapping/clock.js';
import { formatAssetId } from '../mapping/ids.js';
import { nameOf, refOf, sizeOf } from '../mapping/records.js';
import { usageOf } from '../mapping/usage.js';
import { ENGLISH } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted } from '../messages/user-error.js';
import { bindQuery, inCatalogOf, lockHolder, mayChange, type Row, restrictionOf } from '../model/catalog.js';
import type { CheckedCatalog } from './checked-catalog.js';
import { fetchFirstByte } from './download-check.js';
import type { Match } from './report.js';

/** Why a user cannot find, place or change one asset. */

/** Each of the two settings is tried without the other. */
async function whyHidden({ context, catalog, path, report }: CheckedCatalog, { item: { id } }: Row): Promise<string[]> {
  const { restriction, rootCategory } = catalog.settings;
  const reasons: string[] = [];
  if (restriction !== undefined) {
    const own = restrictionOf(catalog) === catalog.restriction ? undefined : catalog.ownUploads?.query;
    const allowed = anyOf(bindQuery(parseAdminQuery(restriction), catalog), own);
    if (!(await findRecords(context, catalog, [id], allowed)).has(id))
      reasons.push(`It does not match ${report.terms.name(...path, 'restriction')}, which is: ${restriction}`);
  }
  if (catalog.rootCategory !== undefined) {
    const onlyRoot = { ...catalog, restriction: inCatalogOf(catalog, catalog.rootCategory), ownUploads: undefined };
    if (!(await findOffered(context, onlyRoot, [id])).has(id))
      reasons.push(
        `It is outside ${report.terms.name(...path, 'rootCategory')}, which is ${quoted(String(rootCategory))}.`,
      );
  }
  return reasons;
}

function whyNotUsable({ context, catalog, path, report }: CheckedCatalog, row: Row): string[] {
  const { state, day, setting = '' } = usageOf(row, clockAt(Date.now(), context.settings.timeZone));
  const date = (key: 'usableFrom' | 'usableUntil') =>
    `its usage date ${quoted(catalog.settings[key] ?? '')} (${key}) is ${day}`;
  if (state === 'expired') return [`It has expired: ${date('usableUntil')}.`];
  if (state === 'notYet') return [`Its first day has not come: ${date('usableFrom')}.`];
  return state === 'unknown'
    ? [`The usage date that ${report.terms.name(...path, setting)} names cannot be read.`]
    : [];
}

/** What a user may try, such as "place it". `can` is undefined where that could not be found out. */
interface Job {
  name: string;
  can?: boolean;
  reasons: string[];
}

const unless = (name: string, ...reasons: string[]): Job => ({ name, can: reasons.length === 0, reasons });

/** Only for an asset that may be placed, because Cumulus logs a download. */
async function placing({ context, report }: CheckedCatalog, row: Row, { version, linksWork }: Asked): Promise<Job> {
  const name = 'place it';
  if (!linksWork) return unless(name, 'No link to a file works on this server. A fault below says why.');
  const { checkDownloads } = context.settings;
  try {
    await requireVersion(context, { ...refOf(row), version });
    if (!checkDownloads)
      return {
        name,
        can: true,
        reasons: [`Its file was not checked, because ${report.terms.name('checkDownloads')} is off.`],
      };
    // An empty file has no first byte.
    if (sizeOf(row) !== 0) await fetchFirstByte(context, row);
    return unless(name);
  } catch (error) {
    const permissions = `the permissions ${permissionsFor('original', ENGLISH)}`;
    if (hasCode(error, 'asset.version.not.found')) return unless(name, `It has no version ${version}.`);
    if (hasCode(error, 'permission.denied'))
      return unless('place its original', `Its original needs ${permissions}. Its conversions can be placed.`);
    if (hasCode(error, 'asset.not.found'))
      return unless(name, 'Its original is missing: Cumulus has the record, but cannot find the file.');
    const { finding, fix } = report.failureOf(error, 'Check again later.');
    if (hasNoKnownCause(error) && !error.code)
      return unless(
        name,
        `Cumulus refuses its original, and does not say why. The file may be offline, or this user may lack ${permissions}.`,
      );
    return isUnexplainedRefusal(error) && !hasCode(error, 'no.licence')
      ? unless(name, `Its original did not come. ${finding} ${fix}`)
      : { name, reasons: [`It is unknown whether it can be placed. ${finding} ${fix}`] };
  }
}

const NO_VERSIONS = 'It can be renamed and moved, but takes no new version, because it is not in Vault.';
const ONLY_RENAMING_IS_KNOWN =
  'That holds for renaming and moving. Whether Cumulus lets them check it out and in shows only when they try.';

async function changing({ context, catalog, path, report }: CheckedCatalog, row: Row): Promise<Job> {
  const name = 'change it';
  if (catalog.settings.readOnly) return unless(name, `${report.terms.name(...path, 'readOnly')} is on.`);
  const { user } = await context.session.connect();
  const holder = lockHolder(row);
  const reasons = [
    !mayChange(row) && `Changing it needs the permission ${permissionsFor('change', ENGLISH)} for this record.`,
    holder && !isLoginOf(user, holder.login) && `It is locked by ${holder.displayName}.`,
    row.unread.has(catalog.lockField ?? '') && 'CIP does not tell whether it is locked.',
  ].filter((reason) => typeof reason === 'string');
  if (reasons.length > 0) return unless(name, ...reasons);
  if (row.unread.has(FIELD.modifiable))
    return {
      name,
      reasons: ['It is unknown whether it can be changed, because CIP does not tell what this user may change.'],
    };
  const history = await context.cip.assets.getVersions(refOf(row)).catch(() => undefined);
  if (catalog.lockField && history?.versioned !== false) return { name, can: true, reasons: [ONLY_RENAMING_IS_KNOWN] };
  if (!history)
    return { name, reasons: ['It is unknown whether it can be changed, because CIP did not give its versions.'] };
  if (!history.versioned)
    return { name, can: true, reasons: [catalog.settings.allowOverwrite ? ONLY_RENAMING_IS_KNOWN : NO_VERSIONS] };
  const setting = report.terms.name(...path, 'lockUserField');
  return {
    name,
    reasons: [`It is unknown whether someone has locked it, because ${setting} names no field of the catalog.`],
  };
}

/** Such as "This user can find it and can place it, but cannot change it." */
function verdictOn(jobs: Job[]): string {
  const clause = (verb: string, can: boolean) =>
    ENGLISH.listed(jobs.flatMap((job) => (job.can === can ? `${verb} ${job.name}` : [])));
  return `This user ${[clause('can', true), clause('cannot', false)].filter(Boolean).join(', but ')}.`;
}

interface Asked {
  /** The version that a typed id names. */
  version?: number;
  linksWork: boolean;
}

export async function describe(checked: CheckedCatalog, row: Row, asked: Asked): Promise<Match> {
  const [hidden, unusable] = [await whyHidden(checked, row), whyNotUsable(checked, row)];
  const change = await changing(checked, row);
  const isFound = hidden.length === 0;
  const jobs = [
    unless('find it', ...hidden),
    isFound && unusable.length === 0
      ? await placing(checked, row, asked)
      : { name: 'place it', can: false, reasons: unusable },
    isFound ? change : { ...change, can: false, reasons: change.can === false ? change.reasons : [] },
  ];
  return {
    title: `${quoted(nameOf(row))} in ${quoted(checked.catalog.name)}, ${formatAssetId(refOf(row))}`,
    lines: [verdictOn(jobs), ...jobs.flatMap(({ reasons }) => reasons)],
  };
}
