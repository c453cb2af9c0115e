import { userUid } from '../authentication.js';
import type { Catalog } from '../catalog.js';
import { relationTypes } from '../configuration.js';
import type { Field, Language } from '../fields.js';
import type { AssetRecord } from '../model.js';
import { resolveColumn } from '../specifiers.js';
import { type Expression, invalid, parse } from './parse.js';

export type Matcher = (record: AssetRecord) => boolean;
type Test = (value: unknown) => boolean;

/** With the names of a record's categories, these are where Quicksearch looks by default. */
const QUICKSEARCH_KEYS = ['name', 'documentText', 'notes', 'keywords'];

/** Stands for the condition that CIP puts in place of its placeholder. The guide does not show it. */
const IS_MASTER = '$IsMaster';
const VARIANTS = relationTypes.find(({ name }) => name === 'Variants')?.uid;

export function compileQuery(source: string, catalog: Catalog, language: Language, apiVersion = 0): Matcher {
  // From 10.2 on, CIP fills in this placeholder before it parses, also inside quotes.
  const filled = apiVersion >= 18 ? source.replaceAll('${MASTERS_ONLY}', () => `"${IS_MASTER}" *`) : source;
  return compile(parse(filled), catalog, language);
}

/** Words are joined with OR, unless `&&` stands between them. */
export function compileQuicksearch(source: string, catalog: Catalog): Matcher {
  let matcher: Matcher = () => false;
  let both = false;
  for (const [token, phrase] of source.matchAll(/"([^"]*)"|\S+/g)) {
    if (token === '&&' || token === '||') {
      both = token === '&&';
      continue;
    }
    const contains = textTest('?', phrase ?? token);
    const has: Matcher = ({ values, categories }) =>
      QUICKSEARCH_KEYS.some((key) => values[key] != null && contains(values[key])) ||
      categories.some((id) => contains(catalog.category(id).name));
    const before = matcher;
    matcher = both ? (record) => before(record) && has(record) : (record) => before(record) || has(record);
    both = false;
  }
  return matcher;
}

function compile(expression: Expression, catalog: Catalog, language: Language): Matcher {
  if ('join' in expression) {
    const left = compile(expression.left, catalog, language);
    const right = compile(expression.right, catalog, language);
    return expression.join === '&&' ? (r) => left(r) && right(r) : (r) => left(r) || right(r);
  }
  const { operator, value = '', isRelative = false } = expression;
  if (expression.field === IS_MASTER) {
    const variants = new Set(catalog.relations.filter(({ type }) => type === VARIANTS).map(({ sub }) => sub));
    return (record) => !variants.has(record.id);
  }
  const workflow = catalog.workflows.find(({ table }) => expression.field.startsWith(`${table}/`));
  if (workflow) {
    return (record) => record.workflows?.some((run) => run.workflow === workflow.id && run.assignee === value) ?? false;
  }

  const { field } = resolveColumn(expression.field, catalog.fields, language);
  if (operator.endsWith('?') && !field.contains) throw invalid(`${field.name[language]} is not indexed for "contains"`);
  const { key } = field;
  const read = key === 'categories' ? (r: AssetRecord) => r.categories : (r: AssetRecord) => r.values[key];
  const matching =
    (test: Test): Matcher =>
    (record) => {
      const stored = read(record);
      return Array.isArray(stored) ? stored.some(test) : stored != null && test(stored);
    };
  const hasValue = matching(() => true);
  if (operator === '*') return hasValue;
  if (operator === '!*') return (record) => !hasValue(record);

  const positive = operator === '!=' ? '==' : operator.replace('!', '');
  const matches = matching(valueTest(field, positive, value, isRelative, catalog, language));
  return operator.startsWith('!') ? (record) => hasValue(record) && !matches(record) : matches;
}

