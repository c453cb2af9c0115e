import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import { SORTINGS } from '../../filters/orders.js';
import { UserError } from '../../messages/user-error.js';

const position = z.object({
  alias: z.string(),
  part: z.string().optional(),
  /** Every page of a list must be sorted as its first was. */
  sorting: z.enum(SORTINGS).optional(),
  offset: z
    .int()
    .min(0)
    .max(2 ** 31),
  /** How many records CIP found. A short stored collection is read whole. */
  total: z.int().optional(),
  /** Names the session's collection that holds the list, if one does. */
  collectionKey: z.string().optional(),
  /** The record to go on from, wherever it stands by then, and whether it was already shown or sieved out. */
  anchor: z.object({
    key: z.union([z.string(), z.number()]),
    id: z.int(),
    shown: z.boolean(),
    isClipped: z.boolean().optional(),
  }),
});

const cursor = z.object({
  /** Tells the listing that the cursor belongs to. */
  listing: z.string(),
  /** One for each source that has more. */
  positions: z.array(position).max(1000),
  /** What the search's text was taken for on the first page. */
  step: z.enum(['typed', 'list', 'wider']).optional(),
  /** In place of `positions`, for hits that are ordered here: the last one that was shown. */
  after: z
    .object({ group: z.int(), key: z.union([z.string(), z.number()]), alias: z.string(), id: z.int() })
    .optional(),
  total: z.int().min(0),
  notices: z.array(z.string()).max(100),
  /** The aliases of the catalogs that earlier pages have left out. */
  leftOut: z.array(z.string()).max(100).optional(),
});

export type Position = z.infer<typeof position>;
export type Cursor = z.infer<typeof cursor>;

/** A cursor travels in a URL. */
const LONGEST = 4000;
const PACKED = '_';

/** With only the start of each name that a position goes on from. */
const clipped = ({ positions, ...rest }: Cursor, length: number): Cursor => ({
  ...rest,
  positions: positions.map(({ anchor, ...position }) => {
    const { key } = anchor;
    const isLong = typeof key === 'string' && key.length > length;
    return { ...position, anchor: isLong ? { ...anchor, key: key.slice(0, length), isClipped: true } : anchor };
  }),
});

export function formatCursor(value: Cursor): string {
  let text = Buffer.from(JSON.stringify(value)).toString('base64url');
  for (const length of [1000, 64, 32, 16, 8, 0]) {
    if (text.length <= LONGEST) break;
    text = PACKED + deflateRawSync(JSON.stringify(clipped(value, length))).toString('base64url');
  }
  return text;
}

const unpacked = (text: string): Buffer =>
  text.startsWith(PACKED)
    ? inflateRawSync(Buffer.from(text.slice(1), 'base64url'), { maxOutputLength: 2 ** 20 })
    : Buffer.from(text, 'base64url');

/** A cursor grants nothing: the query comes from the request each time. So it needs no signature. */
export function parseCursor(text: string, listing: string): Cursor {
  let parsed: Cursor;
  try {
    parsed = cursor.parse(JSON.parse(unpacked(text).toString()));
  } catch {
    throw new UserError((w) => w.badCursor);
  }
  if (parsed.listing === listing) return parsed;
  throw new UserError((w) => w.foreignCursor);
}
