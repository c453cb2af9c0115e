import { checkSetup } from '../checks/setup-page.js';
import type { Reply } from '../cihub/sdk.js';
import { hasNoKnownCause } from '../cip/errors.js';
import { type Credentials, hasCode, rejectsPassword } from '../cip/index.js';
import { CHECK_TEMPLATE, LOGIN_TEMPLATE, logo } from '../identity.js';
import { ENGLISH } from '../messages/english.js';
import { explain } from '../messages/explain.js';
import { wordsFor } from '../messages/languages.js';
import { quoted, UserError } from '../messages/user-error.js';
import { languagesOf } from '../runtime/context.js';
import type { Runtime } from '../runtime/process.js';
import type { Claims } from '../sign-in/tokens.js';
import { readTypedAddress } from '../sites/addresses.js';
import type { Site } from '../sites/site.js';
import { inputOf } from './input.js';
import type { Action } from './signed-in.js';

const LONGEST_CREDENTIAL = 1024;
/** The token itself does not expire. This makes CI HUB refresh it, which moves it to the current secret. */
const REFRESH_AFTER_SECONDS = 7 * 86_400;
/** A sign-in sees a change to the server's settings at once. */
const SETTINGS_AGE_MS = 3000;

export async function sendToken({ sdk, tokens, operator }: Runtime, claims: Claims): Promise<Reply> {
  const token = await tokens.seal(claims);
  return sdk.sendAccessToken(null, token, REFRESH_AFTER_SECONDS, token, undefined, {
    resourceEndpoint: claims.site ?? operator.cipUrl,
  });
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

function requireCredentials(user: string, password: string): Credentials {
  if (!user) throw new UserError((w) => w.enterUser);
  if (!password) throw new UserError((w) => w.enterPassword);
  if (Math.max(user.length, password.length) > LONGEST_CREDENTIAL) throw new UserError((w) => w.credentialsTooLong);
  return { user, password };
}

const aliasesIn = (text: string): string[] => [
  ...new Set(
    text
      .split(/[,;，、]/)
      .map((alias) => alias.trim())
      .filter(Boolean),
  ),
];

async function signIn({ signIns }: Runtime, site: Site, credentials: Credentials, typed: string[]): Promise<Claims> {
  const settings = await site.settings(credentials, typed, SETTINGS_AGE_MS);
  const aliases = site.hasNoConfiguration ? typed : undefined;
  const probes = Promise.allSettled(aliases?.map((alias) => site.server.aliasKind(alias)) ?? []);
  const [started] = await Promise.allSettled([signIns.start(site, settings, credentials, aliases)]);
  const unknown =
    aliases?.[
      (await probes).findIndex(
        (probe) => probe.status === 'rejected' && hasCode(probe.reason, 'catalog.alias.not.found'),
      )
    ];
  if (started.status === 'rejected' && (!unknown || rejectsPassword(started.reason))) throw started.reason;
  if (started.status === 'fulfilled') {
    if (!unknown) return started.value;
    await signIns.end(started.value);
  }
  throw new UserError((w) => w.unknownAlias(quoted(unknown ?? '')));
}

export const login: Action = async (runtime, locals, request) => {
  const { sdk, operator, sites, wrongPasswords, log } = runtime;
  const input = inputOf(request);
  const { state, canceled, check, uiLocale } = input;
  const { language } = languagesOf(operator, locals, input);
  const words = wordsFor(language);
  const serverUrl = operator.servers ? textOf(input.serverUrl).slice(0, 2000) : '';
  const loginUrl = (params: Record<string, string>) => {
    const url = new URL(locals.endpointUrl ?? '');
    for (const [name, value] of Object.entries({ ...params, uiLocale: uiLocale ? language : '' }))
      if (value) url.searchParams.set(name, value);
    return url.href;
  };
  if (canceled && canceled !== 'false') return sdk.sendAccessToken();
  if (typeof state !== 'string' || !state)
    return sdk.sendRedirectUri(
      loginUrl({ state: await sdk.getStateCodeAsync(), serverUrl: readTypedAddress(serverUrl) ? serverUrl : '' }),
    );

  // Credentials are taken from the body only: a URL ends up in logs.
  const { username, password, catalogs: typedCatalogs } = request?.body ?? {};
  const [user, catalogs] = [textOf(username).trim(), textOf(typedCatalogs).slice(0, 2000)];
  let site: Site | undefined;
  const contact = operator.contact.text === ENGLISH.help ? { ...operator.contact, text: words.help } : operator.contact;
  const showForm = (error = '') =>
    sdk.render(LOGIN_TEMPLATE, {
      title: words.signInTitle,
      words,
      providerName: 'Cumulus',
      action: loginUrl({ state }),
      logo,
      contact,
      username: user.slice(0, LONGEST_CREDENTIAL),
      asksServer: operator.servers !== undefined,
      serverUrl: serverUrl || (operator.publicCipUrl ?? operator.cipUrl ?? ''),
      asksCatalogs: site?.hasNoConfiguration ?? false,
      catalogs,
      // CI HUB's own template shows `error`, and its pages do not say that it escapes it. Ours does.
      [/[<>]/.test(error) ? 'errorWithXml' : 'error']: error || undefined,
    });
  if (username === undefined && password === undefined) return showForm();

  try {
    const credentials = requireCredentials(user, textOf(password));
    const found = await sites.find(serverUrl);
    site = found;
    const aliases = aliasesIn(catalogs);
    if (check && check !== 'false') {
      const page = await checkSetup(runtime, found, credentials, aliases);
      const back = loginUrl({ state, serverUrl: readTypedAddress(serverUrl) ? serverUrl : '' });
      return sdk.render(CHECK_TEMPLATE, {
        ...page,
        title: 'Check of the Cumulus set-up',
        providerName: 'Cumulus',
        logo,
        contact,
        back,
      });
    }
    return await sendToken(
      runtime,
      await wrongPasswords.guard(found, credentials, () => signIn(runtime, found, credentials, aliases)),
    );
  } catch (error) {
    const { phrase, status } = explain(error, site?.isFixed ? operator : { catalogs: [], isFromXml: true });
    log.info({ outcome: status }, 'sign-in refused');
    if (hasCode(error, 'login.failed')) return showForm(words.wrongPassword);
    return showForm(
      hasNoKnownCause(error) && !hasCode(error, 'no.licence')
        ? `${phrase(words)} ${words.checkPassword}`
        : phrase(words),
    );
  }
};
