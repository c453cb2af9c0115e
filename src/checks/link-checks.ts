import { hasCode } from '../cip/errors.js';
import { FIELD } from '../cip/fields.js';
import { prepareLinks } from '../links/asset-links.js';
import { refOf, textOf } from '../mapping/records.js';
import { SEND_REPORT } from '../messages/fallbacks.js';
import { UserError } from '../messages/user-error.js';
import { isInUse } from '../runtime/fallbacks.js';
import { type CheckedCatalog, NO_RECORD } from './checked-catalog.js';
import { linkAliasXml, plainAliasXml } from './config-xml.js';
import { fail, failureOf, type Outcome, ok, skip, warn } from './report.js';

/** What a link grants, and whom an alias runs as. */

export const linkAliasFix = (alias?: string): string =>
  `Write this alias under <catalogs> in cip-config.xml, with no user, password or catalog name in it:\n${linkAliasXml(alias)}`;

export async function linkAlias({ context, catalog, release, samples }: CheckedCatalog): Promise<Outcome> {
  const { linkAlias: alias, catalogs } = context.settings;
  const setting = { key: 'cumulus.linkAlias', value: 'cihub-links' };
  const addOne = `${linkAliasFix()}\nThen set cumulus.linkAlias to "cihub-links".`;
  if (!alias) {
    const finding =
      'cumulus.linkAlias is not set, so a copied thumbnail link can do all that its user can, and ends with their session.';
    return { ...warn(finding, release.has.constraints ? addOne : `Upgrade to CIP 10.0 or newer. ${addOne}`), setting };
  }

  const record = samples.at(-1);
  if (!record) return NO_RECORD;
  try {
    await prepareLinks(context, [catalog])({ ...refOf(record), kind: catalog.kind });
    return ok('A link cannot search: the constraints follow the session to other aliases.');
  } catch (error) {
    if (hasCode(error, 'links.too.old')) return failureOf(error, context.settings);
    if (hasCode(error, 'links.refused'))
      return fail(
        `cumulus.linkAlias: CIP opens no session on the alias "${alias}", so nobody can sign in.`,
        linkAliasFix(alias),
      );
    if (!(error instanceof UserError)) throw error;
    const finding = `cumulus.linkAlias: the constraints of the alias "${alias}" do not hold, so pictures and downloads are switched off.`;
    const isCatalog = catalogs.some((each) => each.alias === alias);
    return fail(
      finding,
      `${isCatalog ? addOne : linkAliasFix(alias)}\nIf it reads like this already, this CIP does not apply the constraints to other aliases. ${SEND_REPORT}`,
    );
  }
}

export async function linkReach({ context }: CheckedCatalog): Promise<Outcome> {
  if (!context.settings.linkAlias) return skip('There is no link alias.');
  return warn(
    'Whoever has a link can still fetch any file that its user may fetch. With the parameters location and mailrecipients they can have CIP store or mail a copy.',
    'CIP cannot limit that for cumulus.linkAlias. Leave <enableProtocol> out of cip-config.xml, and have your proxy refuse these parameters on preview/* and asset/download.',
  );
}

/** The advice to use an alias without a user in place of this one. */
export function withPlainAlias(
  { context, catalog, samples: [sample], key }: CheckedCatalog,
  outcome: Outcome,
): Outcome {
  const names =
    catalog.joined.length > 0
      ? catalog.joined.map(({ name }) => name)
      : [(sample && textOf(sample, FIELD.catalogName)) ?? '…'];
  const xml = plainAliasXml(catalog.alias, context.settings.serverAddress, names);
  return {
    ...outcome,
    fix: `Add this alias under <catalogs> in cip-config.xml, and put its name in ${key}.alias. Do it before designers place assets, because the alias is part of their ids.\n${xml}`,
    setting: { key: `${key}.alias`, value: `cihub-${catalog.alias}` },
  };
}

export async function anonymous(checked: CheckedCatalog): Promise<Outcome> {
  const { context, catalog } = checked;
  if (catalog.kind === 'plain') return ok('It has no user of its own.');
  if (!isInUse(context, catalog.alias, { kind: 'alias-kind' }))
    return skip('CIP does not show whether it has a user: see the fallbacks.');
  return withPlainAlias(
    checked,
    warn(
      'It has a technical user. The adapter never acts as that user, but anyone who reaches CIP can. Clicks are slower, and thumbnails pass through CI HUB.',
      '',
    ),
  );
}
