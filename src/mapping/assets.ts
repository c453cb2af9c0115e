import type { Asset, MiniAsset, Value } from '../cihub/shapes.js';
import {
  catalogIndex,
  FIELD,
  type FileRef,
  type ItemRef,
  localId,
  readDate,
  readNumber,
  readText,
  sameLogin,
  type UserRef,
  type Version,
} from '../cip/index.js';
import { type Catalog, fieldOf, lockHolder, mayChange, type Row } from './catalog.js';
import { fieldRows, group, relatedRows } from './details.js';
import { isoDate } from './field-values.js';
import { extensionOf, mimeTypeOf, safeFileName, withExtension } from './file-names.js';
import { formatAssetId } from './ids.js';
import { suits } from './renditions.js';
import { wordsFor } from './words.js';

/** Who is looking, and how their URLs are made. */
export interface Viewer {
  user: UserRef;
  locale: string;
  /** `extra` is further query parameters, each with its `&`. */
  downloadUrl(file: FileRef, extra?: string): string;
  thumbnailUrl(catalog: Catalog, file: FileRef, fileStamp?: string): string;
  mayDownload(asset: ItemRef): boolean;
  defaultCapabilities: Record<string, boolean>;
}

export const refOf = ({ catalog, item }: Row): ItemRef => ({ alias: catalog.alias, id: item.id });

export const extensionOfRow = (row: Row): string =>
  extensionOf(readText(fieldOf(row, FIELD.assetName)) ?? '') ||
  extensionOf(readText(fieldOf(row, FIELD.recordName)) ?? '');

export function nameOf(row: Row): string {
  const name = readText(fieldOf(row, FIELD.recordName)) ?? readText(fieldOf(row, FIELD.assetName));
  return safeFileName(withExtension(name ?? `Record ${row.item.id}`, extensionOfRow(row)));
}

const numberOf = (row: Row, uid: string) => readNumber(fieldOf(row, uid));
const dateOf = (row: Row, uid: string) => readDate(fieldOf(row, uid));

export const sizeOf = (row: Row): number | undefined => numberOf(row, FIELD.size) ?? numberOf(row, FIELD.shortSize);

/** Without the file's own date the record's has to do: a false "out of date" is better than a missed one. */
export const modifiedOf = (row: Row): number | undefined =>
  dateOf(row, row.catalog.layout.has(FIELD.modified) ? FIELD.modified : FIELD.recordModified);

/** Part of a thumbnail's URL, so that a changed file is not served from a client's cache. */
export const fileStampOf = (row: Row): string => `${modifiedOf(row)}-${sizeOf(row)}`;

export const longestSideOf = (row: Row): number | undefined =>
  Math.max(numberOf(row, FIELD.width) ?? 0, numberOf(row, FIELD.height) ?? 0) || undefined;

function keywordsOf(row: Row): string[] {
  const raw = fieldOf(row, FIELD.keywords);
  return (typeof raw === 'string' ? raw.split(/[,;\r\n]/) : [raw].flat()).flatMap((entry) => readText(entry) ?? []);
}

const READ_ONLY = {
  canUpdateAsset: false,
  canLockAsset: false,
  canUnlockAsset: false,
  canRenameAsset: false,
  canMoveAsset: false,
  canDeleteAsset: false,
};

/** This runs for every asset of a page, and in Node 20 a spread that gains properties is several times slower. */
const withDefaults = (viewer: Viewer, own: typeof READ_ONLY): Record<string, boolean> =>
  Object.assign({}, viewer.defaultCapabilities, own);

function capabilitiesOf(row: Row, viewer: Viewer): Record<string, boolean> {
  const holder = lockHolder(row);
  const free = mayChange(row) && (!holder || sameLogin(holder.login, viewer.user.login));
  const versioned = row.catalog.lockField !== undefined;
  return withDefaults(viewer, {
    canUpdateAsset: free && (versioned || row.catalog.settings.allowOverwrite),
    canLockAsset: free && versioned && !holder,
    canUnlockAsset: free && Boolean(holder),
    canRenameAsset: free,
    canMoveAsset: free,
    canDeleteAsset: free,
  });
}

