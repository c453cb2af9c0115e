import type { SetupPage } from '../checks/setup-page.js';
import type { Locals, Reply, RequestData } from '../cihub/sdk.js';
import { CHECK_TEMPLATE, LOGIN_TEMPLATE, logo } from '../identity.js';
import { ENGLISH, type Words } from '../messages/english.js';
import { wordsFor } from '../messages/languages.js';
import { languagesOf } from '../runtime/context.js';
import type { Runtime } from '../runtime/process.js';
import { readTypedAddress } from '../sites/addresses.js';
import { inputOf } from './input.js';

/** The sign-in form and the page of "Check set-up": what a request to them holds, and how they are shown. */

export const LONGEST_CREDENTIAL = 1024;
const LONGEST_FIELD = 2000;

export interface LoginForm {
  /** CI HUB's code for this sign-in. Empty in the first request. */
  state: string;
  wish: 'cancel' | 'show' | 'check' | 'signIn';
  serverUrl: string;
  user: string;
  password: string;
  catalogs: string;
  words: Words;
  /** The address of the form, with these parameters and the user's language. */
  urlWith(params: Record<string, string>): string;
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
/** A name that is pasted from mail or a web page may bring invisible marks along. Joiners belong to some scripts. */
const nameOf = (value: unknown): string =>
  textOf(value)
    .replace(/(?![\u200c\u200d])\p{Cf}/gu, '')
    .trim();
const isSet = (value: unknown): boolean => Boolean(value) && value !== 'false';

export function readForm({ operator }: Runtime, locals: Locals, request: RequestData | undefined): LoginForm {
  const input = inputOf(request);
  const { language } = languagesOf(operator, locals, input);
  // Credentials are taken from the body only: a URL ends up in logs.
  const { username, password, catalogs } = request?.body ?? {};
  const isFilledIn = username !== undefined || password !== undefined;
  return {
    state: textOf(input.state),
    wish: isSet(input.canceled) ? 'cancel' : !isFilledIn ? 'show' : isSet(input.check) ? 'check' : 'signIn',
    serverUrl: operator.servers ? nameOf(input.serverUrl).slice(0, LONGEST_FIELD) : '',
    user: nameOf(username),
    password: textOf(password),
    catalogs: nameOf(catalogs).slice(0, LONGEST_FIELD),
    words: wordsFor(language),
    urlWith(params) {
      const url = new URL(locals.endpointUrl ?? '');
      for (const [name, value] of Object.entries({ ...params, uiLocale: input.uiLocale ? language : '' }))
        if (value) url.searchParams.set(name, value);
      return url.href;
    },
  };
}

/** The address of an empty form. It keeps the server's address, unless that could hold a password. */
export const startUrl = ({ serverUrl, urlWith }: LoginForm, state: string): string =>
  urlWith({ state, serverUrl: readTypedAddress(serverUrl) ? serverUrl : '' });

/** What CI HUB's own template shows around each of ours. */
function frame({ operator: { contact } }: Runtime, { words }: LoginForm, title: string) {
  const text = contact.text === ENGLISH.help ? words.help : contact.text;
  return { title, providerName: 'Cumulus', logo, contact: { ...contact, text } };
}

export function showForm(runtime: Runtime, form: LoginForm, { error = '', asksCatalogs = false } = {}): Reply {
  const { sdk, operator } = runtime;
  const { words, state, catalogs } = form;
  return sdk.render(LOGIN_TEMPLATE, {
    ...frame(runtime, form, words.signInTitle),
    words,
    action: form.urlWith({ state }),
    username: form.user.slice(0, LONGEST_CREDENTIAL),
    asksServer: operator.servers !== undefined,
    serverUrl: form.serverUrl || (operator.publicCipUrl ?? operator.cipUrl ?? ''),
    asksCatalogs,
    catalogs,
    // CI HUB's own template shows `error`, and its pages do not say that it escapes it. Ours does.
    [/[<>]/.test(error) ? 'errorWithXml' : 'error']: error || undefined,
  });
}

export const showCheck = (runtime: Runtime, form: LoginForm, page: SetupPage): Reply =>
  runtime.sdk.render(CHECK_TEMPLATE, {
    ...page,
    ...frame(runtime, form, 'Check of the Cumulus set-up'),
    back: startUrl(form, form.state),
    action: form.urlWith({ state: form.state }),
    serverUrl: form.serverUrl,
    username: form.user,
    catalogs: form.catalogs,
  });
