import type { Catalog } from './catalog.js';
import type { Language } from './fields.js';
import type { AssetRecord, User } from './model.js';

export interface Alias {
  catalogs: Catalog[];
  user?: string;
  password?: string;
  /** The `no-overwrite` constraint on the user name and the password. */
  pinned?: boolean;
  /** The other `no-overwrite` constraints. Without them, a request can name another server or catalog. */
  noOverwrite?: ('serverAddress' | 'catalogName')[];
  /** The `operation-pattern` constraints. Without any, all operations are allowed. */
  operations?: string[];
}

/** A record as an alias shows it: the id carries the catalog's place in the alias in its upper 32 bits. */
export interface Hit {
  id: number;
  catalog: Catalog;
  record: AssetRecord;
}

/** A collection that the Cumulus server keeps. */
export interface StoredCollection {
  id: string;
  name: string;
  type: 'download' | 'private' | 'shared';
  creator: string;
  members: { catalog: Catalog; id: number }[];
}

export interface Credentials {
  user?: string;
  password?: string;
}

/** A collection that lives in a CIP session. It holds only ids, so each read has a language of its own. */
export interface SessionCollection {
  alias: Alias;
  user: User;

  /** What the search or load found, before the selected filter options narrow it. */
  unfiltered: Hit[];
  hits: Hit[];
  /** The names of the selected options, by filter id. Absent until a filter set is added. */
  selections?: Map<string, Set<string>>;
  /** The language in which the filter set was added. */
  filterLanguage?: Language;
}

export interface Session extends Credentials {
  id: string;
  locale?: string;
  serverAddress?: string;
  catalogName?: string;
  /** The alias that it was opened on. */
  alias?: Alias;
  keepAlive?: { intervalMs: number; afterRealRequestMs?: number; last: number };
  /** Settles when the calls that hold the session so far are through. */
  turn?: Promise<unknown>;
  lastUsed: number;
  holdsSeat: boolean;
  /** The session keeps its Cumulus connection open, so the password is checked only once. */
  connectedAs?: User;
  collections: Map<string, SessionCollection>;
}
