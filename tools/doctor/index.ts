import { randomBytes } from 'node:crypto';
import { type Finding, fail, formatTable } from '../../src/checks/report.js';
import type { Credentials } from '../../src/cip/index.js';
import { VERSION } from '../../src/package-files.js';
import { isPlainHttp, SettingsError } from '../../src/settings/problems.js';
import { withPrompts } from '../cli/prompts.js';
import { readSettingsFile } from '../cli/settings-file.js';
import { configOf } from '../host/local-sdk.js';
import { examine } from './examine.js';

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
const asFindings = (error: Error): Finding[] =>
  (error instanceof SettingsError ? error.problems : [error.message]).map((problem) => ({
    subject: 'settings',
    check: 'settings',
    ...fail(problem, 'Correct this, then run doctor again. docs/settings.md lists every setting.'),
  }));

interface Options {
  config?: string;
  cipUrl?: string;
  caFile?: string;
  allowHttp?: boolean;
  json?: boolean;
  write?: boolean;
}

/** An admin checks their own server, wherever it is. The operator's settings are then options of the command. */
async function examineSite(address: string, { caFile, allowHttp, write }: Options): Promise<Finding[]> {
  const isLoopback = /^\s*http:/i.test(address) && !isPlainHttp(address.trim());
  const cumulus = {
    secret: randomBytes(32).toString('hex'),
    servers: { allow: ['*'], allowPrivate: true },
    caFile,
    allowHttp: allowHttp || isLoopback,
  };
  const reworded = (text: string) =>
    text
      .replace(/cumulus\.cipUrl/g, '--cip-url')
      .replace(/cumulus\.caFile/g, '--ca-file')
      .replace(/cumulus\.allowHttp/g, '--allow-http');
  const findings = await examine(configOf({ cumulus }), { askCredentials, write, address });
  return findings.map((each) => ({ ...each, finding: reworded(each.finding), fix: each.fix && reworded(each.fix) }));
}

async function examineFile({ config, write }: Options): Promise<Finding[]> {
  const settings = readSettingsFile(config);
  if (settings.slips.length > 0) throw new SettingsError(settings.slips);
  return examine(settings, { askCredentials, write });
}

export async function doctor(options: Options): Promise<void> {
  const { cipUrl, json } = options;
  const findings = await (cipUrl === undefined ? examineFile(options) : examineSite(cipUrl, options)).catch(asFindings);
  const passed = findings.every(({ status }) => status !== 'fail');
  console.log(
    json
      ? JSON.stringify({ version: VERSION, ok: passed, findings }, null, 2)
      : `cihub-cumulus ${VERSION}\n\n${formatTable(findings)}`,
  );
  process.exitCode = passed ? 0 : 1;
}
