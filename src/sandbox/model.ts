import type { Catalog } from './catalog.js';

export type Language = 'en' | 'de';
export type Translated = Record<Language, string>;

export interface User {
  name: string;
  password: string;
  displayName: string;
  roles: string[];
  mayWrite: boolean;
  mayDownload: boolean;
  passwordExpired?: boolean;
  /** Names of the catalogs that this user may not open. */
  barredFrom: string[];
}

/** Uploads and `--assets` files stay on disk; generated samples are small enough for memory. */
export type StoredFile = { size: number; path: string } | { size: number; bytes: Buffer };

export interface Version {
  file: StoredFile;
  user: string;
  date: number;
  comment: string;
}

export interface AssetRecord {
  id: number;
  /** By `Field.key`. */
  values: Record<string, unknown>;
  categories: number[];
  /** Oldest first. A catalog without version control keeps only one. */
  versions: Version[];
  /** Where set, only these users see the record. */
  visibleTo?: string[];
  workflows?: { workflow: string; state: number; assignee: string }[];
  comments?: { user: string; date: number; text: string }[];
}

export interface Category {
  id: number;
  name: string;
  parent: number;
}

export interface Relation {
  type: string;
  master: number;
  sub: number;
}

export interface Workflow {
  id: string;
  /** The sub-table that holds this workflow's assignments. */
  table: string;
  name: string;
  states: Record<number, string>;
}

export interface Alias {
  catalogs: Catalog[];
  user?: string;
  password?: string;
  /** The `no-overwrite` constraint on the user name and the password. */
  pinned?: boolean;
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
  type: 'private' | 'shared';
  creator: string;
  members: { catalog: Catalog; id: number }[];
}

export interface Credentials {
  user?: string;
  password?: string;
}

/** A collection that lives in a CIP session. */
export interface SessionCollection {
  alias: Alias;
  user: User;
  language: Language;
  /** What the search or load found, before the selected filter options narrow it. */
  unfiltered: Hit[];
  hits: Hit[];
  /** The names of the selected options, by filter id. Absent until a filter set is added. */
  selections?: Map<string, Set<string>>;
}

export interface Session extends Credentials {
  id: string;
  locale?: string;
  lastUsed: number;
  holdsSeat: boolean;
  /** The session keeps its Cumulus connection open, so the password is checked only once. */
  connectedAs?: User;
  collections: Map<string, SessionCollection>;
}
