import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  allOf,
  anyOf,
  FIELD,
  formatQuery,
  parseQuery,
  parseStoredQuery,
  QuerySyntaxError,
  where,
} from '../../src/cip/index.js';
import { searchQuery } from '../../src/search/search-query.js';
import { parseSearchText } from '../../src/search/search-text.js';
import { parse as parseAsCumulus } from '../../tools/sandbox/query/parse.js';

const pieces = [
  '"',
  "'",
  '\\',
  '(',
  ')',
  ' ',
  '\t',
  '\n',
  '&&',
  '||',
  ' or ',
  ' OR ',
  '$',
  '{',
  '${MASTERS_ONLY}',
  '%',
  '+',
  '*',
  '==',
  'ID',
  ':',
  'é',
  'e\u0301',
  '山',
];
const hostile = fc.oneof(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 20 }), fc.string({ unit: 'binary' }));
const guard = where('Status', '==', 0);
const conditionsOf = (tree) => (tree.join ? [...conditionsOf(tree.left), ...conditionsOf(tree.right)] : [tree]);

it('puts parentheses round every group', () => {
  expect(formatQuery(allOf(where('a', '*'), anyOf(where('b', '?', 'x"\\'), where('c', '<', 2))))).toBe(
    '("a" * && ("b" ? "x\\"\\\\" || "c" < 2))',
  );
});

it('keeps any text one value', () => {
  fc.assert(
    fc.property(hostile, fc.boolean(), (text, bare) => {
      const source = formatQuery(allOf(guard, where('Name', '?', bare ? { word: text } : text)));
      expect(source).not.toContain('${');
      expect(parseAsCumulus(source).right).toEqual({
        field: 'Name',
        operator: '?',
        value: text.replace(/\p{Cc}/gu, ' '),
      });
    }),
    { numRuns: 2000 },
  );
});

it('turns any search into conditions on the search fields, inside the restriction', () => {
  const layout = new Map([[FIELD.recordName, { key: FIELD.recordName, name: 'Name', containsearchable: true }]]);
  fc.assert(
    fc.property(hostile, (text) => {
      const search = searchQuery(parseSearchText(`x ${text}`), {
        layout,
        settings: {},
        captionFields: {},
        abilities: { except: new Map() },
      });
      const tree = parseAsCumulus(formatQuery(allOf(guard, search)));
      expect([tree.join, tree.left.field]).toEqual(['&&', 'Status']);
      expect(new Set(conditionsOf(tree.right).map(({ field }) => field))).toEqual(new Set([FIELD.recordName]));
    }),
    { numRuns: 1000 },
  );
});

it('refuses a native query or keeps it inside the restriction', () => {
  const parts = fc.constantFrom(
    'ID *',
    'a ? "b)"',
    "a is 'c'",
    'a ? b\\)',
    '(ID *)',
    '(',
    ')',
    '"',
    '\\',
    '${MASTERS_ONLY}',
  );
  const native = fc
    .array(fc.tuple(fc.constantFrom('||', '&&', 'or', ''), parts), { minLength: 1, maxLength: 4 })
    .map((all) => all.flat().slice(1).join(' '));
  const seen = new Set();
  fc.assert(
    fc.property(native, (text) => {
      let query;
      try {
        query = parseQuery(text);
      } catch (error) {
        seen.add('refused');
        return error instanceof QuerySyntaxError;
      }
      seen.add('kept');
      const tree = parseAsCumulus(formatQuery(allOf(guard, query)));
      return tree.join === '&&' && tree.left.field === 'Status';
    }),
    { numRuns: 2000 },
  );
  expect(seen.size).toBe(2);
});

it.each([
  ['a == 1 or b is not x AND c "has value"', '(("a" == 1 || "b" != x) && "c" *)'],
  ["Record\\ Name starts with 'x y'", '"Record Name" ^ "x y"'],
])('reads %s from left to right', (source, expected) => {
  expect(formatQuery(parseQuery(source))).toBe(expected);
});

it('reads a stored query, whose parts have no quotes', () => {
  expect(formatQuery(parseStoredQuery('Record Name\t?\tred car\n&&\tRating\t>\t3'))).toBe(
    '("Record Name" ? "red car" && "Rating" > 3)',
  );
});
