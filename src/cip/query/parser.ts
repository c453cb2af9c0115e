import {
  BINARY_OPERATORS,
  type Group,
  MASTERS_ONLY,
  type Operator,
  type Query,
  UNARY_OPERATORS,
  where,
} from './tree.js';

export class QuerySyntaxError extends Error {
  override readonly name = 'QuerySyntaxError';

  /** `problem` and `part` say the same as the message, for a caller that words it in another language. */
  constructor(
    message: string,
    readonly problem:
      | 'notClosed'
      | 'outOfPlace'
      | 'noField'
      | 'noOperator'
      | 'noValue'
      | 'noJoin'
      | 'tooLong'
      | 'tooDeep' = 'outOfPlace',
    readonly part = '',
  ) {
    super(message);
  }
}

interface Token {
  text: string;
  kind: 'word' | 'quoted' | '(' | ')';
}

const MAX_DEPTH = 32;
/** A query may come from a server, so its length bounds the time that reading it takes. */
const MAX_LENGTH = 50_000;

function requireShort(source: string): void {
  if (source.length > MAX_LENGTH) throw new QuerySyntaxError('it is too long', 'tooLong');
}

const OPERATORS = new Map<string, Operator>([
  ...[...UNARY_OPERATORS, ...BINARY_OPERATORS].map((symbol): [string, Operator] => [symbol, symbol]),
  ['has value', '*'],
  ['has no value', '!*'],
  ['is', '=='],
  ['is not', '!='],
  ['contains', '?'],
  ["doesn't cont.", '!?'],
  ['starts with', '^'],
  ['does not start with', '!^'],
  ['prior to', '<'],
  ['under', '<'],
  ['up to', '<='],
  ['from', '>='],
  ['over', '>'],
  ['after', '>'],
  ['similar to', '~'],
  ['not similar to', '!~'],
]);

const JOINS = new Map<string, Group['join']>([
  ['&&', '&&'],
  ['and', '&&'],
  ['||', '||'],
  ['or', '||'],
]);

const TOKEN = /([()])|"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'|((?:\\.|[^\s()"'\\])(?:\\.|[^\s()\\])*)|\S/gs;

function tokenize(source: string): Token[] {
  requireShort(source);
  // This stops at the first quote that is not closed, so no part of the text is read twice.
  return Array.from(source.matchAll(TOKEN), ([all, parenthesis, double, single, word]): Token => {
    if (parenthesis === '(' || parenthesis === ')') return { text: parenthesis, kind: parenthesis };
    const text = double ?? single ?? word;
    if (text === undefined) throw new QuerySyntaxError(`${all} is not closed`, 'notClosed', all);
    return { text: text.replace(/\\(.)/gs, '$1'), kind: word === undefined ? 'quoted' : 'word' };
  });
}

function parseTokens(tokens: Token[], { withPlaceholder = false } = {}): Query {
  const isText = (token?: Token): token is Token => token?.kind === 'word' || token?.kind === 'quoted';
  /** The next field, or the value for the given one. */
  const take = (field?: string): Token => {
    const token = tokens.shift();
    if (isText(token)) return token;
    throw field === undefined
      ? new QuerySyntaxError('a field is missing', 'noField')
      : new QuerySyntaxError(`the value for "${field}" is missing`, 'noValue', field);
  };

  const operator = (field: string): Operator => {
    for (const length of [4, 3, 2, 1]) {
      const words = tokens.slice(0, length);
      const found = OPERATORS.get(words.map((token) => token.text.toLowerCase()).join(' '));
      if (found && (length === 1 || words.every((token) => token.kind === 'word'))) {
        tokens.splice(0, length);
        return found;
      }
    }
    throw new QuerySyntaxError(`an operator such as == or ? must follow "${field}"`, 'noOperator', field);
  };

  const operand = (depth: number): Query => {
    if (tokens[0]?.kind === '(') {
      tokens.shift();
      const inner = sequence(depth + 1);
      if (tokens.shift()?.kind !== ')') throw new QuerySyntaxError('( is not closed', 'notClosed', '(');
      return inner;
    }
    const { text: field, kind: written } = take();
    if (withPlaceholder && field === MASTERS_ONLY.field && written === 'word') return MASTERS_ONLY;
    const symbol = operator(field);
    if (symbol === '*' || symbol === '!*') return where(field, symbol);
    const { text, kind } = take(field);
    return where(field, symbol, kind === 'word' ? { word: text } : text);
  };

  const sequence = (depth: number): Query => {
    if (depth > MAX_DEPTH) throw new QuerySyntaxError('it is nested too deeply', 'tooDeep');
    let query = operand(depth);
    let open: Group | undefined;
    while (isText(tokens[0])) {
      const { text } = take();
      const join = JOINS.get(text.toLowerCase());
      if (!join) throw new QuerySyntaxError(`&& or || must come before "${text}"`, 'noJoin', text);
      if (open?.join !== join) open = { join, parts: [query] };
      open.parts.push(operand(depth));
      query = open;
    }
    return query;
  };

  const query = sequence(0);
  if (tokens.length > 0)
    throw new QuerySyntaxError(`${tokens[0]?.text} is out of place`, 'outOfPlace', tokens[0]?.text);
  return query;
}

/** Reads a query in Cumulus's own format. Writing the tree out again keeps it inside whatever it is joined to. */
export const parseQuery = (source: string): Query => parseTokens(tokenize(source));

/** Reads a query from the settings. There, the placeholder for master assets can stand in place of a condition. */
export const parseAdminQuery = (source: string): Query => parseTokens(tokenize(source), { withPlaceholder: true });

/**
 * Reads a query that the Cumulus server keeps. There, tabs and line breaks separate the parts, which have no quotes.
 */
export function parseStoredQuery(source: string): Query {
  if (!source.includes('\t')) return parseQuery(source);
  requireShort(source);
  const cells = source.split(/[\t\r\n]+/).filter(Boolean);
  return parseTokens(cells.map((text) => ({ text, kind: text === '(' || text === ')' ? text : 'word' })));
}
