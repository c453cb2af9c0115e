/** What an admin would have set up in cip-config.xml and on the Cumulus server. */

export const views: Record<string, string[]> = {
  default: ['Record Name', 'Record Modification Date', 'Status', 'Categories'],
  rights: ['{af4b2e2c-5f6a-11d2-8f20-0000c0e166dc}', '{af4b2e07-5f6a-11d2-8f20-0000c0e166dc}'],
  categories: ['Category Name', 'ID'],
};

export const namedQueries: Record<string, string> = {
  approved: '{af4b2e07-5f6a-11d2-8f20-0000c0e166dc} == 0',
};

export const locations = ['com.canto.cip.location.checkout', 'checkouts'];

/** Stored queries come back with tabs between their parts and no quotes. */
export const savedQueries: Record<string, string> = {
  'Waiting for approval': '{af4b2e07-5f6a-11d2-8f20-0000c0e166dc}:Status\t==\t1:needs approval',
  Logos: '{af4b2e00-5f6a-11d2-8f20-0000c0e166dc}:Record Name\t?\tlogo',
};

export const assetActions: Record<string, 'tiff' | 'png'> = { 'Convert to TIFF': 'tiff', 'Prepare for web': 'png' };
export const assetHandlingSets = ['Standard', 'Skip duplicates'];
export const permissionTemplates = ['Standard', 'Only me'];

export interface FilterDefinition {
  /** A standard filter lists the values of this field. */
  fieldKey?: string;
  /** A query filter has an id, a name and a query for each option. */
  query?: { id: string; name: string; options: Record<string, string> };
}

const SIZE = '{b2a84783-86a0-4360-af0a-dcbc2a5a3d8e}';

export const filterSets: Record<string, FilterDefinition[]> = {
  designers: [
    { fieldKey: 'status' },
    { fieldKey: 'format' },
    { fieldKey: 'channels' },
    {
      query: {
        id: '{5a4db0c5-0000-4000-8000-0000000000f1}',
        name: 'File Size',
        options: { Small: `${SIZE} <= 10000`, Large: `${SIZE} > 10000` },
      },
    },
  ],
};

export const relationTypes = [
  { uid: '{7c41d1b0-4650-11d2-8f00-0000c0e166dc}', name: 'Contained', toSub: 'contains', toMaster: 'iscontainedin' },
  {
    uid: '{7c41d1b1-4650-11d2-8f00-0000c0e166dc}',
    name: 'Referenced',
    toSub: 'references',
    toMaster: 'isreferencedby',
  },
  {
    uid: '{6fe3b22c-390e-44b3-99e5-df25de94893b}',
    name: 'Variants',
    toSub: 'isvariantmasterof',
    toMaster: 'isvariantof',
  },
  {
    uid: '{9ed0887f-40e8-4091-a91c-de356c869251}',
    name: 'Alternates',
    toSub: 'isalternatemaster',
    toMaster: 'isalternateof',
  },
];

/** A Record View Set's views, by variant. An entry is a field's key, or a separator with its English and German name. */
export const viewSets: Record<string, Record<string, (string | { en: string; de: string })[]>> = {
  Standard: {
    'com.canto.recordviewsets.views.ThumbnailView': ['name', 'thumbnail', 'format', 'rating'],
    'com.canto.recordviewsets.views.InfoWindow': [
      ...['thumbnail', 'name', 'status'],
      { en: 'Content', de: 'Inhalt' },
      ...['title', 'caption', 'keywords', 'channels'],
      { en: 'Rights', de: 'Rechte' },
      ...['author', 'copyright', 'usableFrom', 'usableUntil', 'terms'],
      { en: 'Picture', de: 'Bild' },
      ...['format', 'width', 'height', 'colorMode'],
    ],
  },
};
