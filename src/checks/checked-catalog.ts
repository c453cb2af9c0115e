import { allOf, EVERYTHING, type Query, type Release } from '../cip/index.js';
import { readPart } from '../listings/paging/next-records.js';
import { type Catalog, type Row, restrictionOf } from '../mapping/catalog.js';
import { clockAt } from '../mapping/clock.js';
import { sizeOf } from '../mapping/records.js';
import { mayBePlaced, usageOf } from '../mapping/usage.js';
import type { Context } from '../runtime/context.js';
import type { Path } from '../settings/terms.js';
import { type Report, skip } from './report.js';

/** What the checks of one alias work with. */
export interface CheckedCatalog {
  context: Context;
  release: Release;
  catalog: Catalog;
  /** The newest records, as a listing reads them. */
  samples: Row[];
  /** Where this catalog stands in the settings, such as `['catalogs', 0]`. */
  path: Path;
  report: Report;
}

export const NO_RECORD = skip('There is no record to try it on.');

/** The newest records, as a listing reads them, and how many there are. */
export async function readSamples(context: Context, catalog: Catalog): Promise<{ samples: Row[]; total: number }> {
  const source = { catalog, query: restrictionOf(catalog) ?? EVERYTHING };
  const { items, total, unread } = await readPart(context, source, { order: 'newest', size: 50 });
  return { samples: items.map((item) => ({ catalog, item, unread })), total };
}

/** A record that may be placed today and whose file has content. Cumulus logs a download, so no other may be tried. */
export const placeableSample = ({ context, samples }: CheckedCatalog): Row | undefined =>
  samples.find((row) => sizeOf(row) !== 0 && mayBePlaced(usageOf(row, clockAt(Date.now(), context.settings.timeZone))));

export const count = async ({ context, catalog }: CheckedCatalog, ...parts: Query[]): Promise<number> =>
  (await context.cip.records.search({ alias: catalog.alias, query: allOf(...parts), count: 1 })).total;
