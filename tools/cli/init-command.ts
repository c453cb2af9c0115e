import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { clientConfigurationXml } from '../../src/checks/config-xml.js';
import { CLIENT_CONFIGURATION } from '../../src/settings/client-configuration.js';
import { readSettings } from '../../src/settings/read.js';
import { FILE_TERMS, withOptions } from '../../src/settings/terms.js';
import { configOf } from '../host/local-sdk.js';
import { readCipConfig } from './cip-config.js';
import { commandLine } from './command-line.js';
import { type Derived, deriveSettings, linkAliasAdvice } from './derive-settings.js';
import { keepConfiguration } from './kept-configuration.js';
import { type Ask, withPrompts } from './prompts.js';

interface Options {
  from?: string;
  cipUrl?: string;
  out: string;
  allowHttp?: boolean;
  force?: boolean;
  printXml?: boolean;
}

async function askCatalogs(ask: Ask): Promise<Derived> {
  const answer = await ask('Catalog aliases (aliasName in cip-config.xml), with commas between:', {
    otherwise: 'Give --from.',
  });
  const aliases = answer
    .split(',')
    .map((alias) => alias.trim())
    .filter(Boolean);
  return {
    settings: { catalogs: aliases.map((alias) => ({ alias, allowDelete: 'unused' })) },
    notes: [linkAliasAdvice()],
  };
}

/** Notes go to `say`, so that printed XML can stay apart from them. */
async function derive(from: string | undefined, ask: Ask, say: (note: string) => void): Promise<Derived['settings']> {
  const config = from === undefined ? undefined : readCipConfig(from);
  const { settings, notes } = config
    ? (config.clientConfiguration ? keepConfiguration : deriveSettings)(config)
    : await askCatalogs(ask);
  for (const note of notes) say(note);
  if (from !== undefined && settings.catalogs.length === 0)
    throw new Error(`${from} has no catalog alias that the adapter can use.`);
  return settings;
}

async function printClientConfiguration({ from, cipUrl: given, allowHttp }: Options): Promise<void> {
  const cipUrl = given ?? 'https://dam.example.com/CIP';
  const settings = await withPrompts((ask) => derive(from, ask, console.error));
  readSettings(configOf({ cumulus: { ...settings, cipUrl, allowHttp: true } }), { CUMULUS_SECRET: '-'.repeat(32) });
  console.log(clientConfigurationXml(CLIENT_CONFIGURATION, settings));
  const next = commandLine('doctor', '--cip-url', cipUrl, ...(allowHttp ? ['--allow-http'] : []));
  console.error(`Put this under <clientConfigurations> in cip-config.xml. CIP reads it within a minute.
Next${given ? '' : ", with your CIP's address in it"}: ${next}`);
}

export async function init(options: Options): Promise<void> {
  const { from, cipUrl, out, allowHttp, force, printXml } = options;
  if (printXml) return printClientConfiguration(options);
  if (existsSync(out) && !force)
    throw new Error(`${out} already exists. Choose another file with --out, or replace it with --force.`);
  const { address, settings } = await withPrompts(async (ask) => ({
    address:
      cipUrl ?? (await ask("CIP's address, such as https://dam.example.com/CIP:", { otherwise: 'Give --cip-url.' })),
    settings: await derive(from, ask, console.log),
  }));

  const cumulus = { cipUrl: address, secret: randomBytes(32).toString('base64url'), allowHttp, ...settings };
  cumulus.cipUrl = readSettings(configOf({ cumulus }), {}, withOptions(FILE_TERMS)).cipUrl ?? address;

  const file = { $schema: './node_modules/cihub-cumulus/dist/settings.schema.json', cumulus };
  try {
    writeFileSync(out, `${JSON.stringify(file, null, 2)}\n`, { flag: force ? 'w' : 'wx', mode: 0o600 });
    chmodSync(out, 0o600);
  } catch (error) {
    throw new Error(`Cannot write ${out} (${(error as NodeJS.ErrnoException).code}).`);
  }
  const listed = settings.catalogs.map(({ alias, name }) => (name ? `${alias} (${name})` : alias));
  console.log(`Wrote ${out} with the aliases ${listed.join(', ')}. Keep it private: it holds the secret.
Next: ${commandLine('doctor', '--config', out)}`);
}
