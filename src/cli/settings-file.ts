import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import type { Config } from '../cihub/sdk.js';
import { isObject } from '../cip/index.js';
import { configOf } from '../host/local-sdk.js';
import { readTextFile } from './text-file.js';

/** Takes comments and trailing commas. An error names its line and, unlike JSON.parse's, quotes nothing: the secret is in there. */
export function readSettingsFile(path: string): Config {
  const text = readTextFile(path);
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
    throw new Error(`${path} is not valid JSON: ${what} in line ${line}.${hint}`);
  }
  if (!isObject(values) || !('cumulus' in values))
    throw new Error(`${path} must hold the settings under the key "cumulus".`);
  return configOf(values);
}
