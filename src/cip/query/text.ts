import { FIELD } from '../fields.js';
import { MASTERS_ONLY, type Query, type Value } from './tree.js';

/** CIP fills in `${...}` before Cumulus parses, and stored queries use tabs and line breaks as separators. */
const quote = (text: string): string => `"${text.replace(/["\\]|(?<=\$)\{/g, '\\$&').replace(/\p{Cc}/gu, ' ')}"`;

function formatValue(value: Value): string {
  if (typeof value === 'number') return String(value);
  if (typeof value === 'string') return quote(value);
  return /^([\w.:-]+|\$[a-z][\w.:+-]*)$/i.test(value.word) && !/^(and|or)$/i.test(value.word)
    ? value.word
    : quote(value.word);
}

function formatField(field: string): string {
  // The guide shows this field in a query only by its name, and browsing and placing depend on it.
  if (field === FIELD.id) return 'ID';
  return /^\{[\da-f-]{36}\}$/i.test(field) ? field : quote(field);
}

export function formatQuery(query: Query): string {
  if (query === MASTERS_ONLY) return `(${MASTERS_ONLY.field})`;
  // Cumulus runs && and || left to right, so every group needs its own parentheses.
  if ('join' in query) return `(${query.parts.map(formatQuery).join(` ${query.join} `)})`;
  return `${formatField(query.field)} ${query.operator}${query.value === undefined ? '' : ` ${formatValue(query.value)}`}`;
}
