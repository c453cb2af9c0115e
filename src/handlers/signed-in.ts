import type { z } from 'zod';
import { runClick } from '../abilities/clicks.js';
import {
  type Handler,
  type HandlerName,
  type Locals,
  OPTIONAL_HANDLERS,
  type Reply,
  type RequestData,
} from '../cihub/sdk.js';
import { explain } from '../messages/explain.js';
import { wordsFor } from '../messages/languages.js';
import { UserError } from '../messages/user-error.js';
import { type Context, createContext, languagesOf } from '../runtime/context.js';
import { withReference } from '../runtime/failure-log.js';
import { asClick, noteSite } from '../runtime/log.js';
import type { Runtime } from '../runtime/process.js';
import { shapeOfRequest, watched } from '../runtime/request-shapes.js';
import type { SignIn } from '../sign-in/sign-in.js';
import { inputOf, parseRequest } from './input.js';

/** A handler before it is given its runtime. It throws to fail. */
export type Action = (
  runtime: Runtime,
  locals: Locals,
  request: RequestData | undefined,
  name: HandlerName,
) => Promise<Reply>;

/** For a handler that answers with something other than `send`. */
export class RawReply {
  constructor(readonly reply: Reply) {}
}

/** A failure that has been put into the user's language. */
class Worded extends UserError {
  constructor(
    readonly text: string,
    status: number,
    cause: unknown,
  ) {
    super(() => text, status, { cause });
  }
}

const isWrite = (name: HandlerName): boolean => (OPTIONAL_HANDLERS as Record<string, string>)[name] === 'write';

function contextFor(
  runtime: Runtime,
  signIn: SignIn,
  locals: Locals,
  input: Record<string, unknown>,
  name: HandlerName,
): Context {
  const { locale, language } = languagesOf(signIn.settings, locals, input);
  const isListing = name === 'search' || name === 'getFolder';
  const isNamed = isListing || [input.uiLocale, locals.uiLocale, input.dataLocale, locals.dataLocale].some(Boolean);
  if (isNamed) signIn.memory.language = language;
  return createContext(runtime, signIn, locals, { locale, language: signIn.memory.language ?? language });
}

/** Opens the token, parses the request, and sends what `work` returns: nothing becomes a bare 200. */
export function signedIn<T>(shape: z.ZodType<T>, work: (context: Context, input: T) => Promise<unknown>): Action {
  return async (runtime, locals, request, name) => {
    const claims = await runtime.tokens.open(locals.authPayload);
    noteSite(runtime.sites.ofToken(claims.site));
    const run = async (signIn: SignIn) => {
      const context = contextFor(runtime, signIn, locals, inputOf(request), name);
      try {
        const input = parseRequest(shape, request);
        return await runClick(context, (each) => work(each, input));
      } catch (error) {
        // Only here are the user's language and the names of the site's catalogs known.
        const explained = explain(error, signIn.settings);
        if (explained.isOwnFault) throw error;
        throw new Worded(withReference(explained, context.words), explained.status, error);
      } finally {
        if (name !== 'info' && name !== 'checkToken') signIn.memory.hasClicked = true;
      }
    };
    const result = await runtime.signIns.use(claims, run, { isWrite: isWrite(name) });
    if (result instanceof RawReply) return result.reply;
    return result === undefined ? runtime.sdk.sendStatus(200) : runtime.sdk.send(result);
  };
}

/** The one place where failures become replies, and where each request is logged. */
export function toHandler(runtime: Runtime, name: HandlerName, action: Action): Handler {
  return (locals, request) =>
    asClick(name, async (click) => {
      const used = runtime.log.isLevelEnabled('debug') ? new Set<PropertyKey>() : undefined;
      click.usedKeys = used;
      const started = performance.now();
      const ms = () => Math.round(performance.now() - started);
      try {
        const reply = await action(runtime, watched(locals ?? {}), request, name);
        for (const [alias, error] of click.leftOut) runtime.failures.write('catalog left out', error, { alias });
        runtime.log.info({ ms: ms(), outcome: 'ok' }, 'handled');
        return reply;
      } catch (error) {
        const words = wordsFor(languagesOf(runtime.operator, locals ?? {}, inputOf(request)).language);
        const explained = explain(error, runtime.operator);
        const { text, status, cause } =
          error instanceof Worded ? error : new Worded(withReference(explained, words), explained.status, error);
        runtime.failures.write('handled', cause, { ms: ms(), outcome: status });
        return runtime.sdk.sendError(text, status);
      } finally {
        if (used)
          runtime.log.debug(
            shapeOfRequest(locals, request, { used, isDocument: name === 'saveAssetRelations' }),
            'request',
          );
      }
    });
}
