import { z } from 'zod';
import { SORTINGS } from '../../filters/orders.js';
import { UserError } from '../../messages/user-error.js';

const position = z.object({
  alias: z.string(),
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
  anchor: z.object({ key: z.union([z.string(), z.number()]), id: z.int(), shown: z.boolean() }),
});

const cursor = z.object({
  /** Tells the listing that the cursor belongs to. */
  listing: z.string(),
  /** One for each catalog that has more. */
  positions: z.array(position).max(50),
  total: z.int().min(0),
  notices: z.array(z.string()).max(100),
});

export type Position = z.infer<typeof position>;
export type Cursor = z.infer<typeof cursor>;

export const formatCursor = (value: Cursor): string => Buffer.from(JSON.stringify(value)).toString('base64url');

/** A cursor grants nothing: the query comes from the request each time. So it needs no signature. */
export function parseCursor(text: string, listing: string): Cursor {
  let parsed: Cursor;
  try {
    parsed = cursor.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    throw new UserError((w) => w.badCursor);
  }
  if (parsed.listing === listing) return parsed;
  throw new UserError((w) => w.foreignCursor);
}
