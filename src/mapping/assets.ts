import type { Asset, Value } from '../cihub/shapes.js';
import { catalogIndex, FIELD, localId } from '../cip/fields.js';
import type { ItemRef } from '../cip/request.js';
import type { Version } from '../cip/services/assets.js';
import type { FileRef } from '../cip/services/files.js';
import { isLoginOf, readText, type UserRef } from '../cip/values.js';
import type { Words } from '../messages/english.js';
import {
  type Catalog,
  fieldOf,
  isProtected,
  lockHolder,
  mayChange,
  type Row,
  requireReadable,
} from '../model/catalog.js';
import { captionsOf } from './captions.js';
import type { Clock } from './clock.js';
import { fieldRows, group, relatedRows } from './details.js';
import { isoDate } from './field-values.js';
import { categoryLabel, mimeTypeOf } from './file-names.js';
import { isDocument } from './file-types.js';
import { type FolderRef, formatAssetId } from './ids.js';
import { categoriesOf, parentPathOf } from './record-categories.js';
import {
  dateOf,
  extensionOfRow,
  fileStampOf,
  hashFields,
  keywordsOf,
  longestSideOf,
  modifiedOf,
  nameOf,
  numberOf,
  refOf,
  sizeOf,
  textOf,
} from './records.js';
import { renditionName, suits } from './renditions.js';
import { mayBePlaced, usageOf, usageStates } from './usage.js';

/** Where assets are shown. */
export interface Place {
  /** The category whose listing this is. */
  category?: number;
  /** What Delete does here: it removes the record, or only takes it out of a collection, or is not offered. */
  deletes: 'record' | 'membership' | 'nothing';
}

/**
 * A Brand Hub section can be a collection, so there Delete must never remove the record. In a collection it takes the
 * asset out, but only where the user has that right, and the client is sure to say which collection it means.
 */
export function placeFor(folder: FolderRef, mayEditCollection = false): Place {
  if (folder.kind === 'category') return { category: folder.id, deletes: 'record' };
  if (folder.kind === 'collection') return { deletes: mayEditCollection ? 'membership' : 'nothing' };
  return { deletes: folder.kind === 'brand' ? 'nothing' : 'record' };
}

/** Who is looking, where and when, and how their URLs are made. */
export interface Viewer {
  user: UserRef;
  /** The language of values. */
  locale: string;
  words: Words;
  clock: Clock;
  place: Place;
  /** `extra` is further query parameters, each with its `&`. */
  downloadUrl(file: FileRef, extra?: string): string;
  thumbnailUrl(catalog: Catalog, file: FileRef, fileStamp?: string): string;
  /** False only keeps the original from being offered. A conversion needs fewer permissions. */
  mayDownload(asset: ItemRef): boolean;
  defaultCapabilities: Record<string, boolean>;
}

const READ_ONLY = {
  canUpdateAsset: false,
  canLockAsset: false,
  canUnlockAsset: false,
  canRenameAsset: false,
  canMoveAsset: false,
  canDeleteAsset: false,
};

/** The one place that decides which buttons an asset has. */
function capabilitiesOf(row: Row, viewer: Viewer): Record<string, boolean> {
  const { lockField } = row.catalog;
  const { deletes } = viewer.place;
  const holder = lockHolder(row);
  const free = mayChange(row) && !row.unread.has(lockField ?? '') && (!holder || isLoginOf(viewer.user, holder.login));
  const versioned = lockField !== undefined;
  const mayDelete =
    Boolean(row.catalog.settings.allowDelete) && !isProtected(row) && !row.unread.has(FIELD.doNotDelete);
  // A literal that starts with a spread is several times slower to build, and this runs for every asset.
  return Object.assign({}, viewer.defaultCapabilities, {
    canUpdateAsset: free && (versioned || row.catalog.settings.allowOverwrite),
    canLockAsset: free && versioned && !holder,
    canUnlockAsset: free && Boolean(holder),
    canRenameAsset: free,
    canMoveAsset: free,
    // Taking an asset out of a collection is a right on the collection, not on the asset.
    canDeleteAsset: deletes === 'membership' || (deletes === 'record' && free && mayDelete),
  });
}

function webClientUrl({ catalog, item }: Row): string | undefined {
  if (!catalog.settings.webClientUrl) return undefined;
  const name = catalog.joined.find(({ id }) => catalogIndex(id) === catalogIndex(item.id))?.name;
  return catalog.settings.webClientUrl
    .replaceAll('{id}', String(localId(item.id)))
    .replaceAll(
      '{catalog}',
      encodeURIComponent(name ?? readText(fieldOf({ catalog, item }, FIELD.catalogName)) ?? catalog.name),
    );
}

