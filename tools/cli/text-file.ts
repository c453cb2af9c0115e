import { readFileSync, statSync } from 'node:fs';

const LARGEST_FILE = 10 * 2 ** 20;

function read(path: string): Buffer {
  try {
    if (statSync(path).size <= LARGEST_FILE) return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new Error(code === 'ENOENT' ? `There is no file ${path}.` : `Cannot read ${path} (${code}).`);
  }
  throw new Error(`${path} is larger than 10 MB, so it cannot be the right file.`);
}

/** By the byte-order mark, or by the zero bytes that UTF-16 puts beside ASCII characters. */
function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 4).toString('hex');
  if (/^(fffe0000|0000feff)/.test(start)) return 'utf-32';
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00)/.test(start)) return 'utf-16be';
  return start.startsWith('efbbbf') ? 'utf-8' : undefined;
}

/**
 * For XML that was edited in an ANSI editor on the server: what is UTF-8 stays so, and other bytes are Western ANSI.
 */
function decodeMixed(bytes: Buffer): string {
  const sequences = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  const decode = (run: string) =>
    new TextDecoder(run.length > 1 ? 'utf-8' : 'windows-1252').decode(Buffer.from(run, 'latin1'));
  return bytes.toString('latin1').replace(sequences, decode);
}

/** Reads text as Windows tools save it. `declared` finds an encoding that the text itself names. */
export function readTextFile(path: string, declared?: (start: string) => string | undefined): string {
  const bytes = read(path);
  const named = declared?.(bytes.subarray(0, 200).toString('latin1'));
  // A file whose declaration is readable as single bytes is not UTF-16, whatever it says: an editor has converted it.
  const encoding = markedEncoding(bytes) ?? (named && !/^utf/i.test(named) ? named : 'utf-8');
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding !== 'utf-8') throw new Error(`${path} cannot be read in its encoding, ${encoding}. Save it as UTF-8.`);
    if (declared) return decodeMixed(bytes);
    throw new Error(`${path} has accented characters in an unknown encoding (ANSI). Save it as UTF-8.`);
  }
}
