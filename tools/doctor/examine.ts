import { fail, type Lookup, Report, skip } from '../../src/checks/report.js';
import { type Entry, toEntry } from '../../src/checks/report-text.js';
import { checkSite, type FurtherChecks } from '../../src/checks/site-checks.js';
import type { Config } from '../../src/cihub/sdk.js';
import { hasCode } from '../../src/cip/errors.js';
import type { Credentials } from '../../src/cip/services/system.js';
import { createRuntime } from '../../src/runtime/process.js';
import { FILE_TERMS, withOptions, XML_TERMS } from '../../src/settings/terms.js';
import { createLocalSdk } from '../host/local-sdk.js';
import { accessChecks } from './access-checks.js';
import { NO_LINKS } from './examined-catalog.js';
import { fileChecks } from './file-checks.js';
import { cookies, linkUser, publicAddress } from './link-checks.js';
import { ReplyWatch } from './reply-watch.js';
import { serial } from './serial-check.js';
import { checkServer } from './server-checks.js';
import { Shapes } from './shapes.js';
import { runWriteChecks } from './write-checks.js';

export interface Examination {
  /** Is called only once CIP has answered. */
  askCredentials(): Promise<Credentials>;
  write?: boolean;
  /** A server to check by its client configuration, in place of the one in `cipUrl`. */
  address?: string;
  /** A name or id to look up, and what takes the result. */
  asset?: string;
  onLookup?(lookup: Lookup): void;
  /** Takes the shapes of all replies. */
  shapes?: Shapes;
}

export const WRONG_PASSWORD = fail('The user name or password is wrong.', 'Check CUMULUS_USER and CUMULUS_PASSWORD.');

function furtherChecks(report: Report, credentials: Credentials, writes: boolean): FurtherChecks {
  let linksFail = false;
  return {
    async ofLinks(checked, linksWork) {
      linksFail = !linksWork;
      // Each of these needs the one before.
      for (const [name, check] of Object.entries({ 'public-address': publicAddress, cookies, 'link-user': linkUser })) {
        if (linksFail) report.add('server', name, NO_LINKS);
        else linksFail = !(await report.run('server', name, () => check(checked)));
      }
      await report.run('server', 'serial', () => serial(checked));
    },
    async ofAlias(shared) {
      const checked = { ...shared, credentials, linksFail };
      for (const [name, check] of Object.entries({ ...accessChecks, ...fileChecks }))
        await report.run(checked.catalog.alias, name, () => check(checked));
      if (writes) await runWriteChecks(checked, report);
    },
  };
}

/** Runs every check that can run, and returns the findings grouped by what they are about. */
export async function examine(
  config: Config,
  { askCredentials, write = false, address, asset, onLookup, shapes = new Shapes() }: Examination,
): Promise<Entry[]> {
  const report = new Report({ terms: address === undefined ? FILE_TERMS : withOptions(XML_TERMS) });
  const watch = new ReplyWatch(report, shapes);
  const runtime = createRuntime(createLocalSdk(config), { logLevel: 'silent', onReply: (reply) => watch.add(reply) });
  const skipTheRest = () => report.add('server', 'the rest', skip('It needs the step that failed.'));
  try {
    const site = await checkServer(runtime, report, address);
    if (site) {
      const credentials = await askCredentials();
      await checkSite(runtime, site, report, credentials, {
        asset,
        further: furtherChecks(report, credentials, write),
      }).catch((error: unknown) => {
        report.add('server', 'sign-in', hasCode(error, 'login.failed') ? WRONG_PASSWORD : report.failureOf(error));
        skipTheRest();
      });
    } else if (report.findings.some(({ status }) => status === 'fail')) skipTheRest();
    watch.conclude();
    if (report.lookup) onLookup?.(report.lookup);
    return report.grouped.map((finding) => toEntry(finding, report.terms));
  } finally {
    await runtime.close();
  }
}
