import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FileRef } from '../cip/services/files.js';
import type { Context } from '../runtime/context.js';
import { Unproven } from './lost-replies.js';

const SLICE = 16 * 2 ** 20;

/** In slices, so that other requests go on meanwhile. */
async function digestOf(data: Buffer): Promise<Buffer> {
  const hash = createHash('sha256');
  for (let at = 0; at < data.length; at += SLICE) {
    hash.update(data.subarray(at, at + SLICE));
    await nextTurn();
  }
  return hash.digest();
}

/**
 * The first of the files whose stored bytes are `data`. Nothing less proves that a file was saved: an uncompressed
 * picture keeps its size when it is edited, and the same user may be saving another on a second computer. Throws
 * `Unproven` where the bytes cannot be compared.
 */
export async function findStored<T extends FileRef>(
  context: Context,
  files: T[],
  data: Buffer,
): Promise<T | undefined> {
  const [first] = files;
  if (!first) return undefined;
  const { compareMB } = context.settings.limits;
  if (data.length > compareMB * 2 ** 20)
    throw new Unproven((w) => `${w.tooLargeToCompare(compareMB)} ${w.lookAtRecord(first.id)}`);

  const own = await digestOf(data);
  for (const file of files) {
    const stored = await context.cip.files.digest(file).catch(() => {
      throw new Unproven((w) => w.lookAtRecord(file.id));
    });
    if (stored.equals(own)) return file;
  }
  return undefined;
}
