import type { Permission } from './permissions.js';

export interface User {
  name: string;
  password: string;
  displayName: string;
  roles: string[];
  permissions: readonly Permission[];
  passwordExpired?: boolean;
  /** Other names that the directory takes for this user, such as an e-mail address. */
  otherNames?: string[];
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
  /** Its catalog has Vault, but the asset handling set did not put this file there. */
  outsideVault?: boolean;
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
