import { askEach, type Unavailable } from '../catalogs/opening.js';
import { FIELD } from '../cip/fields.js';
import { anyOf, EVERYTHING } from '../cip/query/tree.js';
import { quoted } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import {
  adjustedNamesQuery,
  entryFields,
  entryMatcher,
  entryQuery,
  isListReduced,
  partsOfEntry,
} from '../search/pasted-list.js';
import { quicksearchFor } from '../search/search-query.js';
import { askingFor, type Source } from './build-search.js';
import { type Found, findAll, sourcesOf } from './long-searches.js';

/** Finds the records of a pasted list, and tells which entries have none. A filter makes no entry missing. */

async function findEntries(context: Context, source: Source, entries: string[]): Promise<Found> {
  const { catalog } = source;
  const fields = entryFields(catalog);
  if (isListReduced(catalog)) context.notices.addFor(catalog.name, 'searchReduced');
  if (fields.length === 0) {
    const quicksearch = quicksearchFor({ terms: [entries.map((entry) => [entry])] });
    return findAll(context, askingFor(source, { quicksearch }), EVERYTHING);
  }
  const names = [...fields.map(({ key }) => key), FIELD.assetName, FIELD.format];
  const [found, adjusted] = await Promise.all([
    findAll(context, source, anyOf(...entries.map((entry) => entryQuery(entry, catalog))), names),
    findAll(context, source, adjustedNamesQuery(entries, catalog), names),
  ]);
  const entriesOf = entryMatcher(entries);
  const meant = [...adjusted.rows].filter(([, row]) => entriesOf(row, fields).length > 0);
  return { ...found, rows: new Map([...found.rows, ...meant]) };
}

/** `isSure` is false where a record was not read, or Cumulus has found one for a reason that cannot be seen here. */
async function look(context: Context, sources: Source[], entries: string[]) {
  const { answers, unavailable } = await askEach(
    context,
    sources.map((source) => ({ alias: source.catalog.alias, source })),
    async ({ source }) => ({
      source,
      ...(await findEntries(context, askingFor(source, { filters: undefined }), entries)),
    }),
  );
  const entriesOf = entryMatcher(entries);
  const matches = answers.flatMap(({ source, rows }) => {
    const fields = entryFields(source.catalog);
    return Array.from(rows.values(), (row) => entriesOf(row, fields));
  });
  const matched = new Set(matches.flat());
  const isSure = answers.every(({ isCut }) => !isCut) && matches.every(({ length }) => length > 0);
  return { answers, unavailable, isSure, missing: entries.filter((entry) => !matched.has(entry)) };
}

interface Options {
  /** The user has chosen a filter. */
  isNarrowed: boolean;
  /** A catalog of the listing is not among the sources, because it has failed. */
  lacksCatalog: boolean;
}

export async function sourcesOfList(
  context: Context,
  sources: Source[],
  entries: string[],
  { isNarrowed, lacksCatalog }: Options,
): Promise<{ answers: Source[][]; unavailable: Unavailable[] }> {
  const first = await look(context, sources, entries);
  // An entry that finds thousands can crowd out the others, so those get a second look.
  const again = [...new Set(first.missing.flatMap(partsOfEntry))];
  const looksAgain = again.length > 0 && (!first.isSure || again.some((entry) => !entries.includes(entry)));
  const answered = first.answers.map(({ source }) => source);
  const second = looksAgain ? await look(context, answered, again) : undefined;

  const { missing, isSure } = second ?? first;
  const unavailable = [...first.unavailable, ...(second?.unavailable ?? [])];
  const { notices, words } = context;
  const named = missing.map(quoted).join(', ');
  const isWhole = !lacksCatalog && unavailable.length === 0 && !sources.some(({ catalog }) => isListReduced(catalog));
  if (named) notices.add(isSure && isWhole ? words.entriesMissing(missing.length, named) : words.entriesUnsure(named));

  const answers = first.answers
    .filter(({ source }) => !unavailable.some(({ alias }) => alias === source.catalog.alias))
    .map(async ({ source, rows, isCut }) => {
      // The filters may want the very records that were cut off.
      if (isCut && isNarrowed)
        return sourcesOf(context, source, await findEntries(context, source, [...new Set([...entries, ...again])]));
      const more = second?.answers.find((other) => other.source === source);
      const all = new Map([...(more?.rows ?? []), ...rows]);
      return sourcesOf(context, source, { rows: all, isCut: isCut || Boolean(more?.isCut) });
    });
  return { answers: await Promise.all(answers), unavailable };
}
