import { randomInt } from 'node:crypto';
import { operationOf } from '../operations.js';
import type { CipRequest } from '../request.js';

/**
 * How much of a reply is taken. The limits are checked before parsing, so that a faulty server cannot fill the memory.
 */

export interface ReplyLimits {
  /** After unpacking. */
  bytes: number;
  /** A list of `{}` is small, but each of its values takes time and memory to build. */
  values: number;
  /** A real reply repeats a few keys. Each new one costs the parser many times what a known one does. */
  keys: number;
}

const KB = 1024;

/** For an answer that holds one thing: a version, a session, a user, the result of a write, an error. */
export const SMALL_REPLY: ReplyLimits = { bytes: 256 * KB, values: 10_000, keys: 1000 };

/** `most` is the transport's limit in bytes. Raising it raises the number of values in the long replies too. */
export function limitsFor({ operation, params, maxBytes }: CipRequest, most: number): ReplyLimits {
  const within = (bytes: number, values: number, keys: number) => ({
    bytes: maxBytes ?? Math.min(bytes, most),
    values: Math.max(SMALL_REPLY.values, values),
    keys,
  });
  const records = Number(params?.maxreturned ?? Number.POSITIVE_INFINITY);
  switch (operationOf({ operation }).reply) {
    case 'oneThing':
      return within(SMALL_REPLY.bytes, SMALL_REPLY.values, SMALL_REPLY.keys);
    case 'shortList':
      return within(2048 * KB, 60_000, 1000);
    case 'longList':
      return within(most, most / 80, 200);
    case 'tree':
      return within(most, most / 40, 20);
    case 'records':
      return within(1024 * KB + records * 64 * KB, Math.min(most / 80, 30_000 + records * 2000), 1000);
  }
}

/** Every JSON value but the first follows a comma or an opening bracket. Those within strings are counted too. */
export function countValues(chunk: Buffer): number {
  let count = 0;
  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at];
    if (byte === 0x2c || byte === 0x5b || byte === 0x7b) count++;
  }
  return count;
}

/** So that a server cannot choose keys that have the same hash. */
const SEED = randomInt(2 ** 31);

export function hasMoreKeys(json: string, most: number): boolean {
  const keys = new Set<number>();
  let isInString = false;
  let hash = 0;
  for (let at = 0; at < json.length && keys.size <= most; at++) {
    const code = json.charCodeAt(at);
    if (code === 0x22) {
      isInString = !isInString;
      if (isInString) hash = SEED;
    } else if (isInString) hash = Math.imul(hash ^ (code === 0x5c ? json.charCodeAt(++at) : code), 0x01000193);
    else if (code === 0x3a) keys.add(hash);
  }
  return keys.size > most;
}
