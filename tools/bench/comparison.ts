import type { Listing } from '../../src/cihub/shapes.js';
import { Transport } from '../../src/cip/http/transport.js';
import type { CipRequest } from '../../src/cip/request.js';
import { timed } from './figures.js';
import type { Call, Rig } from './rig.js';
import { countRoundTrips } from './round-trips.js';

const WARM_UP = 10;
const SAMPLES = 39;
const PAGE = 50;

export interface Click {
  name: string;
  /** Each `n` is another page. */
  act(call: Call, n: number): Promise<Listing>;
  aliases: string[];
  /** An alias that gives the same page in one call. */
  limitAlias?: string;
}

export interface Comparison {
  adapter: number[];
  limit: number[];
  /** One bare call to each catalog, side by side. */
  sideBySide: number[];
  plain: number[];
  calls: number;
  roundTrips: number;
}

/**
 * Also returns the search with which the adapter read the page, so that the other clients can ask for the same records
 * and fields.
 */
export async function timedPage(
  action: () => Promise<Listing>,
): Promise<{ ms: number; search: CipRequest; listing: Listing }> {
  const { send } = Transport.prototype;
  let search: CipRequest | undefined;
  Transport.prototype.send = function (request, caller) {
    if (Number(request.params?.maxreturned) >= PAGE) search ??= request;
    return send.call(this, request, caller);
  };
  const started = performance.now();
  const listing = await action();
  const ms = performance.now() - started;
  Transport.prototype.send = send;
  if (!search || listing.assets.length !== PAGE) throw new Error('No full page was read.');
  // The adapter reads a few records more around a later page, to find its place. The other clients do not.
  return { ms, listing, search: { ...search, params: { ...search.params, maxreturned: PAGE } } };
}

/** `scout` is another sign-in. It asks first, so that the sandbox has the result ready for all three clients. */
export async function compareClick(
  { bare }: Rig,
  click: Click,
  call: Call,
  scout: Call,
  withPlain = false,
): Promise<Comparison> {
  const times: Pick<Comparison, 'adapter' | 'limit' | 'plain' | 'sideBySide'> = {
    adapter: [],
    limit: [],
    plain: [],
    sideBySide: [],
  };
  for (let n = 0; n < WARM_UP + SAMPLES; n++) {
    await click.act(scout, n);
    const { ms, search } = await timedPage(() => click.act(call, n));
    const { field, startindex, maxreturned, ...query } = search.params ?? {};
    const oneCall = () => bare(`metadata/search/${click.limitAlias ?? search.alias}`, search.params ?? {});
    await oneCall();
    const limit = await timed(oneCall);
    const each = () => Promise.all(click.aliases.map((alias) => bare(`metadata/search/${alias}`, search.params ?? {})));
    const sideBySide = click.limitAlias ? await timed(each) : limit;
    const plain = await timed(async () => {
      for (const alias of withPlain ? click.aliases : []) {
        await bare(`metadata/getcategories/${alias}`, {});
        if (!startindex || n === 0) await bare(`metadata/search/${alias}`, { ...query, collection: 'plain' });
        await bare('metadata/getfieldvalues', { collection: 'plain', field, startindex, maxreturned });
      }
    });
    if (n < WARM_UP) continue;
    times.adapter.push(ms);
    times.limit.push(limit);
    times.plain.push(plain);
    times.sideBySide.push(sideBySide);
  }
  return { ...times, ...(await countRoundTrips(() => click.act(call, WARM_UP + SAMPLES))) };
}

export const folderClick = ({ sets }: Rig): Click => ({
  name: 'Open a folder',
  aliases: ['marketing'],
  act: (call, n) => call<Listing>('getFolder', { query: { folderId: `category:marketing:${sets[n]}` } }),
});
