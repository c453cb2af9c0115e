import { CipError, isRefusal, UnknownReply } from '../cip/errors.js';
import { ENGLISH } from '../messages/english.js';
import { explain } from '../messages/explain.js';
import { SEND_REPORT } from '../messages/fallbacks.js';
import { quoted } from '../messages/user-error.js';
import type { Change } from '../settings/corrections.js';
import type { Settings } from '../settings/schema.js';
import type { Path, Terms } from '../settings/terms.js';

export interface Outcome {
  /** A `note` is worth knowing, but no setting can change it, or the admin has chosen it. */
  status: 'ok' | 'note' | 'warn' | 'fail' | 'skip';
  /** The setting at fault. Its name is put before `finding`. */
  setting?: Path;
  finding: string;
  fix?: string;
  /** An address for the admin to open, which the last sentence of `fix` leads up to. */
  link?: string;
  /** A part of cip-config.xml, which the last sentence of `fix` leads up to. */
  xml?: string;
  /** Values that end the finding. They must be what the admin has clearly meant, and never a guess. */
  changes?: Change[];
}

export interface Finding extends Outcome {
  /** `server`, or an alias. */
  subject: string;
  /** The name under which docs/assumptions.md lists it, where it tests an assumption. */
  check: string;
}

/** An asset that the admin has looked up. */
export interface Match {
  /** Its name, catalog and id. */
  title: string;
  /** What the user can do, and then what stands in the way. */
  lines: string[];
}

export interface Lookup {
  matches: Match[];
  /** About the lookup as a whole. */
  remarks: string[];
}

export type Check<T> = (subject: T) => Promise<Outcome | Outcome[]>;

export const REPORT_IT = `This server differs from what the adapter assumes. ${SEND_REPORT}`;

export const ok = (finding: string): Outcome => ({ status: 'ok', finding });
export const skip = (finding: string): Outcome => ({ status: 'skip', finding });
export const note = (finding: string, fix?: string): Outcome => ({ status: 'note', finding, fix });
export const warn = (finding: string, fix: string): Outcome => ({ status: 'warn', finding, fix });
export const fail = (finding: string, fix = REPORT_IT): Outcome => ({ status: 'fail', finding, fix });

/** A setting that does not match the server. `fix` is for when no value was clearly `meant`. */
export const misfit = (setting: Path, problem: string, fix: string, meant?: unknown): Outcome =>
  meant === undefined
    ? { ...fail(problem, fix), setting }
    : { status: 'fail', setting, finding: problem, changes: [{ path: setting, value: meant }] };

const MOST_CHOICES = 40;

export function chooseFrom(what: string, names: string[]): string {
  const shown = [...new Set(names)].slice(0, MOST_CHOICES).map(quoted);
  if (shown.length === 0) return `There are no ${what} to choose from.`;
  return `Choose from these ${what}: ${shown.join(', ')}${names.length > MOST_CHOICES ? ' and others' : ''}.`;
}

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
  timeout: "Check CIP's load, then check again.",
  unreachable: "Check CIP's address and the firewall.",
  dropped: 'Check the logs of CIP and of any proxy in front of it, then check again.',
};

export class Report {
  readonly findings: Finding[] = [];
  /** For the names of catalogs in messages. */
  catalogs: Settings['catalogs'] = [];
  /** What was found of the asset that the admin has asked for. It is no part of what is passed on. */
  lookup?: Lookup;
  /** A faulty setting is left out, so the checks may see an asset that it is meant to hide. */
  hasFaultySettings = false;
  /** The site has no client configuration. */
  lacksConfiguration = false;
  readonly terms: Terms;
  private readonly isPassedOn: boolean;

  /** A report that is meant to be passed on leaves out CIP's own words for a failure, because they can name an asset. */
  constructor({ terms, isPassedOn = false }: { terms: Terms; isPassedOn?: boolean }) {
    this.terms = terms;
    this.isPassedOn = isPassedOn;
  }

  add(subject: string, check: string, outcomes: Outcome | Outcome[]): void {
    for (const outcome of [outcomes].flat()) this.findings.push({ subject, check, ...outcome });
  }

  /** The error as this report may show it. */
  private shown(error: unknown): unknown {
    if (!this.isPassedOn || !isRefusal(error)) return error;
    const { operation, code, status, alias } = error;
    return new CipError(operation, 'refused', {
      code,
      status,
      alias,
      detail: `${operation}, ${code ?? 'no error code'}`,
    });
  }

  /** What a designer would read of a failure, with the part for the admin as its fix. */
  failureOf(error: unknown, otherwise = REPORT_IT): Outcome {
    if (error instanceof UnknownReply)
      return fail(`CIP's reply to ${error.operation} was not understood: ${error.detail}.`);
    const message = explain(this.shown(error), this, this.terms).inParts(ENGLISH);
    const { what, admin } = typeof message === 'string' ? { what: message, admin: undefined } : message;
    const cause = error instanceof CipError ? (error.code ?? error.failure) : '';
    return fail(what, admin ?? (Object.hasOwn(FIXES, cause) ? FIXES[cause] : otherwise));
  }

  /** Returns whether the check did not fail. `fix` is for an error that has none of its own. */
  async run(subject: string, check: string, work: () => Promise<Outcome | Outcome[]>, fix?: string): Promise<boolean> {
    const outcomes = [await work().catch((error: unknown) => this.failureOf(error, fix))].flat();
    this.add(subject, check, outcomes);
    return outcomes.every(({ status }) => status !== 'fail');
  }

  /** The findings, with those about one subject together. A warning is left out where a failure has the same fix. */
  get grouped(): Finding[] {
    const subjects = [...new Set(this.findings.map(({ subject }) => subject))];
    const failures = this.findings.filter(({ status }) => status === 'fail');
    const isCovered = ({ status, fix, subject }: Finding) =>
      status === 'warn' &&
      fix !== undefined &&
      fix !== REPORT_IT &&
      failures.some((failure) => failure.fix === fix && failure.subject === subject);
    // A later check has started from what an earlier one took to be meant, so its value holds both corrections.
    const changes = this.findings.flatMap((finding) => finding.changes ?? []);
    const latest = (change: Change) => changes.findLast(({ path }) => path.join() === change.path.join()) ?? change;
    return this.findings
      .filter((finding) => !isCovered(finding))
      .map((finding) => ({ ...finding, changes: finding.changes?.map(latest) }))
      .sort((a, b) => subjects.indexOf(a.subject) - subjects.indexOf(b.subject));
  }
}
