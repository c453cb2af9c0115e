import { z } from 'zod';
import { openCatalog } from '../catalogs/opening.js';
import { requireRecord, reread } from '../catalogs/records-by-id.js';
import { FIELD } from '../cip/fields.js';
import { readText } from '../cip/values.js';
import { categoryLabel, checkName, safeFileName, withExtension } from '../mapping/file-names.js';
import { formatAssetId, formatFolderId } from '../mapping/ids.js';
import { isInCategory } from '../mapping/record-categories.js';
import { extensionOfRow, nameOf, refOf } from '../mapping/records.js';
import { quoted, UserError } from '../messages/user-error.js';
import { englishNames, fieldOf, requireReadable } from '../model/catalog.js';
import { deleteRecord } from '../writes/deletion.js';
import { addTo, canHold, containerOf, removeFrom, requireContainer } from '../writes/filing.js';
import { releaseLock, takeLock } from '../writes/locks.js';
import { requireRenamed, withNote, writeOnce } from '../writes/lost-replies.js';
import { inOrder, oneUseAtATime } from '../writes/one-at-a-time.js';
import {
  changeRecord,
  holdsLock,
  openForWriting,
  readToChange,
  refuseIfLockedByOther,
} from '../writes/preconditions.js';
import { absentIfEmpty, assetId, flag, folderId, text } from './input.js';
import { signedIn } from './signed-in.js';

const renameRequest = z.object({ assetId, name: text.transform((name) => checkName(name, 'file')) });

/** Changes the record's name. The file keeps its type, so the name keeps its extension. */
export const renameAsset = signedIn(renameRequest, (context, request) =>
  changeRecord(context, request.assetId, async (row) => {
    await refuseIfLockedByOther(context, row);
    const name = checkName(withExtension(request.name, extensionOfRow(row)), 'file');
    const rename = () =>
      context.cip.records.setValues(refOf(row), { [FIELD.recordName]: name }, undefined, englishNames(row.catalog));
    const isRenamed = async () => {
      const now = await reread(context, row);
      if (now) requireReadable(now, FIELD.recordName);
      return now !== undefined && readText(fieldOf(now, FIELD.recordName))?.normalize() === name.normalize();
    };
    await writeOnce(context, { what: (w) => w.theNewName(quoted(nameOf(row))), send: rename, verify: isRenamed });
    await requireRenamed(context, quoted(nameOf(row)), isRenamed);
    return { id: formatAssetId(refOf(row)), name: safeFileName(name) };
  }),
);

const moveRequest = z.object({ assetId, targetParentId: folderId, currentParentId: absentIfEmpty(folderId) });

/** Assigns before it detaches, so a failure leaves the asset in both folders and never in none. */
export const moveAsset = signedIn(
  moveRequest,
  (context, { assetId: asset, targetParentId: to, currentParentId: from }) =>
    changeRecord(context, asset, async (row) => {
      const { catalog } = row;
      const name = quoted(nameOf(row));
      const isHere = (folder: typeof from): folder is typeof to =>
        folder !== undefined && 'alias' in folder && folder.alias === asset.alias;
      const target = containerOf(to, catalog);
      if (to.kind !== 'root' && (!isHere(to) || (target && !canHold(target, asset.id)))) {
        throw new UserError((w) => w.otherCatalog(name));
      }
      if (!target) throw new UserError((w) => w.noMoveHere);
      await refuseIfLockedByOther(context, row);

      // Between a category and a collection nothing is taken away: they are two ways of ordering, not two places.
      const current = isHere(from) ? containerOf(from, catalog) : undefined;
      const source = current?.kind === target.kind && current.id !== target.id ? current : undefined;
      const [targetName, sourceName = ''] = await Promise.all([
        requireContainer(context, catalog, target),
        source && requireContainer(context, catalog, source),
      ]);
      if (source?.kind === 'category') requireReadable(row, FIELD.categories);
      const [toLabel = '', fromLabel = ''] = [targetName, sourceName].map((label) =>
        quoted(categoryLabel(label, context.words)),
      );
      if (
        source?.kind === 'category' &&
        target.kind === 'category' &&
        !isInCategory(row, source.id) &&
        !isInCategory(row, target.id)
      ) {
        throw new UserError((w) => w.notDirectlyIn(name, fromLabel), 409);
      }

      await oneUseAtATime(context, asset, async () => {
        await addTo(context, row, target);
        if (!source) return;
        await removeFrom(context, row, source).catch((error: unknown) => {
          throw withNote(context, error, {
            before: (w) => w.halfMoved(name, toLabel, fromLabel),
            after: (w) => w.moveAgain,
          });
        });
      });
      return { id: formatAssetId(refOf(row)), folderId: formatFolderId(to) };
    }),
);

const deleteRequest = z.object({ assetId, parentId: absentIfEmpty(folderId) });

export const deleteAsset = signedIn(deleteRequest, (onArrival, { assetId: asset, parentId: parent }) =>
  inOrder(onArrival, asset, async (context) => {
    if (parent?.kind === 'collection') {
      if (parent.alias !== asset.alias) throw new UserError((w) => w.notFromCollection);
      await openForWriting(context, asset.alias);
      return removeFrom(context, await requireRecord(context, asset), { kind: 'collection', id: parent.id });
    }
    // A Brand Hub section can be a collection, and there "delete" must never remove the record itself.
    if (parent?.kind === 'brand') throw new UserError((w) => w.noDeleteInBrandHub);
    if (asset.version !== undefined) throw new UserError((w) => w.noDeleteOfVersion);
    const { settings, name } = await openCatalog(context, asset.alias);
    if (!settings.allowDelete) throw new UserError((w) => w.noDeleting(quoted(name)), 403);
    return oneUseAtATime(context, asset, async () => deleteRecord(context, await readToChange(context, asset), parent));
  }),
);

export const lockAsset = signedIn(z.object({ assetId, locked: flag }), (context, { assetId: asset, locked }) =>
  changeRecord(context, asset, async (row) => {
    const { user } = await context.session.connect();
    if (locked) await takeLock(context, row);
    else if (await holdsLock(context, row)) await releaseLock(context, row);
    return { id: formatAssetId(refOf(row)), lockedBy: locked ? user.displayName : null };
  }),
);
