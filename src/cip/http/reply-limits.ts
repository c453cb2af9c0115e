import type { CipRequest } from '../request.js';

/** How much of a reply is taken. Both limits apply to the unpacked reply, and are checked before it is parsed. */

const KB = 1024;

/** For an answer that holds one thing: a version, a session, a user, the result of a write, an error. */
export const SMALL_REPLY = 256 * KB;

/** These list what a catalog holds, so they may take all that the transport allows. */
const GROWS_WITH_THE_CATALOG = /^metadata\/(search|getfieldvalues|getlayout|getcategories)$|^collection\/.*filter/;
const LISTS_A_FEW =
  /^(collection\/list|configuration\/listoptions|metadata\/getrelatedassets|asset\/getversions)$|^(workflow|comments)\//;

const BYTES_PER_RECORD = 64 * KB;

export function mostBytesFor({ operation, params, maxBytes }: CipRequest, transportLimit: number): number {
  if (maxBytes !== undefined) return maxBytes;
  if (!GROWS_WITH_THE_CATALOG.test(operation))
    return Math.min(transportLimit, LISTS_A_FEW.test(operation) ? 2048 * KB : SMALL_REPLY);
  const records = Number(params?.maxreturned ?? Number.POSITIVE_INFINITY);
  return Math.min(transportLimit, 1024 * KB + records * BYTES_PER_RECORD);
}

/** A list of `{}` is small, but each of its values takes time and memory to build. */
export const mostValuesIn = (bytes: number): number => Math.max(10_000, bytes / 32);

/** Every JSON value but the first follows a comma or an opening bracket. Those within strings are counted too. */
export function countValues(chunk: Buffer): number {
  let count = 0;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    if (byte === 0x2c || byte === 0x5b || byte === 0x7b) count++;
  }
  return count;
}
