import { CipError, isRefusal } from '../cip/errors.js';
import { ADMIN } from '../messages/english.js';
import { explain } from '../messages/explain.js';
import { SEND_REPORT } from '../messages/fallbacks.js';
import type { Settings } from '../settings/schema.js';

export interface Outcome {
  status: 'ok' | 'warn' | 'fail' | 'skip';
  finding: string;
  fix?: string;
  /** The setting that the fix changes, such as `cumulus.catalogs[0].view`, and a value that would do. */
  setting?: { key: string; value?: unknown };
}

export interface Finding extends Outcome {
  /** `server`, or an alias. */
  subject: string;
  /** The name under which docs/assumptions.md lists it, where it tests an assumption. */
  check: string;
}

export type Check<T> = (subject: T) => Promise<Outcome | Outcome[]>;

export const REPORT_IT = `This server differs from what the adapter assumes. ${SEND_REPORT}`;

export const ok = (finding: string): Outcome => ({ status: 'ok', finding });
export const skip = (finding: string): Outcome => ({ status: 'skip', finding });
export const warn = (finding: string, fix: string): Outcome => ({ status: 'warn', finding, fix });
export const fail = (finding: string, fix = REPORT_IT): Outcome => ({ status: 'fail', finding, fix });

/** A setting that does not match the server. */
export const misfit = (key: string, problem: string, fix: string, value?: unknown): Outcome => ({
  ...fail(`${key}: ${problem}`, fix),
  setting: { key, value },
});

/** For an assumption: what is true if it holds, and what was seen if it does not. */
export const holds = (condition: unknown, assumed: string, seen: string): Outcome =>
  condition ? ok(assumed) : fail(seen);

/** For failures whose message to a designer names no fix that an admin could use. */
const FIXES: Record<string, string> = {
  'permission.denied': 'Give this account that permission in Cumulus, or check with an account that has it.',
  'password.expired': 'Change the password in a Cumulus client.',
  'user.mismatch': 'Sign in with the Cumulus user name.',
  'no.licence': 'Free a Cumulus client licence, then check again.',
  'server.not.found': "Start that Cumulus server, or correct the alias's <serverAddress> in cip-config.xml.",
  timeout: "Check CIP's load, or raise cumulus.limits.timeoutSeconds.",
  unreachable: 'Check cumulus.cipUrl and the firewall.',
  dropped: 'Check the logs of CIP and of any proxy in front of it, then check again.',
};

type Names = Pick<Settings, 'catalogs' | 'isFromXml'>;

/** A failure as the designer would read it, with the part for the admin as its fix. */
export function failureOf(error: unknown, settings: Names, otherwise = REPORT_IT): Outcome {
  const [finding = '', ownFix] = explain(error, settings).message.split(` ${ADMIN} `);
  const cause = error instanceof CipError ? (error.code ?? error.failure) : '';
  const known = Object.hasOwn(FIXES, cause) ? FIXES[cause] : undefined;
  return fail(
    finding,
    ownFix?.replace(/^(?!cumulus\.|linkAlias)[a-z]/, (first) => first.toUpperCase()) ?? known ?? otherwise,
  );
}

export class Report {
  readonly findings: Finding[] = [];
  /** For the names of catalogs in messages. */
  settings: Names = { catalogs: [] };

  /**
   * A report that is meant to be passed on leaves out CIP's own words for a failure, because they can name an asset.
   */
  constructor(private readonly isPassedOn = false) {}

  add(subject: string, check: string, outcomes: Outcome | Outcome[]): void {
    for (const outcome of [outcomes].flat()) this.findings.push({ subject, check, ...outcome });
  }

  /** The error as this report may show it. */
  shown(error: unknown): unknown {
    if (!this.isPassedOn || !isRefusal(error)) return error;
    const { operation, code, status, alias } = error;
    return new CipError(operation, 'refused', {
      code,
      status,
      alias,
      detail: `${operation}, ${code ?? 'no error code'}`,
    });
  }

  /** Returns whether the check did not fail. `fix` is for an error that has none of its own. */
  async run(subject: string, check: string, work: () => Promise<Outcome | Outcome[]>, fix?: string): Promise<boolean> {
    const outcomes = [await work().catch((error: unknown) => failureOf(this.shown(error), this.settings, fix))].flat();
    this.add(subject, check, outcomes);
    return outcomes.every(({ status }) => status !== 'fail');
  }

  /** The findings, with those about one subject together. A warning is left out where a failure has the same fix. */
  get grouped(): Finding[] {
    const subjects = [...new Set(this.findings.map(({ subject }) => subject))];
    const failures = this.findings.filter(({ status }) => status === 'fail');
    const isCovered = ({ status, fix, subject }: Finding) =>
      status === 'warn' &&
      fix !== REPORT_IT &&
      failures.some((failure) => failure.fix === fix && failure.subject === subject);
    return this.findings
      .filter((finding) => !isCovered(finding))
      .sort((a, b) => subjects.indexOf(a.subject) - subjects.indexOf(b.subject));
  }
}

export function formatTable(findings: Finding[]): string {
  const width = Math.max(...findings.map(({ check }) => check.length));
  const lines = findings.flatMap(({ subject, check, status, finding, fix }, index) => [
    ...(subject === findings[index - 1]?.subject ? [] : ['', subject]),
    `  ${(status === 'fail' ? 'FAIL' : status).padEnd(4)}  ${check.padEnd(width)}  ${finding}`,
    ...(fix ? [`${' '.repeat(width + 10)}Fix: ${fix.replaceAll('\n', `\n${' '.repeat(width + 15)}`)}`] : []),
  ]);
  const count = (status: string) => findings.filter((finding) => finding.status === status).length;
  const summary = `ok: ${count('ok')}, warnings: ${count('warn')}, failures: ${count('fail')}, skipped: ${count('skip')}`;
  return [...lines, '', summary].join('\n').trimStart();
}
