import type { DestinationStream, Logger } from 'pino';
import type { Locals, Sdk } from '../cihub/sdk.js';
import { type CipClient, CipServer, type CipSession } from '../cip/index.js';
import { type Words, wordsFor } from '../mapping/words.js';
import { readSettings, serverOptions } from '../settings/read.js';
import type { Settings } from '../settings/schema.js';
import { Attempts } from './attempts.js';
import { createLog } from './log.js';
import type { SignIn } from './sign-in.js';
import { SignIns } from './sign-ins.js';
import { Tokens } from './tokens.js';
import { Turns } from './turns.js';

/** What lives as long as the process. */
export interface Runtime {
  sdk: Sdk;
  settings: Settings;
  log: Logger;
  server: CipServer;
  tokens: Tokens;
  signIns: SignIns;
  attempts: Attempts;
  turns: Turns;
}

export interface RuntimeOptions {
  /** Used where the settings give no `logLevel`. */
  logLevel?: Settings['logLevel'];
  logTo?: DestinationStream;
}

export function createRuntime(sdk: Sdk, options: RuntimeOptions = {}): Runtime {
  const settings = readSettings(sdk.config);
  const log = createLog(settings.logLevel ?? options.logLevel ?? 'warn', options.logTo);
  const server = new CipServer({ ...serverOptions(settings), onCall: (report) => log.info(report, 'cip call') });
  return {
    sdk,
    settings,
    log,
    server,
    tokens: new Tokens(settings.secret, settings.previousSecrets),
    signIns: new SignIns(server, settings),
    attempts: new Attempts(settings.limits.signInAttempts),
    turns: new Turns(),
  };
}

/** One request of a signed-in user. */
export interface Context extends Runtime {
  locals: Locals;
  signIn: SignIn;
  session: CipSession;
  cip: CipClient;
  locale: string;
  words: Words;
  /** The request is being run again, after a catalog's layout was found to have changed. */
  isRetry?: boolean;
}

export function createContext(runtime: Runtime, signIn: SignIn, locals: Locals, askedLocale?: unknown): Context {
  const { locales } = runtime.settings;
  const language = typeof askedLocale === 'string' ? askedLocale.slice(0, 2).toLowerCase() : '';
  const locale = locales.includes(language) ? language : (locales[0] ?? 'en');
  const { session } = signIn;
  return { ...runtime, locals, signIn, session, cip: session.cip, locale, words: wordsFor(locale) };
}

/** The address of one of this adapter's own handlers. */
export const handlerUrl = ({ settings, locals }: Context, handler: string): string =>
  `${(settings.handlerUrl ?? locals.endpointUrl ?? '').replace(/\/+$/, '')}/${handler}`;
