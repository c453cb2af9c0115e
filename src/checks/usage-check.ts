import type { LayoutField } from '../cip/services/records.js';
import { clockAt } from '../mapping/clock.js';
import { endsBeforeItStarts, mayBePlaced, usageOf, usageUids } from '../mapping/usage.js';
import { quoted } from '../messages/user-error.js';
import { type CheckedCatalog, NO_RECORD, readUsable } from './checked-catalog.js';
import { isOwnDate } from './field-checks.js';
import { fail, type Outcome, ok, skip, warn } from './report.js';

/** Whether designers can place anything under the usage dates. */

/** A name with both kinds of word, such as "Embargo Until", counts as neither. */
function soundsLike(field: LayoutField | undefined, side: 'start' | 'end'): boolean {
  const isEnd = /\b(until|end|expir\w*)\b|\bto$/i.test(field?.name ?? '');
  const isStart = /\b(from|start|begin|embargo|release|blocked|locked|hold)\b/i.test(field?.name ?? '');
  return isStart !== isEnd && isEnd === (side === 'end');
}

export async function usageDates(checked: CheckedCatalog): Promise<Outcome> {
  const { context, catalog, samples, path, report } = checked;
  if (!catalog.settings.usableFrom && !catalog.settings.usableUntil) return skip('The settings name no usage date.');
  if (Object.values(catalog.usageFields).includes(null)) return skip('A usage date names no date field.');
  if (samples.length === 0) return NO_RECORD;
  if (usageUids(catalog).some((uid) => samples[0]?.unread.has(uid))) return skip('CIP does not give a usage date.');

  const clock = clockAt(Date.now(), context.settings.timeZone);
  const usable = samples.filter((row) => mayBePlaced(usageOf(row, clock))).length;
  const found = `By the usage dates, ${usable} of the ${samples.length} newest assets can be placed.`;
  const [from, until] = [catalog.usageFields.usableFrom, catalog.usageFields.usableUntil].map((uid) =>
    catalog.layout.get(uid ?? ''),
  );
  const nameOf = (setting: string) => report.terms.name(...path, setting);
  const withBoth = samples.flatMap((row) => endsBeforeItStarts(row, clock) ?? []);
  const isByUid = [catalog.settings.usableFrom, catalog.settings.usableUntil].some((name) => name?.startsWith('{'));
  const areSwapped =
    withBoth.length > 0
      ? withBoth.filter(Boolean).length > withBoth.length / 2
      : !isByUid && (soundsLike(from, 'end') || soundsLike(until, 'start'));

  const swap = `The dates seem to be swapped. The field with the first day of use belongs in usableFrom, and that with the last in ${nameOf('usableUntil')}.`;
  const own =
    until &&
    isOwnDate(until) &&
    `Cumulus fills in ${quoted(until.name)} by itself, so an asset expires as soon as it has this date. Name another field in ${nameOf('usableUntil')}.`;
  const same =
    from &&
    from === until &&
    `Both usage dates name ${quoted(from.name)}, so an asset is usable for one day at most. Correct ${nameOf('usableFrom')} or usableUntil.`;
  const advice = own || same;
  const otherwise = `Check the dates of these assets in Cumulus, and that ${nameOf(until ? 'usableUntil' : 'usableFrom')} names the right field.`;
  // Swapped dates let an expired asset be placed.
  if (areSwapped)
    return fail(
      found,
      advice ||
        (withBoth.length > 0
          ? swap
          : `${swap} Only their names suggest that. If they are right, name the field by its UID, ${(from ?? until)?.key}.`),
    );
  if (usable > 0) return advice ? warn(found, advice) : ok(found);
  return (await readUsable(checked)).length > 0
    ? warn(`${found} Older ones can.`, advice || otherwise)
    : fail(found, advice || otherwise);
}
