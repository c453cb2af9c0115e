import { type CheckedCatalog, NO_RECORD } from '../../src/checks/checked-catalog.js';
import { openAsMadeUpUser, WRITE_LINK_ALIAS, withUsualLinkAlias } from '../../src/checks/link-checks.js';
import { fail, misfit, type Outcome, ok, skip, warn } from '../../src/checks/report.js';
import { CipError } from '../../src/cip/errors.js';
import { CipServer } from '../../src/cip/server.js';
import { fileRequests } from '../../src/cip/services/files.js';
import { refOf } from '../../src/mapping/records.js';
import { fetchAsClient } from './examined-catalog.js';

/** Whether the links that designers get will work, and what they grant. These are run on one alias. */

export async function publicAddress({ context: { settings } }: CheckedCatalog): Promise<Outcome> {
  const { publicCipUrl, ca, limits } = settings;
  if (!publicCipUrl) return skip('Designers use the same address as the adapter.');
  const server = new CipServer({ url: publicCipUrl, ca, timeoutMs: limits.timeoutSeconds * 1000 });
  try {
    await server.getRelease();
    return ok(`CIP also answers at ${publicCipUrl}.`);
  } catch (error) {
    const cause = error instanceof CipError ? (error.detail ?? error.failure) : 'no answer';
    return misfit(
      ['publicCipUrl'],
      `CIP does not answer at ${publicCipUrl} (${cause}).`,
      "Correct it, or remove it. If only the designers' network reaches it, run doctor from there.",
    );
  } finally {
    server.close();
  }
}

/** With a user of its own, the link alias would serve every link as that user. */
export async function linkUser(checked: CheckedCatalog): Promise<Outcome> {
  const {
    context,
    catalog,
    samples: [sample],
  } = checked;
  const { linkAlias: alias } = context.settings;
  if (!alias || !sample) return alias ? NO_RECORD : skip('There is no link alias.');
  const session = await openAsMadeUpUser(checked, alias);
  const isServed = await session
    .transmit({ ...fileRequests.thumbnail(refOf(sample)), file: 'discard' }, catalog.kind)
    .then(
      () => true,
      () => false,
    );
  await session.close();
  return isServed
    ? withUsualLinkAlias(
        alias,
        misfit(
          ['linkAlias'],
          'links work for a user who does not exist, so the alias has a user of its own.',
          `To mend that, ${WRITE_LINK_ALIAS}`,
        ),
      )
    : ok('The link alias has no user of its own.');
}

const TRIES = 6;

/** A link carries no cookie, so a balancer that needs one sends it to a server that does not know the session. */
export async function cookies(checked: CheckedCatalog): Promise<Outcome> {
  const header = (await checked.context.session.connect()).cookies.header() ?? '';
  const names = header
    .split('; ')
    .map((cookie) => cookie.split('=')[0] ?? '')
    .filter(Boolean);
  const found = `session/open sets ${names.length > 0 ? `the cookies ${names.join(', ')}` : 'no cookie'}.`;
  const [sample] = checked.samples;
  if (names.every((name) => /^jsessionid$/i.test(name))) return ok(found);
  const fix = 'Have the balancer choose the CIP server by ;jsessionid= in the path, or run a single CIP server.';
  for (let n = 0; sample && checked.catalog.kind === 'plain' && n < TRIES; n++) {
    const { status } = await fetchAsClient(
      { ...checked, context: { ...checked.context, settings: { ...checked.context.settings, linkAlias: undefined } } },
      fileRequests.thumbnail(refOf(sample)),
    );
    if (status !== 200) return fail(`${found} Links carry none, and do not work without them (HTTP ${status}).`, fix);
  }
  return warn(`${found} Links carry none, and may not work from other computers.`, fix);
}
