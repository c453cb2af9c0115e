import { randomUUID } from 'node:crypto';
import { hasCode, isUnexplainedRefusal, rejectsPassword } from '../cip/errors.js';
import type { Release } from '../cip/release.js';
import type { Credentials } from '../cip/services/system.js';
import type { Connection } from '../cip/sessions/connection.js';
import { PasswordGuard } from '../cip/sessions/password-guard.js';
import { SEND_REPORT } from '../messages/fallbacks.js';
import { quoted } from '../messages/user-error.js';
import { type Context, createContext } from '../runtime/context.js';
import type { Runtime } from '../runtime/process.js';
import { CLIENT_CONFIGURATION } from '../settings/client-configuration.js';
import type { Problem } from '../settings/problems.js';
import type { Settings } from '../settings/schema.js';
import type { Terms } from '../settings/terms.js';
import { SignIn } from '../sign-in/sign-in.js';
import type { Site } from '../sites/site.js';
import { lookUp } from './asset-lookup.js';
import { brandChecks } from './brand-checks.js';
import { catalogChecks, cautions } from './catalog-checks.js';
import type { CheckedCatalog } from './checked-catalog.js';
import { clientConfigurationXml } from './config-xml.js';
import { download } from './download-check.js';
import { fallbacks, features } from './features.js';
import { fieldChecks } from './field-checks.js';
import { anonymous, cors, linkAlias, linkReach, publicAddressNote } from './link-checks.js';
import { checkoutLocation } from './location-check.js';
import { checkAliasNames, openAlias } from './opening-checks.js';
import { queryChecks } from './query-checks.js';
import { queryNames } from './query-names.js';
import { replyChecks } from './reply-checks.js';
import { fail, misfit, note, type Outcome, ok, type Report, warn } from './report.js';
import { speed } from './speed-check.js';
import { usageDates } from './usage-check.js';

/**
 * Does a server match its settings? The sign-in page and `doctor` both run these checks. None changes anything in
 * Cumulus. Only the checks of an original and of colours, and the lookup of an asset, download a file.
 */

const ALIAS_CHECKS = {
  anonymous,
  ...fieldChecks,
  'query-names': queryNames,
  'usage-dates': usageDates,
  ...catalogChecks,
  ...brandChecks,
  speed,
};
/** Where CIP refuses one of these, a feature is lost. Designers can still browse and place. */
const ASSUMPTIONS = { ...queryChecks, ...replyChecks };

/** Where one of these fails, designers get no file. */
const LINK_CHECKS = ['links', 'public-address', 'cookies'];

/** The checks that only `doctor` runs, because they download more files, write, or cause a failed sign-in. */
export interface FurtherChecks {
  ofLinks(checked: CheckedCatalog, linksWork: boolean): Promise<void>;
  ofAlias(checked: CheckedCatalog): Promise<void>;
}

export interface Options {
  /** For a site without a client configuration. */
  aliases?: string[];
  /** A name or id to look up. */
  asset?: string;
  further?: FurtherChecks;
}

export function versionOutcome({ version, apiVersion, has }: Release): Outcome {
  const found = `CIP ${version}, API version ${apiVersion}.`;
  return has.collections
    ? ok(found)
    : note(
        `${found} Collections, saved queries, filter sets, asset actions and upload options are off.`,
        'Upgrade to CIP 10.0 or newer to get them.',
      );
}

const NOT_LOOKED_UP = 'The asset was not looked up, because the settings have a fault. Correct that first.';
const NO_CONFIGURATION = `There is no client configuration "${CLIENT_CONFIGURATION}", so designers must type the aliases.`;

function withoutConfiguration(catalogs: object[], { hasCommands }: Terms): Outcome {
  const where = 'under <clientConfigurations> in cip-config.xml';
  if (catalogs.length > 0)
    return {
      ...fail(NO_CONFIGURATION, `Write this ${where}:`),
      xml: clientConfigurationXml(CLIENT_CONFIGURATION, { catalogs }),
    };
  const how = hasCommands
    ? '"init --print-xml" prints it for you.'
    : 'To get it as XML, enter your aliases below and check again.';
  return fail(NO_CONFIGURATION, `Add a <clientConfiguration name="${CLIENT_CONFIGURATION}"> ${where}. ${how}`);
}

