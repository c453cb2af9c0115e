/** Options for an `LRUCache` of this many entries. Its own `max` would allocate room for all of them at once. */
export const atMost = (entries: number) => ({ maxSize: entries, sizeCalculation: () => 1 });
