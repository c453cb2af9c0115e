import { CLIENT_CONFIGURATION, withoutPrefix } from '../settings/client-configuration.js';
import { type SchemaNode, settingsTree } from '../settings/problems.js';
import { settingXml } from './config-xml.js';
import type { Finding, Outcome } from './report.js';

/**
 * The admin of a hosted site edits cip-config.xml and never sees JSON. So there a finding's fix is the XML to write.
 */

const IN_THE_BLOCK = `the client configuration "${CLIENT_CONFIGURATION}"`;

/** Such as `catalogs[0].view`, or `brandHub.sections[1]`. */
const KEY_WITH_INDEX = /\b((?:\w+\.)?\w+)\[(\d+)\](?:\.(\w+))?(?:\[\d+\])?/g;

/** `catalogs[1].view` becomes `"view" in record 2 of the list "catalogs"`. */
export const withXmlNames = (text: string): string =>
  text.replace(KEY_WITH_INDEX, (_, list: string, index: string, name?: string) => {
    const record = `record ${Number(index) + 1} of the list "${list.split('.').at(-1)}"`;
    return name ? `"${name}" in ${record}` : record;
  });

/** A setting of the right shape, with `…` for each text. */
function exampleOf(node: SchemaNode | undefined): unknown {
  if (node?.items) return [exampleOf(node.items)];
  if (!node?.properties) return node?.type === 'boolean' ? true : '…';
  const names = node.required ?? Object.keys(node.properties).slice(0, 1);
  return Object.fromEntries(names.map((name) => [name, exampleOf(node.properties?.[name])]));
}

function xmlFor({ key, value }: NonNullable<Outcome['setting']>): string {
  const [, record, name = ''] = /^(.*\[\d+\]\.)?([\w.]+?)(?:\[\d+\])?$/.exec(withoutPrefix(key)) ?? [];
  const path = withoutPrefix(key)
    .replace(/\[\d+\]$/, '')
    .split(/[.[\]]+/);
  const node = path.reduce<SchemaNode | undefined>(
    (parent, part) => (/^\d+$/.test(part) ? parent?.items : parent?.properties?.[part]),
    settingsTree(),
  );
  if (!node) return '';
  const place = record ? `${withXmlNames(record.slice(0, -1))} of ${IN_THE_BLOCK}` : IN_THE_BLOCK;
  return `\nIn cip-config.xml, write this in ${place}:\n${settingXml(name, value ?? exampleOf(node))}`;
}

export function forHostedSite({ setting, finding, fix, ...rest }: Finding): Finding {
  return {
    ...rest,
    finding: withoutPrefix(finding),
    fix: fix && withXmlNames(withoutPrefix(fix)) + (setting ? xmlFor(setting) : ''),
  };
}
