import { FIELD } from '../cip/fields.js';
import type { ItemRef } from '../cip/request.js';
import { readDate, readNumber, readText } from '../cip/values.js';
import { type Catalog, fieldOf, type Row } from '../model/catalog.js';
import { extensionOf, safeFileName, withExtension } from './file-names.js';
import { extensionOfFormat, hasKnownExtensions, isKnownExtension, isSameType } from './file-types.js';

/** What a record says of its file. */

export const refOf = ({ catalog, item }: Row): ItemRef => ({ alias: catalog.alias, id: item.id });

export const textOf = (row: Row, uid: string | undefined): string | undefined => readText(fieldOf(row, uid));
export const numberOf = (row: Row, uid: string): number | undefined => readNumber(fieldOf(row, uid));
export const dateOf = (row: Row, uid: string): number | undefined => readDate(fieldOf(row, uid));

/**
 * Old Mac files have no extension, and what follows the dot in `St.Gallen` is none. There the File Format tells the
 * type. Where that tells nothing either, the file's own name is believed.
 */
export function extensionOfRow(row: Row): string {
  const ofRecord = () => extensionOf(textOf(row, FIELD.recordName) ?? '');
  const fileName = textOf(row, FIELD.assetName);
  const own = fileName === undefined ? ofRecord() : extensionOf(fileName);
  const named = own || ofRecord();
  if (isKnownExtension(named)) return named;
  const format = textOf(row, FIELD.format) ?? '';
  if (own && !hasKnownExtensions(format)) return own;
  return extensionOfFormat(format) || (isKnownExtension(ofRecord()) ? ofRecord() : '');
}

/** Whether a file of this name can be a new version of the record's. A check-in carries no name, so the type stays. */
export function fitsFile(row: Row, name: string): boolean {
  const [old, next] = [extensionOfRow(row), extensionOf(name)];
  const endsLike = (uid: string) => extensionOf(textOf(row, uid) ?? '') === next;
  const isPartOfName = !isKnownExtension(next) && [FIELD.recordName, FIELD.assetName].some(endsLike);
  return !old || !next || isPartOfName || isSameType(old, next);
}

export function nameOf(row: Row, extension = extensionOfRow(row)): string {
  const name = textOf(row, FIELD.recordName) ?? textOf(row, FIELD.assetName);
  return safeFileName(withExtension(name ?? `Record ${row.item.id}`, extension));
}

export const sizeOf = (row: Row): number | undefined => numberOf(row, FIELD.size) ?? numberOf(row, FIELD.shortSize);

/** Without the file's own date the record's has to do: a false "out of date" is better than a missed one. */
const modifiedField = ({ layout }: Pick<Catalog, 'layout'>): string =>
  layout.has(FIELD.modified) ? FIELD.modified : FIELD.recordModified;

export const modifiedOf = (row: Row): number | undefined => dateOf(row, modifiedField(row.catalog));

/**
 * The fields of the hash, which documents store. With another value in it, every placed file would look out of date.
 */
export const hashFields = (catalog: Pick<Catalog, 'layout'>): string[] => [
  catalog.layout.has(FIELD.size) ? FIELD.size : FIELD.shortSize,
  modifiedField(catalog),
];

/** Part of a thumbnail's URL, so that a changed file is not served from a client's cache. */
export const fileStampOf = (row: Row): string => `${modifiedOf(row)}-${sizeOf(row)}`;

export const longestSideOf = (row: Row): number | undefined =>
  Math.max(numberOf(row, FIELD.width) ?? 0, numberOf(row, FIELD.height) ?? 0) || undefined;

/** Cumulus keeps one keyword a line. A single line is split at semicolons, and only without any at commas. */
export function keywordsOf(row: Row): string[] {
  const raw = fieldOf(row, FIELD.keywords);
  const text = typeof raw === 'string' ? (readText(raw) ?? '') : undefined;
  const entries = text?.split([/[\r\n]/, /;/].find((separator) => separator.test(text)) ?? ',') ?? [raw].flat();
  return entries.map(readText).filter((keyword) => keyword !== undefined);
}
