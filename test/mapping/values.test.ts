import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readDate } from '../../src/cip/index.js';
import { showValue } from '../../src/mapping/field-values.js';

const CASES = [
  ['String', ' text ', 'TEXT text'],
  ['Integer', 0, 'TEXT 0'],
  ['Real', 1.23456, 'TEXT 1.2346'],
  ['Boolean', false, 'TEXT No'],
  ['Enum', { id: 0, displaystring: 'approved' }, 'TEXT approved'],
  ['MultiEnum', [{ displaystring: 'a' }, { displaystring: 'b' }], 'TEXT a, b'],
  ['Vocabulary', { id: 3, name: 'Peru' }, 'TEXT Peru'],
  ['UserUID', { id: 'U:{1}:x', displaystring: 'Sample User' }, 'TEXT Sample User'],
  [
    'Table',
    [
      { id: 1, Use: { displaystring: 'Print' }, Date: '/Date(0)/' },
      { id: 2, Use: 'Web' },
    ],
    'TEXT Use: Print, Date: 1970-01-01; Use: Web',
  ],
  ['Rating', 3, 'TEXT ★★★☆☆'],
  ['Label', { id: 2, color: '#F0E45F' }, 'TEXT #F0E45F'],
  ['DataSize', { value: 1_540_000 }, 'TEXT 1.5 MB'],
  ['Date', '/Date(-86400000)/', 'DATETIME 1969-12-31T00:00:00.000Z'],
  ['DateTime', { datetime: '/Date(1000)/', milliseconds: 1000 }, 'DATETIME 1970-01-01T00:00:01.000Z'],
  ['DateOnly', { year: 2012, month: 7, day: 23 }, 'DATE 2012-07-23'],
  ['DateOnly', { year: 2012, month: 7, day: 0 }, 'TEXT July 2012'],
  ['DateOnly', { year: 2012, month: 0, day: 0 }, 'TEXT 2012'],
  ['DateOnly', { year: 0, month: 0, day: 0 }, undefined],
  ['TimeOnly', { milliseconds: 40_953_000 }, 'TIME 11:22:33'],
  ['Hologram', { depth: 3 }, 'TEXT depth: 3'],
  ['MultiEnum', [], undefined],
];

it.each(CASES)('shows a %s of %j as %s', (type, raw, expected) => {
  const shown = showValue({ key: '', type }, raw, 'en');
  expect(shown && `${shown.type} ${shown.value}`).toBe(expected);
});

it('shows any value of any type as text or not at all', () => {
  const odd = fc.dictionary(
    fc.constantFrom('year', 'month', 'day', 'milliseconds', 'value', 'displaystring'),
    fc.oneof(fc.double(), fc.integer({ min: -5, max: 3000 }), fc.jsonValue()),
  );
  fc.assert(
    fc.property(fc.constantFrom(...CASES.map(([type]) => type)), fc.oneof(fc.jsonValue(), odd), (type, raw) => {
      const shown = showValue({ key: '', type }, raw, 'de');
      return (
        shown === undefined || (typeof shown.value === 'string' && !/\[object|undefined|Invalid Date/.test(shown.value))
      );
    }),
    { numRuns: 3000 },
  );
});

it('reads every date in both forms', () => {
  fc.assert(
    fc.property(fc.date({ noInvalidDate: true }), (date) =>
      [`/Date(${+date})/`, { milliseconds: +date }].every((raw) => readDate(raw) === +date),
    ),
  );
  expect([readDate('/Date(99999999999999999)/'), readDate('soon'), readDate(null)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
