import { hasCode, ifUnexplained } from '../cip/errors.js';
import { FIELD } from '../cip/fields.js';
import { MADE_UP_USER } from '../cip/request.js';
import { Connection } from '../cip/sessions/connection.js';
import { prepareLinks } from '../links/asset-links.js';
import { refOf, textOf } from '../mapping/records.js';
import { SEND_REPORT } from '../messages/fallbacks.js';
import { quoted, UserError } from '../messages/user-error.js';
import { can } from '../model/abilities.js';
import { nearSpelling } from '../settings/corrections.js';
import { type CheckedCatalog, NO_RECORD } from './checked-catalog.js';
import { linkAliasXml, plainAliasXml } from './config-xml.js';
import { aliasChanges, onlyWorking } from './misspelt-names.js';
import { misfit, note, type Outcome, ok, skip, warn } from './report.js';

/** What a link grants, and whom an alias runs as. */

const USUAL_LINK_ALIAS = 'cihub-links';
export const WRITE_LINK_ALIAS =
  'write this alias under <catalogs> in cip-config.xml, with no user, password or catalog name in it:';

/** The alias in the settings may be one that others use, so the advice is about the usual one. */
export const withUsualLinkAlias = (alias: string | undefined, outcome: Outcome): Outcome => ({
  ...outcome,
  xml: linkAliasXml(USUAL_LINK_ALIAS),
  changes: alias === USUAL_LINK_ALIAS ? [] : [{ path: ['linkAlias'], value: USUAL_LINK_ALIAS }],
});

/** Opening a session only stores the credentials, so it shows that an alias exists and counts as no failed sign-in. */
export function openAsMadeUpUser({ context, release }: CheckedCatalog, alias: string): Promise<Connection> {
  const constraints = { alias, keepAliveSeconds: 60, lifeSeconds: 60 };
  const credentials = { user: MADE_UP_USER, password: 'none' };
  return Connection.open(context.server, credentials, [], new Map(), undefined, { constraints, release });
}

function withoutLinkAlias(checked: CheckedCatalog): Outcome {
  const finding = `${checked.report.terms.name('linkAlias')} is not set, so a copied thumbnail link can do all that its user can, and ends with their session.`;
  if (!checked.release.has.constraints) return note(finding, 'That setting needs CIP 10.0 or newer.');
  return withUsualLinkAlias(undefined, warn(finding, `Unless you have it already, ${WRITE_LINK_ALIAS}`));
}

export async function linkAlias(checked: CheckedCatalog): Promise<Outcome> {
  const { context, catalog, samples, report } = checked;
  const { linkAlias: alias } = context.settings;
  if (!alias) return withoutLinkAlias(checked);
  const record = samples.at(-1);
  if (!record) return NO_RECORD;
  try {
    await prepareLinks(context, [catalog])({ ...refOf(record), kind: catalog.kind });
    return ok('A link cannot search: CIP applies the constraints of the link alias on every alias.');
  } catch (error) {
    if (hasCode(error, 'links.too.old')) return report.failureOf(error);
    if (hasCode(error, 'links.refused')) {
      const problem = `CIP opens no session on the alias ${quoted(alias)}, so nobody can sign in.`;
      const compare = 'Compare the spelling with the aliasName in cip-config.xml.';
      const near = alias === USUAL_LINK_ALIAS ? undefined : nearSpelling(alias, [USUAL_LINK_ALIAS]);
      const meant =
        near && (await onlyWorking([near], async (name) => (await openAsMadeUpUser(checked, name)).close()));
      if (meant) return { ...misfit(['linkAlias'], problem, '', meant), fix: compare };
      return {
        ...misfit(['linkAlias'], problem, `${compare} If there is none, ${WRITE_LINK_ALIAS}`),
        xml: linkAliasXml(alias),
      };
    }
    if (!(error instanceof UserError)) throw error;
    const problem = `the constraints of the alias ${quoted(alias)} do not hold, so pictures and downloads are switched off.`;
    const unless = `If its constraints are those below, this CIP does not apply them to other aliases. ${SEND_REPORT}`;
    return withUsualLinkAlias(alias, misfit(['linkAlias'], problem, `${unless} Otherwise, ${WRITE_LINK_ALIAS}`));
  }
}

