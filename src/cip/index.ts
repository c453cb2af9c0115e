/** The public exports of `cihub-cumulus/cip`. Programs rely on each of them: see test/cip/exports.test.ts. */

import { ifUnexplained, isUnexplainedRefusal } from './errors.js';

/** The package exports these two under the names that its users know. */
export const ifUnsupported = ifUnexplained;
export const isUnsupported = isUnexplainedRefusal;

export { type CipClient, createClient } from './client.js';
export {
  CipError,
  type ErrorFacts,
  type Failure,
  hasCode,
  hasNoKnownCause,
  ifRefused,
  isRefusal,
  isSessionLost,
  rejectsPassword,
} from './errors.js';
export {
  CATEGORY_FIELD,
  COLLECTION_FIELD,
  catalogIndex,
  catalogRoot,
  FIELD,
  type FieldNames,
  keyedByName,
  localId,
} from './fields.js';
export type { CallReport, TransportOptions } from './http/transport.js';
export { Memo } from './memo.js';
export { parseQuery, parseStoredQuery, QuerySyntaxError } from './query/parser.js';
export { formatQuery } from './query/text.js';
export {
  allOf,
  anyOf,
  BINARY_OPERATORS,
  type Condition,
  EVERYTHING,
  type Group,
  hasId,
  inCategory,
  mapConditions,
  NOTHING,
  type Operator,
  type Query,
  UNARY_OPERATORS,
  type Value,
  where,
} from './query/tree.js';
export { type Release, releaseOf } from './release.js';
export { type CipReply, type CipRequest, type ItemRef, MADE_UP_USER, type Send } from './request.js';
export { type AliasKind, asUser, CipServer, type ServerOptions } from './server.js';
export type { assetService, History, Import, ImportResult, Version } from './services/assets.js';
export type { Category, categoryService } from './services/categories.js';
export type { collectionService, StoredCollection, StoredRef } from './services/collections.js';
export { type FileRef, fileRequests, type PreviewOptions } from './services/files.js';
export type { Facet, FacetOption, filterSetService } from './services/filter-sets.js';
export type { Item, ItemPage, LayoutField, Relation, recordService, Search, Window } from './services/records.js';
export type { CipUser, Credentials, OptionType, ServerOption, systemService } from './services/system.js';
export type { Comment, Workflow, workflowService } from './services/workflows.js';
export type { Slot } from './sessions/collection-pool.js';
export { Connection, closeSession } from './sessions/connection.js';
export { CipSession } from './sessions/session.js';
export {
  clip,
  isLoginOf,
  isObject,
  readDate,
  readNumber,
  readText,
  readUser,
  sameLogin,
  type UserRef,
  withoutDomain,
} from './values.js';
