import { anyOf, EVERYTHING } from '../cip/query/tree.js';
import { quoted, someOf } from '../messages/user-error.js';
import type { Catalog } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import type { Entry } from '../search/entries.js';
import { entryMatcher, isNamed, type Match } from '../search/entry-matching.js';
import { quicksearchFor } from '../search/search-query.js';
import type { SearchWords } from '../search/search-text.js';
import { entryFields, entryQuery, isListReduced, otherFields, widerEntryQueries } from '../search/wider-queries.js';
import { inTurn, mapInTurns } from '../util/promises.js';
import type { Hit, HitFinder, Hits } from './hits.js';

/** Finds the records of a pasted list, and tells which entries have none. A filter makes no entry missing. */

/** The hits of each entry that has any, by the entry's place in the list. */
type Matched = Map<number, Omit<Match, 'entry'> & { hits: Hit[] }>;

/** Each entry keeps only its nearest hits. */
async function matchAll(entries: Entry[], hits: Hit[], options: { isWider: boolean }): Promise<Matched> {
  const matchesOf = await inTurn(() => entryMatcher(entries, options));
  const matched: Matched = new Map();
  await mapInTurns(hits, (hit) => {
    for (const { entry, distance } of matchesOf(hit.row)) {
      const known = matched.get(entry);
      if (!known || distance < known.distance) matched.set(entry, { distance, hits: [hit] });
      else if (distance === known.distance && known.hits.at(-1) !== hit) known.hits.push(hit);
    }
  });
  return matched;
}

/** Those of the hits that are the entry in another spelling, with another extension, or as a listing has adjusted it. */
export const similarTo = async (entry: Entry, hits: Hit[]): Promise<Hit[]> =>
  (await matchAll([entry], hits, { isWider: true })).get(0)?.hits ?? [];

/** The first round trip of a list. */
export function findAsListed(context: Context, finder: HitFinder, entries: Entry[]): Promise<Hits> {
  return finder.find((catalog) => {
    const fields = entryFields(catalog);
    if (isListReduced(catalog)) context.notices.addFor(catalog.name, 'searchReduced');
    if (fields.length > 0) return { query: anyOf(...entries.map((entry) => entryQuery(entry, catalog))), fields };
    return {
      query: EVERYTHING,
      quicksearch: quicksearchFor({ terms: [entries.map(({ text }) => ({ pieces: [text] }))] }),
    };
  });
}

/** Widens the entries that the first round trip has not found, and says what the text was taken for. */
export async function completeList(
  context: Context,
  finder: HitFinder,
  list: NonNullable<SearchWords['list']>,
  first: Hits,
): Promise<Hit[]> {
  const { entries } = list;
  const matched = await matchAll(entries, first.hits, { isWider: false });
  const open = entries.filter(({ kind }, n) => kind !== 'cut' && !matched.has(n));
  // An entry that finds thousands can crowd out the others, so those are then asked for again.
  const again = (catalog: Catalog) => (first.isCut ? open.map((entry) => entryQuery(entry, catalog)) : []);
  const second = await finder.find((catalog) => ({
    query: anyOf(...again(catalog), ...(open.length > 0 ? widerEntryQueries(open, catalog) : [])),
    fields: [...entryFields(catalog), ...otherFields(catalog)],
  }));
  const widened = await matchAll(open, second.hits, { isWider: true });

  const wholeRows = entries.flatMap(({ row }, n) => (row && matched.get(n)?.distance === -1 ? row : [])).join('\n');
  const passedOver = list.passedOver.filter((part) => !wholeRows.includes(part));
  const [similar, missing]: [string[], string[]] = [[], []];
  for (const [n, entry] of open.entries()) {
    const found = widened.get(n);
    if (!found) missing.push(entry.text);
    else matched.set(entries.indexOf(entry), found);
    if (found && (found.distance > 0 || !first.isCut)) similar.push(entry.text);
  }

  const { notices, words } = context;
  const told = [
    (!list.hasLines || passedOver.length > 0) && words.readAsList(entries.length),
    passedOver.length > 0 && words.passedOver(someOf(passedOver, words)),
    similar.length > 0 && words.onlySimilarFor(someOf(similar, words)),
  ].filter(Boolean);
  if (told.length > 0) notices.explain(told.join(' '));
  const cut = entries.filter(({ kind }) => kind === 'cut').map(({ text }) => text);
  if (cut.length > 0) notices.add(words.numbersCut(someOf(cut, words)));
  const isSure =
    !second.isCut && finder.unavailable.length === 0 && !finder.sources.some(({ catalog }) => isListReduced(catalog));
  const named = missing.map(quoted).join(', ');
  if (named) notices.add(isSure ? words.entriesMissing(missing.length, named) : words.entriesUnsure(named));

  // A record that several entries have found comes with the first of them, and that of exactly its name before others.
  const all = [...matched].sort(([a], [b]) => a - b).flatMap(([n, { hits }]) => hits.map((hit) => ({ hit, n })));
  return mapInTurns(all, ({ hit, n }) => ({ ...hit, group: 2 * n + Number(!isNamed(hit.row, entries[n]?.text)) }));
}
