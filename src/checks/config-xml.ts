import { isObject } from '../cip/values.js';

/** Parts of a cip-config.xml, for an admin to paste. */

const escaped = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** `content` is text, or a list of elements. */
export function element(
  tag: string,
  attributes: Record<string, string | undefined>,
  content: string | string[],
): string {
  const named = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : ` ${name}="${escaped(value)}"`,
  );
  const inner =
    typeof content === 'string'
      ? escaped(content)
      : content.map((child) => `\n${child}`.replaceAll('\n', '\n  ')).join('') + (content.length > 0 ? '\n' : '');
  return `<${tag}${named.join('')}>${inner}</${tag}>`;
}

/** All that a link may do: fetch files, and open, keep and close its session. */
export const LINK_OPERATIONS = [
  'session/open',
  'session/keepalive',
  'session/close',
  'preview/thumbnail',
  'preview/image',
  'asset/download',
];

export const constraintsXml = (operations: string[], noOverwrite: string[] = []): string =>
  element('constraints', {}, [
    ...noOverwrite.map((name) => element('no-overwrite', {}, name)),
    ...operations.map((operation) => element('operation-pattern', {}, operation)),
  ]);

export const linkAliasXml = (aliasName = 'cihub-links'): string =>
  element('catalog', { aliasName }, [constraintsXml(LINK_OPERATIONS)]);

/** Without these constraints, a request can name another server or catalog than its alias does (guide 1.7). */
export const NO_OVERWRITE = ['serverAddress', 'catalogName'];

/** An alias for the same catalogs that has no user of its own. */
export const plainAliasXml = (alias: string, serverAddress: string | undefined, catalogNames: string[]): string =>
  element('catalog', { aliasName: `cihub-${alias}` }, [
    element('serverAddress', {}, serverAddress ?? 'localhost'),
    ...catalogNames.map((name) => element('catalogName', {}, name)),
    constraintsXml([], NO_OVERWRITE),
  ]);

const entriesXml = (record: object): string[] =>
  Object.entries(record).flatMap(([name, value]) => (value === undefined ? [] : settingXml(name, value)));

/** A setting as a value, list or record (guide 3.13). An entry of a list has no name. */
export function settingXml(name: string | undefined, value: unknown): string {
  if (Array.isArray(value))
    return element(
      'list',
      { name },
      value.map((entry) => settingXml(undefined, entry)),
    );
  return isObject(value) ? element('record', { name }, entriesXml(value)) : element('value', { name }, String(value));
}

export const clientConfigurationXml = (name: string, settings: object): string =>
  element('clientConfiguration', { name }, entriesXml(settings));
