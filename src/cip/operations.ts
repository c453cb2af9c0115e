/** What each CIP operation is like. Whoever sends a new one adds it here. */

export interface Operation {
  /** What the reply holds at most, which sets its limits in `http/reply-limits.ts`. A file has no limit. */
  reply: 'oneThing' | 'shortList' | 'longList' | 'tree' | 'records';
  /** It is sent while a session is opened or checked. If it fails, the call that waited for it was never sent. */
  preparesSession?: true;
  /** CIP answers it without a session, so a 401 comes from something in front of CIP. */
  needsNoSession?: true;
  /** It changes the filters of a session's collection. Without a reply, the state of that collection is unknown. */
  changesFilters?: true;
  file?: 'sent' | 'fetched';
}

export const OPERATIONS: Record<string, Operation> = {
  'asset/checkin': { reply: 'oneThing', file: 'sent' },
  'asset/checkout': { reply: 'oneThing', file: 'fetched' },
  'asset/delete': { reply: 'oneThing' },
  'asset/download': { reply: 'oneThing', file: 'fetched' },
  'asset/getversions': { reply: 'shortList' },
  'asset/import': { reply: 'oneThing', file: 'sent' },
  'asset/undocheckout': { reply: 'oneThing' },
  'asset/update': { reply: 'oneThing', file: 'sent' },
  'collection/add': { reply: 'oneThing' },
  'collection/addfilterset': { reply: 'longList', changesFilters: true },
  'collection/delete': { reply: 'oneThing' },
  'collection/list': { reply: 'longList' },
  'collection/load': { reply: 'oneThing' },
  'collection/remove': { reply: 'oneThing' },
  'collection/removefilterset': { reply: 'longList', changesFilters: true },
  'collection/selectfilteroption': { reply: 'longList', changesFilters: true },
  'collection/store': { reply: 'oneThing' },
  'comments/get': { reply: 'shortList' },
  'configuration/getclientconfiguration': { reply: 'oneThing' },
  'configuration/getview': { reply: 'shortList' },
  'configuration/listoptions': { reply: 'shortList' },
  'location/list': { reply: 'oneThing' },
  'metadata/assigntocategories': { reply: 'oneThing' },
  'metadata/createcategory': { reply: 'oneThing' },
  'metadata/deletecategory': { reply: 'oneThing' },
  'metadata/detachfromcategories': { reply: 'oneThing' },
  'metadata/getcatalogs': { reply: 'oneThing' },
  'metadata/getcategories': { reply: 'tree' },
  'metadata/getfieldvalues': { reply: 'records' },
  'metadata/getlayout': { reply: 'longList', preparesSession: true },
  'metadata/getrelatedassets': { reply: 'shortList' },
  'metadata/gettables': { reply: 'oneThing', preparesSession: true },
  'metadata/linkrelatedasset': { reply: 'oneThing' },
  'metadata/search': { reply: 'records' },
  'metadata/setfieldvalues': { reply: 'oneThing' },
  'preview/image': { reply: 'oneThing', file: 'fetched' },
  'preview/thumbnail': { reply: 'oneThing', file: 'fetched' },
  'session/close': { reply: 'oneThing' },
  'session/keepalive': { reply: 'oneThing' },
  'session/open': { reply: 'oneThing', preparesSession: true, needsNoSession: true },
  'system/getversion': { reply: 'oneThing', preparesSession: true, needsNoSession: true },
  'user/getinformation': { reply: 'oneThing', preparesSession: true },
  'workflow/info': { reply: 'shortList' },
  'workflow/item': { reply: 'shortList' },
  'workflow/todo': { reply: 'shortList' },
};

/** Takes a request or its error. Other programs may use this client for operations that the table lacks. */
export const operationOf = ({ operation }: { operation: string }): Operation =>
  OPERATIONS[operation] ?? { reply: 'shortList' };
