import { type Finding, fail, note, type Outcome, ok, type Report } from '../../src/checks/report.js';
import type { Exchange } from '../../src/cip/http/transport.js';
import { ENGLISH } from '../../src/messages/english.js';
import { quoted } from '../../src/messages/user-error.js';
import { keysAt, listed } from './reply-keys.js';
import type { Place, Shapes } from './shapes.js';

/** Holds the shapes of CIP's replies against the keys that the adapter reads. A reply without them often passes for empty. */

const SEND_RECORD = "Run doctor with --record FILE, and send that file and this report to the adapter's operator.";
const NOT_UNDERSTOOD = 'a reply that was not understood: see the row "replies"';
/** What these checks read is kept, and used by all later checks of that alias. */
const OPENING = 'opens';
const MOST_NAMED = 8;

const named = (keys: string[]): string =>
  ENGLISH.listed([...keys.slice(0, MOST_NAMED).map(quoted), ...(keys.length > MOST_NAMED ? ['others'] : [])]);

/** A finding where a key that is read never comes, and one that the guide does not show comes in its place. */
export function misreading({ operation, path, keySets }: Place): Outcome | undefined {
  const spec = keysAt(operation, path);
  if (!spec) return undefined;
  const objects = [...keySets.values()];
  const asked = new Set(objects.flatMap((each) => each.asked));
  const came = new Set(objects.flatMap(({ keys }) => keys));
  const known = new Set([...listed(spec.read), ...listed(spec.others), ...asked]);
  const strange = [...came].filter((key) => !known.has(key));

  const lacks = [...spec.read.split(' '), ...asked].flatMap((group) => {
    const alternatives = listed(group);
    const missing = alternatives.filter((key) => !came.has(key));
    const standsBesideIt = (key: string) =>
      objects.some(({ keys }) => keys.includes(key) && alternatives.some((each) => keys.includes(each)));
    const instead = strange.filter((key) => !standsBesideIt(key));
    return missing.length > 0 && instead.length > 0 ? { missing, instead, isNeeded: group.endsWith('!') } : [];
  });
  if (lacks.length === 0) return undefined;
  const [missing, instead] = [lacks.flatMap((each) => each.missing), lacks.flatMap((each) => each.instead)].map(
    (keys) => named([...new Set(keys)]),
  );
  const finding = `The adapter reads ${missing} in ${operation} (${path}), which never came. Beside it came ${instead}, which the guide does not show.`;
  const isNeeded = lacks.some((each) => each.isNeeded) || (asked.size > 0 && ![...asked].some((key) => came.has(key)));
  return (isNeeded ? fail : note)(finding, SEND_RECORD);
}

/** A fault stays one, because it may be true. Only its advice is taken back. */
function withoutAdvice(finding: Finding, isOwnReply: boolean): Finding {
  const { subject, check, status } = finding;
  if (status === 'skip' || check === 'delete') return finding;
  if (isOwnReply && status !== 'fail')
    return { subject, check, status: 'skip', finding: `It cannot tell, because it rests on ${NOT_UNDERSTOOD}.` };
  const hasAdvice = finding.fix !== undefined || finding.changes !== undefined;
  const fix = `Change nothing because of this yet. It may come from ${NOT_UNDERSTOOD}.`;
  return hasAdvice ? { subject, check, status, setting: finding.setting, finding: finding.finding, fix } : finding;
}

export class ReplyWatch {
  /** The places in the replies of each check, by the number of findings before it. */
  private readonly byCheck = new Map<number, Set<Place>>();

  constructor(
    private readonly report: Report,
    private readonly shapes: Shapes,
  ) {}

  add(exchange: Exchange): void {
    const at = this.report.findings.length;
    this.byCheck.set(at, new Set([...(this.byCheck.get(at) ?? []), ...this.shapes.add(exchange)]));
  }

  /** Adds the row `replies`, and takes back the advice that may rest on a reply which was not understood. */
  conclude(): void {
    const { report } = this;
    const misread = new Map([...this.shapes.places.values()].map((place) => [place, misreading(place)]));
    const affected = report.findings.filter((_, at) =>
      [...(this.byCheck.get(at) ?? [])].some((place) => misread.get(place)),
    );
    for (const [at, finding] of report.findings.entries()) {
      const ofAlias = affected.filter(({ subject }) => subject === finding.subject);
      const isOwnReply = finding.check !== OPENING && ofAlias.some(({ check }) => check === finding.check);
      if (isOwnReply || ofAlias.some(({ check }) => check === OPENING))
        report.findings[at] = withoutAdvice(finding, isOwnReply);
    }

    const outcomes = [...misread.values()].filter((outcome) => outcome !== undefined);
    if (outcomes.length > 0) report.lookup?.remarks.unshift(`This may be wrong, because of ${NOT_UNDERSTOOD}.`);
    if (misread.size > 0)
      report.add(
        'server',
        'replies',
        outcomes.length > 0 ? outcomes : ok('No key that the adapter reads has another name.'),
      );
  }
}
