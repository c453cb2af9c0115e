import { withPlainAlias } from '../../src/checks/link-checks.js';
import { type Check, fail, holds, ok, skip } from '../../src/checks/report.js';
import { isRefusal, isSessionLost } from '../../src/cip/errors.js';
import { CipSession } from '../../src/cip/sessions/session.js';
import type { ExaminedCatalog } from './examined-catalog.js';

/** Whom an alias answers. These calls may count as failed sign-ins, or run as the alias's technical user. */
export const accessChecks: Record<string, Check<ExaminedCatalog>> = {
  async 'no-credentials'(checked) {
    const { context, catalog } = checked;
    if (catalog.kind !== 'plain') return skip('It is treated as having a technical user.');
    const isOpen = await context.server.anonymous.records.getLayout(catalog.alias).then(
      () => true,
      (error: unknown) => (isRefusal(error) ? false : Promise.reject(error)),
    );
    return isOpen
      ? withPlainAlias(checked, fail('It answers without credentials, and the adapter does not notice that.'))
      : ok('It does not answer without credentials.');
  },

  async 'dead-session'(checked) {
    const { context, catalog, credentials } = checked;
    const session = new CipSession(context.server, credentials, [catalog.alias]);
    const connection = await session.connect();
    await connection.kindOf({ operation: 'metadata/getlayout', alias: catalog.alias });
    await session.end();
    const error = await connection.cip.records.getLayout(catalog.alias).then(
      () => undefined,
      (reason: unknown) => reason,
    );
    if (!error)
      return withPlainAlias(
        checked,
        fail('It answers on a closed session: it lets a request name any user without a password.'),
      );
    return holds(
      isSessionLost(error),
      'A closed session is refused.',
      'A closed session gets an error that the adapter does not take for one.',
    );
  },
};
