import { ENGLISH, type Words } from '../messages/english.js';
import { quoted, UserError } from '../messages/user-error.js';
import { isSameType, mimeTypeOfExtension } from './file-types.js';

const LONGEST_NAME = 255;

/** Windows drops dots and spaces from the end of a name. */
function withoutLooseEnd(name: string): string {
  let end = name.length;
  while (end > 0 && /[.\s]/.test(name.charAt(end - 1))) end--;
  return name.slice(0, end);
}

/**
 * All that follows the last dot, whether or not it is a known type, or both parts of a packed archive's `tar.gz`.
 * Text with a space or a bracket in it is no extension, and neither is a number, as in `Logo v1.2`.
 */
export function extensionOf(name: string): string {
  const whole = withoutLooseEnd(name);
  const dot = whole.lastIndexOf('.');
  const last = whole.slice(dot + 1).toLowerCase();
  if (dot < 1 || !/^[\p{L}\p{M}\p{N}_+~-]+$/u.test(last) || !/\p{L}/u.test(last)) return '';
  const isPacked =
    /^(gz|bz2|xz|zst|lz|lzma|lz4|br|z)$/.test(last) && /.\.tar$/i.test(whole.slice(Math.max(0, dot - 5), dot));
  return isPacked ? `tar.${last}` : last;
}

export const mimeTypeOf = (name: string): string => mimeTypeOfExtension(extensionOf(name));

/** Adds the extension unless the name already ends in one of that type. */
export const withExtension = (name: string, extension: string): string =>
  withoutLooseEnd(name) + (!extension || isSameType(extensionOf(name), extension) ? '' : `.${extension}`);

/** Creative applications reject these characters in a file name. */
export const UNSAFE_IN_NAMES = '/\\:*?"<>|';
/** Also controls, half characters, and the marks that turn the direction of writing and can disguise an extension. */
const UNSAFE = /[/\\:*?"<>|\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
/** Windows takes these for devices, with any extension. A leading dot hides a file on macOS. */
const RESERVED = /^((con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)|\.|$)/i;

/** Some file systems count bytes, and macOS may store accents decomposed. */
const lengthOnDisk = (name: string): number => Math.max(Buffer.byteLength(name), name.normalize('NFD').length);

/**
 * A name under which Windows and macOS can save the file. One that is too long is cut before its extension, at a `…`.
 */
export function safeFileName(name: string): string {
  // A tab or line break becomes a space, because then a search for the name's words still finds the file.
  const safe = withoutLooseEnd(name)
    .replace(/[\t\r\n]/g, ' ')
    .replace(UNSAFE, '_')
    .replace(RESERVED, '_$&');
  // No character takes more than four bytes, or four characters when it is decomposed.
  if (safe.length * 4 <= LONGEST_NAME || lengthOnDisk(safe) <= LONGEST_NAME) return safe;
  const dot = safe.length - extensionOf(safe).length - 1;
  const ending = `…${extensionOf(safe) && lengthOnDisk(safe.slice(dot)) < LONGEST_NAME / 2 ? safe.slice(dot) : ''}`;
  let start = '';
  for (const { segment } of new Intl.Segmenter().segment(safe.slice(0, LONGEST_NAME))) {
    if (lengthOnDisk(start + segment + ending) > LONGEST_NAME) break;
    start += segment;
  }
  return start + ending;
}

export const asSeen = (name: string): string =>
  name
    .normalize('NFKC')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();

/**
 * Names that differ only in how accents are encoded, in spacing, in invisible characters or in case, which Cumulus
 * ignores.
 */
export const lookAlike = (a: string, b: string): boolean => asSeen(a) === asSeen(b);

/** A name that a user gives to a file or folder. A folder's may hold slashes; a file's may not. */
export function checkName(typed: string, kind: 'file' | 'folder'): string {
  const name = typed.trim();
  if (!asSeen(name)) throw new UserError((w) => w.nameEmpty);
  if (name.length > LONGEST_NAME) throw new UserError((w) => w.nameTooLong(LONGEST_NAME));
  if (/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/u.test(typed)) {
    throw new UserError((w) => w.nameHasControl(quoted(typed)));
  }
  if (kind === 'file' && /[/\\]|^\.+$/.test(name)) {
    throw new UserError((w) => w.nameHasPath(quoted(name)));
  }
  return name;
}

export const isSystemCategory = (name: string): name is keyof Words['topCategories'] =>
  Object.hasOwn(ENGLISH.topCategories, name);

/** As Cumulus shows it. */
export const categoryLabel = (name: string, { topCategories }: Words): string =>
  isSystemCategory(name) ? topCategories[name] : name;
