import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { isObject } from '../cip/index.js';
import { fileJsonSchema, siteSchema } from './schema.js';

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

const keyOf = (path: PropertyKey[]): string =>
  path.reduce<string>(
    (key, part) => (typeof part === 'number' ? `${key}[${part}]` : `${key}.${String(part)}`),
    'cumulus',
  );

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

/** Each setting's name with the place where it stands. */
const placesIn = (node: SchemaNode, place: string): [name: string, place: string][] =>
  Object.entries(node.properties ?? {}).flatMap(([name, child]): [string, string][] => [
    [name, place],
    ...placesIn(child.items ?? child, `${place}.${name}${child.items ? '[…]' : ''}`),
  ]);

/** Where a setting of this name belongs, if there is one. */
export const placeOf = (key: string): string | undefined =>
  placesIn(settingsTree(), 'cumulus')
    .filter(([name]) => name.toLowerCase() === key.toLowerCase())
    .sort(([, a], [, b]) => a.length - b.length)[0]?.[1];

function suggestion(path: PropertyKey[], key: string): string {
  const node = path.reduce<SchemaNode | undefined>(
    (parent, part) => (typeof part === 'number' ? parent?.items : parent?.properties?.[String(part)]),
    settingsTree(),
  );
  const known = Object.keys(node?.properties ?? {});
  const lower = known.map((name) => name.toLowerCase());
  const best = lower.length > 0 ? closest(key.toLowerCase(), lower) : '';
  const place = best === key.toLowerCase() ? undefined : placeOf(key);
  if (place) return ` It belongs under ${place}.`;
  return best && distance(key.toLowerCase(), best) <= 3 ? ` Did you mean "${known[lower.indexOf(best)]}"?` : '';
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

export function describeIssue(issue: z.core.$ZodIssue): string[] {
  if (issue.code !== 'unrecognized_keys') return [`${keyOf(issue.path)}: ${issue.message}`];
  return issue.keys.map((key) => `${keyOf([...issue.path, key])}: is no setting.${suggestion(issue.path, key)}`);
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

const urlOf = (address: unknown) =>
  typeof address === 'string' && URL.canParse(address) ? new URL(address) : undefined;

export const isLoopback = (address: unknown): boolean => LOOPBACK.test(urlOf(address)?.hostname ?? '');

/** Whether passwords sent to this address would cross a network unencrypted. */
export const isPlainHttp = (address: unknown): boolean => urlOf(address)?.protocol === 'http:' && !isLoopback(address);

/** The rules that span several settings. They read the raw input, so that they are reported along with all others. */
export function crossProblems(raw: Record<string, unknown>): string[] {
  const entries = (list: unknown) => (Array.isArray(list) ? list.map((entry) => (isObject(entry) ? entry : {})) : []);
  const trimmed = (value: unknown) => (typeof value === 'string' ? value.trim() : undefined);
  const aliases = entries(raw.catalogs).map(({ alias }) => trimmed(alias));
  const sections = entries(isObject(raw.brandHub) ? raw.brandHub.sections : undefined);
  const moved = entries(isObject(raw.servers) ? raw.servers.moved : undefined);
  const repeated = (names: (string | undefined)[], key: (index: number) => string) =>
    names.flatMap((name, index) =>
      name && names.indexOf(name) < index ? `${key(index)}: "${name}" is listed twice.` : [],
    );
  return [
    ...['cipUrl', 'publicCipUrl']
      .filter((key) => raw.allowHttp !== true && isPlainHttp(raw[key]))
      .map(
        (key) =>
          `cumulus.${key}: plain HTTP would send passwords unencrypted. Use https://, or set cumulus.allowHttp to true.`,
      ),
    ...repeated(aliases, (index) => `cumulus.catalogs[${index}].alias`),
    ...repeated(
      [...moved.map(({ remoteSystemPrefix }) => trimmed(remoteSystemPrefix))],
      (index) => `cumulus.servers.moved[${index}].remoteSystemPrefix`,
    ),
    ...(trimmed(raw.linkAlias) && aliases.includes(trimmed(raw.linkAlias))
      ? ['cumulus.linkAlias: must be an alias of its own, not one from cumulus.catalogs.']
      : []),
    ...repeated(
      sections.map(({ name }) => trimmed(name)),
      (index) => `cumulus.brandHub.sections[${index}].name`,
    ),
    ...repeated(
      entries(raw.presets).map(({ name }) => trimmed(name)),
      (index) => `cumulus.presets[${index}].name`,
    ),
    ...sections.flatMap(({ alias }, index) =>
      trimmed(alias) && !aliases.includes(trimmed(alias))
        ? `cumulus.brandHub.sections[${index}].alias: "${alias}" is not in cumulus.catalogs.`
        : [],
    ),
  ];
}

/**
 * `cipUrl` and `catalogs` are required, except in the hosted mode. There, the settings of one server need its `cipUrl`.
 */
export function serverProblems(raw: Record<string, unknown>): string[] {
  if (raw.servers === undefined || raw.cipUrl !== undefined)
    return ['cipUrl', 'catalogs'].filter((key) => raw[key] === undefined).map((key) => `cumulus.${key}: is missing.`);
  return [...Object.keys(siteSchema.shape), 'remoteSystemPrefix']
    .filter((key) => key in raw && key !== 'contact' && key !== 'locales')
    .map(
      (key) =>
        `cumulus.${key}: applies only to the server in cumulus.cipUrl, which is not set. Other servers have it in their client configuration.`,
    );
}
