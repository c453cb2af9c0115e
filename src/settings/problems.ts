import type { z } from 'zod';
import { isObject } from '../cip/values.js';
import { type Change, isSafe, settingMeant, valueMeant } from './corrections.js';
import { fileJsonSchema, siteSchema } from './schema.js';
import type { Path, Terms } from './terms.js';

export class SettingsError extends Error {
  override readonly name = 'SettingsError';

  /** Each problem starts with its key. */
  constructor(readonly problems: string[]) {
    super(`The settings need a fix:\n${problems.map((problem) => `  ${problem}`).join('\n')}`);
  }
}

const KINDS: Record<string, string> = {
  string: 'text in quotes',
  boolean: 'true or false, without quotes',
  array: 'a list in [ ]',
  object: 'an object in { }',
  int: 'a whole number',
  number: 'a number, without quotes',
};

/** A fault in the settings. */
export interface Problem {
  path: Path;
  /** What follows the setting's name. */
  text: string;
  /** What was clearly meant, as far up as a whole named setting. */
  change?: Change;
}

export function formatProblem({ path, text, change }: Problem, terms: Terms): string {
  const meant = change && valueAt(change.value, path.slice(change.path.length));
  return `${terms.name(...path)}: ${text}${meant === undefined ? '' : ` Did you mean ${JSON.stringify(meant)}?`}`;
}

export interface SchemaNode {
  type?: string;
  properties?: Record<string, SchemaNode>;
  required?: string[];
  items?: SchemaNode;
  anyOf?: SchemaNode[];
}

let tree: SchemaNode | undefined;

/** The JSON Schema of the settings under `cumulus`. */
export function settingsTree(): SchemaNode {
  tree ??= (fileJsonSchema() as SchemaNode).properties?.cumulus ?? {};
  return tree;
}

/** Each setting's name with the place where it stands. The first entry of a list stands for all. */
const placesIn = (node: SchemaNode, place: Path): [name: string, place: Path][] =>
  Object.entries(node.properties ?? {}).flatMap(([name, child]): [string, Path][] => [
    [name, place],
    ...placesIn(child.items ?? child, child.items ? [...place, name, 0] : [...place, name]),
  ]);

/** Where a setting of this name belongs, if there is one. */
export function placeOf(key: string, terms: Terms): string | undefined {
  const [, place] =
    placesIn(settingsTree(), [])
      .filter(([name]) => name.toLowerCase() === key.toLowerCase())
      .sort(([, a], [, b]) => a.length - b.length)[0] ?? [];
  if (!place) return undefined;
  const isInList = typeof place.at(-1) === 'number';
  if (!terms.isXml) return `under ${isInList ? `${terms.name(...place.slice(0, -1))}[…]` : terms.name(...place)}`;
  if (place.length === 0) return 'directly in the <clientConfiguration>';
  return isInList ? `in a <record> of the <list name="${place.at(-2)}">` : `in a <record name="${place.at(-1)}">`;
}

function suggestion(path: Path, key: string, terms: Terms): string {
  const node = path.reduce<SchemaNode | undefined>(
    (parent, part) => (typeof part === 'number' ? parent?.items : parent?.properties?.[part]),
    settingsTree(),
  );
  const known = Object.keys(node?.properties ?? {});
  const isHere = known.some((name) => name.toLowerCase() === key.toLowerCase());
  const place = isHere ? undefined : placeOf(key, terms);
  if (place) return ` It belongs ${place}.`;
  const meant = settingMeant(key, known);
  return meant ? ` Did you mean "${meant}"?` : '';
}

/** Words the problems for which the schema has no text of its own. Never quotes a value: it could be the secret. */
export function wordIssue(issue: z.core.$ZodRawIssue): string {
  const entries = (limit: unknown) => `${limit} ${limit === 1 ? 'entry' : 'entries'}`;
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is missing.' : `must be ${KINDS[issue.expected] ?? issue.expected}.`;
    case 'too_small':
      if (issue.origin === 'array') return `must have at least ${entries(issue.minimum)}.`;
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
    case 'too_big':
      return issue.origin === 'array'
        ? `must have at most ${entries(issue.maximum)}.`
        : `must be at most ${issue.maximum}.`;
    case 'invalid_value':
      return `must be one of ${issue.values.map((value) => `"${String(value)}"`).join(', ')}.`;
    default:
      return 'has a value that it cannot take. See docs/settings.md.';
  }
}

const valueAt = (root: unknown, path: Path): unknown =>
  path.reduce((holder, key) => Reflect.get(Object(holder), key), root);

function withValue<T>(root: T, { path, value }: Change): T {
  const copy = structuredClone(root);
  Reflect.set(Object(valueAt(copy, path.slice(0, -1))), path.at(-1) ?? '', value);
  return copy;
}

/** The smallest part around a path that can be replaced by its name: a setting at the top, or one of a list's record. */
function namedPartOf(path: Path): Path {
  const named = path.slice(0, path.findLastIndex((part) => typeof part === 'string') + 1);
  return named.slice(0, named.findLastIndex((part) => typeof part === 'number') + 2);
}

