import { NEWEST_FIRST } from '../abilities/newest-records.js';
import { readRecordsWith } from '../abilities/record-reads.js';
import { findOffered } from '../catalogs/records-by-id.js';
import { hasNoKnownCause, ifUnexplained } from '../cip/errors.js';
import { catalogIndex, FIELD } from '../cip/fields.js';
import { allOf, where } from '../cip/query/tree.js';
import type { Import, ImportResult } from '../cip/services/assets.js';
import { refOf, sizeOf } from '../mapping/records.js';
import { quoted, UserError } from '../messages/user-error.js';
import { can } from '../model/abilities.js';
import { type Catalog, fieldsOf, type Row, restrictionOf, specifiers } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { byExactName } from '../search/search-query.js';
import { Unproven, withNote, writeOnce } from './lost-replies.js';
import { oneAtATime } from './one-at-a-time.js';
import { findStored } from './stored-bytes.js';

const NAMESAKES_READ = 20;
/** A skipped upload's master is looked for among this many records of its name. */
const MOST_MASTERS = 200;

/** A record that has just been made. Only its name is known. */
function rowOfNew(catalog: Catalog, id: number, name: string): Row {
  const others = [...catalog.properties.keys()].filter((uid) => uid !== FIELD.recordName);
  const unread = new Map(others.map((uid) => [uid, 'failed' as const]));
  return { catalog, item: { id, [catalog.properties.get(FIELD.recordName) ?? '']: name }, unread };
}

/** Cumulus has stored nothing, and the reason is or may be that it already has the file. */
export class Skipped extends UserError {}

/** The offered record that has this name and these bytes, if that can be shown. Of several, the oldest. */
export async function findMaster(context: Context, catalog: Catalog, { name, data }: Import): Promise<Row | undefined> {
  const query = allOf(restrictionOf(catalog), byExactName(name, catalog).named);
  const { items = [] } = await context.cip.records.search({ alias: catalog.alias, query, count: MOST_MASTERS });
  const offered = await findOffered(
    context,
    catalog,
    // CIP imports only into the first catalog of an alias, so only there can it have found a duplicate.
    items.map(({ id }) => id).filter((id) => catalogIndex(id) === 0),
  );
  const files = [...offered.values()]
    .filter((row) => (sizeOf(row) ?? data.length) === data.length)
    .map(refOf)
    .sort((a, b) => a.id - b.id);
  const same = await findStored(context, files.slice(0, NAMESAKES_READ), data);
  return same && offered.get(same.id);
}

/**
 * Imports a file once. The records of that name are noted first, so that a lost reply can be made up for.
 * `precheck` shares that round trip, and stops the import by throwing.
 */
export async function importFile(
  context: Context,
  catalog: Catalog,
  file: Import,
  precheck?: () => Promise<void>,
): Promise<Row> {
  const { alias } = catalog;
  const { records, assets } = context.cip;
  const namesakes = async (): Promise<Row[]> => {
    const search = { alias, query: where(FIELD.recordName, '==', file.name), count: NAMESAKES_READ };
    return readRecordsWith(context, catalog, async (reducedCatalog) => {
      const [{ uids, unread }, sortBy] = [fieldsOf(reducedCatalog), can(reducedCatalog, 'sort-id') ? NEWEST_FIRST : []];
      const { items = [] } = await records.search({ ...search, fields: specifiers(catalog, uids), sortBy });
      return items.map((item) => ({ catalog, item, unread }));
    });
  };
  const { user } = await context.session.connect();

  // Two uploads of one name by one user could not be told apart afterwards.
  return oneAtATime(context, `import ${user.login} ${alias} ${file.name}`, async () => {
    // Without that list the upload still works, but a lost reply leaves its outcome unknown.
    const [before] = await Promise.all([namesakes().catch(ifUnexplained(undefined)), precheck?.()]);
    const findArrival = async (): Promise<ImportResult | undefined> => {
      if (!before) throw new Unproven((w) => w.lookAtNewest);
      const isNew = ({ item }: Row) => !before.some((known) => known.item.id === item.id);
      const arrivals = (await namesakes()).filter(
        (row) => isNew(row) && (sizeOf(row) ?? file.data.length) === file.data.length,
      );
      return findStored(context, arrivals.map(refOf), file.data);
    };
    const name = quoted(file.name);
    const result = await writeOnce(context, {
      what: (w) => w.theUpload(name),
      send: () => assets.import(alias, file),
      verify: findArrival,
    }).catch((error: unknown) => {
      throw hasNoKnownCause(error) && !error.code
        ? withNote(context, error, { after: (w) => w.checkAssetLocation })
        : error;
    });
    if ('id' in result) return rowOfNew(catalog, result.id, file.name);
    if (result.skipped === 'duplicate') throw new Skipped((w) => w.duplicate(name), 409);
    const Failure = catalog.release.has.importReasons ? UserError : Skipped;
    throw new Failure((w) => `${w.importFailed(name)} ${w.checkAssetLocation}`, 422);
  });
}
