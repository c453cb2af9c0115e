import { quoted } from './user-error.js';

/** What an admin reads about each fallback: in the log, in `doctor` and in the check on the sign-in page. */

export interface FallbackText {
  /** What CIP refused, as a sentence without its full stop. `subject` is in quotes. */
  refused(subject: string): string;
  /** What users lose. */
  loss: string;
  /** What the admin can do. */
  fix: string;
  /** No setting can change it, so the check of the set-up only notes it. */
  isNote?: true;
}

const allow = (operation: string) =>
  `Allow ${operation} for these users, in CIP's constraints and in any proxy before it.`;

export const SEND_REPORT = "Send this report to the adapter's operator.";

export const OPTION_LISTS = {
  assetaction: 'asset actions',
  assethandlingset: 'asset handling sets',
  permissiontemplate: 'permission templates',
};

export const FALLBACKS = {
  field: {
    refused: (name) => `CIP refuses to read the field ${name}`,
    loss: 'Assets are listed without it.',
    fix: 'Check in Cumulus that users may see this field. If designers do not need it, list the fields that they do need in the setting details.',
  },
  'vital-field': {
    refused: (name) => `CIP refuses to read the field ${name}`,
    loss: 'What depends on it is refused: locks and changes for the lock holder, placing for usage dates, and listings for the size or date of the file.',
    fix: 'Give users the right to see this field in Cumulus, or name another one in lockUserField, usableFrom or usableUntil.',
  },
  rights: {
    refused: () => 'CIP does not tell which records a user may change',
    loss: 'Every user sees the buttons for changes. Cumulus still refuses what is not allowed.',
    fix: 'To hide those buttons from everyone, set readOnly for this catalog.',
  },
  'newest-records': {
    refused: () => 'CIP cannot read the 20 newest records',
    loss: 'Every user sees the buttons for uploads and folders, and lists with a damaged record fail.',
    fix: 'Look for a damaged record in the log of CIP.',
  },
  'sort-field': {
    refused: (name) => `CIP refuses to sort by ${name}`,
    loss: 'Lists in that order are sorted by record id, or not at all.',
    fix: 'In the catalog settings of Cumulus, turn on the option Sorting for this field.',
  },
  'sort-id': {
    refused: () => 'CIP refuses to sort by the record id',
    loss: 'A list that cannot be sorted by its own field is not sorted at all.',
    fix: 'In the catalog settings of Cumulus, turn on the option Sorting for the field ID.',
  },
  'sort-twice': {
    refused: () => 'CIP refuses to sort by a field and then by the record id',
    loss: 'Assets that sort as equal may change places between two pages.',
    fix: `In the catalog settings of Cumulus, turn on the option Sorting for the field ID. If it is on, CIP takes only one sort field. ${SEND_REPORT}`,
  },
  'search-field': {
    refused: (name) => `CIP refuses to search in the field ${name}`,
    loss: 'Words are not looked for there. Where no field is left, the search uses Quicksearch.',
    fix: 'In the catalog settings of Cumulus, turn on the option Contain Search for this field, or list the indexed fields in the setting searchFields.',
  },
  'search-name': {
    refused: () => 'CIP refuses to search for a whole record name',
    loss: 'A pasted file name is found only by its words.',
    fix: 'In the catalog settings of Cumulus, turn on the options Sorting and Contain Search for the field Record Name.',
  },
  'name-first': {
    refused: () => 'CIP refuses a query for all record names but one',
    loss: 'A search for a file name does not put that file first.',
    fix: SEND_REPORT,
    isNote: true,
  },
  'search-leaving-out': {
    refused: () => 'CIP refuses a query with "does not contain"',
    loss: 'A word after NOT or a minus sign is not left out of the results.',
    fix: SEND_REPORT,
    isNote: true,
  },
  filter: {
    refused: (name) => `CIP refuses the query of the filter ${name}`,
    loss: 'That filter is not offered.',
    fix: 'In the catalog settings of Cumulus, turn on the option Sorting for its field, and let users see that field.',
  },
  'own-uploads': {
    refused: () => 'CIP refuses to search in the field Cataloging User',
    loss: 'The setting showOwnUploads has no effect.',
    fix: 'In Cumulus, let users see this field, and turn on its option Sorting.',
  },
  'date-comparison': {
    refused: (name) => `CIP refuses a query that compares the field ${name} with a date`,
    loss: 'The filter by usage rights examines all records that have a date, so its pages may be short.',
    fix: 'In the catalog settings of Cumulus, turn on the option Sorting for this field.',
  },
  'date-presence': {
    refused: (name) => `CIP refuses a query for whether the field ${name} has a value`,
    loss: 'The filter by usage rights examines more records, so its pages may be short.',
    fix: 'In the catalog settings of Cumulus, turn on the option Sorting for this field.',
  },
  'category-query': {
    refused: () => "CIP refuses the query by a category's id, or answers it wrongly",
    loss: 'Folders are read by their names and checked record by record, which is slower.',
    fix: SEND_REPORT,
    isNote: true,
  },
  'subtree-query': {
    refused: () => 'CIP refuses the query for a category with its subcategories, or answers it wrongly',
    loss: 'A search within a folder, and every list under rootCategory, is slower.',
    fix: `On a large catalog, use the setting restriction in place of rootCategory. ${SEND_REPORT}`,
    isNote: true,
  },
  'category-name-query': {
    refused: () => "CIP refuses the query by a category's name",
    loss: 'Where the query by id fails too, each folder is found by reading all records, which is slow.',
    fix: SEND_REPORT,
    isNote: true,
  },
  'record-categories': {
    refused: () => "CIP refuses to read a record's field Categories",
    loss: "A folder's assets cannot be checked, and assets cannot be moved. With rootCategory, the catalog is closed.",
    fix: 'Give users the right to see the field Categories in Cumulus.',
  },
  categories: {
    refused: () => 'CIP refuses to list the categories',
    loss: 'The catalog shows no folders. "All assets" and the search still work.',
    fix: allow('metadata/getcategories'),
  },
  'category-name': {
    refused: () => "CIP refuses to read a category's name by its id",
    loss: 'A folder that is opened directly may show its number in place of its name.',
    fix: allow('metadata/getfieldvalues'),
  },
  labels: {
    refused: (language) => `CIP refuses the layout in the language ${language}`,
    loss: 'Field names and filter options are shown in English.',
    fix: 'Add this language to the catalog in Cumulus, or remove it from the setting locales.',
  },
  view: {
    refused: (name) => `CIP cannot use the view ${name}`,
    loss: "An asset's details show all fields.",
    fix: 'Set view to a view from cip-config.xml whose fields this catalog has.',
  },
  'view-set': {
    refused: (name) => `CIP cannot read the Record View Set ${name}`,
    loss: "An asset's details show all fields.",
    fix: `Set viewSet to the name of a Record View Set that these users may use. ${allow('configuration/getview')}`,
  },
  options: {
    refused: (list) => `CIP refuses to list ${list}`,
    loss: 'They are not offered.',
    fix: allow('configuration/listoptions'),
  },
  'saved-queries': {
    refused: () => 'CIP refuses to list the saved queries',
    loss: 'The folder "Saved queries" lacks them.',
    fix: allow('configuration/listoptions'),
  },
  collections: {
    refused: () => 'CIP refuses to list the collections',
    loss: 'The folder "Collections" is empty.',
    fix: allow('collection/list and metadata/getcatalogs'),
  },
  'filter-set': {
    refused: (name) => `CIP cannot use the filter set ${name}`,
    loss: 'Filters show no counts.',
    fix: 'Set filterSet to a filter set from cip-config.xml.',
  },
  'filter-options': {
    refused: (name) => `CIP cannot choose an option of the filter set ${name}`,
    loss: 'Of its filters, only those on list fields are offered.',
    fix: allow('collection/selectfilteroption'),
  },
  range: {
    refused: () => 'CIP refuses a request for only the start of a file',
    loss: 'The check before a download starts the whole file and then hangs up.',
    fix: 'Let the Range header through your proxy.',
  },
  'download-check': {
    refused: () => 'CIP refuses to send a file by POST',
    loss: 'The check before a download asks by GET, starts the whole file and then hangs up.',
    fix: allow('asset/download by POST'),
  },
  version: {
    refused: () => 'CIP does not tell its version',
    loss: 'The adapter uses only what an old CIP can do.',
    fix: allow('system/getversion'),
  },
  user: {
    refused: () => 'CIP does not tell who has signed in',
    loss: 'Users must type their name as Cumulus shows it in a lock.',
    fix: `Set serverAddress to the <serverAddress> of your aliases. ${allow('user/getinformation')}`,
  },
  catalog: {
    refused: () => 'This account may not open the catalog',
    loss: 'It is not listed.',
    fix: 'Give the account access to it in Cumulus.',
  },
  'alias-kind': {
    refused: () => "CIP's answers do not show whether this alias has a user of its own",
    loss: 'The adapter treats it as if it had: clicks are slower, and thumbnails pass through CI HUB.',
    fix: `Use an alias without a user. If this is such an alias, nothing in your set-up is wrong. ${SEND_REPORT}`,
    isNote: true,
  },
} as const satisfies Record<string, FallbackText>;

export function describeFallback(
  kind: keyof typeof FALLBACKS,
  subject = '',
  cause = '',
): { finding: string; fix: string; isNote?: true } {
  const { refused, loss, fix, isNote }: FallbackText = FALLBACKS[kind];
  const name = kind === 'options' ? OPTION_LISTS[subject as keyof typeof OPTION_LISTS] : subject;
  return { finding: `${refused(quoted(name))}${cause && ` (${cause})`}. ${loss}`, fix, isNote };
}
