import { randomBytes } from 'node:crypto';
import pLimit from 'p-limit';
import { inBackground } from '../../util/promises.js';

export interface Slot {
  /** The collection's name in the session. */
  readonly name: string;
  /** A filter set that is still attached, and must be removed before the collection holds anything else. */
  filterSet?: string;
  /** Marks the contents as worth reading again, and returns the key that `reread` takes. */
  keep(): string;
  /** Takes a new name, where the state of the collection under the old one is not known. */
  retire(): void;
}

/**
 * An entry lives as long as the session. It must hold no function made during a request, or that request stays in
 * memory.
 */
class Entry implements Slot {
  filterSet?: string;
  users = 0;
  contents = '';
  kept?: { key: string; at: number };

  constructor(public name: string) {}

  readonly keep = (): string => {
    this.kept = { key: randomBytes(6).toString('base64url'), at: Date.now() };
    return this.kept.key;
  };

  retire(): void {
    Object.assign(this, { name: `cihub${randomBytes(4).toString('hex')}`, kept: undefined, filterSet: undefined });
  }
}

const KEEP_MS = 10 * 60_000;

/** CIP cannot delete a session's collection, so a session reuses a fixed set of names, least recently used first. */
export class CollectionPool {
  private readonly entries: Entry[] = [];
  private readonly limit;

  constructor(private readonly size: number) {
    this.limit = pLimit(size);
  }

  /** Lends a collection to overwrite. `contents` says what it will hold. */
  fill<T>(contents: string, work: (slot: Slot) => Promise<T>): Promise<T> {
    return this.limit(() => {
      const idle = this.entries.filter((entry) => entry.users === 0);
      const entry =
        idle.find(({ kept }) => !kept) ?? (this.entries.length < this.size ? undefined : idle[0]) ?? this.add();
      entry.kept = undefined;
      entry.contents = contents;
      return this.lend(entry, work);
    });
  }

  /** Lends the collection that a key was given for. Undefined where it is gone or was filled for something else. */
  reread<T>(key: string, contents: string, work: (slot: Slot) => Promise<T>): Promise<T | undefined> {
    return this.limit(() => {
      const entry = this.entries.find(
        ({ kept, contents: held }) => kept?.key === key && held === contents && Date.now() - kept.at < KEEP_MS,
      );
      return entry && this.lend(entry, work);
    });
  }

  /**
   * Lends `clear` the collections that have a filter set and will soon be overwritten, so that no fill waits for it.
   */
  clearAhead(clear: (slot: Slot) => Promise<void>): void {
    const isDue = (entry: Entry) =>
      entry.filterSet !== undefined &&
      entry.users === 0 &&
      (!entry.kept || (this.entries.length === this.size && this.entries.indexOf(entry) < this.size / 2));
    for (const entry of this.entries.filter(isDue)) {
      inBackground(
        this.limit(() => {
          if (!isDue(entry)) return;
          entry.kept = undefined;
          return this.lend(entry, clear);
        }),
      );
    }
  }

  private add(): Entry {
    const entry = new Entry(`cihub${this.entries.length}`);
    this.entries.push(entry);
    return entry;
  }

  private async lend<T>(entry: Entry, work: (slot: Slot) => Promise<T>): Promise<T> {
    this.entries.push(...this.entries.splice(this.entries.indexOf(entry), 1));
    entry.users++;
    try {
      return await work(entry);
    } catch (error) {
      // A call that got no answer may still change the collection later, so its name is never used again.
      if ((error as { outcomeUnknown?: boolean }).outcomeUnknown) entry.retire();
      throw error;
    } finally {
      entry.users--;
    }
  }
}
