import { isUtf8 } from 'node:buffer';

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
export function readBody(bytes: Buffer, contentType = ''): { json: unknown } | 'empty' | 'cut' | 'other' {
  const text = decode(bytes, contentType).trim();
  if (text === '') return 'empty';
  try {
    return { json: JSON.parse(text) };
  } catch {
    return text.startsWith('{') ? 'cut' : 'other';
  }
}
