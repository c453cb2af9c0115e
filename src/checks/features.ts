import { fallbacksIn } from '../abilities/lacking.js';
import { onCalls, onRecords } from '../abilities/questions.js';
import { survey } from '../abilities/survey.js';
import { openCatalog } from '../catalogs/opening.js';
import { usageUids } from '../mapping/usage.js';
import { describeFallback } from '../messages/fallbacks.js';
import { type AbilityKind, can, type Fallback } from '../model/abilities.js';
import { type Catalog, wouldHideUploads } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import type { CheckedCatalog } from './checked-catalog.js';
import { fail, note, type Outcome, ok, REPORT_IT, warn } from './report.js';

/** Which features work on an alias for this account, and which fallbacks are in effect there. */

export function fallbackOutcome({ kind, subject, cause }: Fallback): Outcome {
  const { finding, fix: usualFix, isNote } = describeFallback(kind, subject, cause);
  // No permission or setting mends a reply of another shape.
  const fix = cause?.startsWith('bad-reply:') ? REPORT_IT : usualFix;
  if (kind === 'vital-field') return fail(finding, fix);
  return isNote ? note(finding, fix) : warn(finding, fix);
}

/** Opens a catalog and asks all of the survey's questions. */
export async function openSurveyed(
  context: Context,
  alias: string,
): Promise<Pick<CheckedCatalog, 'catalog' | 'surveyed'>> {
  const askAll = async (catalog: Catalog) => {
    const calls = onCalls(context, catalog).filter(({ ability }) => can(catalog, ability));
    const surveyed = await survey(context, catalog, [...(await onRecords(context, catalog)), ...calls]);
    return { surveyed, catalog: await openCatalog(context, alias) };
  };
  const opened = await openCatalog(context, alias);
  const first = await askAll(opened);
  // A question that builds on a lacking ability has an answer only once it is asked without that.
  return first.catalog.abilities.except.size > opened.abilities.except.size ? askAll(first.catalog) : first;
}

const UNANSWERED = warn(
  'CIP did not answer every question about what it can do, so it may lack more than this report says.',
  "Check CIP's load and the timeouts of any proxy, then check again.",
);

/** These have a check of their own, which says the same. */
const REPORTED_ELSEWHERE: AbilityKind[] = ['view', 'view-set', 'filter-set', 'category-query', 'subtree-query', 'user'];

export async function fallbacks({ context, catalog, surveyed }: CheckedCatalog): Promise<Outcome | Outcome[]> {
  // Where nobody may write, it does not matter that CIP does not tell who may.
  const all = fallbacksIn(context, catalog.alias).filter(({ kind }) => kind !== 'rights' || !catalog.settings.readOnly);
  const unanswered = surveyed === 'complete' ? [] : [UNANSWERED];
  if (all.length + unanswered.length === 0) return ok('CIP refuses nothing that the adapter has asked for.');
  const outcomes = all.filter(({ kind }) => !REPORTED_ELSEWHERE.includes(kind)).map(fallbackOutcome);
  return [...new Map(outcomes.map((outcome) => [outcome.finding, outcome])).values(), ...unanswered];
}

export async function features({ context, catalog, release }: CheckedCatalog): Promise<Outcome> {
  const { alias, settings, usageFields } = catalog;
  const { has } = release;
  const works = (kind: AbilityKind) => !fallbacksIn(context, alias).some((fallback) => fallback.kind === kind);
  const mayLock = catalog.mayWrite && catalog.lockField !== undefined;
  const all: Record<string, unknown> = {
    search: true,
    folders: works('categories'),
    [works('sort-field') ? 'sorting' : 'sorting (in part only by record id, or not at all)']: true,
    placing: !Object.values(usageFields).includes(null),
    upload: catalog.mayWrite && !wouldHideUploads(catalog),
    'locking and checking in': mayLock,
    collections: has.collections && works('collections'),
    'saved queries': has.options && works('saved-queries'),
    'filters with counts': has.collections && settings.filterSet,
    'usage rights': usageUids(catalog).length > 0,
    'single pages': has.pagePreviews && settings.offerPages,
    tasks: context.settings.tasks.enabled,
  };
  const those = (isOn: boolean) =>
    Object.keys(all)
      .filter((name) => Boolean(all[name]) === isOn)
      .join(', ') || 'none';
  return ok(`Offered to this account: ${those(true)}. Not offered: ${those(false)}.`);
}
