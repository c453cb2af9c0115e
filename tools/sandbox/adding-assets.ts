import type { Catalog } from './catalog.js';
import { describeFile } from './files.js';
import type { AssetRecord, StoredFile, Version } from './model.js';

export interface NewAsset {
  name: string;
  file: StoredFile;
  user?: string;
  date?: number;
  categories?: number[];
  values?: Record<string, unknown>;
}

/** Adds a record for a file whose own field values are already in `values`. */
export function addDescribed(catalog: Catalog, asset: NewAsset): AssetRecord {
  const { name, file, user = 'editor', date = Date.now(), categories = [] } = asset;
  const dates = { recordCreated: date, recordModified: date, created: date, modified: date };
  return catalog.addRecord({
    values: { name, assetName: name, catalogingUser: asset.user ?? 'cumulus', ...dates, ...asset.values },
    categories,
    versions: [{ file, user, date, comment: '' }],
  });
}

export async function addAsset(catalog: Catalog, asset: NewAsset): Promise<AssetRecord> {
  return addDescribed(catalog, {
    ...asset,
    values: { ...(await describeFile(asset.name, asset.file)), ...asset.values },
  });
}

/** Without version control the new file takes the place of the old one. */
export function addVersion(catalog: Catalog, record: AssetRecord, version: Version, described: object): void {
  record.versions = catalog.isInVault(record) ? [...record.versions, version] : [version];
  catalog.change(record, { ...described, modified: version.date });
}
