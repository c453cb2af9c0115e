import { CLIENT_CONFIGURATION } from '../settings/client-configuration.js';
import type { Change } from '../settings/corrections.js';
import type { Terms } from '../settings/terms.js';
import { settingXml } from './config-xml.js';
import type { Finding } from './report.js';

/** A report in words, for the page and for `doctor`. */

/** One step of a fix, with the XML to paste. */
export interface Step {
  text: string;
  xml?: string;
  link?: string;
}

export interface Entry extends Pick<Finding, 'subject' | 'status' | 'check' | 'finding'> {
  /** The other aliases that have the same finding. */
  sharedWith?: string[];
  steps: Step[];
  /** The steps as plain text. */
  fix?: string;
}

function stepFor({ path, value }: Change, { isXml, name }: Terms): Step {
  if (!isXml) return { text: `Set ${name(...path)} to ${JSON.stringify(value)}.` };
  const text = `In the client configuration "${CLIENT_CONFIGURATION}", write this for ${name(...path)}:`;
  return { text, xml: settingXml(String(path.at(-1)), value) };
}

const linesOf = (steps: Step[]): string[] =>
  steps.flatMap(({ text, xml, link }) => [text, ...((xml ?? link)?.split('\n') ?? [])]);

export function toEntry(
  { subject, check, status, setting, finding, fix, xml, link, changes = [] }: Finding,
  terms: Terms,
): Entry {
  const steps = [...(fix ? [{ text: fix, xml, link }] : []), ...changes.map((change) => stepFor(change, terms))];
  return {
    subject,
    check,
    status,
    finding: setting ? `${terms.name(...setting)}: ${finding}` : finding,
    steps,
    fix: linesOf(steps).join('\n') || undefined,
  };
}

export const subjectsOf = ({ subject, sharedWith = [] }: Entry): string[] => [...new Set([subject, ...sharedWith])];

/** Advice that several catalogs share stands once. */
export function mergeEntries(entries: Entry[]): Entry[] {
  const merged = new Map<unknown, Entry>();
  for (const entry of entries) {
    const { subject, status, finding, fix } = entry;
    const key = status === 'ok' || status === 'skip' ? entry : JSON.stringify([status, finding, fix]);
    const earlier = merged.get(key);
    merged.set(key, earlier ? { ...earlier, sharedWith: [...(earlier.sharedWith ?? []), subject] } : entry);
  }
  return [...merged.values()];
}

export function formatTable(entries: Entry[]): string {
  const width = Math.max(...entries.map(({ check }) => check.length));
  const headingOf = (entry: Entry) => subjectsOf(entry).join(', ');
  const rowsOf = (entry: Entry) => [
    `  ${(entry.status === 'fail' ? 'FAIL' : entry.status).padEnd(4)}  ${entry.check.padEnd(width)}  ${entry.finding}`,
    ...linesOf(entry.steps).map((line, index) => (index === 0 ? 'Fix: ' : '').padStart(width + 15) + line),
  ];
  const sections = [...new Set(entries.map(headingOf))].map((heading) =>
    [heading, ...entries.filter((entry) => headingOf(entry) === heading).flatMap(rowsOf)].join('\n'),
  );
  const count = (...statuses: string[]) => entries.filter(({ status }) => statuses.includes(status)).length;
  const summary = `ok: ${count('ok', 'note')}, warnings: ${count('warn')}, failures: ${count('fail')}, skipped: ${count('skip')}`;
  return [...sections, summary].join('\n\n');
}
