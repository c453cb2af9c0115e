import { openCatalog } from '../catalogs/opening.js';
import { listOptions } from '../catalogs/option-lists.js';
import { readPart } from '../listings/paging/next-records.js';
import { sourceOf } from '../listings/sources.js';
import { usageUids } from '../mapping/usage.js';
import { describeFallback } from '../messages/fallbacks.js';
import type { Extra } from '../runtime/extras.js';
import { type Fallback, fallbacksIn } from '../runtime/fallbacks.js';
import { parseSearchText } from '../search/search-text.js';
import type { CheckedCatalog } from './checked-catalog.js';
import { fail, note, type Outcome, ok, warn } from './report.js';

/** Which features work on an alias for this account, and which fallbacks are in effect there. */

export function fallbackOutcome({ extra: { kind, subject }, cause }: Fallback): Outcome {
  const { finding, fix, isNote } = describeFallback(kind, subject, cause);
  if (kind === 'vital-field') return fail(finding, fix);
  return isNote ? note(finding, fix) : warn(finding, fix);
}

/**
 * Asks for what a designer's clicks would, so that each fallback shows. Failures are for the other checks to report.
 */
export async function tryExtras({ context, catalog }: CheckedCatalog): Promise<void> {
  const { alias } = catalog;
  const source = sourceOf(catalog, undefined, parseSearchText('cihub.png -cihub'));
  await Promise.allSettled([
    ...context.settings.locales.slice(0, 10).map((locale) => openCatalog({ ...context, locale }, alias)),
    listOptions(context, alias, 'assethandlingset', 'en'),
    listOptions(context, alias, 'permissiontemplate', 'en'),
  ]);
  for (const order of ['newest', 'changed', 'name', 'largest'] as const)
    await readPart(context, source, { order, size: 1 }).catch(() => undefined);
}

/** These have a check of their own, which says the same. */
const REPORTED_ELSEWHERE: Extra['kind'][] = [
  'view',
  'view-set',
  'filter-set',
  'category-query',
  'subtree-query',
  'user',
];

export async function fallbacks({ context, catalog }: CheckedCatalog): Promise<Outcome | Outcome[]> {
  const all = fallbacksIn(context, catalog.alias);
  if (all.length === 0) return ok('CIP refuses nothing that the adapter has asked for.');
  return all.filter(({ extra }) => !REPORTED_ELSEWHERE.includes(extra.kind)).map(fallbackOutcome);
}

export async function features({ context, catalog, release }: CheckedCatalog): Promise<Outcome> {
  const { alias, settings, usageFields } = catalog;
  const { has } = release;
  const works = (kind: Extra['kind']) => !fallbacksIn(context, alias).some(({ extra }) => extra.kind === kind);
  const mayLock = catalog.mayWrite && catalog.lockField !== undefined;
  const all: Record<string, unknown> = {
    search: true,
    folders: works('categories'),
    sorting: works('sort-field'),
    placing: !Object.values(usageFields).includes(null),
    upload: catalog.mayWrite,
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
