import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { CipRequest } from '../request.js';
import { hasMoreKeys, SMALL_REPLY } from './reply-limits.js';

/** By the byte-order mark, else by the declared charset. Tomcat declares Latin-1 by default, also for UTF-8. */
function decode(bytes: Buffer, contentType: string): string {
  const marked = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.subarray(0, 2).toString('hex')];
  const declared = /charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(marked ?? (isUtf8(bytes) && !/16/.test(declared) ? 'utf-8' : declared)).decode(bytes);
  } catch {
    return bytes.toString();
  }
}

/** `cut` is JSON that stops halfway. A reply that ends with its connection shows a break in no other way. */
type Content = { json: unknown } | 'empty' | 'cut' | 'too-large' | 'other';

function parse(text: string): Content {
  if (text === '') return 'empty';
  try {
    return { json: JSON.parse(text) };
  } catch {
    return text.startsWith('{') ? 'cut' : 'other';
  }
}

const oneLargeReply = pLimit(1);

/**
 * Large replies are parsed one at a time, with a turn of the event loop after each step, so that other requests go on.
 */
export async function readBody(bytes: Buffer, contentType = '', mostKeys = SMALL_REPLY.keys): Promise<Content> {
  if (bytes.length <= SMALL_REPLY.bytes) return parse(decode(bytes, contentType).trim());
  return oneLargeReply(async () => {
    const text = await nextTurn().then(() => decode(bytes, contentType).trim());
    if (hasMoreKeys(text, mostKeys)) return 'too-large';
    return nextTurn(await nextTurn(text).then(parse));
  });
}

/** The file name in a `Content-Disposition` header. Of two, the later is the one that may be encoded. */
export function fileNameIn(disposition: string): string | undefined {
  const names = disposition.split(';').flatMap((part) => /^filename\*?=(.*)/i.exec(part.trim())?.[1] ?? []);
  return names.at(-1)?.replaceAll('"', '');
}

/** Reads a reply that is a file, and returns what the request wants to keep of it. */
export async function readFile(
  content: AsyncIterable<Buffer>,
  wanted: NonNullable<CipRequest['file']>,
  onProgress: (bytes: number) => void,
): Promise<Buffer> {
  const digest = wanted === 'digest' ? createHash('sha256') : undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of content) {
    onProgress(chunk.length);
    digest?.update(chunk);
    if (typeof wanted !== 'object') continue;
    chunks.push(chunk);
    size += chunk.length;
    if (size > wanted.keep) break;
  }
  return digest?.digest() ?? Buffer.concat(chunks);
}
