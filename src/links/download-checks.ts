import { imageSize } from 'image-size';
import { CipError, hasCode, hasNoKnownCause, ifUnexplained, isUnexplainedRefusal } from '../cip/errors.js';
import type { CipRequest, ItemRef } from '../cip/request.js';
import { type FileRef, fileRequests, type PreviewOptions } from '../cip/services/files.js';
import { clockAt } from '../mapping/clock.js';
import { extensionOf, mimeTypeOf } from '../mapping/file-names.js';
import { isDocument, isSameType } from '../mapping/file-types.js';
import { formatAssetId } from '../mapping/ids.js';
import { extensionOfRow, longestSideOf, nameOf, refOf, sizeOf } from '../mapping/records.js';
import { usageOf, usageUids } from '../mapping/usage.js';
import { type Job, permissionsFor } from '../messages/permissions.js';
import { quoted, UserError } from '../messages/user-error.js';
import { type Catalog, type Rendition, type Row, requireReadable } from '../model/catalog.js';
import { defineCache } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { termsOf } from '../settings/terms.js';
import { awaitedLater } from '../util/promises.js';
import { TRYING_AGAIN } from '../util/trying-again.js';
import { peekAt } from './peeking.js';

/** The checks before a download link is given out, so that a failure is a message and not a broken file. */

/** A JPEG's size stands after its colour profile and metadata. The first of these nearly always gets past them. */
const IMAGE_HEADER_BYTES = [1, 4, 16, 64].map((megabytes) => megabytes * 2 ** 20);

/** By alias and asset action: whether the check has passed. */
const checks = defineCache<Promise<boolean>>({ until: 'refresh' });

const keyOf = ({ alias, id }: ItemRef): string => formatAssetId({ alias, id });

/** CIP tells that a user may not download an original only when asked for it. Lists then offer only its conversions. */
export const wasJustRefused = ({ signIn }: Context, asset: ItemRef): boolean =>
  Date.now() - (signIn.memory.refusedOriginals.peek(keyOf(asset)) ?? 0) < TRYING_AGAIN.original.afterMs;

/** Refuses an asset that is outside its usage dates, also in any older version. */
export function requireUsable({ settings }: Context, row: Row): Row {
  const { state, day = '', setting = '' } = usageOf(row, clockAt(Date.now(), settings.timeZone));
  const name = quoted(nameOf(row));
  for (const uid of usageUids(row.catalog)) if (row.unread.get(uid) === 'failed') requireReadable(row, uid);
  if (state === 'expired') throw new UserError((w) => w.hasExpired(name, day), 403);
  if (state === 'notYet') throw new UserError((w) => w.notReleased(name, day), 403);
  if (state === 'unknown') throw new UserError((w) => w.usageUnreadable(name, setting), 403);
  return row;
}

/**
 * Shows that a link to a thumbnail will work, with one call for all thumbnails of a grid that come together.
 * On an alias with a technical user each link makes Cumulus check the password, so there the call names that alias.
 */
export async function checkBeforeThumbnail(context: Context, { alias, kind }: Catalog): Promise<void> {
  const { cip, session, settings } = context;
  if (kind === 'plain') return settings.linkAlias ? undefined : session.run((connection) => connection.check());
  const openAlias = async () => {
    // There a call in a session that has ended would count as a failed sign-in.
    await session.run((connection) => connection.check());
    return (await cip.system.openAlias(alias).then(() => true, ifUnexplained(false))) || cip.records.getLayout(alias);
  };
  await context.signIn.memory.passwordChecks.run(openAlias, alias);
}

const isWebPage = (error: unknown): boolean =>
  isUnexplainedRefusal(error) && error.failure === 'bad-reply' && error.status === 200;

/** Names the asset where CIP's own error would not say what has failed. */
function whyNoFile(error: unknown, row: Row, job?: Job): unknown {
  const name = quoted(nameOf(row));
  if (isWebPage(error)) return new UserError((w) => w.pageForFile(name), 502, { cause: error });
  if (!hasNoKnownCause(error) || error.code) return error;
  const detail = error.detail ? ` (${error.detail})` : '';
  return new UserError((w) => w.notDelivered(name, detail, job && permissionsFor(job, w)), 502, { cause: error });
}

/** The longest side in pixels of the picture that CIP sends for a request. 0 where it is no picture. */
async function measure(context: Context, request: CipRequest): Promise<number> {
  for (const asked of IMAGE_HEADER_BYTES) {
    const { bytes } = await peekAt(context, request, asked);
    try {
      const { width, height } = imageSize(bytes);
      return Math.max(width, height);
    } catch {
      const isStartOfJpeg = bytes.length >= asked && bytes.readUInt16BE() === 0xffd8;
      if (!isStartOfJpeg) break;
    }
  }
  return 0;
}

/**
 * CIP tells no size of an earlier version, so only the start of its file shows whether it is as small as its preview.
 * Cumulus logs that as a download. Where it is not allowed, the preview is believed.
 */
