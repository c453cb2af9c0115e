import { rootScopes } from '../catalogs/category-search.js';
import { subtreeOf } from '../catalogs/category-tree.js';
import { findOffered, reread } from '../catalogs/records-by-id.js';
import { ifUnexplained } from '../cip/errors.js';
import { catalogRoot, FIELD, localId } from '../cip/fields.js';
import { categoryLabel } from '../mapping/file-names.js';
import type { FolderRef } from '../mapping/ids.js';
import { categoriesOf } from '../mapping/record-categories.js';
import { nameOf, refOf } from '../mapping/records.js';
import type { Words } from '../messages/english.js';
import { MOST_NAMED, quoted, someOf, UserError } from '../messages/user-error.js';
import { type Assignment, fieldOf, isProtected, type Row, requireReadable } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { type Container, canHold, containerOf, removeFrom } from './filing.js';
import { withNote, writeOnce } from './lost-replies.js';
import { refuseIfLockedByOther } from './preconditions.js';

/** What Delete does outside a collection. Each check refuses where it cannot read what it needs. */

/** Of the documents that reference an asset, this many are read to find those that the user may see. */
const MOST_READ = 200;

/** The record's categories, each once. */
function requireCategories(row: Row): Assignment[] {
  requireReadable(row, FIELD.categories, 'allowDelete');
  const all = categoriesOf(row);
  const entries = [fieldOf(row, FIELD.categories) || []].flat();
  if (
    !row.catalog.layout.has(FIELD.categories) ||
    all.length < entries.length ||
    all.some(({ id }) => id === undefined)
  )
    throw new UserError((w) => w.usesUnknown(quoted(nameOf(row))), 409);
  return [...new Map(all.map((category) => [category.id, category])).values()];
}

const isKeywordOrSource = ({ path }: Assignment): boolean => path[0] === '$Keywords' || path[0] === '$Sources';

async function insideRoot(context: Context, { catalog }: Row, categories: Assignment[]): Promise<Assignment[]> {
  const [root] = rootScopes(catalog);
  if (!root) return categories;
  const below = await subtreeOf(context, catalog, root.id, { fresh: true });
  const ids = new Set([root.id, ...below.keys()].map(localId));
  return categories.filter(({ id = 0 }) => ids.has(localId(id)));
}

/** A record may list a category that Cumulus does not show to this user. */
async function namesShown({ cip }: Context, { catalog, item }: Row, categories: Assignment[]): Promise<string[]> {
  const named = categories
    .slice(0, MOST_NAMED)
    .map(({ id = 0, name }) =>
      cip.categories
        .getTree(catalog.alias, { id: catalogRoot(item.id) + localId(id), levels: 0 })
        .then(() => [name], ifUnexplained([])),
    );
  return (await Promise.all(named)).flat();
}

async function refuseIfReferenced(context: Context, row: Row): Promise<void> {
  const name = quoted(nameOf(row));
  const referrers = await context.cip.records.getReferrers(refOf(row)).catch((error: unknown) => {
    throw withNote(context, error, { before: (w) => w.usesUnknown(name) });
  });
  const ids = [...new Set(referrers)].filter((id) => id !== row.item.id);
  if (ids.length === 0) return;
  const offered = await findOffered(context, row.catalog, ids.slice(0, MOST_READ));
  const documents = Array.from(offered.values(), (document) => nameOf(document));
  throw new UserError(
    (w) => (documents.length > 0 ? w.isReferenced(name, someOf(documents, w, ids.length)) : w.isReferencedUnseen(name)),
    409,
  );
}

/** With `allowDelete` `"unused"`: the category to take the record out of, or undefined where it may be destroyed. */
async function categoryToLeave(context: Context, row: Row, folder?: FolderRef): Promise<Container | undefined> {
  const name = quoted(nameOf(row));
  const all = requireCategories(row);
  const here = folder && containerOf(folder, row.catalog);
  const isOfThisCatalog = here && 'alias' in folder && folder.alias === row.catalog.alias && canHold(here, row.item.id);
  const own = isOfThisCatalog ? all.find(({ id = 0 }) => localId(id) === localId(Number(here.id))) : undefined;
  const filed = all.filter((category) => !isKeywordOrSource(category));

  if (filed.length < 2) {
    await refuseIfReferenced(context, row);
    // After it was taken out of this category, a second click must not destroy it in its other one.
    if (here && !own) throw new UserError((w) => w.notInThisCategory(name), 409);
    return undefined;
  }
  const visible = await insideRoot(context, row, all);
  if (own && !visible.includes(own)) throw new UserError((w) => w.categoryGone, 404);
  if (visible.length < 2) throw new UserError((w) => w.wouldLeaveRoot(name), 409);
  if (own && filed.includes(own)) return here;
  const names = await namesShown(
    context,
    row,
    filed.filter((each) => visible.includes(each)),
  );
  const listed = (w: Words) =>
    someOf(
      names.map((each) => categoryLabel(each, w)),
      w,
      filed.length,
    );
  throw new UserError(
    (w) => (names.length > 0 ? w.inSeveralCategories(name, listed(w)) : w.inUnseenCategories(name)),
    409,
  );
}

/** The field may have been added since the catalog was opened, and is then not among those that were read. */
async function refuseIfProtected(context: Context, row: Row): Promise<void> {
  const { alias, layout } = row.catalog;
  const name = quoted(nameOf(row));
  requireReadable(row, FIELD.doNotDelete);
  if (isProtected(row)) throw new UserError((w) => w.isProtected(name), 403);
  if (layout.has(FIELD.doNotDelete)) return;
  const fields = await context.cip.records.getLayout(alias, { locale: 'en' });
  if (!fields.some(({ key }) => key === FIELD.doNotDelete)) return;
  context.caches.forget(context.signIn, 'refresh');
  throw new UserError((w) => w.fieldsChanged(name), 409);
}

/** `folder` is where Delete was chosen, if CI HUB tells it. */
export async function deleteRecord(context: Context, row: Row, folder?: FolderRef): Promise<void> {
  const { allowDelete, deleteFiles } = row.catalog.settings;
  const name = quoted(nameOf(row));
  await refuseIfProtected(context, row);
  await refuseIfLockedByOther(context, row);
  const category = allowDelete === 'unused' && (await categoryToLeave(context, row, folder));
  if (category) return removeFrom(context, row, category);
  await writeOnce(context, {
    what: (w) => w.theDeletion(name),
    send: () => context.cip.assets.delete(refOf(row), deleteFiles),
    verify: async () => !(await reread(context, row)),
  });
}
