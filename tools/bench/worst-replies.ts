import type { IncomingMessage } from 'node:http';
import { gzipSync } from 'node:zlib';

/** Replies that are as costly as they can be while they stay within the adapter's limits, and one far beyond them. */

const list = <T>(length: number, entry: (n: number) => T): T[] => Array.from({ length }, (_, n) => entry(n));
const uid = (n: number) => `{5a4db0c5-0000-4000-8000-${String(n).padStart(12, '0')}}`;

const REPLIES = {
  'a gzip bomb from session/open': ['session/open', () => `[${'{},'.repeat(20_000_000)}{}]`],
  '500,000 keys in a layout': [
    'metadata/getlayout',
    () => ({ fields: [], ...Object.fromEntries(list(500_000, (n) => [`k${n}`, n])) }),
  ],
  '69,000 objects with their keys in all orders': [
    'metadata/getlayout',
    () => ({ fields: list(69_000, (n) => ({ [`k${n % 199}`]: 1, [`k${Math.floor(n / 199) % 199}`]: 1 })) }),
  ],
  '69,000 list values': [
    'metadata/getlayout',
    () => ({
      fields: [{ key: uid(1), name: 'Status', values: list(69_000, (id) => ({ id, displaystring: `value ${id}` })) }],
    }),
  ],
  '139,000 categories on one level': [
    'metadata/getcategories',
    () => ({ id: 0, subcategories: list(139_000, (id) => ({ id: id + 1, name: `category ${id}` })) }),
  ],
  'a page of records with long lists in every field': [
    'metadata/search',
    () => {
      const cells = () => list(10, (id) => ({ id, name: 'x'.repeat(20), path: '$Categories:a::b:c' }));
      return {
        totalcount: 50,
        items: list(50, (id) => ({ id, ...Object.fromEntries(list(35, (n) => [`f${n}`, cells()])) })),
      };
    },
  ],
  'a page of records with long texts': [
    'metadata/search',
    () => ({
      totalcount: 50,
      items: list(50, (id) => ({ id, ...Object.fromEntries(list(4, (n) => [`f${n * 5 + 2}`, '.é @'.repeat(4000)])) })),
    }),
  ],
} satisfies Record<string, [operation: string, reply: () => unknown]>;

export type WorstReply = keyof typeof REPLIES;
export const WORST_REPLIES = Object.keys(REPLIES) as WorstReply[];

/** For the requests of that reply's operation, the packed reply. */
export function worstReply(name: WorstReply): (request: IncomingMessage) => Buffer | undefined {
  const [operation, make] = REPLIES[name];
  const reply = make();
  const packed = gzipSync(typeof reply === 'string' ? reply : JSON.stringify(reply));
  return ({ url = '' }) => (url.includes(operation) ? packed : undefined);
}
