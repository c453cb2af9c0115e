import { LRUCache } from 'lru-cache';
import { atMost } from '../util/at-most.js';

const FRESH_MS = 5 * 60_000;

/**
 * Remembers answers that seldom change. One that has grown old serves on while the next is fetched, so no request waits
 * for it. Failures are not remembered.
 */
export class Memo<T> {
  private readonly entries = new LRUCache<string, { answer: Promise<T>; at: number }>(atMost(300));

  get(key: string, load: () => Promise<T>): Promise<T> {
    const known = this.entries.get(key);
    if (known && Date.now() - known.at < FRESH_MS) return known.answer;
    const next = load();
    const entry = { answer: known?.answer ?? next, at: Date.now() };
    this.entries.set(key, entry);
    next.then(
      () => Object.assign(entry, { answer: next }),
      () => this.entries.get(key) === entry && this.entries.delete(key),
    );
    return entry.answer;
  }

  forget(key?: string): void {
    if (key === undefined) this.entries.clear();
    else this.entries.delete(key);
  }
}
