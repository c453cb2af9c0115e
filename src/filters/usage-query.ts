import { allOf, anyOf, EVERYTHING, NOTHING, type Query, where } from '../cip/query/tree.js';
import type { Clock } from '../mapping/clock.js';
import type { Usage } from '../mapping/usage.js';
import { can } from '../model/abilities.js';
import type { Catalog } from '../model/catalog.js';

/**
 * Narrows the usage filter before its sieve. No source says how Cumulus compares a date that has no day, or in which
 * time zone. So the query goes by whole years, with a year's margin, and the sieve decides.
 */

const newYear = (year: number) => ({ word: `${String(year).padStart(4, '0')}-01-01` });

/**
 * The queries on one date field. Where a survey has shown that CIP refuses one, a wider one takes its place. No click
 * does that on its own, because its page would belong to another list than the page before.
 */
function queriesOn(uid: string, catalog: Catalog, { today }: Clock) {
  const byPresence = can(catalog, `date-presence ${uid}`);
  const compare = (operator: '>=' | '<', year: number) => {
    if (can(catalog, `date-comparison ${uid}`)) return where(uid, operator, newYear(year));
    return byPresence ? where(uid, '*') : EVERYTHING;
  };
  const year = Number(today.slice(0, 4));
  return {
    // A date of the year 0 counts as none.
    isEmpty: () => (byPresence ? anyOf(where(uid, '!*'), compare('<', 1000)) : EVERYTHING),
    mayBeMistyped: () => anyOf(compare('<', 1000), compare('>=', 9999)),
    mayBeAhead: () => compare('>=', year - 1),
    mayBePast: () => compare('<', year + 2),
    // The time of warning can reach into the next year.
    mayBeSoon: () => allOf(compare('>=', year - 1), compare('<', year + 3)),
  };
}

/** Finds every record that has this state, and maybe others. */
export function candidatesFor(state: Usage['state'], catalog: Catalog, clock: Clock): Query {
  const { usableFrom, usableUntil } = catalog.usageFields;
  if (usableFrom === null || usableUntil === null) return EVERYTHING;
  const [from, until] = [usableFrom, usableUntil].map((uid) =>
    uid === undefined ? undefined : queriesOn(uid, catalog, clock),
  );
  switch (state) {
    case 'usable':
      return allOf(
        from && anyOf(from.isEmpty(), from.mayBePast()),
        until && anyOf(until.isEmpty(), until.mayBeAhead()),
      );
    case 'expiring':
      return until?.mayBeSoon() ?? NOTHING;
    case 'expired':
      return until?.mayBePast() ?? NOTHING;
    case 'notYet':
      return from?.mayBeAhead() ?? NOTHING;
    case 'unknown':
      return anyOf(from?.mayBeMistyped(), until?.mayBeMistyped());
  }
}
