import { FIELD } from '../cip/fields.js';
import type { Words } from '../messages/english.js';
import type { Row } from '../model/catalog.js';
import { numberOf } from './records.js';

/** How large a picture prints. Cumulus gives lengths in inches, and resolutions in dots per inch. */

export const PRINT_FIELDS: string[] = [FIELD.printWidth, FIELD.printHeight, FIELD.resolution];

function lengthsText(inches: number[], words: Words): string {
  const times = (factor: number, steps: number) =>
    inches
      .map((length) => String(Math.round(length * factor * steps) / steps).replace('.', words.decimalMark))
      .join(' × ');
  return `${times(1, 100)} ${words.inches} (${times(2.54, 10)} cm)`;
}

const resolutionText = (dpi: number, words: Words): string => `${Math.round(dpi)} ${words.dpi}`;

/** One of the `PRINT_FIELDS`, with its unit. */
export function printValueOf(row: Row, uid: string, words: Words): string | undefined {
  const value = numberOf(row, uid);
  if (!value) return undefined;
  return uid === FIELD.resolution ? resolutionText(value, words) : lengthsText([value], words);
}

/** Such as `3 × 2 in (7.6 × 5.1 cm), 300 dpi`. What the catalog lacks follows from the pixels. */
export function printSizeOf(row: Row, words: Words): string | undefined {
  const [width = 0, height = 0, given = 0, across = 0, down = 0] = [...PRINT_FIELDS, FIELD.width, FIELD.height].map(
    (uid) => numberOf(row, uid),
  );
  const dpi = [given, across / width, down / height].find((each) => each > 0 && Number.isFinite(each)) ?? 0;
  const sides = [width || across / dpi, height || down / dpi];
  if (!sides.every((side) => side > 0 && Number.isFinite(side))) return undefined;
  return lengthsText(sides, words) + (dpi ? `, ${resolutionText(dpi, words)}` : '');
}
