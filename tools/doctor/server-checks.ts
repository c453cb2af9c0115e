import { fail, type Outcome, ok, type Report, skip, warn } from '../../src/checks/report.js';
import { versionOutcome } from '../../src/checks/site-checks.js';
import { CipError, hasCode } from '../../src/cip/errors.js';
import type { Runtime } from '../../src/runtime/process.js';
import { isPlainHttp } from '../../src/settings/problems.js';
import type { Site } from '../../src/sites/site.js';

const SLOW_MS = 300;

function tlsOutcome({ terms }: Report, cipUrl: string, ca?: string): Outcome {
  if (cipUrl.startsWith('https:'))
    return ok(`The certificate is trusted${ca ? `, with ${terms.operators('caFile')}` : ''}.`);
  return isPlainHttp(cipUrl)
    ? warn('Passwords travel unencrypted.', `Put CIP behind HTTPS, and remove ${terms.operators('allowHttp')}.`)
    : skip('Plain HTTP on loopback.');
}

function addressFailure(report: Report, error: unknown, cipUrl: string): [check: string, Outcome] {
  const [setting, caFile] = ['cipUrl', 'caFile'].map((name) => report.terms.operators(name));
  const { failure, detail, status } = error instanceof CipError ? error : ({} as Partial<CipError>);
  if (hasCode(error, 'no.tls'))
    return [
      'tls',
      fail(
        `${setting}: the port of ${cipUrl} has no TLS; it speaks plain HTTP.`,
        `Put CIP's HTTPS port into ${setting}, or put CIP behind HTTPS.`,
      ),
    ];
  if (failure === 'tls') {
    const fix = /ALTNAME/.test(detail ?? '')
      ? `Put a host name that the certificate names into ${setting}.`
      : /EXPIRED|NOT_YET_VALID/.test(detail ?? '')
        ? "Renew the server's certificate."
        : `For a private CA, set ${caFile} to its certificate. For a public one, have the server send its whole chain.`;
    return ['tls', fail(`No secure connection to ${cipUrl} (${detail}).`, fix)];
  }
  if (hasCode(error, 'version.too.old'))
    return ['version', fail(`CIP ${detail} is too old.`, 'Upgrade to CIP 9.2 or newer.')];
  const ownFix =
    hasCode(error, 'proxy.refused') || (status !== undefined && status !== 404 && status !== 200 && status < 500);
  const fix = ownFix ? report.failureOf(error).fix : undefined;
  return [
    'address',
    fail(
      `CIP does not answer at ${cipUrl} (${detail ?? failure}).`,
      fix ?? `Check ${setting}, which usually ends in /CIP, and that CIP is running and not behind a firewall.`,
    ),
  ];
}

async function findSite({ sites }: Runtime, report: Report, address?: string): Promise<Site | undefined> {
  if (address === undefined) {
    if (!sites.fixed)
      report.add(
        'server',
        'address',
        skip('The settings are sound, and name no server of their own. Check a server with --cip-url.'),
      );
    return sites.fixed;
  }
  return sites.find(address).catch((error: unknown) => {
    const { finding, fix } = report.failureOf(error, 'Check --cip-url. For plain HTTP, give --allow-http.');
    report.add('server', 'address', fail(finding, `${fix} For a private CA, give --ca-file.`));
    return undefined;
  });
}

/** Returns the site where CIP answered. */
export async function checkServer(runtime: Runtime, report: Report, address?: string): Promise<Site | undefined> {
  const site = await findSite(runtime, report, address);
  if (!site) return undefined;
  const { server } = site;
  const release = await server
    .getRelease()
    .catch((error: unknown) => report.add('server', ...addressFailure(report, error, site.address)));
  if (!release) return undefined;
  report.add('server', 'address', ok(`CIP answers at ${site.address}. Documents will store it as "${site.prefix}".`));
  report.add('server', 'tls', tlsOutcome(report, site.address, runtime.operator.ca));
  report.add('server', 'version', versionOutcome(release));

  const answers = await report.run('server', 'round-trip', async () => {
    const times: number[] = [];
    while (times.length < 3) {
      const started = performance.now();
      await server.anonymous.system.getVersion();
      times.push(Math.round(performance.now() - started));
    }
    const median = times.sort((a, b) => a - b)[1] ?? 0;
    return median < SLOW_MS
      ? ok(`${median} ms.`)
      : warn(`${median} ms. Each click takes at least that long.`, 'Check the route to CIP, and its load.');
  });
  return answers ? site : undefined;
}
