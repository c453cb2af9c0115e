const short = (start: string): string => `{${start}-5f6a-11d2-8f20-0000c0e166dc}`;

/** UIDs of standard record fields. Names are translated; UIDs are not. */
export const FIELD = {
  id: '{c02adb31-5c2c-4014-b86a-a53cf83f7e6c}',
  catalogName: '{c02adb32-5c2c-4014-b86a-a53cf83f7e6c}',
  recordName: short('af4b2e00'),
  assetName: short('af4b2e69'),
  recordCreated: short('af4b2e01'),
  recordModified: short('af4b2e02'),
  doNotDelete: short('af4b2e04'),
  created: short('af4b2e05'),
  modified: short('af4b2e06'),
  status: short('af4b2e07'),
  catalogingUser: short('af4b2e08'),
  notes: short('af4b2e0b'),
  categories: short('af4b2e0c'),
  format: short('af4b2e0d'),
  /** In dots per inch. */
  resolution: short('af4b2e0f'),
  /** Both in inches, not pixels. */
  printWidth: short('af4b2e11'),
  printHeight: short('af4b2e12'),
  shortSize: short('af4b2e14'),
  assetReference: short('af4b2e16'),
  serverName: short('af4b2e6b'),
  volumeName: short('af4b2e6a'),
  folderName: short('af4b2e5e'),
  author: short('af4b2e2b'),
  copyright: short('af4b2e2c'),
  caption: short('af4b2e34'),
  title: short('af4b2e3d'),
  colorMode: short('af4b2e0e'),
  captionWriter: short('af4b2e35'),
  headline: short('af4b2e36'),
  instructions: short('af4b2e37'),
  credits: short('af4b2e3b'),
  city: short('af4b2e3e'),
  provinceState: short('af4b2e3f'),
  country: short('af4b2e40'),
  relatedSubs: short('af4b2e71'),
  relatedMasters: short('af4b2e72'),
  width: '{05f6f3f0-833a-45a0-ade4-8e48542f37ef}',
  height: '{a89e881e-df7a-4c7c-9bf7-840bf3df707e}',
  size: '{b2a84783-86a0-4360-af0a-dcbc2a5a3d8e}',
  keywords: '{9a82b761-d5a0-11d4-b4e4-0050baeba6c7}',
  rating: '{1e29ca59-4022-43f3-9448-539a3da4097c}',
  usageHistory: '{a89b908c-e98e-413b-ac4d-50668b2fafbc}',
  commentThreads: '{04a4080f-fec0-4e01-822f-b9125c0b5ac9}',
  /** Virtual: those of the requested fields that the user may change. */
  modifiable: '{e85fd04a-7e4f-4718-9879-92c0f22ba892}',
  /** Virtual: how many pages `preview/image` can show. Cumulus may have to open the file to tell. */
  pageCount: '{309a08c0-e70a-470e-9b60-0ec13f44d964}',
} as const;

export const CATEGORY_FIELD = {
  name: '{5251a740-727c-11d2-a73d-0000c000cdd3}',
  /** Virtual: how many records the category holds. The UID comes from the documentation of a public CIP client. */
  recordCount: '{50f54d0a-0ebe-46ce-bf3c-dbb744349650}',
} as const;

export const COLLECTION_FIELD = {
  name: '{ba35f6a4-3ecc-4262-a50b-b942dea26693}',
  type: '{1cad7152-d5d7-4802-b2d1-b41d573d9b70}',
  catalogs: '{e8f80062-4b10-4b33-a261-5de5e1446005}',
  creator: '{4b4692ee-456e-46a5-bc5b-f3218f31c8da}',
  count: '{dd8bfa7e-4637-4b0f-a709-8062e5777f49}',
} as const;

/** In an alias that joins catalogs, the upper 32 bits of an id are the catalog's place in the alias (guide 1.11). */
export const localId = (id: number): number => id % 2 ** 32;
export const catalogIndex = (id: number): number => Math.floor(id / 2 ** 32);
/** The root category of the catalog that an id belongs to. */
export const catalogRoot = (id: number): number => id - localId(id);

/** English names, by UID. */
export type FieldNames = Record<string, string | undefined>;

const STANDARD_NAMES: FieldNames = {
  [FIELD.recordName]: 'Record Name',
  [FIELD.notes]: 'Notes',
  [CATEGORY_FIELD.name]: 'Category Name',
};

/**
 * Values to write, as the guide's examples give them: keyed by field name, never by a bare UID. The parameter `field`
 * ties each name to its UID. A field whose name is not known gets an alias name (guide 1.10).
 */
export function keyedByName(values: Record<string, unknown>, names: FieldNames = {}) {
  const fields = Object.entries(values).map(([uid, value], index) => {
    const name = names[uid] ?? STANDARD_NAMES[uid];
    return { key: name ?? `f${index}`, specifier: name ? `${uid}:${name}` : `f${index}:${uid}`, value };
  });
  return {
    item: Object.fromEntries(fields.map(({ key, value }) => [key, value])),
    params: { field: fields.map(({ specifier }) => specifier), locale: 'en' },
  };
}
