import { fallbacksIn } from '../abilities/lacking.js';
import { findRecords } from '../catalogs/records-by-id.js';
import { FIELD } from '../cip/fields.js';
import { parseStoredQuery } from '../cip/query/parser.js';
import { EVERYTHING, hasId, type Query, where } from '../cip/query/tree.js';
import { readDate, readText } from '../cip/values.js';
import { chosenFilters } from '../filters/filter-queries.js';
import { readPart } from '../listings/paging/next-records.js';
import { listSavedQueries } from '../listings/scopes.js';
import { DAY_MS } from '../mapping/clock.js';
import { FILE_TYPES } from '../mapping/file-types.js';
import { extensionOfRow, nameOf } from '../mapping/records.js';
import { can } from '../model/abilities.js';
import { bindQuery, fieldOf, type Row } from '../model/catalog.js';
import { searchableFields } from '../search/search-query.js';
import { parseSearchText, type SearchText } from '../search/search-text.js';
import { assignedQuery, readTask } from '../tasks/workflows.js';
import { type CheckedCatalog, count, NO_RECORD } from './checked-catalog.js';
import { fallbackOutcome } from './features.js';
import { type Check, holds, note, ok, REPORT_IT, skip } from './report.js';

const typeOf = (row: Row): string | undefined =>
  Object.keys(FILE_TYPES).find((type) => FILE_TYPES[type]?.extensions.includes(extensionOfRow(row)));

/** Whether a search for words finds a record, with all the fallbacks of a designer's search. */
async function finds({ context }: CheckedCatalog, { catalog, item }: Row, search: SearchText): Promise<boolean> {
  const source = { catalog, asked: { only: hasId(item.id), text: search } };
  return (await readPart(context, source, { order: 'newest', size: 10 })).items.some(({ id }) => id === item.id);
}

const matches = async ({ context }: CheckedCatalog, { catalog, item }: Row, query: Query): Promise<boolean> =>
  (await findRecords(context, catalog, [item.id], query)).has(item.id);

/** The assumptions about Cumulus's query language. */
export const queryChecks: Record<string, Check<CheckedCatalog>> = {
  async 'by-id'(checked) {
    const sample = checked.samples.toSorted((a, b) => b.item.id - a.item.id)[0];
    if (!sample) return NO_RECORD;
    return holds(
      await matches(checked, sample, EVERYTHING),
      'A record is found by its id.',
      'A record is not found by its id.',
    );
  },

  async 'category-query'(checked) {
    const { context, catalog } = checked;
    if (catalog.sample?.category?.id === undefined) return skip('None of the newest records is in a category.');
    const refused = fallbacksIn(context, catalog.alias).filter(
      ({ kind }) => kind === 'category-query' || kind === 'subtree-query',
    );
    return refused.length > 0
      ? refused.map(fallbackOutcome)
      : ok('A category is found by its id, with and without those below it.');
  },

  async escaping(checked) {
    const [sample] = checked.samples;
    if (!sample) return NO_RECORD;
    const injected = await count(checked, where(FIELD.recordName, '?', 'x\\" || ID * || "${MASTERS_ONLY}\' ü 山'));
    // The admin may have chosen other fields than the names.
    const searchesNames = searchableFields(checked.catalog).some(({ key }) => key === FIELD.recordName);
    const isExcused = checked.catalog.settings.searchFields && !searchesNames;
    // A listing may have adjusted the name that it shows.
    const name = readText(fieldOf(sample, FIELD.recordName)) ?? nameOf(sample);
    const found = isExcused || (await finds(checked, sample, parseSearchText(name)));
    return holds(
      injected === 0 && found,
      'Special characters are searched for as text.',
      found ? 'Escaped text changes a query.' : 'A record is not found by its name.',
    );
  },

  async 'leaving-out'(checked) {
    const [sample] = checked.samples;
    if (!sample) return NO_RECORD;
    const without = (word: string) =>
      finds(checked, sample, { kind: 'words', text: `-${word}`, terms: [], leftOut: [{ pieces: [word] }] });
    const name = readText(fieldOf(sample, FIELD.recordName));
    if (
      !name ||
      !checked.catalog.layout.get(FIELD.recordName)?.containsearchable ||
      checked.catalog.settings.searchFields
    )
      return skip('Names are not searched by parts.');
    const works = (await without('cihub-no-such-word')) && !(await without(name));
    if (!can(checked.catalog, 'search-leaving-out')) return skip('CIP refuses it: see the fallbacks.');
    return holds(works, 'A word can be left out of a search.', 'Leaving a word out finds the wrong records.');
  },

  async 'date-query'(checked) {
    const [sample] = checked.samples;
    const created = sample && readDate(fieldOf(sample, FIELD.recordCreated));
    if (!sample || created === undefined) return NO_RECORD;
    const since = (ms: number) =>
      matches(checked, sample, where(FIELD.recordCreated, '>=', { word: new Date(ms).toISOString().slice(0, 10) }));
    return holds(
      (await since(created - 2 * DAY_MS)) && !(await since(created + 2 * DAY_MS)),
      'Dates are understood as YYYY-MM-DD.',
      'A date as YYYY-MM-DD finds the wrong records.',
    );
  },

  async 'file-types'(checked) {
    const byType = new Map(
      checked.samples.flatMap((row) => [typeOf(row) ?? []].flat().map((type) => [type, row] as const)),
    );
    if (byType.size === 0) return NO_RECORD;
    for (const [type, row] of byType) {
      const { context, catalog } = checked;
      const filters = await chosenFilters(context, new Map([['type', [type]]]));
      const source = { catalog, asked: { only: hasId(row.item.id), filters } };
      if (!(await readPart(context, source, { order: 'newest', size: 10 })).items.some(({ id }) => id === row.item.id))
        return note(`The ${type} filter misses the File Format "${readText(fieldOf(row, FIELD.format))}".`, REPORT_IT);
    }
    return ok(`The file type filter finds ${[...byType.keys()].join(', ')}.`);
  },

  async 'saved-queries'(checked) {
    const saved = await listSavedQueries(checked.context, checked.catalog);
    const results = await Promise.allSettled(
      saved.map(async ({ query = '' }) => count(checked, bindQuery(parseStoredQuery(query), checked.catalog))),
    );
    const broken = saved.filter((_, index) => results[index]?.status === 'rejected').map(({ name }) => name);
    if (broken.length > 0)
      return note(
        `These saved queries do not run here: ${broken.join(', ')}.`,
        'If this catalog has the fields that they name, send this report to the operator.',
      );
    return saved.length > 0 ? ok(`Saved queries that run: ${saved.length}.`) : skip('There is no saved query.');
  },

  async tasks({ context, catalog }) {
    if (!context.settings.tasks.enabled) return skip('Tasks are off.');
    const query = await assignedQuery(context, catalog.alias);
    const {
      items: [item],
      total,
      unread,
    } = await readPart(context, { catalog, asked: { scope: { query } } }, { order: 'newest', size: 1 });
    if (!item) return ok('The workflow query runs. Nothing is assigned to this user.');
    const { workflows } = await readTask(context, { catalog, item, unread });
    return holds(
      workflows.length > 0,
      `Tasks assigned to this user: ${total}.`,
      'An assigned record is in no workflow.',
    );
  },
};
