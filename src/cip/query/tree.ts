import { FIELD, localId } from '../fields.js';

export const UNARY_OPERATORS = ['*', '!*'] as const;
export const BINARY_OPERATORS = ['==', '!=', '?', '!?', '^', '!^', '<', '<=', '>', '>=', '~', '!~'] as const;
export type Operator = (typeof UNARY_OPERATORS)[number] | (typeof BINARY_OPERATORS)[number];

/** A string is text and goes in quotes. A `word` (a date, `$today-7`, `true`) goes bare where that is safe. */
export type Value = string | number | { word: string };

export interface Condition {
  field: string;
  operator: Operator;
  value?: Value;
}

export interface Group {
  join: '&&' | '||';
  parts: Query[];
}

/** Queries are built as trees and become text only in `formatQuery`, so no text can change their structure. */
export type Query = Condition | Group;

export const where = (field: string, operator: Operator, value?: Value): Condition => ({ field, operator, value });

export const EVERYTHING = where(FIELD.id, '*');
export const NOTHING = where(FIELD.id, '!*');

/**
 * From CIP 10.2 on, this placeholder finds only master assets (guide 2.2.4). Only this very object is written out as
 * the placeholder, so no text that a user types can become it.
 */
export const MASTERS_ONLY = where('${MASTERS_ONLY}', '*');

function group(join: Group['join'], neutral: Query, absorbing: Query, given: (Query | undefined)[]): Query {
  const parts = given.filter((part): part is Query => part !== undefined && part !== neutral);
  if (parts.includes(absorbing)) return absorbing;
  return parts.length > 1 ? { join, parts } : (parts[0] ?? neutral);
}

export const allOf = (...parts: (Query | undefined)[]): Query => group('&&', EVERYTHING, NOTHING, parts);
export const anyOf = (...parts: (Query | undefined)[]): Query => group('||', NOTHING, EVERYTHING, parts);

/** In a joined alias this also finds the records of other catalogs that have the same local id. */
export const hasId = (id: number): Query => (localId(id) < 2 ** 31 ? where(FIELD.id, '==', localId(id)) : NOTHING);

/** Clients of real servers write `:12:` for one category, and `:B 12:`, with the space, for it and those below it. */
export const inCategory = (id: number, withThoseBelow: boolean): Query =>
  where(FIELD.categories, '==', `:${withThoseBelow ? 'B ' : ''}${localId(id)}:`);

export const mapConditions = (query: Query, map: (condition: Condition) => Query): Query =>
  'join' in query ? { join: query.join, parts: query.parts.map((part) => mapConditions(part, map)) } : map(query);
