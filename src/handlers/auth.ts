import { z } from 'zod';
import type { Info } from '../cihub/shapes.js';
import { ifRefused, type OptionType, rejectsPassword } from '../cip/index.js';
import { openCatalogs } from '../core/catalogs.js';
import { capabilities, NAME, remoteSystemPrefix } from '../identity.js';
import { uploadOptions } from '../mapping/uploads.js';
import { sendToken } from './login.js';
import { type Action, Custom, signedIn } from './wrap.js';

const nothing = z.object({});

export const checkToken = signedIn(nothing, async ({ session, settings }) => {
  const user = await session.run(async (connection) => {
    await connection.check();
    return connection.user;
  });
  return { adapter: NAME, source: remoteSystemPrefix(settings), user: user.displayName };
});

/** Only a rejected password or a sign-out asks for a new sign-in. An outage does not. */
export const refreshToken: Action = async (runtime, locals) => {
  const claims = await runtime.tokens.open(locals.authPayload);
  await runtime.signIns.use(claims, ({ session }) =>
    session
      .run((connection) => connection.check())
      .catch((error: unknown) => {
        if (rejectsPassword(error)) throw error;
      }),
  );
  return sendToken(runtime, claims);
};

export const logout: Action = async ({ sdk, tokens, signIns }, locals) => {
  const claims = await tokens.open(locals.authPayload).catch(() => undefined);
  if (claims) await signIns.end(claims);
  return sdk.sendStatus(200);
};

const languageName = (code: string): string => new Intl.DisplayNames(code, { type: 'language' }).of(code) ?? code;

/** Also reads the catalogs, so that the first listings need not. */
export const info = signedIn(nothing, async (context) => {
  const { sdk, settings, session, cip, locale } = context;
  const { release } = await session.connect();
  const writable = settings.catalogs.filter(({ readOnly }) => !readOnly);
  // These belong to the Cumulus server, so any alias that opens will do.
  const listOptions = async (type: OptionType) => {
    for (const { alias } of release.has.options ? writable : []) {
      const options = await cip.system.listOptions(alias, type, locale).catch(ifRefused(undefined));
      if (options) return options;
    }
    return [];
  };
  const [{ answers: catalogs }, handlingSets, templates] = await Promise.all([
    openCatalogs(context),
    listOptions('assethandlingset'),
    listOptions('permissiontemplate'),
  ]);
  const reply: Info = {
    remoteSystemPrefix: remoteSystemPrefix(settings),
    dataLocales: settings.locales.map((id, index) => ({ id, name: languageName(id), default: index === 0 })),
    createAssetOptions: uploadOptions(catalogs, handlingSets, templates),
    capabilities: capabilities(sdk, settings),
  };
  return new Custom(sdk.sendResult(null, reply));
});
