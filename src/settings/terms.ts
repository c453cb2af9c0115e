/** How a message names a setting. That depends on where its reader would change it. */

/** Where a setting stands under `cumulus`, such as `['catalogs', 0, 'view']`. */
export type Path = (string | number)[];

export interface Terms {
  /** The site's own settings stand in its cip-config.xml. */
  isXml: boolean;
  /** The reader can run the adapter's commands, and set its environment. */
  hasCommands: boolean;
  /** The name of a site's setting. */
  name(...path: Path): string;
  /** The name of an operator's setting. Undefined where the reader cannot change it. */
  operators(...path: Path): string | undefined;
}

const jsonName = (...path: Path): string =>
  path.reduce<string>((name, part) => (typeof part === 'number' ? `${name}[${part}]` : `${name}.${part}`), 'cumulus');

/** Such as `tasks.enabled`, or `"view" in record 2 of the list "catalogs"`. */
function xmlName(...path: Path): string {
  const at = path.findLastIndex((part) => typeof part === 'number');
  if (at < 0) return path.join('.');
  const [before, inner] = [path.slice(0, at), path.slice(at + 1).join('.')];
  const list = before.some((part) => typeof part === 'number') ? xmlName(...before) : `"${before.at(-1)}"`;
  const place = `${Number(path[at]) + 1} of the list ${list}`;
  return inner ? `"${inner}" in record ${place}` : `entry ${place}`;
}

/** For whoever has the operator's settings file. */
export const FILE_TERMS: Terms = { isXml: false, hasCommands: true, name: jsonName, operators: jsonName };

/** For the admin of a hosted site, who has only cip-config.xml and a browser. */
export const XML_TERMS: Terms = { isXml: true, hasCommands: false, name: xmlName, operators: () => undefined };

export const termsOf = ({ isFromXml }: { isFromXml?: true }): Terms => (isFromXml ? XML_TERMS : FILE_TERMS);

const OPTIONS = new Map<unknown, string>([
  ['cipUrl', '--cip-url'],
  ['caFile', '--ca-file'],
  ['allowHttp', '--allow-http'],
]);

/** For a command that takes some of the operator's settings as options. */
export const withOptions = (terms: Terms): Terms => ({
  ...terms,
  hasCommands: true,
  operators: (...path) => OPTIONS.get(path[0]) ?? terms.operators(...path),
});
