import { imageSize } from 'image-size';
import { z } from 'zod';
import { type CipRequest, type FileRef, fileRequests, hasCode } from '../cip/index.js';
import { openCatalog } from '../core/catalogs.js';
import type { Context } from '../core/context.js';
import { requireRecord } from '../core/records.js';
import { NO_AUTH, THUMBNAIL } from '../core/viewer.js';
import { fileStampOf, longestSideOf, nameOf, sizeOf } from '../mapping/assets.js';
import type { Row } from '../mapping/catalog.js';
import { extensionOf, isSameType } from '../mapping/file-names.js';
import { formatAssetId } from '../mapping/ids.js';
import type { Rendition } from '../mapping/renditions.js';
import { quoted, UserError } from '../mapping/user-error.js';
import { absentIfEmpty, assetId, flag, text } from './requests.js';
import { Custom, signedIn } from './wrap.js';

const LOWRES_SIDE = 1024;
/** Enough to get past a JPEG's colour profile and metadata to its size. */
const IMAGE_HEADER_BYTES = 1 << 20;

function longestSide(image: Buffer): number {
  try {
    const { width, height } = imageSize(image);
    return Math.max(width, height);
  } catch {
    return 0;
  }
}

/** CIP sends the thumbnail where it cannot read the original, and only its size gives that away. */
async function checkedPreview(
  { cip }: Context,
  file: FileRef,
  rendition: Rendition & { kind: 'preview' },
  record: Promise<Row>,
): Promise<CipRequest> {
  const request = fileRequests.preview(file, rendition);
  const [row, { bytes }] = await Promise.all([record, cip.files.peek(request, IMAGE_HEADER_BYTES)]);
  const expected = Math.min(
    rendition.maxSize ?? Number.POSITIVE_INFINITY,
    longestSideOf(row) ?? Number.POSITIVE_INFINITY,
  );
  if (longestSide(bytes) >= expected - 2) return request;
  throw new UserError(
    `Cumulus cannot make "${rendition.name}" of ${quoted(nameOf(row))}: it has only a thumbnail. Place the original instead.`,
    422,
  );
}

/** CIP tells whether a user may download only when asked for the file, so its first byte is asked for. */
async function checkedOriginal(
  context: Context,
  file: FileRef,
  rendition: Rendition | undefined,
  record: Promise<Row>,
): Promise<CipRequest> {
  const request = fileRequests.original(file, rendition?.kind === 'action' ? rendition.action : undefined);
  const peek = async () => {
    const { release } = await context.session.connect();
    return context.settings.checkDownloads && release.has.downloadPermission
      ? context.cip.files.peek(request, 1)
      : undefined;
  };
  const [row, peeked] = await Promise.all([record, peek().catch((error: Error) => error)]);
  const name = quoted(nameOf(row));
  if (hasCode(peeked, 'permission.denied')) {
    if (!rendition) context.signIn.refusedDownloads.set(formatAssetId({ alias: file.alias, id: file.id }), true);
    throw new UserError(
      `Cumulus does not give you permission to download ${name}. Ask your Cumulus administrator if you need it.`,
      403,
    );
  }
  // An empty file has no first byte.
  if (peeked instanceof Error && sizeOf(row) !== 0) throw peeked;
  const made = extensionOf((peeked instanceof Error ? undefined : peeked?.fileName) ?? '');
  if (rendition && made && !isSameType(made, rendition.extension)) {
    throw new UserError(
      `"${rendition.name}" turns ${name} into a .${made} file, not .${rendition.extension}. Ask your Cumulus administrator to correct cumulus.assetActions.`,
      422,
    );
  }
  return request;
}

const downloadRequest = z.object({
  assetId,
  lowres: absentIfEmpty(flag),
  noRedirect: absentIfEmpty(flag),
  localId: absentIfEmpty(text),
});

/** Reading the record proves that the session lives and that the restriction allows the asset. */
export const download = signedIn(downloadRequest, async (context, { assetId: file, lowres, noRedirect, localId }) => {
  const catalog = await openCatalog(context, file.alias);
  const rendition = catalog.renditions.find(({ id }) => id === localId);
  if (localId && localId !== THUMBNAIL && !rendition)
    throw new UserError(`There is no conversion ${quoted(localId)}. Choose another.`, 404);

  const choose = async (): Promise<CipRequest> => {
    const record = requireRecord(context, file);
    if (localId === THUMBNAIL) return record.then((row) => fileRequests.thumbnail(file, fileStampOf(row)));
    if (rendition?.kind === 'preview') return checkedPreview(context, file, rendition, record);
    if (lowres && !rendition) return record.then(() => fileRequests.preview(file, { maxSize: LOWRES_SIDE }));
    return checkedOriginal(context, file, rendition, record);
  };
  const request = await choose();
  const url = (await context.session.connect()).url(request, await context.server.aliasKind(file.alias));
  const { sdk } = context;
  return new Custom(noRedirect ? sdk.sendResult(null, { downloadUrl: url + NO_AUTH }) : sdk.sendRedirectUri(url));
});