/** Each is tried by parsing all settings again. */
const MOST_CORRECTIONS = 10;

/** The schema's issues as problems, and the settings with all that was clearly meant. */
export function problemsOf<T>(
  issues: z.core.$ZodIssue[],
  { raw, schema, terms }: { raw: T; schema: z.ZodType; terms: Terms },
): { problems: Problem[]; corrected: T } {
  let corrected = raw;
  const mended = issues.slice(0, MOST_CORRECTIONS).filter((issue) => {
    const path = issue.path as Path;
    const value = /secret/i.test(String(path[0])) ? undefined : valueMeant(issue, valueAt(raw, path));
    if (value === undefined || !isSafe({ path, value })) return false;
    const tried = withValue(corrected, { path, value });
    const isWithin = (other: z.core.$ZodIssue) => path.every((part, index) => part === other.path[index]);
    if (schema.safeParse(tried).error?.issues.some(isWithin)) return false;
    corrected = tried;
    return true;
  });
  const problems = issues.flatMap((issue): Problem[] => {
    const path = issue.path as Path;
    if (issue.code === 'unrecognized_keys')
      return issue.keys.map((key) => ({ path: [...path, key], text: `is no setting.${suggestion(path, key, terms)}` }));
    const change = { path: namedPartOf(path), value: valueAt(corrected, namedPartOf(path)) };
    return [{ path, text: issue.message, change: mended.includes(issue) && isSafe(change) ? change : undefined }];
  });
  return { problems, corrected };
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

const urlOf = (address: unknown) =>
  typeof address === 'string' && URL.canParse(address) ? new URL(address) : undefined;

export const isLoopback = (address: unknown): boolean => LOOPBACK.test(urlOf(address)?.hostname ?? '');

/** Whether passwords sent to this address would cross a network unencrypted. */
export const isPlainHttp = (address: unknown): boolean => urlOf(address)?.protocol === 'http:' && !isLoopback(address);

/** The rules that span several settings. They read the raw input, so that they are reported along with all others. */
export function crossProblems(raw: Record<string, unknown>, terms: Terms): Problem[] {
  const entries = (list: unknown) => (Array.isArray(list) ? list.map((entry) => (isObject(entry) ? entry : {})) : []);
  const trimmed = (value: unknown) => (typeof value === 'string' ? value.trim() : undefined);
  const namesIn = (list: Path, key: string) => entries(valueAt(raw, list)).map((entry) => trimmed(entry[key]));
  const repeated = (list: Path, key: string): Problem[] =>
    namesIn(list, key).flatMap((name, index, names) =>
      name && names.indexOf(name) < index ? { path: [...list, index, key], text: `"${name}" is listed twice.` } : [],
    );
  const aliases = namesIn(['catalogs'], 'alias').filter((alias) => alias !== undefined);
  const [catalogs, allowHttp] = [terms.name('catalogs'), terms.operators('allowHttp')];
  const otherwise = allowHttp
    ? `, or ${allowHttp.startsWith('--') ? `give ${allowHttp}` : `set ${allowHttp} to true`}`
    : '';
  return [
    ...['cipUrl', 'publicCipUrl']
      .filter((key) => raw.allowHttp !== true && isPlainHttp(raw[key]))
      .map((key) => ({ path: [key], text: `plain HTTP would send passwords unencrypted. Use https://${otherwise}.` })),
    ...repeated(['catalogs'], 'alias'),
    ...repeated(['servers', 'moved'], 'remoteSystemPrefix'),
    ...(aliases.includes(trimmed(raw.linkAlias) || '/')
      ? [{ path: ['linkAlias'], text: `must be an alias of its own, not one from ${catalogs}.` }]
      : []),
    ...repeated(['brandHub', 'sections'], 'name'),
    ...repeated(['presets'], 'name'),
    // Either of the two may be the misspelt one, so no value is offered.
    ...namesIn(['brandHub', 'sections'], 'alias').flatMap((alias, index) =>
      alias && !aliases.includes(alias)
        ? { path: ['brandHub', 'sections', index, 'alias'], text: `"${alias}" is not in ${catalogs}.` }
        : [],
    ),
  ];
}

/**
 * `cipUrl` and `catalogs` are required, except in the hosted mode. There, the settings of one server need its `cipUrl`.
 */
export function serverProblems(raw: Record<string, unknown>): Problem[] {
  if (raw.servers === undefined || raw.cipUrl !== undefined)
    return ['cipUrl', 'catalogs']
      .filter((key) => raw[key] === undefined)
      .map((key) => ({ path: [key], text: 'is missing.' }));
  const text =
    'applies only to the server in cumulus.cipUrl, which is not set. Other servers have it in their client configuration.';
  return [...Object.keys(siteSchema.shape), 'remoteSystemPrefix']
    .filter((key) => key in raw && key !== 'contact' && key !== 'locales')
    .map((key) => ({ path: [key], text }));
}
