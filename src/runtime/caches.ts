import { LRUCache } from 'lru-cache';
import type { Settings } from '../settings/schema.js';
import type { SignIn } from '../sign-in/sign-in.js';
import { oncePer } from '../util/once-per.js';

/**
 * Every cache of the adapter. A file defines its own with `defineCache`. All of them share one limit in bytes, and the
 * least recently used entry goes first. A cache only saves time: no answer may depend on an entry being there, and no
 * entry may hold a failure unless its file says what ends that.
 */

/**
 * When a sign-in's entries are forgotten. `refresh`: when the user opens the root folder, or a layout has changed.
 * `idle`: when the sign-in's sessions are closed, or the site's settings change. That also ends those of `refresh`.
 * `full`: only to make room.
 */
type Lifetime = 'refresh' | 'idle' | 'full';

interface Entry {
  /** The entries of one group are forgotten together. */
  group: string;
  at: number;
  value?: unknown;
  loading?: Promise<unknown>;
}

/** Roughly the bytes that a value takes in memory. */
export function bytesIn(value: unknown, seen = new Set<object>()): number {
  if (typeof value === 'string') return 24 + 2 * value.length;
  if (typeof value !== 'object' || value === null || seen.has(value)) return 8;
  // Only a layout is held more than once, and noting every object would take longer than the rest.
  if (value instanceof Map) seen.add(value);
  let bytes = 32;
  for (const part of value instanceof Map || value instanceof Set ? value : Object.values(value))
    bytes += 8 + bytesIn(part, seen);
  return bytes;
}

export class CacheStore {
  private readonly entries: LRUCache<string, Entry>;
  private readonly keysByGroup = new Map<string, Set<string>>();

  constructor(bytes: number) {
    this.entries = new LRUCache<string, Entry>({
      maxSize: bytes,
      sizeCalculation: ({ value }, key) => 200 + bytesIn(key) + bytesIn(value),
      dispose: ({ group }, key) => {
        const keys = this.keysByGroup.get(group);
        if (keys?.delete(key) && keys.size === 0) this.keysByGroup.delete(group);
      },
    });
  }

  get(key: string): Entry | undefined {
    return this.entries.get(key);
  }

  set(key: string, entry: Entry): void {
    this.entries.set(key, entry);
    if (this.entries.has(key))
      this.keysByGroup.set(entry.group, (this.keysByGroup.get(entry.group) ?? new Set<string>()).add(key));
  }

  delete(key: string): void {
    this.entries.delete(key);
  }

  forget({ id }: SignIn, ...lifetimes: Lifetime[]): void {
    for (const lifetime of lifetimes)
      for (const key of [...(this.keysByGroup.get(`${id} ${lifetime}`) ?? [])]) this.entries.delete(key);
  }
}

interface Options<T> {
  until: Lifetime;
  /** After this long, `peek` gives nothing, and `get` loads the value again in the background. */
  freshMs?: number;
  /** All users of a site share the entries. So they must hold nothing that only some users may see. */
  forWholeSite?: boolean;
  /** A value that fails this test serves only the requests that waited for it. */
  keeps?: (value: T) => boolean;
}

interface Owner {
  caches: CacheStore;
  signIn: SignIn;
  settings: Settings;
}

export interface Cache<T> {
  /**
   * Requests that come together share one `load`. An old value serves on while the next is loaded. Failures are not
   * kept.
   */
  get(owner: Owner, key: string, load: () => Promise<T>): Promise<T>;
  peek(owner: Owner, key: string): T | undefined;
  set(owner: Owner, key: string, value: T): void;
  forget(owner: Owner, key: string): void;
}

export const MINUTES = 60_000;

let cachesDefined = 0;
let settingsSeen = 0;

/** A request may outlast a change of the settings. What it reads under the old ones must not serve under the new. */
const numberOf = oncePer((_: Settings) => settingsSeen++);

export function defineCache<T>({
  until,
  freshMs = Number.POSITIVE_INFINITY,
  forWholeSite,
  keeps,
}: Options<T>): Cache<T> {
  const name = cachesDefined++;
  const locate = ({ signIn, settings }: Owner, key: string) => {
    const group = `${forWholeSite ? signIn.site.address : signIn.id} ${until}`;
    return { group, fullKey: `${group} ${numberOf(settings)} ${name} ${key}` };
  };
  return {
    async get(owner, key, load) {
      const { caches } = owner;
      const { group, fullKey } = locate(owner, key);
      const known = caches.get(fullKey);
      const answerOf = (entry: Entry) => ('value' in entry ? entry.value : entry.loading) as T | Promise<T>;
      if (known && (known.loading || Date.now() - known.at < freshMs)) return answerOf(known);

      const loading = load();
      const entry = { ...known, group, at: Date.now(), loading };
      caches.set(fullKey, entry);
      const settle = (kept?: Entry) => {
        if (caches.get(fullKey) !== entry) return;
        if (kept) caches.set(fullKey, kept);
        else caches.delete(fullKey);
      };
      loading.then(
        (value) => settle((keeps?.(value) ?? true) ? { group, at: entry.at, value } : undefined),
        () => settle(),
      );
      return answerOf(entry);
    },
    peek(owner, key) {
      const entry = owner.caches.get(locate(owner, key).fullKey);
      return entry && Date.now() - entry.at < freshMs ? (entry.value as T | undefined) : undefined;
    },
    set(owner, key, value) {
      const { group, fullKey } = locate(owner, key);
      owner.caches.set(fullKey, { group, at: Date.now(), value });
    },
    forget: (owner, key) => owner.caches.delete(locate(owner, key).fullKey),
  };
}
