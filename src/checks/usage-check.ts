import { EVERYTHING } from '../cip/query/tree.js';
import { applyFilters } from '../listings/counted-filters.js';
import { readPart } from '../listings/paging/next-records.js';
import { restrictionOf } from '../mapping/catalog.js';
import { clockAt } from '../mapping/clock.js';
import { endsBeforeItStarts, mayBePlaced, usageOf } from '../mapping/usage.js';
import { quoted } from '../messages/user-error.js';
import { type CheckedCatalog, NO_RECORD } from './checked-catalog.js';
import { isOwnDate } from './field-checks.js';
import { fail, type Outcome, ok, skip, warn } from './report.js';

/** Whether designers can place anything under the usage dates. */

const SOUNDS_LIKE_END = /\b(until|to|end|expir\w*)\b/i;
const SOUNDS_LIKE_START = /\b(from|start|begin|embargo|release)\b/i;

/** The newest records may all be waiting for their first day, so this looks further. */
async function hasUsableAsset({ context, catalog, release }: CheckedCatalog): Promise<boolean> {
  const { user } = await context.session.connect();
  const filters = { user, words: context.words, clock: clockAt(Date.now(), context.settings.timeZone) };
  const all = { catalog, query: restrictionOf(catalog) ?? EVERYTHING };
  const usable = applyFilters(all, new Map([['usage', ['usable']]]), filters, release);
  return (await readPart(context, usable, { order: 'oldest', size: 1, onlyRanks: true })).items.length > 0;
}

export async function usageDates(checked: CheckedCatalog): Promise<Outcome> {
  const { context, catalog, samples, path, report } = checked;
  if (!catalog.settings.usableFrom && !catalog.settings.usableUntil) return skip('The settings name no usage date.');
  if (Object.values(catalog.usageFields).includes(null)) return skip('A usage date names no date field.');
  if (samples.length === 0) return NO_RECORD;

  const clock = clockAt(Date.now(), context.settings.timeZone);
  const usable = samples.filter((row) => mayBePlaced(usageOf(row, clock))).length;
  const found = `By the usage dates, ${usable} of the ${samples.length} newest assets can be placed.`;
  const [from, until] = [catalog.usageFields.usableFrom, catalog.usageFields.usableUntil].map((uid) =>
    catalog.layout.get(uid ?? ''),
  );
  const [fromName, untilName] = ['usableFrom', 'usableUntil'].map((setting) => report.terms.name(...path, setting));
  const withBoth = samples.flatMap((row) => endsBeforeItStarts(row, clock) ?? []);
  const areSwapped =
    withBoth.length > 0
      ? withBoth.filter(Boolean).length > withBoth.length / 2
      : SOUNDS_LIKE_END.test(from?.name ?? '') && SOUNDS_LIKE_START.test(until?.name ?? '');

  const swap = `The fields seem to be swapped. ${fromName} must name the first day of use, and ${untilName} the last.`;
  const own =
    until &&
    isOwnDate(until) &&
    `Cumulus fills in ${quoted(until.name)} by itself, so it is always past. Name another field in ${untilName}.`;
  const advice = own || (areSwapped && swap);
  const otherwise = `Check the dates of these assets in Cumulus, and the fields in ${fromName} and ${untilName}.`;
  if (usable > 0) return advice ? warn(found, advice) : ok(found);
  return (await hasUsableAsset(checked))
    ? warn(`${found} Older ones can.`, advice || otherwise)
    : fail(found, advice || otherwise);
}
