import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { isObject } from '../cip/index.js';
import { fileJsonSchema } from './schema.js';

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

interface SchemaNode {
  properties?: Record<string, SchemaNode>;
  items?: SchemaNode;
}

function suggestion(path: PropertyKey[], key: string): string {
  const node = ['cumulus', ...path].reduce<SchemaNode | undefined>(
    (parent, part) => (typeof part === 'number' ? parent?.items : parent?.properties?.[String(part)]),
    fileJsonSchema(),
  );
  const known = Object.keys(node?.properties ?? {});
  const lower = known.map((name) => name.toLowerCase());
  const best = lower.length > 0 ? closest(key.toLowerCase(), lower) : '';
  return best && distance(key.toLowerCase(), best) <= 3 ? ` Did you mean "${known[lower.indexOf(best)]}"?` : '';
}

/** Never quotes a value: it could be the secret. */
export function describeIssue(issue: z.core.$ZodIssue): string[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => `${keyOf([...issue.path, key])}: is no setting.${suggestion(issue.path, key)}`);
  }
  if (issue.code !== 'invalid_type') return [`${keyOf(issue.path)}: ${issue.message}`];
  return [
    `${keyOf(issue.path)}: ${issue.input === undefined ? 'is missing.' : `must be ${KINDS[issue.expected] ?? issue.expected}.`}`,
  ];
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export function isPlainHttp(address: unknown): boolean {
  const url = typeof address === 'string' && URL.canParse(address) ? new URL(address) : undefined;
  return url?.protocol === 'http:' && !LOOPBACK.test(url.hostname);
}

/** The rules that span several settings. They read the raw input, so that they are reported along with all others. */
export function crossProblems(raw: Record<string, unknown>): string[] {
  const entries = (list: unknown) => (Array.isArray(list) ? list.map((entry) => (isObject(entry) ? entry : {})) : []);
  const trimmed = (value: unknown) => (typeof value === 'string' ? value.trim() : undefined);
  const aliases = entries(raw.catalogs).map(({ alias }) => trimmed(alias));
  const sections = entries(isObject(raw.brandHub) ? raw.brandHub.sections : undefined);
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
