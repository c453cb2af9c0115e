import { askEach, describeUnavailable } from '../../catalogs/opening.js';
import { findRecords } from '../../catalogs/records-by-id.js';
import { clip } from '../../cip/values.js';
import { compareRanks, orderField, rankOf } from '../../filters/orders.js';
import { type Catalog, restrictionOf } from '../../model/catalog.js';
import type { Context } from '../../runtime/context.js';
import { inTurn, mapInTurns } from '../../util/promises.js';
import type { Hit } from '../hits.js';
import { type Cursor, formatCursor, parseCursor } from './cursor.js';
import type { Page, PageRequest } from './pages.js';

/** A page of hits that are ordered here. Each page finds them anew, and goes on after the last row of the one before. */

type Place = NonNullable<Cursor['after']>;

/** A cursor travels in a URL. */
const LONGEST_KEY = 200;

interface HitPageRequest extends PageRequest {
  step: Cursor['step'];
  /** The hits come by their groups first, and by `order` within each. */
  isGrouped: boolean;
}

export async function readPageOfHits(context: Context, request: HitPageRequest, hits: Hit[]): Promise<Page> {
  const { listing, order, size, step, unavailable } = request;
  const cursor = typeof request.cursor === 'string' ? parseCursor(request.cursor, listing) : undefined;
  // Going on without a catalog that earlier pages had would skip its assets.
  const lost = cursor && unavailable.find(({ alias }) => !cursor.leftOut?.includes(alias));
  if (lost) throw lost.error;

  const compare = (a: Place, b: Place) =>
    a.group - b.group || compareRanks(a, b, order) || a.id - b.id || a.alias.localeCompare(b.alias);
  const leftOut = cursor?.leftOut ?? unavailable.map(({ alias }) => alias);
  const shown = hits.filter(({ isShown, row }) => isShown && !leftOut.includes(row.catalog.alias));
  const places = await mapInTurns(shown, ({ row, group = 0 }) => {
    const [{ key, id }, { catalog }] = [rankOf(row, order), row];
    if (row.unread.has(orderField(catalog, order) ?? '')) context.notices.addFor(catalog.name, 'notSorted');
    const place = {
      group: request.isGrouped ? group : 0,
      key: typeof key === 'string' ? clip(key, LONGEST_KEY) : key,
      alias: catalog.alias,
      id,
    };
    return { place, catalog };
  });
  const rest = await inTurn(() =>
    places
      .filter(({ place }) => !cursor?.after || compare(place, cursor.after) > 0)
      .sort((a, b) => compare(a.place, b.place)),
  );
  const skipped = typeof request.cursor === 'number' ? (request.cursor - 1) * size : 0;
  const page = rest.slice(skipped, skipped + size);

  const read = async (catalog: Catalog) => {
    const ids = page.filter((each) => each.catalog === catalog).map(({ place }) => place.id);
    return [catalog, await findRecords(context, catalog, ids, restrictionOf(catalog))] as const;
  };
  const { answers, unavailable: failed } = await askEach(
    context,
    [...new Set(places.map(({ catalog }) => catalog))],
    read,
  );
  if (failed.length > 0) return readPageOfHits(context, { ...request, unavailable: [...unavailable, ...failed] }, hits);
  const records = new Map(answers);
  const total = cursor?.total ?? shown.length;
  const notices = cursor?.notices ?? unavailable.map((catalog) => describeUnavailable(context, catalog));
  for (const notice of notices) context.notices.add(notice);
  const next = { listing, step, after: page.at(-1)?.place, positions: [], total, notices, leftOut };
  return {
    rows: page.flatMap(({ catalog, place }) => records.get(catalog)?.get(place.id) ?? []),
    more: rest.length > skipped + size ? formatCursor(next) : undefined,
    total,
    leftOut,
    failed: unavailable,
  };
}
