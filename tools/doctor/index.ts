import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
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
import { type Examination, examine, WRONG_PASSWORD } from './examine.js';
import { RECORD_HEADING, Shapes } from './shapes.js';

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

interface Options extends Pick<Examination, 'asset' | 'onLookup' | 'shapes'> {
  config?: string;
  cipUrl?: string;
  caFile?: string;
  allowHttp?: boolean;
  json?: boolean;
  write?: boolean;
  record?: string;
}

/** An admin checks their own server, wherever it is. The operator's settings are then options of the command. */
async function examineSite(
  address: string,
  { caFile, allowHttp, write, asset, onLookup, shapes }: Options,
): Promise<Entry[]> {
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
  return examine(configOf({ cumulus }), { askCredentials, write, address, asset, onLookup, shapes });
}

async function examineFile({ config, write, asset, onLookup, shapes }: Options): Promise<Entry[]> {
  const settings = readSettingsFile(config);
  if (settings.slips.length > 0) throw new SettingsError(settings.slips);
  return examine(settings, { askCredentials, write, asset, onLookup, shapes });
}

/** Programs know four statuses, so a note is `ok` with a flag. */
const toJson = ({ subject, check, status, finding, fix }: Entry): object => ({
  ...{ subject, check, status, finding, fix },
  ...(status === 'note' && { status: 'ok', note: true }),
});

const lookupText = ({ matches, remarks }: Lookup): string =>
  [...remarks, ...matches.map(({ title, lines }) => [title, ...lines].join('\n  '))].join('\n');

/** Fails before the server is asked. Only an earlier record is replaced, so that a slip cannot destroy the settings. */
function requireRecordFile(file: string): void {
  let old: string;
  try {
    old = readFileSync(file, { encoding: 'utf8', flag: 'a+' });
  } catch (error) {
    throw new Error(`Cannot write ${file} (${(error as NodeJS.ErrnoException).code}).`);
  }
  if (old !== '' && !old.startsWith(RECORD_HEADING))
    throw new Error(`${file} already exists, and is no record. Choose another file for --record.`);
}

export async function doctor(given: Options): Promise<void> {
  let lookup: Lookup | undefined;
  const options = {
    ...given,
    shapes: new Shapes(),
    onLookup: (found: Lookup) => {
      lookup = found;
    },
  };
  const { cipUrl, json, record, shapes } = options;
  if (record !== undefined) requireRecordFile(record);
  const entries = await (cipUrl === undefined ? examineFile(options) : examineSite(cipUrl, options)).catch(asEntries);
  // A run that has hardly begun must not replace the record of an earlier one.
  const isRecorded =
    record !== undefined &&
    shapes.places.size > 0 &&
    !entries.some(({ finding }) => finding === WRONG_PASSWORD.finding);
  if (isRecorded) writeFileSync(record, String(shapes));
  const passed = entries.every(({ status }) => status !== 'fail');
  console.log(
    json
      ? JSON.stringify({ version: VERSION, ok: passed, findings: entries.map(toJson), lookup }, null, 2)
      : `cihub-cumulus ${VERSION}\n\n${formatTable(mergeEntries(entries))}`,
  );
  if (lookup && !json) console.log(`\n${lookupText(lookup)}`);
  if (isRecorded && !json)
    console.log(`\nWrote the shapes of CIP's replies to ${record}. It holds no names or values.`);
  process.exitCode = passed ? 0 : 1;
}
