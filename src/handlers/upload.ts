import { z } from 'zod';
import { reread } from '../catalogs/records-by-id.js';
import { LONGEST_COMMENT, type Upload } from '../cihub/shapes.js';
import type { Import } from '../cip/services/assets.js';
import { relationsUrl } from '../links/asset-links.js';
import { categoryLabel, checkName, extensionOf } from '../mapping/file-names.js';
import { formatAssetId } from '../mapping/ids.js';
import { isInCategory } from '../mapping/record-categories.js';
import { extensionOfRow, fileStampOf, fitsFile, nameOf, refOf } from '../mapping/records.js';
import { deniedJob, explain } from '../messages/explain.js';
import { type Phrase, quoted, UserError } from '../messages/user-error.js';
import { type Catalog, type Row, wouldHideUploads } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { checkIn } from '../writes/check-in.js';
import { addTo, type Container, canHold, containerOf, requireContainer } from '../writes/filing.js';
import { findMaster, importFile, Skipped } from '../writes/import.js';
import { withNote } from '../writes/lost-replies.js';
import { oneUseAtATime } from '../writes/one-at-a-time.js';
import { openForWriting, readToChange } from '../writes/preconditions.js';
import { queueTransfer } from '../writes/transfer-queue.js';
import { importOptions, readUpload } from '../writes/upload-input.js';
import { absentIfEmpty, assetId, folderId, selection, text } from './input.js';
import { signedIn } from './signed-in.js';

/** For files of these types, CI HUB can send a summary that names the assets placed in them. */
const DOCUMENT_TYPES = ['indd', 'ai', 'psd'];

const file = { dataBuffer: z.unknown().optional(), dataBase64: z.unknown().optional() };
const comment = absentIfEmpty(
  text.transform((typed) => {
    if (typed.length > LONGEST_COMMENT) throw new UserError((w) => w.commentTooLong(LONGEST_COMMENT));
    return typed;
  }),
);
const fileName = text.transform((name) => checkName(name, 'file'));

function uploaded(context: Context, row: Row): Upload {
  const [id, type] = [formatAssetId(refOf(row)), extensionOfRow(row)];
  if (!DOCUMENT_TYPES.includes(type)) return { id, name: nameOf(row) };
  const url = `${relationsUrl(context)}?type=${type}&assetId=${encodeURIComponent(id)}`;
  return { id, name: nameOf(row), additionalRenditionsNeeded: [{ type: 'DocumentSummary', url }] };
}

const createRequest = z.object({
  ...file,
  name: fileName,
  parentId: folderId,
  createAssetOptions: selection,
  comment,
  assetComment: comment,
});

/** Where an upload is filed and with which values. Refuses one that cannot be made. */
async function planUpload(context: Context, request: z.output<typeof createRequest>) {
  const { parentId: parent } = request;
  const wrongPlace = new UserError((w) => w.noUploadHere);
  if (parent.kind === 'root') throw wrongPlace;
  const catalog = await openForWriting(context, parent.alias);
  const chosen = containerOf(parent, catalog);
  if (!chosen && parent.kind !== 'all') throw wrongPlace;
  if (wouldHideUploads(catalog)) throw new UserError((w) => w.uploadHidden(quoted(catalog.name)));
  const root = chosen?.kind === 'category' ? undefined : containerOf({ kind: 'catalog', alias: parent.alias }, catalog);
  const containers = [root, chosen].filter((container): container is Container => container !== undefined);
  if (!containers.every((container) => canHold(container, 0))) throw new UserError((w) => w.onlyFirstCatalog);
  // Filing changes the new record, so the upload would be left outside its category.
  if (!catalog.mayWrite && containers.some(({ kind }) => kind === 'category')) throw deniedJob('upload');

  const options = importOptions(catalog, request.createAssetOptions, request.comment ?? request.assetComment);
  return { catalog, chosen, containers, options };
}

