import type { Query, Value } from './tree.js';

/** CIP fills in `${...}` before Cumulus parses, and stored queries use tabs and line breaks as separators. */
const quote = (text: string): string => `"${text.replace(/["\\]|(?<=\$)\{/g, '\\$&').replace(/\p{Cc}/gu, ' ')}"`;

function formatValue(value: Value): string {
  if (typeof value === 'number') return String(value);
  if (typeof value === 'string') return quote(value);
  return /^([\w.:-]+|\$[a-z][\w.:+-]*)$/i.test(value.word) && !/^(and|or)$/i.test(value.word)
    ? value.word
    : quote(value.word);
}

export function formatQuery(query: Query): string {
  // Cumulus runs && and || left to right, so every group needs its own parentheses.
  if ('join' in query) return `(${query.parts.map(formatQuery).join(` ${query.join} `)})`;
  const field = /^\{[\da-f-]{36}\}$/i.test(query.field) ? query.field : quote(query.field);
  return `${field} ${query.operator}${query.value === undefined ? '' : ` ${formatValue(query.value)}`}`;
}
