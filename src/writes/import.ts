import { withFields } from '../catalogs/record-fields.js';
import { ifUnsupported } from '../cip/errors.js';
import { FIELD, type Import, type ImportResult, where } from '../cip/index.js';
import { type Catalog, type Row, specifiers } from '../mapping/catalog.js';
import { refOf, sizeOf } from '../mapping/records.js';
import { quoted, UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import type { Extra } from '../runtime/fallbacks.js';
import { confirmed, Unproven } from './lost-replies.js';
import { oneAtATime } from './one-at-a-time.js';
import { findStored } from './stored-bytes.js';

const NAMESAKES_READ = 20;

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
    const byId: Extra = { kind: 'sort-id' };
    const search = { alias, query: where(FIELD.recordName, '==', file.name), count: NAMESAKES_READ };
    const { items = [] } = await withFields(context, catalog, [byId], (uids, has) =>
      records.search({
        ...search,
        fields: specifiers(catalog, uids),
        sortBy: has(byId) ? [`${FIELD.id}:descending`] : [],
      }),
    );
    return items.map((item) => ({ catalog, item }));
  };
  const { user } = await context.session.connect();

  // Two uploads of one name by one user could not be told apart afterwards.
  return oneAtATime(context, `import ${user.login} ${alias} ${file.name}`, async () => {
    // Without that list the upload still works, but a lost reply leaves its outcome unknown.
    const [before] = await Promise.all([namesakes().catch(ifUnsupported(undefined)), precheck?.()]);
    const findArrival = async (): Promise<ImportResult | undefined> => {
      if (!before) throw new Unproven((w) => w.lookAtNewest);
      const isNew = ({ item }: Row) => !before.some((known) => known.item.id === item.id);
      const arrivals = (await namesakes()).filter(
        (row) => isNew(row) && (sizeOf(row) ?? file.data.length) === file.data.length,
      );
      return findStored(context, arrivals.map(refOf), file.data);
    };
    const name = quoted(file.name);
    const result = await confirmed(
      context,
      (w) => w.theUpload(name),
      () => assets.import(alias, file),
      findArrival,
    );
    if ('id' in result)
      return { catalog, item: { id: result.id, [catalog.properties.get(FIELD.recordName) ?? '']: file.name } };
    throw result.skipped === 'duplicate'
      ? new UserError((w) => w.duplicate(name), 409)
      : new UserError((w) => w.importFailed(name), 422);
  });
}
