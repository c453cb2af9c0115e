import { FIELD } from '../cip/fields.js';
import type { LayoutField } from '../cip/services/records.js';
import { type DetailGroup, documentTextIn, findFields, isSeparator, type Layout } from '../model/catalog.js';
import type { CatalogSettings } from '../settings/schema.js';
import { PRINT_FIELDS } from './print-size.js';

/** Which fields a listing asks for. One that the catalog lacks would fail the whole request. */

const FILE_FIELDS: string[] = [
  FIELD.id,
  FIELD.catalogName,
  FIELD.assetName,
  FIELD.format,
  FIELD.size,
  FIELD.shortSize,
  FIELD.width,
  FIELD.height,
  FIELD.created,
  FIELD.modified,
  FIELD.recordCreated,
  FIELD.recordModified,
];

const ASSET_FIELDS = [
  ...FILE_FIELDS,
  FIELD.recordName,
  FIELD.title,
  FIELD.caption,
  FIELD.copyright,
  FIELD.keywords,
  FIELD.status,
  FIELD.categories,
  FIELD.doNotDelete,
];

/** Server paths, what the row for the print size shows, and tables that grow without end. */
const ONLY_ON_REQUEST: string[] = [
  FIELD.assetReference,
  FIELD.serverName,
  FIELD.volumeName,
  FIELD.folderName,
  ...PRINT_FIELDS,
  FIELD.usageHistory,
  FIELD.commentThreads,
];
const RELATION_FIELDS: string[] = [FIELD.relatedSubs, FIELD.relatedMasters];
export const MOST_DEFAULT_DETAILS = 80;

const isReadable = ({ key, type }: LayoutField): boolean =>
  !['Picture', 'Binary', 'Audio'].includes(type) && !RELATION_FIELDS.includes(key);

const uids = (fields: LayoutField[]): string[] => fields.filter(isReadable).map(({ key }) => key);

function defaultFields(layout: Layout): string[] {
  const hidden = [...ONLY_ON_REQUEST, documentTextIn(layout)?.key, layout.has(FIELD.size) && FIELD.shortSize];
  return uids([...layout.values()]).filter((uid) => !hidden.includes(uid));
}

/** How many descriptive fields the default details leave out. */
export const countCutDetails = (layout: Layout): number =>
  defaultFields(layout)
    .filter((uid) => !FILE_FIELDS.includes(uid))
    .slice(MOST_DEFAULT_DETAILS).length;

/** Before CIP 11.0.4 a view set's entries have no type, so that is taken from the layout. */
function groupsOfView(layout: Layout, view: LayoutField[]): DetailGroup[] {
  const groups: DetailGroup[] = [{ fields: [] }];
  for (const entry of view) {
    const { key, name } = entry;
    if (isSeparator(entry)) groups.push({ heading: name.trim() ? { text: name, key } : undefined, fields: [] });
    else groups.at(-1)?.fields.push(...uids([layout.get(key) ?? []].flat()));
  }
  return groups;
}

export function detailGroups(layout: Layout, { details }: CatalogSettings, view?: LayoutField[]): DetailGroup[] {
  if (details) {
    return details.map((entry) =>
      typeof entry === 'string'
        ? { fields: uids(findFields(layout, [entry])) }
        : { heading: { text: entry.group }, fields: uids(findFields(layout, entry.fields)) },
    );
  }
  if (view) return groupsOfView(layout, view);
  const all = defaultFields(layout);
  return [
    { heading: 'description', fields: all.filter((uid) => !FILE_FIELDS.includes(uid)).slice(0, MOST_DEFAULT_DETAILS) },
    { heading: 'file', fields: all.filter((uid) => FILE_FIELDS.includes(uid)) },
  ];
}

/** Short property names, because each is repeated for every record on a page. */
export function propertiesFor(
  layout: Layout,
  details: DetailGroup[],
  extras: { named: (string | undefined)[]; relations: boolean; virtual: string[] },
): Map<string, string> {
  const wanted = [
    ...ASSET_FIELDS,
    ...extras.named.filter((uid) => uid !== undefined),
    ...(extras.relations ? RELATION_FIELDS : []),
    ...details.flatMap(({ heading, fields }) => (heading === 'file' ? [...fields, ...PRINT_FIELDS] : fields)),
  ].filter((uid) => layout.has(uid));
  wanted.push(...extras.virtual);
  return new Map([...new Set(wanted)].map((uid, index) => [uid, `f${index}`]));
}
