import type { DestinationStream, Logger } from 'pino';
import type { Sdk } from '../cihub/sdk.js';
import type { ServerOptions } from '../cip/server.js';
import { readSettings } from '../settings/read.js';
import type { OperatorSettings, Settings } from '../settings/schema.js';
import { SignIns } from '../sign-in/registry.js';
import { Tokens } from '../sign-in/tokens.js';
import { WrongPasswordLimiter } from '../sign-in/wrong-passwords.js';
import { Sites } from '../sites/directory.js';
import { CacheStore } from './caches.js';
import { FailureLog } from './failure-log.js';
import { createLog } from './log.js';

/** What lives as long as the process. */
export interface Runtime {
  sdk: Sdk;
  operator: OperatorSettings;
  log: Logger;
  failures: FailureLog;
  sites: Sites;
  tokens: Tokens;
  signIns: SignIns;
  wrongPasswords: WrongPasswordLimiter;
  caches: CacheStore;
  /**
   * Lets the writes that have started finish. Then closes the CIP sessions, which frees their licences. Tokens stay
   * valid, and so do the links that they name.
   */
  close(): Promise<void>;
}

export interface RuntimeOptions extends Pick<ServerOptions, 'onReply'> {
  /** Used where the settings give no `logLevel`. */
  logLevel?: Settings['logLevel'];
  logTo?: DestinationStream;
}

export function createRuntime(sdk: Sdk, options: RuntimeOptions = {}): Runtime {
  const operator = readSettings(sdk.config);
  const log = createLog(operator.logLevel ?? options.logLevel ?? 'warn', options.logTo);
  const failures = new FailureLog(log);
  const sites = new Sites(operator, log, options.onReply);
  const caches = new CacheStore(operator.limits.cacheMB * 2 ** 20);
  const signIns = new SignIns(sites, operator.limits, (signIn) => caches.forget(signIn, 'refresh', 'idle'));
  return {
    sdk,
    operator,
    log,
    failures,
    sites,
    signIns,
    tokens: new Tokens(operator.secret, operator.previousSecrets),
    wrongPasswords: new WrongPasswordLimiter(operator.limits.signInAttempts),
    caches,
    close: () =>
      signIns
        .closeAll()
        .then(() => sites.close())
        .finally(() => failures.close()),
  };
}
