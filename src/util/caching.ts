import { createHash } from 'node:crypto';

/** Options for an `LRUCache` of this many entries. Its own `max` would allocate room for all of them at once. */
export const atMost = (entries: number) => ({ maxSize: entries, sizeCalculation: () => 1 });

/** A short text that is the same for equal values, and gives nothing of them away. */
export const fingerprint = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 16);

/** Remembers a function's result for as long as its argument lives. */
export function oncePer<K extends object, V>(make: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => {
    if (!results.has(key)) results.set(key, make(key));
    return results.get(key) as V;
  };
}
