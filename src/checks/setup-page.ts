import { CipError, hasCode, rejectsPassword } from '../cip/errors.js';
import type { Credentials } from '../cip/services/system.js';
import { VERSION } from '../package-files.js';
import type { Runtime } from '../runtime/process.js';
import { withoutPrefix } from '../settings/client-configuration.js';
import type { Site } from '../sites/site.js';
import { type Finding, failureOf, formatTable, ok, Report, skip } from './report.js';
import { checkSite, versionOutcome } from './site-checks.js';
import { forHostedSite, withXmlNames } from './xml-wording.js';

/** The page behind "Check set-up" on the sign-in form. It is for admins, and in English only. */

const NOT_CHECKED = skip(
  'Downloading, uploading, checking out and checking in were not tried, because that needs a download or a write. Try them in the plug-in, or run doctor with --write.',
);

/** A finding as templates/check.ect shows it. */
interface Line extends Finding {
  label: string;
  /** It is shown also where nothing is wrong. */
  isMain: boolean;
  /** The fix, cut into its sentences and its XML. */
  parts: { isXml: boolean; text: string }[];
}

const MAIN_CHECKS = ['address', 'version', 'opens', 'features', 'writes'];

function toLine(finding: Finding): Line {
  const parts: Line['parts'] = [];
  for (const text of finding.fix?.split('\n') ?? []) {
    const [isXml, last] = [/^\s*</.test(text), parts.at(-1)];
    if (isXml && last?.isXml) last.text += `\n${text}`;
    else parts.push({ isXml, text });
  }
  return {
    ...finding,
    label: LABELS[finding.status],
    isMain: MAIN_CHECKS.includes(finding.check),
    parts,
  };
}

export interface SetupPage {
  summary: string;
  sections: { heading: string; rows: Line[] }[];
  /** The whole report, to copy into a mail. */
  text: string;
}

const LABELS = { fail: 'Fix this', warn: 'Warning', ok: 'OK', skip: 'Not checked' };
const counted = (count: number, word: string) => `${count} ${word}${count === 1 ? '' : 's'}`;

async function runChecks(
  runtime: Runtime,
  site: Site,
  credentials: Credentials,
  aliases: string[],
): Promise<Finding[]> {
  const report = new Report(true);
  report.add(
    'server',
    'address',
    ok(
      `CIP is at ${site.isFixed ? (runtime.operator.publicCipUrl ?? site.address) : site.address}. Documents will store it as "${site.prefix}".`,
    ),
  );
  report.add('server', 'version', versionOutcome(await site.server.releaseForSession()));
  try {
    await runtime.wrongPasswords.guard(site, credentials, () =>
      checkSite(runtime, site, report, credentials, { aliases }),
    );
    report.add('server', 'writes', NOT_CHECKED);
  } catch (error) {
    // Nothing is shown without the right password, unless the faults that were found are what keeps it from being
    // tested.
    const hasFaults =
      report.findings.some(({ status }) => status === 'fail') || hasCode(error, 'catalog.alias.not.found');
    if (!hasFaults || rejectsPassword(error) || !(error instanceof CipError)) throw error;
    report.add(
      'server',
      'sign-in',
      failureOf(report.shown(error), report.settings, 'Correct the faults above, then check again.'),
    );
  }
  return report.grouped;
}

/** Throws where the person cannot be signed in. */
export async function checkSetup(
  runtime: Runtime,
  site: Site,
  credentials: Credentials,
  aliases: string[],
): Promise<SetupPage> {
  const inXmlTerms = (finding: Finding) => ({
    ...forHostedSite(finding),
    finding: withXmlNames(withoutPrefix(finding.finding)),
  });
  const findings = (await runChecks(runtime, site, credentials, aliases)).map((each) =>
    site.isFixed ? each : inXmlTerms(each),
  );
  const count = (status: string) => findings.filter((finding) => finding.status === status).length;

  const rank = ({ status }: Finding) => ['ok', 'fail', 'warn', 'skip'].indexOf(status);
  const sections = [...new Set(findings.map(({ subject }) => subject))].map((subject) => ({
    heading: subject === 'server' ? 'Server' : `Alias "${subject}"`,
    rows: findings
      .filter((finding) => finding.subject === subject)
      .toSorted((a, b) => rank(a) - rank(b))
      .map(toLine),
  }));
  return {
    summary: `${counted(count('fail'), 'fault')} and ${counted(count('warn'), 'warning')}. Nothing was changed in Cumulus.`,
    sections,
    text: `cihub-cumulus ${VERSION}\n\n${formatTable(findings)}`,
  };
}
