import { findRecords } from '../catalogs/records-by-id.js';
import { isUnexplainedRefusal } from '../cip/errors.js';
import { anyOf, hasId, NOTHING, type Query } from '../cip/query/tree.js';
import { HitFinder } from '../listings/hits.js';
import { similarTo } from '../listings/list-entries.js';
import { lookAlike } from '../mapping/file-names.js';
import { formatAssetId, matchAssetId } from '../mapping/ids.js';
import { nameOf } from '../mapping/records.js';
import { quoted } from '../messages/user-error.js';
import type { Catalog } from '../model/catalog.js';
import type { Entry } from '../search/entries.js';
import { byExactName, containsName, isAsset, nameFields } from '../search/search-query.js';
import { isRecordId } from '../search/search-text.js';
import { isFileName, withoutInvisible, withoutPunctuation } from '../search/tokens.js';
import { widerEntryQueries } from '../search/wider-queries.js';
import { describe } from './asset-obstacles.js';
import type { CheckedCatalog } from './checked-catalog.js';
import type { Lookup } from './report.js';

/** Finds the assets that an admin asks about. All is read as that user, so it shows only what Cumulus lets them see. */

const MOST_MATCHES = 5;
const LONGEST_NAME = 300;
/** Of the further matches, so many are named by their id. */
const MOST_IDS = 30;

/** The queries for the assets that have exactly this name or id, and for those that have it in their name. */
function queriesFor(typed: string, catalog: Catalog): [exact: Query, near: Query] {
  const asset = matchAssetId(typed);
  if (asset) return [isAsset(asset, catalog), NOTHING];
  return [
    anyOf(byExactName(typed, catalog).named, isRecordId(typed) ? hasId(Number(typed)) : undefined),
    containsName(typed, nameFields(catalog), catalog),
  ];
}

/** Where no name holds the text, those that a designer's search would offer as similar. */
async function findNear(checked: CheckedCatalog, name: string): Promise<Found> {
  const near = await find(checked, queriesFor(name, checked.catalog)[1]);
  if (near.total > 0) return near;
  const catalog = { ...checked.catalog, restriction: undefined, ownUploads: undefined, rootCategory: undefined };
  const entry: Entry = { text: name, kind: isFileName({ text: name }) ? 'name' : 'row' };
  const finder = new HitFinder(checked.context, {
    sources: [{ catalog, asked: {} }],
    unavailable: [],
    order: 'newest',
  });
  const hits = await similarTo(
    entry,
    (await finder.find(() => ({ query: anyOf(...widerEntryQueries([entry], catalog)) }))).hits,
  );
  return { checked, ids: hits.slice(0, MOST_MATCHES + MOST_IDS).map(({ row }) => row.item.id), total: hits.length };
}

interface Found {
  checked: CheckedCatalog;
  ids: number[];
  total: number;
}

async function find(checked: CheckedCatalog, query: Query): Promise<Found> {
  if (query === NOTHING) return { checked, ids: [], total: 0 };
  const search = { alias: checked.catalog.alias, query, count: MOST_MATCHES + MOST_IDS };
  const { items = [], total } = await checked.context.cip.records.search(search);
  return { checked, ids: items.map(({ id }) => id), total };
}

interface Options {
  /** The aliases that did not open. */
  unopened: string[];
  linksWork: boolean;
}

/** A name may have been copied with quotes or punctuation around it. Those may also be part of it, so they count at first. */
export async function lookUp(typed: string, catalogs: CheckedCatalog[], options: Options): Promise<Lookup> {
  const text = withoutInvisible(typed).trim().slice(0, LONGEST_NAME);
  const asTyped = await lookUpName(text, catalogs, options);
  const bare = withoutPunctuation(text).trim();
  return asTyped.matches.length === 0 && bare && bare !== text ? lookUpName(bare, catalogs, options) : asTyped;
}

/** A catalog that fails costs only its own matches. */
async function lookUpName(name: string, catalogs: CheckedCatalog[], { unopened, linksWork }: Options): Promise<Lookup> {
  const { alias: named, version } = matchAssetId(name) ?? {};
  if (named && ![...unopened, ...catalogs.map(({ catalog }) => catalog.alias)].includes(named))
    return {
      matches: [],
      remarks: [`This id belongs to the alias ${quoted(named)}, which is not among the catalogs in the settings.`],
    };
  const mayHoldIt = (alias: string) => named === undefined || alias === named;
  const remarks = new Set(
    unopened.filter(mayHoldIt).map((alias) => `The alias ${quoted(alias)} does not open, so it was not searched.`),
  );
  const inEach = async <A extends { checked: CheckedCatalog }, B>(items: A[], work: (item: A) => Promise<B>) => {
    const results = await Promise.allSettled(items.map(async (item) => work(item)));
    return items.flatMap(({ checked: { catalog, report } }, index) => {
      const result = results[index];
      if (result?.status === 'fulfilled') return [result.value];
      remarks.add(`The lookup failed in ${quoted(catalog.name)}. ${report.failureOf(result?.reason).finding}`);
      return [];
    });
  };

  const exact = await inEach(
    catalogs.map((checked) => ({ checked })),
    ({ checked }) => {
      const [whole, near] = queriesFor(name, checked.catalog);
      // Where CIP cannot search for a whole name, the search for near ones finds it too.
      const isCovered = (error: unknown) => isUnexplainedRefusal(error) && !named && !isRecordId(name);
      return find(checked, whole).catch((error: unknown) =>
        isCovered(error) ? find(checked, near) : Promise.reject(error),
      );
    },
  );
  const isFound = exact.some(({ total }) => total > 0);
  const found = isFound ? exact : await inEach(exact, ({ checked }) => findNear(checked, name));
  const total = found.reduce((sum, each) => sum + each.total, 0);

  const all = found.flatMap(({ checked, ids }) => ids.map((id) => ({ checked, id })));
  // A name that a listing has adjusted is found only among the near ones.
  let isExact = isFound;
  const matches = await inEach(all.slice(0, MOST_MATCHES), async ({ checked, id }) => {
    const row = (await findRecords(checked.context, checked.catalog, [id])).get(id);
    isExact ||= row !== undefined && lookAlike(nameOf(row), name);
    return row ? [await describe(checked, row, { version, linksWork })] : [];
  });
  if (!isExact)
    remarks.add(
      remarks.size > 0
        ? 'So it is unknown whether this user can find the asset.'
        : `Cumulus shows this user no asset of exactly that name or id. It may be misspelt or deleted${named ? '' : ', or in a catalog that is not connected'}, or this user lacks the permission "View Item" for it. To tell, look it up again as a user who sees everything.`,
    );
  if (!isExact && total > 0) remarks.add('The assets below have similar names.');
  const further = all
    .slice(MOST_MATCHES, MOST_MATCHES + MOST_IDS)
    .map(({ checked, id }) => formatAssetId({ alias: checked.catalog.alias, id }));
  if (total > MOST_MATCHES)
    remarks.add(
      `These are ${matches.flat().length} of ${total} matches. Look up another by its id: ${further.join(', ')}`,
    );
  return { matches: matches.flat(), remarks: [...remarks] };
}
