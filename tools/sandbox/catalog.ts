import { noSuchItem } from './fault.js';
import { type Field, recordFields } from './fields.js';
import type { AssetRecord, Category, Relation, User, Workflow } from './model.js';
import { may } from './permissions.js';

let lastCatalogId = 0;

/** One Cumulus catalog: its layout, records and category tree. */
export class Catalog {
  readonly id = ++lastCatalogId;
  readonly records = new Map<number, AssetRecord>();
  readonly categories = new Map<number, Category>();
  readonly relations: Relation[] = [];
  readonly workflows: Workflow[] = [];
  fields: Field[];
  /** Which files Vault takes, where the catalog is `versioned`. The default is the mode that keeps no other copy. */
  vaultMode: 'As Set in Asset Handling Set' | 'Always' | 'Always and Exclusive' = 'Always and Exclusive';
  /** Without a Central Asset Location, Cumulus has nowhere to put an upload. */
  hasCentralLocation = true;
  /** The deleted records whose files still exist. */
  readonly filesLeft: AssetRecord[] = [];
  /** As if its Cumulus server could not be reached. */
  down = false;
  /** The address of its Cumulus server. */
  server = 'localhost';
  /** Grows with every change to a record, so that sorted lists can be reused until then. */
  revision = 0;
  private lastRecordId = 0;
  private lastCategoryId = 0;

  constructor(
    readonly name: string,
    public versioned: boolean,
    lacks: string[] = [],
  ) {
    const missing = versioned ? lacks : [...lacks, 'lockUser', 'lockDate', 'lockLocation'];
    this.fields = recordFields.filter((field) => !missing.includes(field.key));
    for (const root of ['$Categories', '$Keywords', '$Sources']) this.addCategory(0, root);
  }

  addCategory(parent: number, name: string): number {
    const id = ++this.lastCategoryId;
    this.categories.set(id, { id, name, parent });
    return id;
  }

  /** The category at this path under `$Categories`, created where missing. */
  ensureCategory(...names: string[]): number {
    return ['$Categories', ...names].reduce(
      (parent, name) =>
        this.children(parent).find((child) => child.name === name)?.id ?? this.addCategory(parent, name),
      0,
    );
  }

  category(id: number): Category {
    const category = id === 0 ? { id, name: this.name, parent: -1 } : this.categories.get(id);
    if (!category) throw noSuchItem(id);
    return category;
  }

  children(parent: number): Category[] {
    return [...this.categories.values()].filter((category) => category.parent === parent);
  }

  /** The category and all below it. A child is always created after its parent, so one pass is enough. */
  subtree(id: number): Set<number> {
    const ids = new Set([id]);
    for (const category of this.categories.values()) if (ids.has(category.parent)) ids.add(category.id);
    return ids;
  }

  pathOf(id: number): string {
    const { name, parent } = this.category(id);
    return (parent > 0 ? `${this.pathOf(parent)}:` : '') + name.replaceAll(':', '::');
  }

  addRecord(record: Omit<AssetRecord, 'id'>): AssetRecord {
    const added = { ...record, id: ++this.lastRecordId };
    added.values.id = added.id;
    added.values.catalog = this.name;
    this.records.set(added.id, added);
    this.revision++;
    return added;
  }

  isInVault(record: AssetRecord): boolean {
    return this.versioned && !record.outsideVault;
  }

  removeRecord(id: number): void {
    this.records.delete(id);
    this.revision++;
  }

  change(record: AssetRecord, values: Record<string, unknown> = {}): void {
    Object.assign(record.values, { recordModified: Date.now() }, values);
    this.revision++;
  }
}

export const maySee = (user: User, record: AssetRecord): boolean =>
  may(user, 'View Item') && (record.visibleTo?.includes(user.name) ?? true);
