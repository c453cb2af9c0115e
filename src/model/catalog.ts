import { catalogIndex, FIELD, type FieldNames } from '../cip/fields.js';
import { type Condition, MASTERS_ONLY, mapConditions, NOTHING, type Query, where } from '../cip/query/tree.js';
import type { Release } from '../cip/release.js';
import type { AliasKind } from '../cip/server.js';
import type { Category } from '../cip/services/categories.js';
import type { Item, LayoutField } from '../cip/services/records.js';
import type { CipUser } from '../cip/services/system.js';
import { readUser, type UserRef } from '../cip/values.js';
import { quoted, UserError } from '../messages/user-error.js';
import type { CatalogSettings } from '../settings/schema.js';
import { oncePer } from '../util/caching.js';
import { type Abilities, can } from './abilities.js';

/** A catalog's fields by UID, with their names in one language. */
export type Layout = Map<string, LayoutField>;

export interface DetailGroup {
  /** A name of the admin's, one of the two default groups, or none. `key` is that of a separator in a view set. */
  heading?: { text: string; key?: string } | 'description' | 'file';
  fields: string[];
}

/** A form in which an asset can be placed, besides the original. */
export type Rendition = { id: string; name: string; extension: string } & (
  | { kind: 'preview'; format: 'jpeg' | 'png'; maxSize?: number; standard: boolean; page?: number }
  /** `picturesOnly` where only the action's name tells what it makes, and nothing tells what it takes. */
  | { kind: 'action'; action: string; picturesOnly: boolean }
);

/** One alias as one user sees it. */
export interface Catalog {
  alias: string;
  name: string;
  kind: AliasKind;
  release: Release;
  settings: CatalogSettings;
  /** In English, the language of the settings. */
  layout: Layout;
  /** The same in the language of the user's interface, for the names of fields and separators. */
  labels: Layout;
  /** The same in the user's data locale, for the values of list fields. */
  choices: Layout;
  /** The catalogs that the alias joins. Empty where it has only one. */
  joined: Category[];
  /** `$Categories` and the others at the top of the tree. Empty where the alias joins catalogs. */
  topCategories: Category[];
  rootCategory?: number;
  abilities: Abilities;
  /** The admin's query. Every search has it, through `restrictionOf`. */
  restriction?: Query;
  /** With `showOwnUploads`: the query for the records that the user has catalogued, and the restriction with those. */
  ownUploads?: { query: Query; restriction: Query };
  sample?: Sample;
  /** Cumulus showed this user no record at all when the catalog was opened. */
  seemsEmpty: boolean;
  /** A guess, for the folder flags: CIP tells rights only per record. */
  mayWrite: boolean;
  /** Absent without version control. */
  lockField?: string;
  /** For each usage date that the settings name: its field's UID, or null where the catalog has no such date field. */
  usageFields: Partial<Record<'usableFrom' | 'usableUntil', string | null>>;
  details: DetailGroup[];
  /** The UIDs of the fields that the plug-in has a place for, by that place. */
  captionFields: Record<string, string>;
  renditions: Rendition[];
  /** The JSON property under which each requested field comes back, by UID. */
  properties: Map<string, string>;
  /** It was read without something that CIP did not give this once. */
  isPartial: boolean;
}

/** A record that queries and links are tried on, with one of its categories and the names of all its top categories. */
export interface Sample {
  record: number;
  category?: Assignment;
  topNames: string[];
}

/**
 * The fields that a read did not get, by UID: CIP is known to refuse them, or only this read has `failed` to get them.
 */
export type Unread = ReadonlyMap<string, 'refused' | 'failed'>;

/** One entry of a record's field `Categories`. */
export interface Assignment {
  id?: number;
  name: string;
  /** The names from the top of the tree down to this category. */
  path: string[];
}

/** A record, and the catalog that it was read from. */
export interface Row {
  catalog: Catalog;
  item: Item;
  unread: Unread;
}

