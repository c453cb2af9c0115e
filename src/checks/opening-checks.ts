import { toLayout } from '../catalogs/load-catalog.js';
import { isClosedToUser } from '../catalogs/opening.js';
import { hasCode } from '../cip/errors.js';
import { ENGLISH } from '../messages/english.js';
import { permissionsFor } from '../messages/permissions.js';
import { quoted, SettingMisfit } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import { otherCases } from '../settings/corrections.js';
import type { CatalogSettings } from '../settings/schema.js';
import type { Path } from '../settings/terms.js';
import { type CheckedCatalog, readSamples } from './checked-catalog.js';
import { openSurveyed } from './features.js';
import { aliasChanges, categoryMisfit, onlyWorking, placesOfAlias, queryMisfit } from './misspelt-names.js';
import { fail, misfit, type Outcome, ok, type Report, skip, warn } from './report.js';

/** Whether an alias opens, and which setting is at fault if it does not. */

async function aliasMisfit(
  { server, settings }: Context,
  { terms }: Report,
  path: Path,
  alias: string,
): Promise<Outcome> {
  const unused = otherCases(alias).filter((name) => !settings.catalogs.some((each) => each.alias === name));
  const value = await onlyWorking(unused, (name) => server.aliasKind(name));
  const fix = 'Give an aliasName from cip-config.xml, with the same capital letters. CIP does not list them.';
  const others = placesOfAlias(settings, path)
    .slice(1)
    .map((place) => terms.name(...place));
  const also = others.length > 0 ? ` It also stands in ${ENGLISH.listed(others)}, which must be changed with it.` : '';
  const fault = misfit([...path, 'alias'], `CIP has no alias ${quoted(alias)}.${also}`, fix);
  return value ? { ...fault, fix: undefined, changes: aliasChanges(settings, path, value) } : fault;
}

/** Needs no sign-in. */
export async function checkAliasNames(context: Context, report: Report): Promise<void> {
  for (const [index, { alias }] of context.settings.catalogs.entries())
    if (hasCode(await context.server.aliasKind(alias).catch((error: unknown) => error), 'catalog.alias.not.found'))
      report.add(alias, 'opens', await aliasMisfit(context, report, ['catalogs', index], alias));
}

async function blame(
  { context, report, path }: Pick<CheckedCatalog, 'context' | 'report' | 'path'>,
  { alias, rootCategory, restriction }: CatalogSettings,
  error: unknown,
): Promise<Outcome> {
  const failure = report.failureOf(error, 'Check this alias in cip-config.xml.');
  const problem = error instanceof SettingMisfit ? String(error.problem(ENGLISH)) : failure.finding;
  const key = error instanceof SettingMisfit ? error.key : undefined;
  if (key === 'rootCategory' || (rootCategory !== undefined && hasCode(error, 'item.not.found')))
    return categoryMisfit(context, { alias, setting: [...path, 'rootCategory'], typed: rootCategory }, problem);
  if (restriction !== undefined && (key === 'restriction' || hasCode(error, 'invalid.query'))) {
    const layout = toLayout(await context.cip.records.getLayout(alias, { locale: 'en' }).catch(() => []));
    const { release } = await context.session.connect();
    const fields = { name: alias, layout, labels: layout, choices: layout, release };
    return queryMisfit(fields, { setting: [...path, 'restriction'], typed: restriction }, problem);
  }
  const setting = [...path, 'alias'];
  if (hasCode(error, 'alias.pinned'))
    return misfit(
      setting,
      'it answers as another user, whoever signs in. The adapter will not use it.',
      'In cip-config.xml, copy this alias under a new aliasName and without its user and password. Then give that name here.',
    );
  if (isClosedToUser(error))
    return misfit(
      setting,
      'this account may not open the catalog.',
      `In Cumulus, give it ${permissionsFor('browse', ENGLISH)}, or check with another account.`,
    );
  return hasCode(error, 'catalog.alias.not.found') ? aliasMisfit(context, report, path, alias) : failure;
}

export async function openAlias(
  context: Context,
  report: Report,
  settings: CatalogSettings,
): Promise<CheckedCatalog | undefined> {
  const path = ['catalogs', context.settings.catalogs.indexOf(settings)];
  try {
    const { catalog, surveyed } = await openSurveyed(context, settings.alias);
    const { release } = await context.session.connect();
    const { samples, total } = await readSamples(context, catalog);
    const joins = catalog.joined.length > 0 ? `, joins ${catalog.joined.length} catalogs,` : '';
    const limits = (['restriction', 'rootCategory'] as const).filter((name) => settings[name] !== undefined);
    const named = limits.map((name) => report.terms.name(...path, name)).join(' together with ');
    report.add(
      settings.alias,
      'opens',
      samples.length === 0 && catalog.seemsEmpty
        ? warn(
            'It opens, but this account sees no asset in it.',
            'If it has any, give the account the permission "View Item".',
          )
        : samples.length === 0 && named
          ? fail(
              `It opens, but ${named} hides every record that this account sees.`,
              `Correct ${limits.length > 1 ? 'one of these settings' : 'that setting'}, or give Cumulus an asset that it lets through.`,
            )
          : ok(
              `${quoted(catalog.name)} opens${joins} and has ${total} ${total === 1 ? 'asset' : 'assets'} for this account.`,
            ),
    );
    return { context, release, catalog, surveyed, samples, path, report };
  } catch (error) {
    report.add(settings.alias, 'opens', await blame({ context, report, path }, settings, error));
    report.add(settings.alias, 'the rest', skip('The alias does not open.'));
    return undefined;
  }
}