/** What designers get while the client configuration is faulty. `doctor` cannot see what a running adapter has read. */
function whileFaulty({ hasSettings }: Site, { hasCommands }: Terms): string {
  if (!hasSettings && !hasCommands) return 'Until then, nobody can sign in.';
  return `${hasSettings ? 'The adapter' : 'A running adapter'} keeps the old settings, and none of your changes apply. It has them only in memory, so it can lose them at any time, as at a restart. Then each sign-in fails.`;
}

/** Reports every fault of the client configuration, and returns the settings that are sound. */
async function checkClientConfiguration(
  site: Site,
  report: Report,
  credentials: Credentials,
  { aliases, meanwhile }: { aliases: string[]; meanwhile: string },
): Promise<Settings | undefined> {
  const add = (outcome: Outcome | Outcome[]) => report.add('server', 'client-configuration', outcome);
  const [reading] = await Promise.allSettled([site.readBlock(credentials)]);
  if (reading.status === 'rejected') {
    if (rejectsPassword(reading.reason)) throw reading.reason;
    add(report.failureOf(reading.reason, 'Allow configuration/getclientconfiguration in CIP and in any proxy.'));
    return undefined;
  }

  const typed = { catalogs: aliases.map((alias) => ({ alias })) };
  if (reading.value === undefined) {
    report.lacksConfiguration = true;
    add(withoutConfiguration(typed.catalogs, report.terms));
    return aliases.length > 0 ? (await site.settingsIn(typed)).settings : undefined;
  }

  const { settings, problems } = await site.settingsIn(reading.value);
  const faultOf = ({ path, text, change }: Problem): Outcome => ({
    ...fail(text, `Correct this setting. The checks that need it are skipped. ${meanwhile}`),
    setting: path,
    changes: change && [change],
  });
  const sound = `The client configuration "${CLIENT_CONFIGURATION}" is sound, and can be read ${site.needsSignIn ? 'only after' : 'without'} signing in.`;
  report.hasFaultySettings = problems.length > 0;
  add(problems.length > 0 ? problems.map(faultOf) : ok(sound));
  return settings;
}

function signInOutcome(
  { user, release }: Connection,
  { serverAddress = 'localhost' }: Settings,
  { name }: Terms,
): Outcome {
  if (user.uid) return ok('Cumulus accepts the password and confirms who signed in.');
  const finding = 'An alias accepts the password, but CIP does not say who signed in.';
  if (user.opaqueId)
    return note(
      `${finding} Its id for the user ends in no login name.`,
      `Have users type their name as Cumulus shows it in a lock. ${SEND_REPORT}`,
    );
  if (!release.has.userInformation) return note(finding, 'Upgrade to CIP 9.2.1 or newer.');
  return warn(
    finding,
    `Set ${name('serverAddress')} to the <serverAddress> of your aliases. It is now ${quoted(serverAddress)}.`,
  );
}

/** The settings that no single catalog can confirm. */
function checkOwnSettings({ handlerUrl, locales }: Settings, report: Report): void {
  const add = (check: string, outcome: Outcome) => report.add('server', check, outcome);
  const { operators } = report.terms;
  const languages = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  const unknown = locales.filter((code) => !languages.of(code));
  if (unknown.length > 0)
    add(
      'locales',
      misfit(
        ['locales'],
        `no language has the code ${unknown.join(', ')}.`,
        'Use ISO 639-1 codes, such as ja for Japanese.',
      ),
    );
  if (handlerUrl && operators('handlerUrl'))
    add(
      'handler-url',
      note(
        `${operators('handlerUrl')} was not checked, because only CI HUB serves it.`,
        'Place an asset in the plug-in. If that fails, correct this setting or do without it.',
      ),
    );
}