/** The query that every search in the catalog must also match. Where CIP cannot tell whose a record is, it is the plain one. */
export function restrictionOf(catalog: Catalog): Query | undefined {
  const isUnreadable = catalog.abilities.except.get(`field ${FIELD.catalogingUser}`) === 'refused';
  const knowsUploader = can(catalog, 'own-uploads') && !isUnreadable;
  return (knowsUploader && catalog.ownUploads?.restriction) || catalog.restriction;
}

/** The fields that a read asks for, and those that it has to leave out. One that CIP cannot read fails the whole request. */
export interface Fields {
  uids: string[];
  unread: Unread;
}

export const fieldsOf = oncePer(({ properties, abilities }: Catalog): Fields => {
  const unread = new Map<string, 'refused' | 'failed'>();
  for (const uid of abilities.except.size > 0 ? properties.keys() : []) {
    const reason = abilities.except.get(`field ${uid}`);
    if (reason) unread.set(uid, reason);
  }
  return { uids: [...properties.keys()].filter((uid) => !unread.has(uid)), unread };
});

export const specifiers = ({ properties }: Catalog, uids: Iterable<string> = properties.keys()): string[] =>
  [...uids].map((uid) => `${properties.get(uid)}:${uid}`);

export const fieldOf = ({ catalog, item }: Pick<Row, 'catalog' | 'item'>, uid: string | undefined): unknown =>
  item[catalog.properties.get(uid ?? '') ?? ''];

/**
 * Refuses what would rest on a field that CIP does not give. `setting` is the one that an admin can change about it.
 */
export function requireReadable(
  { catalog, unread }: Omit<Row, 'item'>,
  uid: string | undefined,
  setting?: string,
): void {
  const reason = unread.get(uid ?? '');
  if (!reason) return;
  if (reason === 'failed') throw new UserError((w) => w.recordUnread(quoted(catalog.name)), 502);
  const field = quoted(catalog.layout.get(uid ?? '')?.name ?? '');
  throw new UserError((w) => w.fieldRefused(quoted(catalog.name), field, setting), 502);
}

/** The records that a user has catalogued. Undefined without that field, or where CIP has not confirmed who the user is. */
export function cataloguedBy({ uid, login }: CipUser, layout: Layout): Query | undefined {
  const field = layout.get(FIELD.catalogingUser);
  return uid && field ? where(field.key, '==', field.type === 'UserUID' ? uid : login) : undefined;
}

/** Whether the catalog has Vault's fields. Even then only some of its records may be in Vault. */
export const hasVault = ({ lockField, layout }: Catalog): boolean =>
  lockField !== undefined || findField(layout, 'Check out Location') !== undefined;

export const lockHolder = (row: Row): UserRef | undefined => readUser(fieldOf(row, row.catalog.lockField));

export function mayChange(row: Row): boolean {
  const modifiable = fieldOf(row, FIELD.modifiable);
  return !row.catalog.settings.readOnly && !(Array.isArray(modifiable) && modifiable.length === 0);
}

/** Whether the field Do Not Delete Record is set. Any value that is not clearly No counts as set. */
export const isProtected = (row: Row): boolean =>
  !['', 'false', '0'].includes(String(fieldOf(row, FIELD.doNotDelete) ?? '').toLowerCase());

/** CIP imports only into the first catalog of an alias. Outside the root category, nobody would see the upload. */
export const wouldHideUploads = ({ rootCategory = 0 }: Catalog): boolean => catalogIndex(rootCategory) !== 0;

/** A view set's heading. The labels hold these beside the fields. */
export const isSeparator = ({ type }: LayoutField): boolean => type === 'Separator';

const fieldsByName = oncePer(
  (layout: Layout) =>
    new Map(
      [...layout.values()]
        .filter((field) => !isSeparator(field))
        .reverse()
        .map((field) => [field.name.toLowerCase(), field]),
    ),
);

/** By UID, by `{uid}:Name`, or by name in any case. */
export function findField(layout: Layout, nameOrUid: string): LayoutField | undefined {
  const [, uid = '', name = ''] = /^(?:(\{[\da-f-]{36}\}):?)?(.*)$/s.exec(nameOrUid.toLowerCase()) ?? [];
  return layout.get(uid) ?? (name ? fieldsByName(layout).get(name) : undefined);
}

