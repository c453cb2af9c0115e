import { Fault } from './fault.js';

/** The guide's named parameters that the sandbox does not act on, and those that need a later API version. */

const LOCATION = ['location', 'name', 'ifexists'];
const PICTURE = [...LOCATION, 'rotate', 'quality', 'fallbackimageonerror'];
const MAIL = ['from', 'recipients', 'cc', 'bcc', 'subject', 'body'].map((name) => `mail${name}`);

const NOT_MODELLED: Record<string, string[]> = {
  'metadata/getlayout': ['property'],
  'configuration/getview': ['property'],
  'metadata/search': ['uniqueby', 'fieldquerystring'],
  'metadata/getfieldvalues': ['fieldquerystring'],
  'metadata/getcategories': ['queryname', 'querystring', 'sortby', 'collection', 'fieldquerystring'],
  'preview/image': [
    ...PICTURE,
    'left',
    'top',
    'width',
    'height',
    'applyiccprofile',
    'usecache',
    'showtransparencygrid',
  ],
  'preview/thumbnail': [...PICTURE, 'page'],
  'asset/update': ['location', 'options', 'field'],
  'asset/checkin': ['location', 'options'],
  'asset/download': [...LOCATION, ...MAIL, 'collection', 'cachecontrol', 'async', 'continueonerror'],
  'workflow/item': ['state', 'assign'],
  'collection/list': ['queryname', 'querystring', 'hideempty', 'sortby'],
  'collection/store': ['sharewith', 'description'],
  'collection/selectfilteroption': ['from', 'to'],
  'configuration/listoptions': ['collection'],
};

const SINCE: Record<string, Record<string, number>> = {
  'session/open': { keepaliveinterval: 29, keepaliveafterrealrequest: 29 },
  'preview/image': { page: 10 },
  'preview/thumbnail': { showtransparencygrid: 27 },
};

/** Operations whose alias in the path came with a later API version. */
const ALIAS_SINCE: Record<string, number> = { 'session/open': 10, 'metadata/getcatalogs': 10 };

/** How many path parameters are modelled, where the guide has more. */
const PATH_LENGTH: Record<string, number> = { 'session/open': 1, 'preview/image': 2, 'configuration/listoptions': 2 };

const WITH_CATEGORIES_TABLE = ['metadata/getlayout', 'metadata/getfieldvalues', 'metadata/setfieldvalues'];

/**
 * Refuses what the sandbox would get wrong by ignoring it. Drops, without a word, what the API version does not have
 * yet.
 */
export function vetParameters(operation: string, path: string[], params: URLSearchParams, apiVersion: number): void {
  if (apiVersion < (ALIAS_SINCE[operation] ?? 0)) path.length = 0;
  for (const [name, since] of Object.entries(SINCE[operation] ?? {})) if (apiVersion < since) params.delete(name);

  const table = params.get('table') ?? 'AssetRecords';
  const hasTable = table === 'AssetRecords' || (table === 'Categories' && WITH_CATEGORIES_TABLE.includes(operation));
  const refused =
    NOT_MODELLED[operation]?.find((name) => params.has(name)) ??
    (hasTable ? path[PATH_LENGTH[operation] ?? path.length] : 'table');
  if (refused) throw new Fault(undefined, `The sandbox does not model the parameter "${refused}" of ${operation}`);
}
