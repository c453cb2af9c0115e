import type { Locals } from '../cihub/sdk.js';
import type { CipClient } from '../cip/client.js';
import type { CipServer } from '../cip/server.js';
import type { CipSession } from '../cip/sessions/session.js';
import type { Words } from '../messages/english.js';
import { wordsFor } from '../messages/languages.js';
import { Notices } from '../messages/notices.js';
import type { Settings } from '../settings/schema.js';
import type { SignIn } from '../sign-in/sign-in.js';
import type { Runtime } from './process.js';

/** One request of a signed-in user. */
export interface Context extends Runtime {
  locals: Locals;
  signIn: SignIn;
  /** The settings and the CIP of the user's site. */
  settings: Settings;
  server: CipServer;
  /** The session for reading. */
  session: CipSession;
  cip: CipClient;
  /** The language of metadata values. */
  locale: string;
  /** The language of labels and messages. */
  language: string;
  words: Words;
  notices: Notices;
  /** Something was left out for this request only, so what it has read must not be kept. */
  isPartial?: boolean;
  /** A handler can be run again while it has runs left and has sent no write. */
  click: { hasWritten: boolean; runsLeft: number };
  /** The write has had its turn, so it may finish although the user signs out. */
  hasStarted?: boolean;
}

export type Languages = Pick<Context, 'locale' | 'language'>;

/** Where a request names no `uiLocale`, labels follow the values. */
export function languagesOf(
  { locales }: Pick<Settings, 'locales'>,
  locals: Locals,
  input: Record<string, unknown>,
): Languages {
  const { dataLocale = locals.dataLocale, uiLocale = locals.uiLocale } = input;
  const codeOf = (asked: unknown) =>
    typeof asked === 'string' ? /^[a-z]{2}(?![a-z])/.exec(asked.toLowerCase())?.[0] : undefined;
  const locale = locales.find((offered) => offered === codeOf(dataLocale)) ?? locales[0] ?? 'en';
  return { locale, language: codeOf(uiLocale) ?? locale };
}

export function createContext(runtime: Runtime, signIn: SignIn, locals: Locals, languages: Languages): Context {
  const { session, settings, site } = signIn;
  const click = { hasWritten: false, runsLeft: 0 };
  return {
    ...runtime,
    ...languages,
    locals,
    signIn,
    session,
    settings,
    server: site.server,
    click,
    cip: signIn.newClient(click),
    words: wordsFor(languages.language),
    notices: new Notices(),
  };
}
