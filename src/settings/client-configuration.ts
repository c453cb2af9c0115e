import type { z } from 'zod';
import { isObject } from '../cip/values.js';
import { crossProblems, type Problem, problemsOf, type SchemaNode, settingsTree, wordIssue } from './problems.js';
import { type OperatorSettings, type Settings, type SiteSettings, settingsSchema, siteSchema } from './schema.js';
import { XML_TERMS } from './terms.js';

/** A server's own settings, from the client configuration in its cip-config.xml (guide 2.13.1). */

export const CLIENT_CONFIGURATION = 'cihub-cumulus';

const MOST_PROBLEMS = 40;

/**
 * The docs write a setting within another as `tasks.enabled`. As the name of a value, that means the same as a record.
 */
function nested(record: Record<string, unknown>, node: SchemaNode | undefined): Record<string, unknown> {
  const result = new Map<string, unknown>();
  for (const [name, value] of Object.entries(record)) {
    const [, outer = '', inner] = /^([^.]+)\.(.+)$/s.exec(name.replace(/^cumulus\./, '')) ?? [];
    const [key, entry] = inner && node?.properties?.[outer]?.properties ? [outer, { [inner]: value }] : [name, value];
    const earlier = result.get(key);
    result.set(key, isObject(earlier) && isObject(entry) ? { ...earlier, ...entry } : entry);
  }
  return Object.fromEntries(result);
}

/** All values of a client configuration are strings. The schema tells which stand for flags and numbers. */
function typed(value: unknown, node: SchemaNode | undefined): unknown {
  if (node && Array.isArray(value)) return value.map((entry) => typed(entry, node.items));
  if (node && isObject(value))
    return Object.fromEntries(
      Object.entries(nested(value, node)).map(([key, entry]) => [key, typed(entry, node.properties?.[key])]),
    );
  const text = typeof value === 'string' ? value.trim().toLowerCase() : '';
  const mayBeFlag = [node, ...(node?.anyOf ?? [])].some((each) => each?.type === 'boolean');
  if (mayBeFlag && /^(true|false)$/.test(text)) return text === 'true';
  return node?.type === 'integer' && /^\d+$/.test(text) ? Number(text) : value;
}

export const typedSettings = (block: unknown): unknown => typed(block, settingsTree());

/** CI HUB's clients read `$…$` in a link as an order, such as to send the user's token along. */
const suffixProblems = ({ publicCipUrl, catalogs }: SiteSettings): Problem[] =>
  [
    { path: ['publicCipUrl'], url: publicCipUrl },
    ...catalogs.map(({ webClientUrl: url }, index) => ({ path: ['catalogs', index, 'webClientUrl'], url })),
  ]
    .filter(({ url }) => url?.includes('$'))
    .map(({ path }) => ({ path, text: 'must not hold a $.' }));

/** Says a wrong type in the terms of cip-config.xml, whose admin never sees JSON. */
function wordXmlIssue(issue: z.core.$ZodRawIssue): string {
  if (issue.code !== 'invalid_type' || issue.input === undefined) return wordIssue(issue);
  const last = issue.path?.at(-1);
  const name = typeof last === 'string' ? ` name="${last}"` : '';
  if (issue.expected === 'array')
    return `must be a <list${name}>${last === 'catalogs' ? ' with a <record> for each alias' : ''}.`;
  if (issue.expected === 'object') return `must be a <record${name}>.`;
  const content = { boolean: 'true or false', string: 'text' }[issue.expected as string] ?? 'a whole number';
  return `must be ${content}, in a <value${name}>.`;
}

/** Takes out what an issue is about. An entry of a list leaves a hole, so that the paths of other issues stay true. */
function remove(root: unknown, issue: z.core.$ZodIssue): void {
  const paths = issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [...issue.path, key]) : [issue.path];
  for (const path of paths) {
    const holders = [root];
    for (const key of path) holders.push(Reflect.get(Object(holders.at(-1)), key));
    // Where a required setting is missing, the record that lacks it has to go.
    const depth = holders.findLastIndex((holder) => holder !== undefined);
    if (depth > 0) Reflect.deleteProperty(Object(holders[depth - 1]), path[depth - 1] ?? '');
  }
}

const NUMBERED_LISTS = ['catalogs', 'sections', 'assetActions'];

/**
 * A finding names a record of some lists by its number, so those end at their first hole. Any other list with a hole is
 * left out, because advice that was made from the rest of it would drop an entry.
 */
function withoutHoles(key: string, value: unknown): unknown {
  const hole = Array.isArray(value) ? Array.from(value).indexOf(undefined) : -1;
  if (!Array.isArray(value) || hole < 0) return value;
  return NUMBERED_LISTS.includes(key) ? value.slice(0, hole) : undefined;
}

/** The settings that are left when all faulty ones are taken out. Only the check of the set-up uses them. */
function soundPartOf(raw: unknown, triesLeft = 4): SiteSettings | undefined {
  const copy: unknown = JSON.parse(JSON.stringify(raw, withoutHoles));
  const { data, error } = siteSchema.safeParse(copy);
  if (data || triesLeft === 0) return data;
  for (const issue of error.issues) remove(copy, issue);
  return soundPartOf(copy, triesLeft - 1);
}

/** A setting that only the operator may make is a problem too, and is not passed over. */
export function readClientConfiguration(
  block: unknown,
  { allowHttp }: Pick<OperatorSettings, 'allowHttp'>,
): { site?: SiteSettings; problems: Problem[] } {
  const raw = typedSettings(block);
  if (!isObject(raw)) return { problems: [{ path: ['catalogs'], text: 'is missing.' }] };
  const isOperators = (key: string) =>
    Object.hasOwn(settingsSchema.shape, key) && !Object.hasOwn(siteSchema.shape, key);
  const own = Object.fromEntries(Object.entries(raw).filter(([key]) => !isOperators(key)));
  const { data, error } = siteSchema.safeParse(own, { error: wordXmlIssue });
  // The hint for a misspelt name is slow, and a server may send any number of them.
  const issues = (error?.issues ?? [])
    .slice(0, MOST_PROBLEMS)
    .map((issue) =>
      'keys' in issue ? { ...issue, keys: issue.keys.slice(0, 5).map((key) => key.slice(0, 60)) } : issue,
    );
  const { problems: ofSchema, corrected } = problemsOf(issues, { raw: own, schema: siteSchema, terms: XML_TERMS });
  const site = data ?? (issues.length < MOST_PROBLEMS ? soundPartOf(corrected) : undefined);
  const problems = [
    ...Object.keys(raw)
      .filter(isOperators)
      .map((key) => ({ path: [key], text: "only CI HUB's operator can set this. Remove it." })),
    ...ofSchema,
    ...(site ? [...crossProblems({ ...corrected, allowHttp }, XML_TERMS), ...suffixProblems(site)] : []),
  ];
  return { site, problems: problems.slice(0, MOST_PROBLEMS) };
}

/** A server without a client configuration has the aliases that the designer typed, and the defaults. */
export const settingsOfAliases = (aliases: string[]): SiteSettings | undefined =>
  siteSchema.safeParse({ catalogs: aliases.map((alias) => ({ alias })) }).data;

/** Nothing that the operator has set for the server in `cipUrl` applies to another. */
export function settingsForSite(operator: OperatorSettings, cipUrl: string, site: SiteSettings): Settings {
  const shared = Object.entries(operator).filter(([key]) => !Object.hasOwn(siteSchema.shape, key));
  return {
    ...(Object.fromEntries(shared) as OperatorSettings),
    ...site,
    cipUrl,
    remoteSystemPrefix: undefined,
    isFromXml: true,
  };
}