async function checkCatalogs(context: Context, report: Report, { further, asset }: Options): Promise<void> {
  const catalogs: CheckedCatalog[] = [];
  for (const [index, catalog] of context.settings.catalogs.entries()) {
    catalogs.push(...[(await openAlias(context, report, catalog)) ?? []].flat());
    report.add(catalog.alias, 'cautions', cautions(catalog, ['catalogs', index]));
  }
  const lookUpAsset = async () => {
    if (!asset?.trim()) return;
    const opened = catalogs.map(({ catalog }) => catalog.alias);
    const unopened = context.settings.catalogs.map(({ alias }) => alias).filter((alias) => !opened.includes(alias));
    const linksWork = !report.findings.some(({ check, status }) => status === 'fail' && LINK_CHECKS.includes(check));
    report.lookup = await lookUp(asset, catalogs, { unopened, linksWork });
  };
  const withRecords = catalogs.filter(({ samples }) => samples.length > 0);
  const catalogToTest = withRecords.find(({ catalog }) => catalog.kind === 'plain') ?? withRecords[0] ?? catalogs[0];
  if (!catalogToTest) return lookUpAsset();

  const linksWork = await report.run(
    'server',
    'links',
    () => linkAlias(catalogToTest),
    'Let preview/thumbnail through to CIP, with no login or firewall rule in its way.',
  );
  await further?.ofLinks(catalogToTest, linksWork);
  await lookUpAsset();
  if (linksWork) await report.run('server', 'link-reach', () => linkReach(catalogToTest));
  await report.run('server', 'cors', () => cors(catalogToTest));
  // `doctor` tries the public address, and downloads from each catalog.
  if (!further) {
    const triesCors = report.findings.some(({ check, status }) => check === 'cors' && status === 'ok');
    report.add('server', 'public-address', publicAddressNote(catalogToTest));
    await report.run('server', 'download', () => download(catalogToTest, catalogs, { linksWork, triesCors }));
  }

  for (const checked of catalogs) {
    const { alias } = checked.catalog;
    const asWarning = (error: unknown): Outcome => {
      if (!isUnexplainedRefusal(error)) throw error;
      return { ...report.failureOf(error), status: 'warn' };
    };
    for (const [name, check] of Object.entries(ALIAS_CHECKS)) await report.run(alias, name, () => check(checked));
    for (const [name, check] of Object.entries(ASSUMPTIONS))
      await report.run(alias, name, () => check(checked).catch(asWarning));
    await further?.ofAlias(checked);
    for (const [name, check] of Object.entries({ fallbacks, features }))
      await report.run(alias, name, () => check(checked));
  }
}

/**
 * Signs in with sessions of its own, runs the checks, and closes the sessions. Throws where the sign-in fails, and then
 * `report` holds what was found before.
 */
export async function checkSite(
  runtime: Runtime,
  known: Site,
  report: Report,
  credentials: Credentials,
  { aliases = [], further, asset }: Options = {},
): Promise<void> {
  const site = known.copy();
  try {
    const own = site.isFixed
      ? await site.settings(credentials)
      : await checkClientConfiguration(site, report, credentials, {
          aliases,
          meanwhile: whileFaulty(known, report.terms),
        });
    const settings = own ?? { ...runtime.operator, cipUrl: site.address, catalogs: [], isFromXml: true as const };
    if (own) site.accept(own);
    report.catalogs = settings.catalogs;

    const signIn = new SignIn(randomUUID(), site, settings, credentials, new PasswordGuard());
    try {
      const context = createContext(runtime, signIn, {}, { locale: 'en', language: 'en' });
      const connection = await signIn.session.connect().catch(async (error: unknown) => {
        // Where CIP cannot tell who has signed in, the password is tried on an alias, so a misspelt one stops it.
        if (hasCode(error, 'catalog.alias.not.found')) await checkAliasNames(context, report);
        throw error;
      });
      report.add('server', 'sign-in', signInOutcome(connection, settings, report.terms));
      if (own) checkOwnSettings(own, report);

      const areWhole = own && !report.hasFaultySettings;
      if (asset?.trim() && !areWhole) report.lookup = { matches: [], remarks: [NOT_LOOKED_UP] };
      await checkCatalogs(context, report, { further, asset: areWhole ? asset : undefined });
      // A lock that `doctor` has tried tells more.
      if (!report.findings.some(({ check, status }) => check === 'lock' && status !== 'skip'))
        report.add('server', 'checkout-location', await checkoutLocation(context, report));
    } finally {
      await signIn.end();
      runtime.caches.forget(signIn, 'refresh', 'idle', 'full');
    }
  } finally {
    site.server.close();
  }
}