/** `YYYY-MM-DD`, or a relative date such as `$today-7`. In quotes, that is text. */
function dateIn(value: string, isRelative: boolean): number {
  const [relative, days = 0] = (isRelative && /^\$(?:today|now)([+-]\d+)?$/.exec(value)) || [];
  if (relative) return (Math.floor(Date.now() / 86_400_000) + Number(days)) * 86_400_000;
  return /^\d{4}-\d\d-\d\d/.test(value) ? Date.parse(value) : Number.NaN;
}

type DateOnly = { year: number; month?: number; day?: number };

/** The guide does not say where a date without a day or month sorts. Here it comes before all days that it stands for. */
const dateOnlyAt = ({ year, month = 0, day = 0 }: DateOnly): number =>
  new Date(0).setUTCFullYear(year, Math.max(month, 1) - 1, month && day);

function valueTest(
  field: Field,
  operator: string,
  value: string,
  isRelative: boolean,
  catalog: Catalog,
  language: Language,
): Test {
  if (field.key === 'categories') return categoryTest(operator, value, catalog);
  if (field.choices) {
    const id = /^(\d+)(:|$)/.exec(value)?.[1];
    const wanted = id ? Number(id) : field.choices.findIndex((name) => textTest('==', value)(name[language]));
    if (wanted < 0 || operator !== '==') throw invalid(`"${value}" is no value of ${field.name[language]}`);
    return (stored) => stored === wanted;
  }
  switch (field.type) {
    case 'String':
    case 'MultiVocabulary':
      return textTest(operator, value);
    case 'UserUID':
      // No source says whether a user is compared by their id or by their login name, so only one of them works.
      return (stored) => value === userUid(String(stored));
    case 'Boolean':
      return (stored) => String(stored) === value;
    case 'Date':
      return orderTest(operator, dateIn(value, isRelative));
    case 'DateOnly': {
      const test = orderTest(operator, dateIn(value, isRelative));
      return (stored) => test(dateOnlyAt(stored as DateOnly));
    }
    case 'Integer':
      return orderTest(operator, Math.abs(Number(value)) < 2 ** 31 ? Number(value) : Number.NaN);
    case 'Real':
    case 'Rating':
    case 'DataSize':
      return orderTest(operator, Number(value));
    default:
      throw invalid(`${field.name[language]} cannot be searched`);
  }
}

/** Case is ignored, but text is not normalised: a decomposed accent does not match a composed one. */
function textTest(operator: string, value: string): Test {
  const escaped = value.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const source = { '?': escaped, '^': `^${escaped}`, '==': `^${escaped}$` }[operator];
  if (source === undefined) throw invalid(`${operator} does not compare text`);
  const pattern = new RegExp(source, 'i');
  return (stored) => pattern.test(stored as string);
}

function orderTest(operator: string, wanted: number): Test {
  const tests: Record<string, (stored: number) => boolean> = {
    '==': (stored) => stored === wanted,
    '<': (stored) => stored < wanted,
    '<=': (stored) => stored <= wanted,
    '>': (stored) => stored > wanted,
    '>=': (stored) => stored >= wanted,
  };
  const test = tests[operator];
  if (!test || Number.isNaN(wanted)) throw invalid('the value does not suit the field');
  return test as Test;
}

/**
 * The value is a name, or `:<options>:<name>`. Of the options, an id and `B` (with those below) are emulated, written
 * `B 12`.
 */
function categoryTest(operator: string, value: string, catalog: Catalog): Test {
  const [, options = '', name = value] = /^:([ABROU]*|\d+|[ABROU]+ \d+):(.*)$/s.exec(value) ?? [];
  const id = /\d+/.exec(options)?.[0];
  const named = textTest(operator, name);
  const roots = id ? [Number(id)] : [...catalog.categories.values()].filter((c) => named(c.name)).map((c) => c.id);
  const ids = new Set(options.includes('B') ? roots.flatMap((root) => [...catalog.subtree(root)]) : roots);
  return (stored) => ids.has(stored as number);
}
