import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { isObject } from '../../src/cip/values.js';
import { CLIENT_CONFIGURATION } from '../../src/settings/client-configuration.js';
import { readTextFile } from './text-file.js';

/** What the adapter can use of a cip-config.xml. It holds no password and no location's address. */
export interface CipConfig {
  aliases: {
    name: string;
    catalogNames: string[];
    serverAddress?: string;
    hasPassword: boolean;
    /** Its password lets a request name any user (guide 1.5). */
    impersonates: boolean;
    pinned: boolean;
    /** Only for the links of download and upload collections. */
    needsToken: boolean;
    /** Its `operation-pattern` constraints. */
    operations: string[];
    hasUser: boolean;
  }[];
  views: string[];
  /** Those without placeholders. */
  queries: string[];
  filterSets: string[];
  locations: string[];
  /** Those of `locations` that are on another computer. */
  remoteLocations?: string[];
  resultCap?: number;
  /** Our client configuration, as CIP would give it. */
  clientConfiguration?: unknown;
}

const ACT_AS = '{d4c457e4-03c6-43ed-9186-66d56d277538}';

const children = (node: unknown, ...path: string[]): unknown[] =>
  path.reduce<unknown[]>((nodes, name) => nodes.flatMap((each) => (isObject(each) ? (each[name] ?? []) : [])), [node]);
const textOf = (node: unknown): string => String((isObject(node) ? node['#text'] : node) ?? '').trim();
const texts = (node: unknown, ...path: string[]): string[] =>
  children(node, ...path)
    .map(textOf)
    .filter(Boolean);
const attribute = (node: unknown, name: string): string => texts(node, `@${name}`)[0] ?? '';

/** A URL other than `file:`, anywhere in the element, or a path to a network share. */
const isRemote = (location: unknown): boolean =>
  /\b(?!file:)[a-z]{2,10}:\/\//i.test(JSON.stringify(location)) ||
  /^(\\\\|\/\/|file:\/\/(?!\/|localhost))/i.test(textOf(location));

function readXml(path: string): string {
  const xml = readTextFile(path, (start) => /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1]).trimStart();
  if (/<!ENTITY/.test(xml.replace(/<!--.*?-->/gs, ''))) {
    throw new Error(
      `${path} declares XML entities, which are not resolved. Put their text in their place in a copy, and use that.`,
    );
  }
  const verdict = XMLValidator.validate(xml);
  // The parser's own message could quote a password.
  if (verdict !== true) {
    const { line } = verdict.err;
    const hasBareAmpersand = /&(?!#?\w+;)/.test(xml.split(/\r\n?|\n/)[line - 1] ?? '');
    const hint = hasBareAmpersand ? ' Write & as &amp;, so && as &amp;&amp;.' : '';
    throw new Error(`${path} is not well-formed XML: see line ${line}.${hint}`);
  }
  return xml;
}

function parseXml(xml: string, preserveOrder = false): unknown {
  const lowerCase = (name: string) => name.toLowerCase();
  const parser = new XMLParser({
    preserveOrder,
    trimValues: !preserveOrder,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    removeNSPrefix: true,
    parseTagValue: false,
    htmlEntities: true,
    transformTagName: lowerCase,
    transformAttributeName: lowerCase,
  });
  return parser.parse(xml);
}

const isText = (node: unknown): node is { '#text': string } => isObject(node) && '#text' in node;
const nameOf = (node: unknown): string => attribute(children(node, ':@')[0], 'name');

/** A value, list or record (guide 3.13), from a parse that keeps their order. What is not understood stops the command. */
function settingOf(node: unknown): unknown {
  const [tag = ''] = Object.keys(Object(node)).filter((key) => key !== ':@');
  const inner = children(node, tag).filter((each) => tag === 'value' || !isText(each) || textOf(each));
  if (tag === 'list') return inner.map(settingOf);
  if (tag === 'value' && inner.every(isText))
    return inner
      .map((each) => each['#text'])
      .join('')
      .trim();
  const fault = (what: string) =>
    new Error(`The client configuration "${CLIENT_CONFIGURATION}" has ${what}. Correct that first.`);
  if (tag !== 'record' && tag !== 'clientconfiguration')
    throw fault(tag === '#text' ? 'text outside a <value>' : `a <${tag}> that is no plain value, list or record`);
  const names = inner.map(nameOf);
  const twice = names.find((name, index) => name && names.indexOf(name) < index);
  if (twice) throw fault(`"${twice}" twice`);
  return Object.fromEntries(inner.map((each) => [nameOf(each), settingOf(each)]));
}

/** Also those that CIP would not find, because they stand elsewhere or have other capital letters. */
const oursWithin = (nodes: unknown[]): unknown[] =>
  nodes
    .filter(isObject)
    .flatMap((node) =>
      'clientconfiguration' in node && nameOf(node).toLowerCase() === CLIENT_CONFIGURATION
        ? [node]
        : oursWithin(Object.values(node).filter(Array.isArray).flat()),
    );

function clientConfigurationIn(xml: string): unknown {
  const all = children({ all: parseXml(xml, true) }, 'all');
  const [own, second] = oursWithin(all);
  const isInPlace =
    children({ all }, 'all', 'config', 'clientconfigurations').includes(own) && nameOf(own) === CLIENT_CONFIGURATION;
  if (own && !isInPlace)
    throw new Error(
      `CIP would not find the client configuration "${nameOf(own)}". Name it "${CLIENT_CONFIGURATION}", and put it under <clientConfigurations>.`,
    );
  if (second) throw new Error(`There are two client configurations "${CLIENT_CONFIGURATION}". Keep one of them.`);
  return own && settingOf(own);
}

export function readCipConfig(path: string): CipConfig {
  const xml = readXml(path);
  const [config] = children(parseXml(xml), 'config');
  if (!config) throw new Error(`${path} is no cip-config.xml: it has no <config> element with anything in it.`);
  const names = (nodes: unknown[]) => nodes.map((node) => attribute(node, 'name')).filter(Boolean);
  const cap = children(config, 'constraints', 'constraint').find((node) =>
    attribute(node, 'name').endsWith('.searchmaxresults'),
  );
  return {
    aliases: children(config, 'catalogs', 'catalog').map((node) => ({
      name: attribute(node, 'aliasname'),
      catalogNames: texts(node, 'catalogname'),
      serverAddress: texts(node, 'serveraddress')[0],
      hasPassword: texts(node, 'password').length > 0,
      impersonates: texts(node, 'password').some((password) => password.toLowerCase().includes(ACT_AS)),
      pinned: texts(node, 'constraints', 'no-overwrite').some((value) => /^(username|password)$/i.test(value)),
      needsToken: texts(node, 'constraints', 'token-type').length > 0,
      operations: texts(node, 'constraints', 'operation-pattern'),
      hasUser: texts(node, 'username').length > 0,
    })),
    views: names(children(config, 'views', 'view')),
    queries: names(
      children(config, 'queries', 'query').filter(
        (node) => !/\$\{(?!MASTERS_ONLY\})/.test(texts(node, 'querystring').join()),
      ),
    ),
    filterSets: names(children(config, 'filtersets', 'filterset')),
    locations: names(children(config, 'locations', 'location')),
    remoteLocations: names(children(config, 'locations', 'location').filter(isRemote)),
    resultCap: Number(textOf(cap)) > 0 ? Number(textOf(cap)) : undefined,
    clientConfiguration: clientConfigurationIn(xml),
  };
}
