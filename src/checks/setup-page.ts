import { CipError, hasCode, rejectsPassword } from '../cip/errors.js';
import type { Credentials } from '../cip/services/system.js';
import { quoted } from '../messages/user-error.js';
import { VERSION } from '../package-files.js';
import type { Runtime } from '../runtime/process.js';
import { FILE_TERMS, XML_TERMS } from '../settings/terms.js';
import type { Site } from '../sites/site.js';
import { type Lookup, ok, Report, skip } from './report.js';
import { type Entry, formatTable, mergeEntries, subjectsOf, toEntry } from './report-text.js';
import { checkSite, type Options, versionOutcome } from './site-checks.js';

/** The page behind "Check set-up" on the sign-in form. It is for admins, and in English only. */

const NOT_CHECKED = skip(
  'Uploading, locking and checking in were not tried, because that needs a write. Try each once in the plug-in.',
);

/** These are shown also where nothing is wrong. */
const MAIN_CHECKS = ['address', 'version', 'opens', 'features', 'download', 'usage-dates', 'speed', 'writes'];

const LABELS = { fail: 'Fix this', warn: 'Warning', note: 'Note', ok: 'OK', skip: 'Not checked' };

/** An entry as templates/check.ect shows it. */
interface Row extends Entry {
  label: string;
  /** Such as `Aliases "marketing", "archive"`. */
  about: string;
}

/** What a check has found. It names no asset. */
export interface CheckResult {
  entries: Entry[];
  /** The settings are those of the operator, and not in cip-config.xml. */
  isOperators: boolean;
  /** The site has no client configuration. */
  asksCatalogs: boolean;
}

export interface SetupPage extends Omit<CheckResult, 'entries'> {
  verdict: { status: 'ok' | 'warn' | 'fail'; title: string; text: string };
  /** Faults, then warnings, then notes. */
  advice: Row[];
  main: Row[];
  others: Row[];
  /** The whole report, to copy into a mail. */
  text: string;
}

function toRow(entry: Entry): Row {
  const [subjects, { status }] = [subjectsOf(entry), entry];
  const aliases = `${subjects.length > 1 ? 'Aliases' : 'Alias'} ${subjects.map(quoted).join(', ')}`;
  return { ...entry, label: LABELS[status], about: subjects.join() === 'server' ? 'Server' : aliases };
}

function verdictOf(entries: Entry[]): SetupPage['verdict'] {
  const [faults = 0, warnings = 0] = ['fail', 'warn'].map(
    (each) => entries.filter(({ status }) => status === each).length,
  );
  const counted = (count: number, word: string) => `${count} ${word}${count === 1 ? '' : 's'}`;
  const text = `${counted(faults, 'fault')} and ${counted(warnings, 'warning')}. Nothing was changed in Cumulus.`;
  if (faults > 0) return { status: 'fail', title: 'Not ready', text };
  return warnings > 0 ? { status: 'warn', title: 'Ready with limits', text } : { status: 'ok', title: 'Ready', text };
}

async function runChecks(runtime: Runtime, site: Site, credentials: Credentials, options: Options): Promise<Report> {
  const report = new Report({ terms: site.isFixed ? FILE_TERMS : XML_TERMS, isPassedOn: true });
  // Only the operator knows the inner address of a server that has a public one.
  const where = site.isFixed && runtime.operator.publicCipUrl ? 'answers the adapter' : `is at ${site.address}`;
  report.add('server', 'address', ok(`CIP ${where}. Documents will store it as "${site.prefix}".`));
  report.add('server', 'version', versionOutcome(await site.server.releaseForSession()));
  try {
    await runtime.wrongPasswords.guard(site, credentials, () => checkSite(runtime, site, report, credentials, options));
    report.add('server', 'writes', NOT_CHECKED);
  } catch (error) {
    // Nothing is shown without the right password, unless the faults that were found are what keeps it from being
    // tested.
    const hasFaults = report.findings.some(({ status }) => status === 'fail') || hasCode(error, 'server.not.found');
    if (!hasFaults || rejectsPassword(error) || !(error instanceof CipError)) throw error;
    const untested = skip('The password could not be tested, so nothing else was checked.');
    const isExplained = hasCode(error, 'catalog.alias.not.found');
    report.add(
      'server',
      'sign-in',
      isExplained ? untested : report.failureOf(error, 'Correct the faults above, then check again.'),
    );
  }
  return report;
}

/** Throws where the person cannot be signed in. */
export async function checkSetup(
  runtime: Runtime,
  site: Site,
  credentials: Credentials,
  options: Options,
): Promise<{ result: CheckResult; lookup?: Lookup }> {
  const report = await runChecks(runtime, site, credentials, options);
  const entries = mergeEntries(report.grouped.map((finding) => toEntry(finding, report.terms)));
  return {
    result: { entries, isOperators: site.isFixed, asksCatalogs: report.lacksConfiguration },
    lookup: report.lookup,
  };
}

export function pageOf({ entries, ...site }: CheckResult): SetupPage {
  const rowsWith = (...statuses: Entry['status'][]) =>
    entries.filter(({ status }) => statuses.includes(status)).map(toRow);
  const isMain = ({ check, status }: Row) =>
    MAIN_CHECKS.includes(check) && (status === 'ok' || check !== 'usage-dates');
  const verdict = verdictOf(entries);
  return {
    verdict,
    advice: [...rowsWith('fail'), ...rowsWith('warn'), ...rowsWith('note')],
    main: rowsWith('ok', 'skip').filter(isMain),
    others: rowsWith('ok', 'skip').filter((row) => !isMain(row)),
    ...site,
    text: `cihub-cumulus ${VERSION}: ${verdict.title}\n\n${formatTable(entries)}`,
  };
}
