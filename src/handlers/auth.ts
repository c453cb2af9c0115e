import { z } from 'zod';
import { isClosedToUser, openCatalogs } from '../catalogs/opening.js';
import { listOptions } from '../catalogs/option-lists.js';
import type { Info } from '../cihub/shapes.js';
import { capabilities, NAME } from '../identity.js';
import { startProof } from '../links/link-proof.js';
import { reviveLinkSession } from '../links/link-session.js';
import { customMetadata } from '../mapping/details.js';
import { explain } from '../messages/explain.js';
import { prepareTasks } from '../tasks/workflows.js';
import { waitAtMost } from '../util/promises.js';
import { uploadOptions } from '../writes/upload-input.js';
import { sendToken } from './login.js';
import { type Action, RawReply, signedIn } from './signed-in.js';

const PROOF_PATIENCE_MS = 1000;

const nothing = z.object({});

export const checkToken = signedIn(nothing, async ({ session, signIn }) => {
  const user = await session.run(async (connection) => {
    await connection.check();
    return connection.user;
  });
  return { adapter: NAME, source: signIn.site.prefix, user: user.displayName };
});

/**
 * The new token names sessions that are alive. Only a rejected password or a sign-out asks for a new sign-in; an outage
 * does not.
 */
export const refreshToken: Action = async (runtime, locals) => {
  const claims = await runtime.tokens.open(locals.authPayload);
  const sessions = await runtime.signIns
    .use(claims, async (signIn) => {
      await signIn.session.run((connection) => connection.check());
      if (signIn.settings.linkAlias) await reviveLinkSession(signIn);
      return signIn.seal();
    })
    .catch((error: unknown) => {
      if (explain(error, runtime.operator).needsSignIn) throw error;
    });
  return sendToken(runtime, { ...claims, ...sessions });
};

export const logout: Action = async ({ sdk, tokens, signIns }, locals) => {
  // A token that no longer opens, or whose server is no longer allowed, has nothing left to close.
  await tokens
    .open(locals.authPayload)
    .then((claims) => signIns.end(claims))
    .catch(() => undefined);
  return sdk.sendStatus(200);
};

const languageName = (code: string): string => new Intl.DisplayNames(code, { type: 'language' }).of(code) ?? code;

/** Also reads the catalogs, so that the first listings need not. */
export const info = signedIn(nothing, async (context) => {
  const { sdk, settings, language } = context;
  // These belong to the Cumulus server, so any alias that opens will do. Uploads work without them.
  const uploadLists = (alias?: string) =>
    Promise.all(
      (['assethandlingset', 'permissiontemplate'] as const).map((type) =>
        alias ? listOptions(context, alias, type, language).catch(() => undefined) : undefined,
      ),
    );
  const first = settings.catalogs.find(({ readOnly }) => !readOnly)?.alias;
  const early = uploadLists(first);
  // A failure of the proof, or that the user may open no catalog, shows again in the first listing.
  const [{ answers: catalogs }] = await Promise.all([
    openCatalogs(context).catch((error: unknown) => (isClosedToUser(error) ? { answers: [] } : Promise.reject(error))),
    waitAtMost(PROOF_PATIENCE_MS, startProof(context)),
  ]);
  if (settings.tasks.enabled) for (const { alias } of catalogs) prepareTasks(context, alias);
  const open = catalogs.filter((catalog) => !catalog.settings.readOnly).map(({ alias }) => alias);
  const lists = open[0] === first ? await early : [];
  const [handlingSets = [], templates = []] = lists.some(Boolean)
    ? lists
    : await uploadLists(open.find((alias) => alias !== first));
  const reply: Info = {
    remoteSystemPrefix: context.signIn.site.prefix,
    // "All assets" comes first, and "Collections" after the categories.
    nativeFolderOrder: true,
    dataLocales: [...new Set(settings.locales)].map((id, index) => {
      const name = languageName(id);
      return { id, name, displayName: name, default: index === 0 };
    }),
    customMetadata: customMetadata(catalogs, context.words),
    createAssetOptions: uploadOptions(catalogs, handlingSets, templates, context.words, settings),
    capabilities: capabilities(sdk, settings),
  };
  return new RawReply(sdk.sendResult(null, reply));
});
