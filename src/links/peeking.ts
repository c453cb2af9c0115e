import { causeOf, fallbackFor, forget, recordFallback } from '../abilities/lacking.js';
import { hasCode, isUnexplainedRefusal } from '../cip/errors.js';
import type { CipReply, CipRequest } from '../cip/request.js';
import { type AbilityKind, questionOn } from '../model/abilities.js';
import type { Context } from '../runtime/context.js';

/**
 * Reading the start of a file. Cumulus logs each download, so no survey asks for one. Here a click teaches something:
 * an ability is lacking if the click's call fails with it and then works without. That is forgotten when a later click,
 * once that is due, succeeds with it.
 */

/** Each way leaves out one more ability. After the last, it is asked for as the plug-in will fetch the link. */
const WAYS: { kind: AbilityKind; withRange: boolean }[] = [
  { kind: 'range', withRange: true },
  { kind: 'download-check', withRange: false },
];

/** These codes are about the file or the user's right to it, so another way of asking would not help. */
const ABOUT_THE_FILE = [
  'permission.denied',
  'asset.not.found',
  'asset.version.not.found',
  'no.asset.converted',
  'cannot.create.preview',
  'page.number.not.valid',
];

export async function peekAt(context: Context, request: CipRequest, bytes: number, ways = WAYS): Promise<CipReply> {
  const { files } = context.cip;
  const [way, ...plainer] = ways;
  if (!way) return files.peek({ ...request, byGet: true }, bytes, false);
  const alias = request.alias ?? '';
  const known = fallbackFor(context, alias, way.kind);
  if (known && known.dueAt > Date.now()) return peekAt(context, request, bytes, plainer);

  try {
    const reply = await files.peek(request, bytes, way.withRange);
    forget(context, alias, way.kind);
    return reply;
  } catch (error) {
    if (!isUnexplainedRefusal(error) || hasCode(error, ...ABOUT_THE_FILE)) throw error;
    const reply = await peekAt(context, request, bytes, plainer);
    recordFallback(context, alias, questionOn(way.kind), { cause: causeOf(error) });
    return reply;
  }
}

/** Only by GET, as the plug-in fetches a link. */
export const peekByGet = (context: Context, request: CipRequest, bytes: number): Promise<CipReply> =>
  peekAt(context, { ...request, byGet: true }, bytes, WAYS.slice(0, 1));
