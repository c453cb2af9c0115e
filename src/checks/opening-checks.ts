import { findCategory } from '../catalogs/named-categories.js';
import { isBarred, openCatalog } from '../catalogs/opening.js';
import { hasCode } from '../cip/index.js';
import { ENGLISH } from '../messages/english.js';
import { explain } from '../messages/explain.js';
import { quoted, SettingMisfit } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import type { CatalogSettings } from '../settings/schema.js';
import { type CheckedCatalog, readSamples } from './checked-catalog.js';
import { plainAliasXml } from './config-xml.js';
import { fail, failureOf, misfit, type Outcome, ok, type Report, skip, warn } from './report.js';

/** Whether an alias opens, and which setting is at fault if it does not. */

/** People write paths with slashes. Cumulus wants colons. */
async function withColons(
  context: Context,
  alias: string,
  typed: string | number | undefined,
): Promise<string | undefined> {
  const path = String(typed)
    .split(/\s*[/\\>]\s*/)
    .filter(Boolean)
    .join(':');
  return path === String(typed)
    ? undefined
    : findCategory(context, alias, path).then(
        () => path,
        () => undefined,
      );
}

/** For a setting that names a category which cannot be found. */
export async function categoryMisfit(
  context: Context,
  alias: string,
  key: string,
  typed: string | number | undefined,
  problem: string,
): Promise<Outcome> {
  const path = await withColons(context, alias, typed);
  return misfit(
    key,
    problem,
    path ? `Set ${key} to "${path}".` : `Correct ${key}, and check that this account may see the category.`,
    path,
  );
}

async function blame(context: Context, settings: CatalogSettings, key: string, error: unknown): Promise<Outcome> {
  const { alias, rootCategory, restriction } = settings;
  const { message } =
    error instanceof SettingMisfit ? { message: error.problem(ENGLISH) } : explain(error, context.settings);
  const setting = error instanceof SettingMisfit ? error.key : undefined;
  if (setting === 'rootCategory' || (rootCategory !== undefined && hasCode(error, 'item.not.found')))
    return categoryMisfit(context, alias, `${key}.rootCategory`, rootCategory, message);
  if (setting === 'restriction' || (restriction !== undefined && hasCode(error, 'invalid.query')))
    return misfit(`${key}.restriction`, message, `Correct ${key}.restriction. Name fields and list values in English.`);
  if (hasCode(error, 'alias.pinned'))
    return fail(
      `${key}.alias: it answers as another user, whoever signs in. The adapter will not use it.`,
      `Add this alias to cip-config.xml, with the <catalogName> of the old one, and put its name in ${key}.alias:\n${plainAliasXml(alias, context.settings.serverAddress, ['…'])}`,
    );
  if (isBarred(error))
    return fail(
      `${key}.alias: this account may not open the catalog.`,
      'Give it access in Cumulus, or check with an account that has it.',
    );
  const outcome = failureOf(error, context.settings, `Check ${key}.alias, and that alias in cip-config.xml.`);
  return hasCode(error, 'catalog.alias.not.found') ? { ...outcome, setting: { key: `${key}.alias` } } : outcome;
}

export async function openAlias(
  context: Context,
  report: Report,
  settings: CatalogSettings,
): Promise<CheckedCatalog | undefined> {
  const key = `cumulus.catalogs[${context.settings.catalogs.indexOf(settings)}]`;
  try {
    const catalog = await openCatalog(context, settings.alias);
    const { release } = await context.session.connect();
    const { samples, total } = await readSamples(context, catalog);
    const joins = catalog.joined.length > 0 ? `, joins ${catalog.joined.length} catalogs,` : '';
    const limit =
      settings.restriction === undefined ? settings.rootCategory !== undefined && 'rootCategory' : 'restriction';
    report.add(
      settings.alias,
      'opens',
      samples.length === 0 && limit
        ? warn(`It opens, but ${key}.${limit} leaves no record.`, `Check ${key}.${limit}.`)
        : ok(
            `${quoted(catalog.name)} opens${joins} and has ${total} ${total === 1 ? 'asset' : 'assets'} for this account.`,
          ),
    );
    return { context, release, catalog, samples, key };
  } catch (error) {
    report.add(settings.alias, 'opens', await blame(context, settings, key, report.shown(error)));
    report.add(settings.alias, 'the rest', skip('The alias does not open.'));
    return undefined;
  }
}
