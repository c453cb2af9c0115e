import { existsSync } from 'node:fs';
import { Load } from 'config/lib/util.js';
import { type ParseError, parse, printParseErrorCode, visit } from 'jsonc-parser';
import type { Config } from '../../src/cihub/sdk.js';
import { isObject } from '../../src/cip/values.js';
import { placeOf } from '../../src/settings/problems.js';
import { FILE_TERMS } from '../../src/settings/terms.js';
import { configOf } from '../host/local-sdk.js';
import { readTextFile } from './text-file.js';

const DEFAULT_FILE = 'config.json';

/**
 * Settings as the commands read them. `slips` are parts of the files that have no effect, which their author cannot
 * have meant.
 */
export type SettingsSource = Config & { slips: string[] };

function slipsIn(text: string, source: string): string[] {
  const slips: string[] = [];
  const open: Map<string, number>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void open.push(new Map()),
      onObjectEnd: () => void open.pop(),
      onObjectProperty(key, _offset, _length, index) {
        const [line, first] = [index + 1, open.at(-1)?.get(key)];
        if (first)
          slips.push(
            `${source}: "${key.slice(0, 30)}" stands twice, in lines ${first} and ${line}, and the first is dropped. Keep one.`,
          );
        open.at(-1)?.set(key, line);
        if (open.length > 1 || key === 'cumulus') return;
        // Other keys at the top are CI HUB's own, or another adapter's. A short word such as "name" could be one of
        // them.
        const place = /^cumulus\b/i.test(key) ? 'under cumulus' : placeOf(key, FILE_TERMS);
        if (place === 'under cumulus' || (place && /[A-Z]/.test(key)))
          slips.push(`${source}: "${key}" in line ${line} is ignored there. It belongs ${place}.`);
      },
    },
    { allowTrailingComma: true },
  );
  return slips;
}

/** Takes comments and trailing commas. `source` names the text in an error. */
function parseSettings(text: string, source: string, slips: string[]): Record<string, unknown> {
  const errors: ParseError[] = [];
  const values: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (first) {
    const line = text.slice(0, first.offset).split(/\r\n?|\n/).length;
    const what = printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    const hint = what.includes('escape')
      ? ' Write a backslash as \\\\.'
      : /[“”]/.test(text)
        ? ' Use straight quotes.'
        : '';
    throw new Error(`${source} is not valid JSON: ${what} in line ${line}.${hint}`);
  }
  if (!isObject(values)) throw new Error(`${source} must hold the settings under the key "cumulus".`);
  slips.push(...slipsIn(text, source));
  return values;
}

/**
 * The loader of the `config` package, with our reader for JSON: its own fails on UTF-16 and quotes the text in errors.
 */
class SettingsLoad extends Load {
  readonly slips: string[] = [];

  override loadFile(path: string, convert?: (values: object) => object): null {
    const isJson = /\.json[c5]?$/i.test(path);
    let values: object | undefined;
    try {
      if (!isJson) return super.loadFile(path, convert);
      values = parseSettings(readTextFile(path), path, this.slips);
      values = convert?.(values) ?? values;
    } catch (error) {
      const isOurs = isJson && !values;
      throw new Error(
        isOurs
          ? (error as Error).message
          : `${path} cannot be read. Check its syntax, and that of the environment variables that it names.`,
      );
    }
    this.addConfig(path, values);
    return null;
  }
}

/**
 * The commands' settings. Each source outranks those before it: the `config/` folder, `config.json`, `NODE_CONFIG`,
 * and the variables named in `config/custom-environment-variables.json`. A `file` takes the place of the first two.
 */
export function readSettingsFile(file?: string): SettingsSource {
  // @ts-expect-error The package's types ask for the argument, but without it NODE_ENV chooses the files.
  const { options, env } = Load.fromEnvironment();
  const load = new SettingsLoad(options, env);
  const path = file ?? (existsSync(DEFAULT_FILE) ? DEFAULT_FILE : undefined);
  const { NODE_CONFIG } = process.env;
  const overrides = [
    ...(path === undefined ? [] : [{ name: path, config: parseSettings(readTextFile(path), path, load.slips) }]),
    ...(NODE_CONFIG ? [{ name: 'NODE_CONFIG', config: parseSettings(NODE_CONFIG, 'NODE_CONFIG', load.slips) }] : []),
  ];
  if (file === undefined) load.scan(overrides);
  else {
    for (const { name, config } of overrides) load.addConfig(name, config);
    load.loadCustomEnvVars();
  }
  if ('cumulus' in load.config) return { ...configOf(load.config), slips: load.slips };
  throw new Error(
    path === undefined
      ? `There is no file ${DEFAULT_FILE}, and no settings in config/. Write one with "cihub-cumulus init", or give --config.`
      : `${path} must hold the settings under the key "cumulus".`,
  );
}
