/** The keys of CIP's replies: those that the adapter reads, and the others that the guide shows. */

export interface Keys {
  /** A `!` marks a key that the reply must have. Of `a|b`, either will do. */
  read: string;
  others?: string;
}

const DATE = { read: 'milliseconds datetime' };
const USER = { read: 'id displaystring' };
const CHOICE = { read: 'id displaystring', others: 'name' };
const COUNTED = { read: 'totalcount!', others: 'collection' };
const LAYOUT_FIELD = 'key! name! type usereditable sortable containsearchable values';
const ABOUT_FIELD = 'mandatory aliasname labels valuetable font size color style lines querystring rawFormat';
const FILTERS = 'collection/(addfilterset|selectfilteroption) reply';

/** Each pattern is for an operation and a place in its reply, as `doctor --record` writes them. The first that fits counts. */
const BY_PLACE: Record<string, Keys> = {
  '.* error': { read: 'error message', others: 'status exception errormessage stacktrace cause details' },

  '.*\\.(<Date>|<DateTime>|<TimeOnly>|checkindate|modificationdate)': DATE,
  '.*\\.<DateOnly>': { read: 'year! month day', others: 'displaystring' },
  '.*\\.<DataSize>': { read: 'value', others: 'displaystring' },
  '.*\\.(<UserUID>|checkinuser|creator|comments\\[]\\.user)': USER,
  '.*\\.(<Enum>|<MultiEnum>\\[]|fields\\[]\\.values\\[]|collections\\[]\\.type)': CHOICE,
  '.*\\.(<Vocabulary>|<MultiVocabulary>\\[])': { read: 'displaystring', others: 'id name module level path' },
  '.*\\.<Categories>\\[]': { read: 'id! name! path', others: 'displaystring' },
  '.*\\.<Relations>\\[]': { read: 'name', others: 'id items' },
  '.*\\.<Relations>\\[]\\.\\w+\\[]': { read: 'id name' },

  'asset/getversions reply': { read: 'supportsversioning versions!', others: 'id' },
  'asset/getversions reply\\.versions\\[]': { read: 'versionnumber! checkindate checkinuser checkincomment' },
  'asset/import reply': { read: 'id!', others: 'ignoredassets' },
  'collection/list reply': { read: 'collections!', others: 'totalcount' },
  'collection/list reply\\.collections\\[]': { read: 'id! name type catalogs creator count' },
  'collection/list reply\\.collections\\[]\\.catalogs\\[]': { read: 'id', others: 'location' },
  'collection/load reply': COUNTED,
  [FILTERS]: { read: 'filters!', others: 'totalcount id collectionid querystring quicksearchstring' },
  [`${FILTERS}\\.filters\\[]`]: { read: 'id! name type options', others: 'description collapsed subtype' },
  [`${FILTERS}\\.filters\\[]\\.options\\[]`]: {
    read: 'name! value! items',
    others: 'options expandable type selected',
  },
  'comments/get reply': { read: 'threads' },
  'comments/get reply\\.threads\\[]': { read: 'comments', others: 'id itemid type user creationdate coordinates' },
  'comments/get reply\\.threads\\[]\\.comments\\[]': {
    read: 'id comment user modificationdate',
    others: 'threadid creationdate',
  },
  'configuration/getview reply': { read: 'fields!' },
  'configuration/getview reply\\.fields\\[]': { read: 'key! name type', others: `${LAYOUT_FIELD} ${ABOUT_FIELD}` },
  'configuration/listoptions reply': { read: 'items!', others: 'totalcount' },
  'configuration/listoptions reply\\.items\\[]': {
    read: 'id! displaystring querystring',
    others: 'isdefault description',
  },
  'metadata/createcategory reply': { read: 'id!', others: 'name hassubcategories' },
  'metadata/getcatalogs reply': { read: 'catalogs!' },
  'metadata/getcatalogs reply\\.catalogs\\[]': { read: 'id!', others: 'name displaystring description' },
  'metadata/getcategories reply': { read: 'id! subcategories!', others: 'name hassubcategories totalcount collection' },
  'metadata/getcategories reply\\.subcategories\\[]': { read: 'id! name! hassubcategories', others: 'subcategories' },
  'metadata/(search|getfieldvalues) reply\\.items\\[]': { read: 'id!' },
  'metadata/search reply': { read: 'items|ids! totalcount!', others: 'collection' },
  'metadata/getfieldvalues reply': { read: 'items|id! totalcount|id! name|count|items', others: 'ids collection' },
  'metadata/getlayout reply': { read: 'fields!' },
  'metadata/getlayout reply\\.fields\\[]': { read: LAYOUT_FIELD, others: ABOUT_FIELD },
  'metadata/getrelatedassets reply': { read: 'ids|items!' },
  'metadata/gettables reply': { read: 'tables!' },
  'session/open reply': { read: 'jsessionid!' },
  'system/getversion reply': { read: 'version|cip!' },
  'system/getversion reply\\.version': { read: 'cip|version!', others: 'dam java os server classpath' },
  'system/getversion reply\\.version\\.cip': { read: 'version!', others: 'name' },
  'user/getinformation reply': {
    read: 'id! displaystring permissions',
    others: 'firstname middlename lastname email phone roles baseweburls',
  },
  'workflow/info reply': { read: 'workflows|name!', others: 'description activities dynamicAssignment' },
  'workflow/info reply\\.workflows\\.<.*>': { read: 'name! states', others: 'description activities' },
  'workflow/item reply': { read: 'states!', others: 'activities' },
  'workflow/todo reply': { read: 'query' },
};

const PATTERNS = Object.entries(BY_PLACE).map(([place, keys]) => [new RegExp(`^${place}$`), keys] as const);

/** Undefined where the adapter reads no key by its name. */
export const keysAt = (operation: string, path: string): Keys | undefined =>
  PATTERNS.find(([place]) => place.test(`${operation} ${path}`))?.[1];

export const listed = (keys = ''): string[] => keys.replaceAll('!', '').split(/[ |]/).filter(Boolean);

const ALL_KEYS = new Set(
  Object.values(BY_PLACE).flatMap(({ read, others }) => listed(`${read} ${others ?? ''}`.toLowerCase())),
);

/** Whether some reply is known to have this key, in any letter case. */
export const isKnownKey = (key: string): boolean => ALL_KEYS.has(key.toLowerCase());