async function isSmallEarlierVersion(context: Context, file: FileRef, side: number): Promise<boolean> {
  const history = await context.cip.assets.getVersions(file).catch(ifUnexplained(undefined));
  if (!history?.versions.some(({ number }) => number > (file.version ?? number))) return false;
  if (!context.settings.checkDownloads) return true;
  return measure(context, fileRequests.original(file)).then(
    (own) => own > 0 && own <= side + 2,
    (error: unknown) => hasCode(error, 'permission.denied') || ifUnexplained(false)(error),
  );
}

/**
 * CIP sends the thumbnail or an icon where it cannot read the original, and only the picture's size gives that away.
 */
export async function checkedPreview(
  context: Context,
  file: FileRef,
  preview: PreviewOptions & { name: string },
  record: Promise<Row>,
): Promise<CipRequest> {
  const request = fileRequests.preview(file, preview);
  const sideSoon = awaitedLater(measure(context, request));
  const row = await record;
  const pixels = isDocument(extensionOfRow(row)) ? undefined : longestSideOf(row);
  // A document has no size in pixels to go by, and an earlier version may have another. Those must outgrow the thumbnail.
  const needsThumbnail = !pixels || file.version !== undefined;
  const [side, thumbnail] = await Promise.all([
    sideSoon,
    needsThumbnail ? measure(context, fileRequests.thumbnail(file)) : 0,
  ]).catch((error: unknown) => Promise.reject(whyNoFile(error, row)));
  const hasItsSize = pixels && side >= Math.min(preview.maxSize ?? pixels, pixels) - 2;
  if (hasItsSize || (thumbnail > 0 && side > thumbnail)) return request;
  const isVersionOfPicture = file.version !== undefined && !isDocument(extensionOfRow(row));
  if (isVersionOfPicture && side > 0 && (await isSmallEarlierVersion(context, file, side))) return request;
  throw new UserError((w) => w.onlyThumbnail(quoted(preview.name), quoted(nameOf(row))), 422);
}

/** The history tells whether a version exists, and asking for it is no download. */
export async function requireVersion({ cip }: Context, file: FileRef): Promise<void> {
  if (file.version === undefined) return;
  const history = await cip.assets.getVersions(file).catch(ifUnexplained(undefined));
  const numbers = history?.versions.length === 0 ? [1] : history?.versions.map(({ number }) => number);
  if (numbers && !numbers.includes(file.version))
    throw new CipError('asset/getversions', 'refused', { code: 'asset.version.not.found' });
}

/**
 * CIP tells whether a user may download only when asked for a file, and Cumulus writes each such request into the
 * asset's usage history. So a first byte is asked for only once `record` has shown that the asset may be placed, and
 * only until that has worked once for this catalog and asset action, unless `checkDownloads` is `always`.
 */
export async function checkedOriginal(
  context: Context,
  file: FileRef,
  rendition: Rendition | undefined,
  record: Promise<Row>,
): Promise<CipRequest> {
  const { settings, session } = context;
  const action = rendition?.kind === 'action' ? rendition.action : undefined;
  const request = fileRequests.original(file, action);
  const key = JSON.stringify([file.alias, action]);
  const results = await Promise.allSettled([record, requireVersion(context, file)]);
  for (const result of results) if (result.status === 'rejected') throw result.reason;
  const row = await record;
  const { release } = await session.connect();
  const isAlways = settings.checkDownloads === 'always';
  if (!isAlways && !(settings.checkDownloads && (release.has.downloadPermission || action))) return request;

  // Links that are asked for together wait for the first one's check.
  const earlier = checks.peek(context, key);
  const check = async () =>
    (!isAlways && (await earlier) && !context.signIn.memory.refusedOriginals.has(keyOf(file))) ||
    tryFirstByte(context, row, request, rendition);
  const checked = check();
  checks.set(
    context,
    key,
    checked.catch(() => false).then((passed) => passed || (earlier ?? false)),
  );
  await checked;
  return request;
}

/** Returns whether a byte came. */
async function tryFirstByte(
  context: Context,
  row: Row,
  request: CipRequest,
  rendition: Rendition | undefined,
): Promise<boolean> {
  const [refusals, file] = [context.signIn.memory.refusedOriginals, refOf(row)];
  const job = rendition ? 'assetAction' : 'original';
  const reply = await peekAt(context, request, 1).catch((error: unknown) => {
    if (hasCode(error, 'permission.denied')) {
      if (!rendition) refusals.set(keyOf(file), Date.now());
      throw new UserError((w) => w.noDownload(quoted(nameOf(row)), permissionsFor(job, w)), 403);
    }
    // An empty file has no first byte.
    if (sizeOf(row) === 0) return undefined;
    // Only its file name tells a web page that is the asset from one that a gateway sends, and CIP may send none.
    if (isWebPage(error) && /html/.test(mimeTypeOf(nameOf(row)))) return undefined;
    throw whyNoFile(error, row, job);
  });
  if (!rendition) refusals.delete(keyOf(file));

  const made = extensionOf(reply?.fileName ?? '');
  if (rendition && made && !isSameType(made, rendition.extension)) {
    const name = quoted(nameOf(row));
    const setting = termsOf(context.settings).name('assetActions');
    throw new UserError(
      (w) => w.wrongConversion(quoted(rendition.name), name, made, rendition.extension, setting),
      422,
    );
  }
  return reply !== undefined;
}