export function toAsset(row: Row, viewer: Viewer, version?: number): Asset {
  const { catalog } = row;
  if (row.unread.size > 0) for (const uid of hashFields(catalog)) requireReadable(row, uid);
  const file = { alias: catalog.alias, id: row.item.id, version };
  const extension = extensionOfRow(row);
  const [name, fileSize, modified] = [nameOf(row, extension), sizeOf(row), modifiedOf(row)];
  const [status, usage, categories] = [textOf(row, FIELD.status), usageOf(row, viewer.clock), categoriesOf(row)];
  const isUsable = mayBePlaced(usage);
  const downloadUrl = viewer.downloadUrl(file);
  const original = {
    longestSide: longestSideOf(row),
    isDocument: isDocument(extension),
    pages: numberOf(row, FIELD.pageCount),
  };
  const mimeType = mimeTypeOf(name);
  // Of any other file, Cumulus has only an icon.
  const hasPreview = original.longestSide || original.isDocument || /^(image|video)\//.test(mimeType);
  const { title, caption, copyright, instructions, termsOfUse, colorSpace, iptc } = captionsOf(row);
  return {
    id: formatAssetId(file),
    name,
    // CIP tells version numbers only asset by asset. The version history has the real ones.
    version: version ?? 1,
    mimeType,
    fileSize: fileSize ?? 0,
    xSizePx: numberOf(row, FIELD.width) ?? 0,
    ySizePx: numberOf(row, FIELD.height) ?? 0,
    created: dateOf(row, FIELD.created) ?? dateOf(row, FIELD.recordCreated) ?? 0,
    modified: modified ?? 0,
    parentPath: parentPathOf(catalog, categories, viewer.place.category),
    keywords: keywordsOf(row),
    categories: categories.map((category) => categoryLabel(category.name, viewer.words)),
    states: [...(status ? [status] : []), ...usageStates(usage, viewer.words)],
    lockedBy: lockHolder(row)?.displayName,
    thumbnailUrl: viewer.thumbnailUrl(catalog, file, fileStampOf(row)),
    downloadUrl: isUsable && viewer.mayDownload(file) ? downloadUrl : null,
    lowresUrl: hasPreview && isUsable ? `${downloadUrl}&lowres=1` : undefined,
    assetDetailsExternalUrl: webClientUrl(row),
    // Documents store this text. A change of its form would mark every placed file as out of date.
    downloadHashFileAttributes: JSON.stringify({ fileSize, modified }),
    conversions: catalog.renditions
      .filter((rendition) => isUsable && suits(rendition, original))
      .map((rendition) => ({
        id: rendition.id,
        name: renditionName(rendition, viewer.words),
        extension: rendition.extension,
        url: `${downloadUrl}&localId=${rendition.id}`,
      })),
    capabilities: capabilitiesOf(row, viewer),
    values: fieldRows(row, viewer.locale, viewer.clock.timeZone, viewer.words).concat(relatedRows(row, viewer.words)),
    title,
    caption,
    copyright,
    instructions,
    termsOfUse,
    colorSpace,
    iptc,
  };
}

/** One entry of the version history. CIP tells size and pixels only of the current file, so an older one has 0. */
export function toVersion(row: Row, viewer: Viewer, version: Version, isCurrent: boolean): Asset {
  const { words } = viewer;
  const facts: Value[] = [
    { id: 'version#author', name: words.author, type: 'TEXT', value: version.user?.displayName },
    { id: 'version#date', name: words.date, type: 'DATETIME', value: isoDate(version.date) },
    { id: 'version#comment', name: words.comment, type: 'TEXT', value: version.comment },
  ];
  const values = group(
    'version',
    `${words.version} ${version.number}`,
    facts.filter(({ value }) => value),
  );
  const asset = {
    ...toAsset(row, viewer, version.number),
    masterId: formatAssetId(refOf(row)),
    versionComment: version.comment,
  };
  if (isCurrent) return { ...asset, values: [...values, ...asset.values] };
  return {
    ...asset,
    fileSize: 0,
    xSizePx: 0,
    ySizePx: 0,
    created: version.date ?? 0,
    modified: version.date ?? 0,
    downloadHashFileAttributes: JSON.stringify({ version: version.number, modified: version.date }),
    conversions: [],
    capabilities: { ...viewer.defaultCapabilities, ...READ_ONLY },
    values,
  };
}