/** It holds a document's whole text, which can be far larger than the rest of its record. Its UID is not published. */
export const documentTextIn = (layout: Layout): LayoutField | undefined => findField(layout, 'Document Text');

/** A site's settings can name any number of fields, and each adds to the work of every listing. */
const MOST_NAMED_FIELDS = 200;

export const findFields = (layout: Layout, names: string[]): LayoutField[] =>
  names.slice(0, MOST_NAMED_FIELDS).flatMap((name) => findField(layout, name) ?? []);

// A list field can have 20,000 values, so a listing must not go through them.
const idsByName = oncePer(
  ({ values }: LayoutField) =>
    new Map(values.toReversed().map(({ id, displaystring }) => [displaystring.toLowerCase(), id])),
);
const namesById = oncePer(
  ({ values }: LayoutField) => new Map(values.map(({ id, displaystring }) => [id, displaystring])),
);

export const findChoice = (field: LayoutField | undefined, name: string): number | undefined =>
  field && idsByName(field).get(name.toLowerCase());

export const choiceName = (field: LayoutField | undefined, id: number): string | undefined =>
  field && namesById(field).get(id);

/** In a joined alias each catalog has its own record and category of one local id, so a query names the catalog too. */
export function inCatalogOf({ joined }: Pick<Catalog, 'joined'>, id: number): Query | undefined {
  const part = joined.find((root) => catalogIndex(root.id) === catalogIndex(id));
  return part && where(FIELD.catalogName, '==', part.name);
}

export const isWholeNumber = ({ type }: Pick<LayoutField, 'type'>): boolean => type === 'Integer' || type === 'Long';

/** "Contains" is a setting of each field. Without it, only the whole value can be asked for. */
export function containsOrIs(field: LayoutField, text: string): Query {
  if (!isWholeNumber(field)) return where(field.key, field.containsearchable ? '?' : '==', text);
  const fits = /^\d+$/.test(text) && Number(text) < (field.type === 'Long' ? 2 ** 53 : 2 ** 31);
  return fits ? where(field.key, '==', Number(text)) : NOTHING;
}

/** Puts UIDs and list ids in place of names, so that a query means the same in every data locale. */
export function bindQuery(
  query: Query,
  { name, layout, labels, choices, release }: Pick<Catalog, 'name' | 'layout' | 'labels' | 'choices' | 'release'>,
): Query {
  const layouts = [layout, labels, choices];

  return mapConditions(query, (condition): Condition => {
    if (condition === MASTERS_ONLY) {
      if (!release.has.mastersOnly)
        throw new UserError((w) => w.needsNewerCip(condition.field, '10.2', release.version));
      return condition;
    }
    const uid = layouts.map((each) => findField(each, condition.field)?.key).find(Boolean);
    // A field of a sub-table is in no layout.
    if (!uid && condition.field.includes('/')) return condition;
    if (!uid) throw new UserError((w) => w.unknownField(quoted(name), quoted(condition.field)));

    const { operator, value } = condition;
    const field = layout.get(uid);
    if (field && !field.containsearchable && operator.endsWith('?'))
      throw new UserError((w) => w.noContains(quoted(name), quoted(field.name)));
    if (!field?.values.length || value === undefined || (operator !== '==' && operator !== '!='))
      return where(uid, operator, value);
    const text = typeof value === 'object' ? value.word : String(value);
    const byName = layouts.map((each) => findChoice(each.get(uid), text)).find((id) => id !== undefined);
    const byId = /^(\d+)(:|$)/.exec(text)?.[1];
    const id = typeof value === 'string' ? (byName ?? byId) : (byId ?? byName);
    if (id === undefined) throw new UserError((w) => w.unknownValue(quoted(name), quoted(text), quoted(field.name)));
    return where(uid, operator, Number(id));
  });
}

export const englishNames = ({ layout }: Catalog): FieldNames =>
  Object.fromEntries([...layout].map(([uid, { name }]) => [uid, name]));
