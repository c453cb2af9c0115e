import { findOffered, findRecords } from '../catalogs/records-by-id.js';
import { hasCode, ifUnexplained } from '../cip/errors.js';
import { isLoginOf } from '../cip/index.js';
import { parseAdminQuery } from '../cip/query/parser.js';
import { allOf, anyOf, hasId, NOTHING, type Query } from '../cip/query/tree.js';
import { can } from '../mapping/abilities.js';
import {
  bindQuery,
  type Catalog,
  inCatalogOf,
  lockHolder,
  mayChange,
  type Row,
  restrictionOf,
} from '../mapping/catalog.js';
import { clockAt } from '../mapping/clock.js';
import { formatAssetId, matchAssetId } from '../mapping/ids.js';
import { nameOf, refOf, sizeOf } from '../mapping/records.js';
import { usageOf } from '../mapping/usage.js';
import { ENGLISH } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted } from '../messages/user-error.js';
import { entryQuery } from '../search/pasted-list.js';
import { byExactName, shownAs } from '../search/search-query.js';
import { isRecordId } from '../search/search-text.js';
import type { CheckedCatalog } from './checked-catalog.js';
import { fetchFirstByte } from './download-check.js';
import type { Lookup, Match } from './report.js';

/** Why a user cannot find, place or change one asset. All is read as that user, so it shows only what Cumulus lets them see. */

const MOST_MATCHES = 5;
const LONGEST_NAME = 300;
/** Messages show a name in quotes, and an admin copies it from there. */
const IN_QUOTES = /^["“„«]\s*(.+?)\s*["”“»]$/;

/** The queries for the assets that have exactly this name or id, and for those that have it in their name. */
function queriesFor(typed: string, catalog: Catalog): [exact: Query, near: Query] {
  const inNames = { ...catalog, settings: { ...catalog.settings, searchFields: undefined } };
  if (matchAssetId(typed)) return [entryQuery(typed, catalog), NOTHING];
  const near = anyOf(entryQuery(typed, inNames), can(catalog, 'search-name') ? shownAs(typed, catalog) : undefined);
  return [
    anyOf(allOf(byExactName(typed, catalog).named, near), isRecordId(typed) ? hasId(Number(typed)) : undefined),
    near,
  ];
}

async function find({ context, catalog }: CheckedCatalog, query: Query): Promise<{ rows: Row[]; total: number }> {
  if (query === NOTHING) return { rows: [], total: 0 };
  const { items = [], total } = await context.cip.records.search({ alias: catalog.alias, query, count: MOST_MATCHES });
  const rows = await findRecords(
    context,
    catalog,
    items.slice(0, MOST_MATCHES).map(({ id }) => id),
  );
  return { rows: [...rows.values()], total };
}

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

/** Only for an asset that may be placed, because Cumulus logs a download. */
async function whyNoOriginal({ context, report }: CheckedCatalog, row: Row): Promise<string[]> {
  try {
    // An empty file has no first byte.
    if (sizeOf(row) !== 0) await fetchFirstByte(context, row);
    return [];
  } catch (error) {
    if (hasCode(error, 'permission.denied'))
      return [`Its original needs the permissions ${permissionsFor('original', ENGLISH)}.`];
    if (hasCode(error, 'asset.not.found'))
      return ['Its original is missing: Cumulus has the record, but cannot find the file.'];
    return [`Its original did not come. ${report.failureOf(error).finding} The findings below tell more.`];
  }
}

async function whyUnchangeable({ context, catalog, path, report }: CheckedCatalog, row: Row): Promise<string[]> {
  if (catalog.settings.readOnly) return [`${report.terms.name(...path, 'readOnly')} is on.`];
  const { user } = await context.session.connect();
  const holder = lockHolder(row);
  return [
    !mayChange(row) && `Changing it needs the permission ${permissionsFor('change', ENGLISH)} for this record.`,
    holder && !isLoginOf(user, holder.login) && `It is locked by ${holder.displayName}.`,
    row.unread.has(catalog.lockField ?? '') && 'CIP does not tell whether it is locked.',
  ].filter((reason) => typeof reason === 'string');
}

const NO_VERSIONS =
  'It can be renamed and moved, but takes no new version, because the catalog has no version control.';
const ONLY_RENAMING_IS_KNOWN =
  'That holds for renaming and moving. Whether Cumulus lets them check it out and in shows only when they try.';