export const createAsset = signedIn(createRequest, async (onArrival, request) => {
  const data = readUpload(request, onArrival.settings.limits.uploadMB);
  const plan = await planUpload(onArrival, request);
  return queueTransfer(onArrival, data, async (context) => {
    const { catalog, chosen, containers, options } =
      context.settings === onArrival.settings ? plan : await planUpload(context, request);
    const file = { ...options, name: request.name, data };
    return importAndFile(context, catalog, file, containers).catch((error: unknown) =>
      error instanceof Skipped ? fileMaster(context, catalog, file, { chosen, skipped: error }) : Promise.reject(error),
    );
  });
});

async function importAndFile(
  context: Context,
  catalog: Catalog,
  file: Import,
  containers: Container[],
): Promise<Upload> {
  let names: string[] = [];
  const row = await importFile(context, catalog, file, async () => {
    names = await Promise.all(containers.map((container) => requireContainer(context, catalog, container)));
  });
  if (catalog.seemsEmpty) context.caches.forget(context.signIn, 'refresh');
  for (const [index, container] of containers.entries()) {
    await addTo(context, row, container).catch((error: unknown) => {
      const isHidden = index === 0 && catalog.rootCategory !== undefined;
      throw notFiled(context, error, {
        before: (w) => w.notFiled(quoted(file.name), row.item.id, quoted(categoryLabel(names[index] ?? '', w))),
        after: (w) => (isHidden ? w.haveItFiled : w.fileItYourself(quoted(catalog.name))),
      });
    });
  }
  return uploaded(context, row);
}

/** The filing's own status would tell a client that the upload was refused, or may be sent again. */
function notFiled(context: Context, error: unknown, notes: { before: Phrase; after: Phrase }): UserError {
  const { inParts, status } = withNote(context, error, notes);
  return new UserError(inParts, status === 401 || status === 500 ? status : status > 500 ? 504 : 409, { cause: error });
}

/** Cumulus has skipped the file, so the asset that it already has takes the upload's place. */
async function fileMaster(
  context: Context,
  catalog: Catalog,
  file: Import,
  { chosen, skipped }: { chosen?: Container; skipped: Skipped },
): Promise<Upload> {
  // The master's own comment and values must not be replaced, and the upload's must not be lost in silence.
  if (Object.keys(file.values ?? {}).length > 0)
    throw withNote(context, skipped, { after: (w) => w.masterKeepsValues });
  const row = await findMaster(context, catalog, file).catch((error: unknown) => {
    if (explain(error, context.settings).endsRequest) throw error;
  });
  if (!row) throw skipped;
  return oneUseAtATime(context, refOf(row), async () => {
    // Comparing takes time, in which the master may have been deleted or given another file.
    const now = await reread(context, row);
    if (!now || fileStampOf(now) !== fileStampOf(row))
      throw new UserError((w) => w.masterChanged(quoted(file.name)), 409);
    if (chosen && !(chosen.kind === 'category' && isInCategory(now, chosen.id)))
      await addTo(context, now, chosen).catch((error: unknown) => {
        throw notFiled(context, error, {
          before: (w) => w.masterNotFiled(quoted(file.name), row.item.id),
          after: (w) => w.fileItYourself(quoted(catalog.name)),
        });
      });
    return uploaded(context, now);
  });
}

const updateRequest = z.object({ ...file, assetId, name: absentIfEmpty(fileName), comment, assetComment: comment });

export const updateAsset = signedIn(updateRequest, async (onArrival, request) => {
  const data = readUpload(request, onArrival.settings.limits.uploadMB);
  const { assetId: asset, name = '' } = request;
  const update = async (context: Context) => {
    const row = await readToChange(context, asset);
    if (!fitsFile(row, name))
      throw new UserError((w) => w.otherType(quoted(nameOf(row)), extensionOfRow(row), extensionOf(name)));
    await checkIn(context, row, data, request.comment ?? request.assetComment);
    return uploaded(context, row);
  };
  return queueTransfer(onArrival, data, update, { asset });
});
