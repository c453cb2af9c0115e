import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Config } from '../cihub/sdk.js';
import { isObject } from '../cip/values.js';
import { settingsFile } from '../package-files.js';
import {
  crossProblems,
  formatProblem,
  type Problem,
  problemsOf,
  SettingsError,
  serverProblems,
  wordIssue,
} from './problems.js';
import { type OperatorSettings, settingsSchema } from './schema.js';
import { FILE_TERMS } from './terms.js';

function rawSettings(config: Config): unknown {
  if (config.has('cumulus')) return config.get('cumulus');
  const present = Object.keys(settingsSchema.shape).filter((key) => config.has(`cumulus.${key}`));
  return Object.fromEntries(present.map((key) => [key, config.get(`cumulus.${key}`)]));
}

function readCertificate(path: unknown): { ca?: string; problems: Problem[] } {
  if (typeof path !== 'string' || !path.trim()) return { problems: [] };
  try {
    const bytes = readFileSync(settingsFile(path.trim()));
    const first = new X509Certificate(bytes);
    // Windows exports certificates in DER unless told otherwise.
    return { ca: bytes.includes('-----BEGIN') ? bytes.toString() : first.toString(), problems: [] };
  } catch {
    return { problems: [{ path: ['caFile'], text: `cannot read a certificate from ${path}.` }] };
  }
}

/** Throws one `SettingsError` that names every problem. The environment's secrets outrank those in the settings. */
export function readSettings(
  config: Config,
  env: NodeJS.ProcessEnv = process.env,
  terms = FILE_TERMS,
): OperatorSettings {
  // The copy sheds the prototypes and getters that a config library puts on its objects.
  const raw: unknown = JSON.parse(JSON.stringify(rawSettings(config) ?? {}));
  if (!isObject(raw)) throw new SettingsError(['cumulus: must be an object in { }.']);
  if (env.CUMULUS_SECRET) raw.secret = env.CUMULUS_SECRET;
  if (env.CUMULUS_PREVIOUS_SECRETS) raw.previousSecrets = env.CUMULUS_PREVIOUS_SECRETS.split(',').map((s) => s.trim());

  const parsed = settingsSchema.safeParse(raw, { error: wordIssue });
  const { ca, problems } = readCertificate(raw.caFile);
  problems.unshift(
    ...serverProblems(raw),
    ...problemsOf(parsed.error?.issues ?? [], { raw, schema: settingsSchema, terms }).problems,
    ...crossProblems(raw, terms),
  );
  if (!parsed.success || problems.length > 0)
    throw new SettingsError(problems.map((problem) => formatProblem(problem, terms)));
  const base = config.has('serverBaseUrl') ? config.get('serverBaseUrl') : undefined;
  return { ...parsed.data, ca, serverBaseUrl: typeof base === 'string' ? base : undefined };
}
