import type { Lookup } from '../checks/report.js';
import { type CheckResult, pageOf } from '../checks/setup-page.js';
import type { Locals, Reply, RequestData } from '../cihub/sdk.js';
import { CHECK_TEMPLATE, LOGIN_TEMPLATE, logo } from '../identity.js';
import { ENGLISH, type Words } from '../messages/english.js';
import { languageFor, wordsFor } from '../messages/languages.js';
import { languagesOf } from '../runtime/context.js';
import type { Runtime } from '../runtime/process.js';
import { watched } from '../runtime/request-shapes.js';
import { readTypedAddress } from '../sites/addresses.js';
import { inputOf } from './input.js';
import { type KeptCheck, keepCheck, readKeptCheck } from './kept-check.js';

/** The sign-in form and the page of "Check set-up": what a request to them holds, and how they are shown. */

export const LONGEST_CREDENTIAL = 1024;
const LONGEST_FIELD = 2000;
/** CI HUB drops a sign-in's `state` after this long. */
const STATE_MS = 5 * 60_000;

export interface LoginForm {
  /** CI HUB's code for this sign-in. Empty in the first request. */
  state: string;
  wish: 'cancel' | 'show' | 'check' | 'signIn';
  serverUrl: string;
  user: string;
  password: string;
  catalogs: string;
  /** A name or id that the check is to look up. */
  asset: string;
  /** The result of the check before. */
  kept?: KeptCheck;
  /** The code of the language of `words`. */
  lang: string;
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

export function readForm({ operator, tokens }: Runtime, locals: Locals, request: RequestData | undefined): LoginForm {
  const input = inputOf(request);
  const { language } = languagesOf(operator, locals, input);
  // Credentials are taken from the body only: a URL ends up in logs.
  const { username, password, catalogs, asset, kept } = watched(request?.body ?? {});
  const isFilledIn = username !== undefined || password !== undefined;
  return {
    state: textOf(input.state),
    wish: isSet(input.canceled) ? 'cancel' : !isFilledIn ? 'show' : isSet(input.check) ? 'check' : 'signIn',
    serverUrl: operator.servers ? nameOf(input.serverUrl).slice(0, LONGEST_FIELD) : '',
    user: nameOf(username),
    password: textOf(password),
    catalogs: nameOf(catalogs).slice(0, LONGEST_FIELD),
    asset: textOf(asset).slice(0, LONGEST_FIELD),
    kept: readKeptCheck(tokens, textOf(kept)),
    lang: languageFor(language),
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

/** CI HUB's own template shows `error`, and its pages do not say that it escapes it. Ours does. */
const errorFor = (error: string) => ({ [/[<>]/.test(error) ? 'errorWithXml' : 'error']: error || undefined });

export function showForm(runtime: Runtime, form: LoginForm, { error = '', asksCatalogs = false } = {}): Reply {
  const { sdk, operator } = runtime;
  const { words, state, catalogs } = form;
  return sdk.render(LOGIN_TEMPLATE, {
    ...frame(runtime, form, words.signInTitle),
    words,
    lang: form.lang,
    action: form.urlWith({ state }),
    username: form.user.slice(0, LONGEST_CREDENTIAL),
    asksServer: operator.servers !== undefined,
    serverUrl: form.serverUrl || (operator.publicCipUrl ?? operator.cipUrl ?? ''),
    asksCatalogs,
    catalogs,
    ...errorFor(error),
  });
}

/** Checking again needs no `state`, so it still works when CI HUB has dropped that. */
export function showCheck(
  runtime: Runtime,
  form: LoginForm,
  { result, lookup, error = '' }: { result: CheckResult; lookup?: Lookup; error?: string },
): Reply {
  const { state, since } = form.kept ?? { state: form.state, since: Date.now() };
  return runtime.sdk.render(CHECK_TEMPLATE, {
    ...pageOf(result),
    ...frame(runtime, form, 'Check of the Cumulus set-up'),
    ...errorFor(error),
    lookup,
    kept: keepCheck(runtime.tokens, { result, state, since }),
    back: startUrl(form, Date.now() - since < STATE_MS ? state : ''),
    action: form.urlWith({}),
    serverUrl: form.serverUrl,
    username: form.user,
    catalogs: form.catalogs,
    asset: form.asset,
  });
}
