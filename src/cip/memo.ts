import { LRUCache } from 'lru-cache';
import { atMost } from '../util/caching.js';

const FRESH_MS = 5 * 60_000;

/**
 * Remembers answers that seldom change. One that has grown old serves on while the next is fetched, so no request waits
 * for it. Failures are not remembered.
 */
export class Memo<T> {
  private readonly entries = new LRUCache<string, { answer: T }, () => Promise<T>>({
    ...atMost(300),
    ttl: FRESH_MS,
    ttlResolution: 0,
    perf: { now: () => Date.now() },
    allowStale: true,
    // Those who wait for an answer get it even if its entry is forgotten meanwhile.
    ignoreFetchAbort: true,
    fetchMethod: async (_key, _old, { context: load }) => ({ answer: await load() }),
  });

  async get(key: string, load: () => Promise<T>): Promise<T> {
    return (await this.entries.forceFetch(key, { context: load })).answer;
  }

  forget(key?: string): void {
    if (key === undefined) this.entries.clear();
    else this.entries.delete(key);
  }
}
