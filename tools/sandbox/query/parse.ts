import { Fault } from '../fault.js';

export type Expression =
  | { field: string; operator: string; value?: string; isRelative?: true }
  | { join: '&&' | '||'; left: Expression; right: Expression };

interface Token {
  text: string;
  kind: 'bare' | 'quoted' | 'parenthesis';
}

const WORDS: Record<string, string> = {
  and: '&&',
  or: '||',
  'has value': '*',
  'has no value': '!*',
  is: '==',
  'is not': '!=',
  contains: '?',
  "doesn't cont.": '!?',
  'starts with': '^',
  'does not start with': '!^',
  under: '<',
  from: '>=',
  over: '>',
  after: '>',
};
const BINARY = ['==', '!=', '?', '!?', '^', '!^', '<', '<=', '>', '>='];

export const invalid = (why: string): Fault => new Fault('invalid.query', `The query is not valid: ${why}`);

function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const readUntil = (ends: (character: string) => boolean): string => {
    let text = '';
    while (at < source.length && !ends(source.charAt(at))) {
      if (source[at] === '\\') at++;
      text += source.charAt(at++);
    }
    return text;
  };
  while (at < source.length) {
    const first = source.charAt(at);
    if (/\s/.test(first)) at++;
    else if ('()'.includes(first)) tokens.push({ text: source.charAt(at++), kind: 'parenthesis' });
    else if (`"'`.includes(first)) {
      at++;
      tokens.push({ text: readUntil((character) => character === first), kind: 'quoted' });
      if (source[at++] !== first) throw invalid('a quote is not closed');
    } else tokens.push({ text: readUntil((character) => /[\s()]/.test(character)), kind: 'bare' });
  }
  return tokens;
}

/** Cumulus has no precedence: `a || b && c` is `(a || b) && c`. */
export function parse(source: string): Expression {
  const tokens = tokenize(source);
  const isNext = (text: string) => tokens[0]?.kind === 'parenthesis' && tokens[0].text === text;
  const word = (): string => {
    const token = tokens.shift();
    if (!token || token.kind === 'parenthesis') throw invalid('a condition is not complete');
    return token.text;
  };
  const symbol = (): string => {
    const text = word().toLowerCase();
    return Object.hasOwn(WORDS, text) ? (WORDS[text] ?? text) : text;
  };
  const operand = (): Expression => {
    if (isNext('(')) {
      tokens.shift();
      const inner = sequence();
      if (!tokens.shift()) throw invalid('a parenthesis is not closed');
      return inner;
    }
    const [field, operator] = [word(), symbol()];
    if (operator === '*' || operator === '!*') return { field, operator };
    if (!BINARY.includes(operator)) throw invalid(`"${operator}" is no operator`);
    const isRelative = tokens[0]?.kind === 'bare' && /^\$(today|now)/.test(tokens[0].text);
    return { field, operator, value: word(), ...(isRelative && { isRelative }) };
  };
  const sequence = (): Expression => {
    let left = operand();
    while (tokens.length > 0 && !isNext(')')) {
      const join = symbol();
      if (join !== '&&' && join !== '||') throw invalid(`"${join}" joins nothing`);
      left = { join, left, right: operand() };
    }
    return left;
  };
  const expression = sequence();
  if (tokens.length > 0) throw invalid('a parenthesis was never opened');
  return expression;
}