export async function linkReach({ context }: CheckedCatalog): Promise<Outcome> {
  if (!context.settings.linkAlias) return skip('There is no link alias.');
  return note(
    'Whoever has a link can still fetch any file that its user may fetch. With the parameters location and mailrecipients they can have CIP store or mail a copy, and with serveraddress and catalogname they can lead it to another catalog.',
    'The link alias cannot limit that. Leave <enableProtocol> out of cip-config.xml, and have your proxy refuse these four parameters on preview/* and asset/download.',
  );
}

/** CI HUB does not publish the origins of its plug-ins. */
export const ORIGIN = 'https://ci-hub.com';

export const allowsPlugIns = (allowed: string | null | undefined): boolean => allowed === '*' || allowed === ORIGIN;

/** A plug-in that runs in a browser gets a file only if the reply allows its origin. */
export async function cors({ context, release, samples: [sample] }: CheckedCatalog): Promise<Outcome> {
  if (!sample) return NO_RECORD;
  const ask = (origin?: string) => context.cip.files.allowedOrigin(refOf(sample), origin).catch(ifUnexplained(null));
  const allowed = await ask(ORIGIN);
  if (allowed === null && (await ask()) === null) return skip('CIP gives no thumbnail to try it on.');
  if (allowsPlugIns(allowed))
    return ok(
      `CIP lets browsers fetch its thumbnails.${context.settings.publicCipUrl ? ' Its public address was not tried.' : ''}`,
    );
  const inProxy = 'the header "Access-Control-Allow-Origin: *" to the replies of preview/* and asset/download';
  return warn(
    `CIP does not allow the origin ${ORIGIN} by CORS, so plug-ins that run in a browser, as in Office, may not get files.`,
    release.has.cors
      ? `See that com.canto.cip.cors.allow.origin.pattern in cip-config.xml, if it is set, matches CI HUB's origins. See also that your proxy passes on the header Origin, and passes back ${inProxy}.`
      : `Upgrade to CIP 10.1.2 or newer, or have your proxy add ${inProxy}.`,
  );
}

/** Only designers' computers need to reach this address, so a call from here would prove nothing. */
export function publicAddressNote({ context: { settings }, report }: CheckedCatalog): Outcome[] {
  const { publicCipUrl: url } = settings;
  if (!url) return [];
  const finding = `${report.terms.name('publicCipUrl')}, ${url}, was not checked. If designers cannot reach it, they get no pictures and no files.`;
  return [
    {
      ...note(finding, "Open this on a designer's computer. It must show CIP's version:"),
      link: `${url}/system/getversion`,
    },
  ];
}

/** The advice to use an alias without a user in place of this one. */
export function withPlainAlias(
  { context, catalog, samples: [sample], path, release }: CheckedCatalog,
  outcome: Outcome,
): Outcome {
  const { alias, joined } = catalog;
  const names =
    joined.length > 0 ? joined.map(({ name }) => name) : [(sample && textOf(sample, FIELD.catalogName)) ?? []].flat();
  const warning =
    'Change to an alias without a user before designers place assets, because the alias is part of their ids.';
  if (names.length === 0) return { ...outcome, fix: warning };
  return {
    ...outcome,
    fix: `${warning} Add this one under <catalogs> in cip-config.xml${release.has.constraints ? '' : ', without <constraints> until you have CIP 10.0'}:`,
    xml: plainAliasXml(alias, context.settings.serverAddress, names),
    changes: aliasChanges(context.settings, path, `cihub-${alias}`),
  };
}

export async function anonymous(checked: CheckedCatalog): Promise<Outcome> {
  const { catalog } = checked;
  if (catalog.kind === 'plain') return ok('It has no user of its own.');
  if (!can(catalog, 'alias-kind')) return skip('CIP does not show whether it has a user: see the fallbacks.');
  return withPlainAlias(
    checked,
    warn(
      'It has a technical user. The adapter never acts as that user, but anyone who reaches CIP can. Clicks are slower, and thumbnails pass through CI HUB.',
      '',
    ),
  );
}
