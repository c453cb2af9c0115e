import { LRUCache } from 'lru-cache';
import type { Settings } from '../settings/schema.js';
import type { SignIn } from '../sign-in/sign-in.js';
import { oncePer } from '../util/caching.js';

/**
 * The caches of what CIP has told a signed-in user. A file defines its own with `defineCache`. All of them share one
 * limit in bytes, and the least recently used entry goes first. A cache only saves time: no answer may depend on an entry
 * being there, and no entry may hold a failure unless its file says what ends that. What a sign-in must not lose is in
 * `sign-in/memory.ts`, outside this limit.
 */

/**
 * When a sign-in's entries are forgotten. `refresh`: when the user opens the root folder, or a layout has changed.
 * `idle`: when the sign-in's sessions are closed, or the site's settings change. That also ends those of `refresh`.
 * `full`: only to make room.
 */
type Lifetime = 'refresh' | 'idle' | 'full';

interface Entry {
  at: number;
  value: unknown;
}

/** Gives a new entry, and whether it is to be kept. */
type Load = () => Promise<Entry & { isKept: boolean }>;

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

/** A key starts with its group and a line break. The entries of one group are forgotten together. */
const groupOf = (key: string): string => key.slice(0, key.indexOf('\n'));

export class CacheStore {
  readonly entries: LRUCache<string, Entry, Load>;
  private readonly keysByGroup = new Map<string, Set<string>>();
  private readonly loading = new Set<{ key: string }>();

  constructor(bytes: number) {
    this.entries = new LRUCache<string, Entry, Load>({
      maxSize: bytes,
      sizeCalculation: ({ value }, key) => 200 + bytesIn(key) + bytesIn(value),
      allowStale: true,
      // Those who wait for a value get it even if its entry is forgotten meanwhile.
      ignoreFetchAbort: true,
      fetchMethod: async (key, _old, { context: load, signal }) => {
        const own = { key };
        this.loading.add(own);
        const entry = await load().finally(() => this.loading.delete(own));
        if (!entry.isKept && !signal.aborted) this.entries.delete(key);
        return entry;
      },
      onInsert: (_entry, key) =>
        this.keysByGroup.set(groupOf(key), (this.keysByGroup.get(groupOf(key)) ?? new Set<string>()).add(key)),
      dispose: (_entry, key) => {
        const keys = this.keysByGroup.get(groupOf(key));
        if (keys?.delete(key) && keys.size === 0) this.keysByGroup.delete(groupOf(key));
      },
    });
  }

  forget({ id }: SignIn, ...lifetimes: Lifetime[]): void {
    const groups = lifetimes.map((lifetime) => `${id} ${lifetime}`);
    const stored = groups.flatMap((group) => [...(this.keysByGroup.get(group) ?? [])]);
    const loading = [...this.loading].map(({ key }) => key).filter((key) => groups.includes(groupOf(key)));
    for (const key of [...stored, ...loading]) this.entries.delete(key);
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
  const keyOf = ({ signIn, settings }: Owner, key: string) =>
    `${forWholeSite ? signIn.site.address : signIn.id} ${until}\n${numberOf(settings)} ${name} ${key}`;
  const isOld = (entry?: Entry) => entry !== undefined && Date.now() - entry.at >= freshMs;
  return {
    async get(owner, key, load) {
      const [{ entries }, fullKey] = [owner.caches, keyOf(owner, key)];
      const context = async () => {
        const [at, value] = [Date.now(), await load()];
        return { at, value, isKept: keeps?.(value) ?? true };
      };
      return (await entries.forceFetch(fullKey, { context, forceRefresh: isOld(entries.peek(fullKey)) })).value as T;
    },
    peek(owner, key) {
      const entry = owner.caches.entries.get(keyOf(owner, key));
      return isOld(entry) ? undefined : (entry?.value as T | undefined);
    },
    set: (owner, key, value) => void owner.caches.entries.set(keyOf(owner, key), { at: Date.now(), value }),
    forget: (owner, key) => void owner.caches.entries.delete(keyOf(owner, key)),
  };
}