function webClientUrl({ catalog, item }: Row): string | undefined {
  const name = catalog.joined.find(({ id }) => catalogIndex(id) === catalogIndex(item.id))?.name;
  return catalog.settings.webClientUrl
    ?.replaceAll('{id}', String(localId(item.id)))
    .replaceAll(
      '{catalog}',
      encodeURIComponent(name ?? readText(fieldOf({ catalog, item }, FIELD.catalogName)) ?? catalog.name),
    );
}

function toMiniAsset(catalog: Catalog, file: FileRef, name: string, viewer: Viewer, fileStamp?: string): MiniAsset {
  return {
    id: formatAssetId(file),
    name,
    // CIP tells version numbers only asset by asset. The version history has the real ones.
    version: file.version ?? 1,
    mimeType: mimeTypeOf(name),
    thumbnailUrl: viewer.thumbnailUrl(catalog, file, fileStamp),
    downloadUrl: viewer.mayDownload(file) ? viewer.downloadUrl(file) : null,
    conversions: [],
    capabilities: withDefaults(viewer, READ_ONLY),
  };
}

export function toAsset(row: Row, viewer: Viewer, version?: number): Asset {
  const { catalog } = row;
  const file = { alias: catalog.alias, id: row.item.id, version };
  const [fileSize, modified, longestSide] = [sizeOf(row), modifiedOf(row), longestSideOf(row)];
  const textOf = (uid: string) => readText(fieldOf(row, uid));
  const embed = (id: number, name: string) =>
    toMiniAsset(catalog, { alias: catalog.alias, id }, safeFileName(name), viewer);
  const mini = toMiniAsset(catalog, file, nameOf(row), viewer, fileStampOf(row));
  const status = textOf(FIELD.status);
  return Object.assign(mini, {
    fileSize,
    xSizePx: numberOf(row, FIELD.width),
    ySizePx: numberOf(row, FIELD.height),
    created: dateOf(row, FIELD.created) ?? dateOf(row, FIELD.recordCreated),
    modified,
    title: textOf(FIELD.title),
    caption: textOf(FIELD.caption),
    copyright: textOf(FIELD.copyright),
    keywords: keywordsOf(row),
    states: status ? [status] : [],
    lockedBy: lockHolder(row)?.displayName ?? null,
    lowresUrl: viewer.downloadUrl(file, '&lowres=1'),
    assetDetailsExternalUrl: webClientUrl(row),
    downloadHashFileAttributes: JSON.stringify({ fileSize, modified }),
    conversions: catalog.renditions
      .filter((rendition) => mini.downloadUrl && suits(rendition, longestSide))
      .map(({ id, name, extension }) => ({ id, name, extension, url: viewer.downloadUrl(file, `&localId=${id}`) })),
    capabilities: capabilitiesOf(row, viewer),
    values: [...fieldRows(row, viewer.locale), ...relatedRows(row, viewer.locale, embed)],
  });
}

/** One entry of the version history. The record describes the current file, so an older one has no size or pixels. */
export function toVersion(row: Row, viewer: Viewer, version: Version, isCurrent: boolean): Asset {
  const words = wordsFor(viewer.locale);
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
  const asset = { ...toAsset(row, viewer, version.number), masterId: formatAssetId(refOf(row)) };
  if (isCurrent) return { ...asset, values: [...values, ...asset.values] };
  return {
    ...asset,
    fileSize: undefined,
    xSizePx: undefined,
    ySizePx: undefined,
    created: version.date,
    modified: version.date,
    downloadHashFileAttributes: JSON.stringify({ version: version.number, modified: version.date }),
    conversions: [],
    capabilities: withDefaults(viewer, READ_ONLY),
    values,
  };
}