/** Such as "This user can find it and can place it, but cannot change it." */
function verdictOn(jobs: Record<string, boolean>): string {
  const clause = (verb: string, can: boolean) =>
    ENGLISH.listed(Object.keys(jobs).flatMap((job) => (jobs[job] === can ? `${verb} ${job} it` : [])));
  return `This user ${[clause('can', true), clause('cannot', false)].filter(Boolean).join(', but ')}.`;
}

async function describe(checked: CheckedCatalog, row: Row): Promise<Match> {
  const { context, catalog, report } = checked;
  const [hidden, unusable, unchangeable] = [
    await whyHidden(checked, row),
    whyNotUsable(checked, row),
    await whyUnchangeable(checked, row),
  ];
  const mayBePlaced = hidden.length + unusable.length === 0;
  const { checkDownloads } = context.settings;
  const noOriginal = mayBePlaced && checkDownloads ? await whyNoOriginal(checked, row) : [];
  const isFound = hidden.length === 0;
  const jobs = {
    find: isFound,
    place: mayBePlaced && noOriginal.length === 0,
    change: isFound && unchangeable.length === 0,
  };
  const hasVersions = catalog.lockField || catalog.settings.allowOverwrite;
  return {
    title: `${quoted(nameOf(row))} in ${quoted(catalog.name)}, ${formatAssetId(refOf(row))}`,
    lines: [
      verdictOn(jobs),
      ...[hidden, unusable, noOriginal, unchangeable].flat(),
      ...(jobs.change ? [hasVersions ? ONLY_RENAMING_IS_KNOWN : NO_VERSIONS] : []),
      ...(mayBePlaced && !checkDownloads
        ? [`Its file was not checked, because ${report.terms.name('checkDownloads')} is off.`]
        : []),
    ],
  };
}

/** `unopened` are the aliases that did not open. A catalog that fails costs only its own matches. */
export async function lookUp(typed: string, catalogs: CheckedCatalog[], unopened: string[]): Promise<Lookup> {
  const name = typed.trim().replace(IN_QUOTES, '$1').slice(0, LONGEST_NAME);
  const { alias: named } = matchAssetId(name) ?? {};
  if (named && ![...unopened, ...catalogs.map(({ catalog }) => catalog.alias)].includes(named))
    return {
      matches: [],
      remarks: [`This id belongs to the alias ${quoted(named)}, which is not among the catalogs in the settings.`],
    };
  const mayHoldIt = (alias: string) => named === undefined || alias === named;
  const remarks = new Set(
    unopened.filter(mayHoldIt).map((alias) => `The alias ${quoted(alias)} does not open, so it was not searched.`),
  );
  const failed = ({ catalog, report }: CheckedCatalog, error: unknown) => {
    remarks.add(`The lookup failed in ${quoted(catalog.name)}. ${report.failureOf(error).finding}`);
    return undefined;
  };
  const findEach = (which: 0 | 1) =>
    Promise.all(
      catalogs.map(async (checked) => {
        const found = find(checked, queriesFor(name, checked.catalog)[which]);
        // A CIP that cannot search for a whole name still gets the second search.
        const answer = which === 0 ? found.catch(ifUnexplained(undefined)) : found;
        const { rows = [], total = 0 } = (await answer.catch((error: unknown) => failed(checked, error))) ?? {};
        return { checked, rows, total };
      }),
    );
  const exact = await findEach(0);
  const found = exact.some(({ total }) => total > 0) ? exact : await findEach(1);

  const shown = found.flatMap(({ checked, rows }) => rows.map((row) => ({ checked, row }))).slice(0, MOST_MATCHES);
  const matches: Match[] = [];
  for (const { checked, row } of shown)
    matches.push(...[(await describe(checked, row).catch((error: unknown) => failed(checked, error))) ?? []].flat());
  const total = found.reduce((sum, each) => sum + each.total, 0);
  if (total > MOST_MATCHES)
    remarks.add(`These are ${matches.length} of ${total} matches. Type the whole name, or an id.`);
  if (total === 0 && remarks.size > 0) remarks.add('So it is unknown whether this user can find the asset.');
  else if (total === 0)
    remarks.add(
      `Cumulus shows this user no asset of that name or id. It may be misspelt or deleted${named ? '' : ', or in a catalog that is not connected'}, or this user lacks the permission "View Item" for it.`,
    );
  return { matches, remarks: [...remarks] };
}
