import { asSeen } from '../mapping/file-names.js';
import { withoutInvisible } from './tokens.js';

/** The ways in which one name can be written. Cumulus compares character by character, and ignores only case. */

const APOSTROPHE = /['’‘ʼ´`′＇]/g;
const DASH = /[\p{Pd}−]/gu;
const ACCENT = /[\u0300-\u036f]/g;

/**
 * Those that look the same. A catalog holds both apostrophes, accents both decomposed (from macOS) and composed (from
 * Windows), and names with and without wide digits, odd spaces and invisible marks.
 */
export function spellings(text: string): string[] {
  // ASCII without an apostrophe has only one.
  if (/^[ -&(-_a-~]+$/.test(text)) return [text];
  const visible = withoutInvisible(text)
    .replace(/\s/g, ' ')
    .replace(/[\u2010\u2011]/g, '-');
  const variants = [visible.replace(APOSTROPHE, "'"), visible.replace(APOSTROPHE, '’')];
  const forms = variants.flatMap((each) => [each.normalize('NFC'), each.normalize('NFD')]);
  return [...new Set([text, ...forms, ...variants.slice(0, 1).map((each) => each.normalize('NFKC'))])].filter(Boolean);
}

/** What else may stand for some letters, the likeliest first. */
const OTHERS: Record<string, string> = {
  a: 'äàáâåã',
  e: 'éèêë',
  i: 'íîï',
  o: 'öôóøõ',
  u: 'üûúù',
  c: 'çč',
  n: 'ñ',
  s: 'š',
  r: 'ř',
  z: 'žź',
  l: 'ł',
  ae: 'äæ',
  oe: 'öœø',
  ue: 'ü',
  ss: 'ß',
  '-': '–‑—',
};
/** How a letter is written on a keyboard that lacks it, apart from leaving out its accent. */
const SPELT_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss', œ: 'oe', æ: 'ae', ø: 'oe', ł: 'l' };

interface Variant {
  text: string;
  /** The higher, the less likely. */
  cost: number;
}

const combined = (starts: Variant[], ends: Variant[]): Variant[] =>
  starts.flatMap((start) => ends.map((end) => ({ text: start.text + end.text, cost: start.cost + end.cost })));

function variantsOf(letters: string): Variant[] {
  const plain = letters.normalize('NFD').replace(ACCENT, '').normalize().replace(DASH, '-');
  const others = [...new Set([plain, SPELT_OUT[letters] ?? plain, ...(OTHERS[plain] ?? '')])].filter(
    (each) => each !== letters,
  );
  const own = others.map((text, index) => ({ text, cost: 1 + index / 2 }));
  const [first = '', second] = letters;
  return [...(second ? combined(variantsOf(first), variantsOf(second)) : [{ text: letters, cost: 0 }]), ...own];
}

/** Up to `most` spellings with other accents and dashes, the likeliest first. The text itself is among them. */
export function otherSpellings(text: string, most: number): string[] {
  let variants: Variant[] = [{ text: '', cost: 0 }];
  for (const letters of withoutInvisible(text)
    .normalize()
    .toLowerCase()
    .match(/[aou]e|ss|./gsu) ?? [])
    variants = combined(variants, variantsOf(letters))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, most);
  return [...new Set([text, ...variants.flatMap((variant) => spellings(variant.text))])].slice(0, Math.max(1, most));
}

/** Makes two names comparable. All matching on our side goes through this. */
export function comparable(text: string): string {
  const plain = /^[ -&(-_a-~]*$/.test(text)
    ? text.toLowerCase().replace(/ {2,}/g, ' ')
    : asSeen(text.replace(APOSTROPHE, "'"))
        .normalize('NFD')
        .replace(ACCENT, '')
        .normalize()
        .replace(DASH, '-')
        .replace(/[ßœæøł]/g, (letter) => SPELT_OUT[letter] ?? letter);
  return plain.replace(/(?<=[aou])e/g, '');
}
