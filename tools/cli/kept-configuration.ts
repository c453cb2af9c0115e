import {
  CLIENT_CONFIGURATION,
  readClientConfiguration,
  typedSettings,
} from '../../src/settings/client-configuration.js';
import { formatProblem, SettingsError } from '../../src/settings/problems.js';
import { XML_TERMS } from '../../src/settings/terms.js';
import type { CipConfig } from './cip-config.js';
import { type Derived, deriveSettings, linkAliasAdvice } from './derive-settings.js';

/** These describe the server, and change nothing that designers see or may do. */
const MAY_BE_ADDED = ['linkAlias', 'serverAddress', 'resultCap', 'checkoutLocation'];

/** The settings of a cip-config.xml that has our client configuration. All of that stays, and no catalog is added. */
export function keepConfiguration(config: CipConfig): Derived {
  const { problems } = readClientConfiguration(config.clientConfiguration, { allowHttp: true });
  if (problems.length > 0) throw new SettingsError(problems.map((problem) => formatProblem(problem, XML_TERMS)));
  const kept = typedSettings(config.clientConfiguration) as Derived['settings'];
  const isKept = ({ name }: { name: string }) => kept.catalogs.some(({ alias }) => alias === name);
  const offered = deriveSettings(config).settings.catalogs.filter(({ alias }) => !isKept({ name: alias }));
  const own = deriveSettings({
    ...config,
    aliases: config.aliases.filter((alias) => isKept(alias) || alias.catalogNames.length === 0),
  });
  const added = Object.entries(own.settings).filter(
    ([key, value]) => MAY_BE_ADDED.includes(key) && value !== undefined && !(key in kept),
  );
  const settings: Derived['settings'] = { ...kept, ...Object.fromEntries(added) };
  const notes = [
    `Keeping all of the client configuration "${CLIENT_CONFIGURATION}".`,
    ...added.map(([key, value]) => `Adding ${key}: ${value}.`),
    ...own.notes.filter((note) => note.startsWith('Warning:')),
    offered.length > 0 && `Not added, because it does not list them: ${offered.map(({ alias }) => alias).join(', ')}.`,
    !settings.linkAlias && linkAliasAdvice(),
  ];
  return { settings, notes: notes.filter((note) => typeof note === 'string') };
}
