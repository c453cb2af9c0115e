import { randomBytes } from 'node:crypto';
import { fail, type Lookup } from '../../src/checks/report.js';
import { type Entry, formatTable, mergeEntries, toEntry } from '../../src/checks/report-text.js';
import type { Credentials } from '../../src/cip/services/system.js';
import { VERSION } from '../../src/package-files.js';
import { isPlainHttp, SettingsError } from '../../src/settings/problems.js';
import { readSettings } from '../../src/settings/read.js';
import { FILE_TERMS, withOptions } from '../../src/settings/terms.js';
import { withPrompts } from '../cli/prompts.js';
import { readSettingsFile } from '../cli/settings-file.js';
import { configOf } from '../host/local-sdk.js';
import { type Examination, examine } from './examine.js';

async function askCredentials(): Promise<Credentials> {
  const { CUMULUS_USER: user, CUMULUS_PASSWORD: password } = process.env;
  if (user && password !== undefined) return { user, password };
  const otherwise = 'Set CUMULUS_USER and CUMULUS_PASSWORD.';
  return withPrompts(async (ask) => ({
    user: user || (await ask('Cumulus user name:', { otherwise })),
    password: password ?? (await ask('Password:', { hidden: true, otherwise })),
  }));
}

/** What stops the examination is a finding too, so that `--json` always gives JSON. */
const asEntries = (error: Error): Entry[] =>
  (error instanceof SettingsError ? error.problems : [error.message]).map((problem) => {
    const fault = fail(problem, 'Correct this, then run doctor again. docs/settings.md lists every setting.');
    return toEntry({ subject: 'settings', check: 'settings', ...fault }, FILE_TERMS);
  });

interface Options extends Pick<Examination, 'asset' | 'onLookup'> {
  config?: string;
  cipUrl?: string;
  caFile?: string;
  allowHttp?: boolean;
  json?: boolean;
  write?: boolean;
}

/** An admin checks their own server, wherever it is. The operator's settings are then options of the command. */
async function examineSite(address: string, { caFile, allowHttp, write, asset, onLookup }: Options): Promise<Entry[]> {
  const isLoopback = /^\s*http:/i.test(address) && !isPlainHttp(address.trim());
  const cumulus = {
    secret: randomBytes(32).toString('hex'),
    servers: { allow: ['*'], allowPrivate: true },
    caFile,
    allowHttp: allowHttp || isLoopback,
  };
  // A fault in one of these is told by the option's name.
  readSettings(
    configOf({ cumulus }),
    {},
    { ...FILE_TERMS, name: (...path) => withOptions(FILE_TERMS).operators(...path) ?? '' },
  );
  return examine(configOf({ cumulus }), { askCredentials, write, address, asset, onLookup });
}

async function examineFile({ config, write, asset, onLookup }: Options): Promise<Entry[]> {
  const settings = readSettingsFile(config);
  if (settings.slips.length > 0) throw new SettingsError(settings.slips);
  return examine(settings, { askCredentials, write, asset, onLookup });
}

/** Programs know four statuses, so a note is `ok` with a flag. */
const toJson = ({ subject, check, status, finding, fix }: Entry): object => ({
  ...{ subject, check, status, finding, fix },
  ...(status === 'note' && { status: 'ok', note: true }),
});

const lookupText = ({ matches, remarks }: Lookup): string =>
  [...remarks, ...matches.map(({ title, lines }) => [title, ...lines].join('\n  '))].join('\n');

export async function doctor(given: Options): Promise<void> {
  let lookup: Lookup | undefined;
  const options = {
    ...given,
    onLookup: (found: Lookup) => {
      lookup = found;
    },
  };
  const { cipUrl, json } = options;
  const entries = await (cipUrl === undefined ? examineFile(options) : examineSite(cipUrl, options)).catch(asEntries);
  const passed = entries.every(({ status }) => status !== 'fail');
  console.log(
    json
      ? JSON.stringify({ version: VERSION, ok: passed, findings: entries.map(toJson), lookup }, null, 2)
      : `cihub-cumulus ${VERSION}\n\n${formatTable(mergeEntries(entries))}`,
  );
  if (lookup && !json) console.log(`\n${lookupText(lookup)}`);
  process.exitCode = passed ? 0 : 1;
}
