import { FIELD } from '../cip/fields.js';
import { allOf, anyOf, type Query, where } from '../cip/query/tree.js';
import { numberOf } from '../mapping/records.js';
import type { Words } from '../messages/english.js';
import type { Row } from '../model/catalog.js';

export type Orientation = keyof Words['orientations'];

export function orientationOf(row: Row): Orientation | undefined {
  const [width, height] = [numberOf(row, FIELD.width), numberOf(row, FIELD.height)];
  if (!width || !height) return undefined;
  return width === height ? 'square' : width < height ? 'portrait' : 'landscape';
}

/** From 100 to 11,000 pixels. One of them lies between the two sides of any picture that is 4:3 or longer. */
const STEPS = Array.from({ length: 19 }, (_, n) => Math.round(100 * 1.3 ** n));

/** Where one side reaches a step, the other does too. */
const notLonger = (side: string, other: string): Query =>
  allOf(...STEPS.map((step) => anyOf(where(side, '<', step), where(other, '>=', step))));

/**
 * A query cannot compare two fields, but it can compare both with the same number. So this finds all pictures of an
 * orientation, and leaves only the nearly square ones for a sieve to take out.
 */
export const mayHaveOrientation = (orientation: Orientation): Query =>
  allOf(
    where(FIELD.width, '>', 0),
    orientation === 'landscape' ? undefined : notLonger(FIELD.width, FIELD.height),
    orientation === 'portrait' ? undefined : notLonger(FIELD.height, FIELD.width),
  );
