import { checkSetup } from '../checks/setup-page.js';
import type { Reply } from '../cihub/sdk.js';
import { hasCode, hasNoKnownCause, rejectsPassword } from '../cip/errors.js';
import type { Credentials } from '../cip/services/system.js';
import { ENGLISH, type Words } from '../messages/english.js';
import { explain } from '../messages/explain.js';
import { quoted, UserError } from '../messages/user-error.js';
import { withReference } from '../runtime/failure-log.js';
import { noteSite } from '../runtime/log.js';
import type { Runtime } from '../runtime/process.js';
import type { Claims } from '../sign-in/tokens.js';
import { NoCipFound } from '../sites/directory.js';
import type { Site } from '../sites/site.js';
import { LONGEST_CREDENTIAL, type LoginForm, readForm, showCheck, showForm, startUrl } from './login-pages.js';
import type { Action } from './signed-in.js';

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

function requireCredentials({ user, password }: LoginForm): Credentials {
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

/** The first of these aliases that CIP does not have. */
async function findUnknown({ server }: Site, aliases: string[] = []): Promise<string | undefined> {
  const results = await Promise.allSettled(aliases.map((alias) => server.aliasKind(alias)));
  return aliases[
    results.findIndex((each) => each.status === 'rejected' && hasCode(each.reason, 'catalog.alias.not.found'))
  ];
}

async function signIn({ signIns }: Runtime, site: Site, credentials: Credentials, typed: string[]): Promise<Claims> {
  const settings = await site.settings(credentials, typed, SETTINGS_AGE_MS);
  const aliases = site.hasNoConfiguration ? typed : undefined;
  const [unknownSoon, startedSoon] = [findUnknown(site, aliases), signIns.start(site, settings, credentials, aliases)];
  const [unknown, [started]] = await Promise.all([unknownSoon, Promise.allSettled([startedSoon])]);
  if (started.status === 'rejected' && (!unknown || rejectsPassword(started.reason))) throw started.reason;
  if (started.status === 'fulfilled') {
    if (!unknown) return started.value;
    await signIns.end(started.value);
  }
  throw new UserError((w) => w.unknownAlias(quoted(unknown ?? '')));
}

function whyRefused({ operator, failures }: Runtime, words: Words, error: unknown, site?: Site): string {
  const explained = explain(error, site?.isFixed ? operator : { catalogs: [], isFromXml: true });
  failures.write('sign-in refused', error, { outcome: explained.status });
  if (hasCode(error, 'login.failed')) return words.wrongPassword;
  const mayBePassword = hasNoKnownCause(error) && !hasCode(error, 'no.licence');
  const hint = new UserError((w) => `${explained.phrase(w)} ${w.checkPassword}`, explained.status);
  return withReference(mayBePassword ? hint : explained, words);
}

async function submit(runtime: Runtime, form: LoginForm, site: Site, credentials: Credentials): Promise<Reply> {
  const aliases = aliasesIn(form.catalogs);
  if (form.wish === 'check')
    return showCheck(runtime, form, await checkSetup(runtime, site, credentials, { aliases, asset: form.asset }));
  const attempt = () => signIn(runtime, site, credentials, aliases);
  return sendToken(runtime, await runtime.wrongPasswords.guard(site, credentials, attempt));
}

export const login: Action = async (runtime, locals, request) => {
  const { sdk, sites } = runtime;
  const form = readForm(runtime, locals, request);
  if (form.wish === 'cancel') return sdk.sendAccessToken();
  if (!form.state && form.wish !== 'check') return sdk.sendRedirectUri(startUrl(form, await sdk.getStateCodeAsync()));
  if (form.wish === 'show') return showForm(runtime, form);

  let site: Site | undefined;
  try {
    const credentials = requireCredentials(form);
    site = await sites.find(form.serverUrl);
    noteSite(site);
    return await submit(runtime, form, site, credentials);
  } catch (error) {
    if (error instanceof NoCipFound) noteSite({ prefix: error.host });
    // The check's page is in English.
    const why = whyRefused(runtime, form.kept ? ENGLISH : form.words, error, site);
    if (form.kept) return showCheck(runtime, form, { result: form.kept.result, error: why });
    return showForm(runtime, form, { error: why, asksCatalogs: site?.hasNoConfiguration });
  }
};
