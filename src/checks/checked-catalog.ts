import { allOf, type Query } from '../cip/query/tree.js';
import type { Release } from '../cip/release.js';
import { chosenFilters } from '../filters/filter-queries.js';
import { readPart } from '../listings/paging/next-records.js';
import { clockAt } from '../mapping/clock.js';
import { sizeOf } from '../mapping/records.js';
import { mayBePlaced, usageOf } from '../mapping/usage.js';
import type { SurveyResult } from '../model/abilities.js';
import type { Catalog, Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import type { Path } from '../settings/terms.js';
import { type Report, skip } from './report.js';

/** What the checks of one alias work with. */
export interface CheckedCatalog {
  context: Context;
  release: Release;
  catalog: Catalog;
  surveyed: SurveyResult;
  /** The newest records, as a listing reads them. */
  samples: Row[];
  /** Where this catalog stands in the settings, such as `['catalogs', 0]`. */
  path: Path;
  report: Report;
}

export const NO_RECORD = skip('There is no record to try it on.');

/** The newest records, as a listing reads them, and how many there are. */
export async function readSamples(context: Context, catalog: Catalog): Promise<{ samples: Row[]; total: number }> {
  const { items, total, unread } = await readPart(context, { catalog, asked: {} }, { order: 'newest', size: 50 });
  return { samples: items.map((item) => ({ catalog, item, unread })), total };
}

/** The oldest records that the usage dates allow. The newest may all be waiting for their first day. */
export async function readUsable({ context, catalog }: CheckedCatalog): Promise<Row[]> {
  const filters = await chosenFilters(context, new Map([['usage', ['usable']]]));
  const { items, unread } = await readPart(context, { catalog, asked: { filters } }, { order: 'oldest', size: 5 });
  return items.map((item) => ({ catalog, item, unread }));
}

/** Why no check may download a file, if that is so. */
export function whyNoDownload({ context, report }: CheckedCatalog): string | undefined {
  if (!context.settings.checkDownloads) return `${report.terms.name('checkDownloads')} is off`;
  return report.hasFaultySettings ? 'the settings have a fault' : undefined;
}

/** A record that may be placed today and whose file has content. Cumulus logs a download, so no other may be tried. */
export function placeableSample(checked: CheckedCatalog): Row | undefined {
  if (whyNoDownload(checked)) return undefined;
  const clock = clockAt(Date.now(), checked.context.settings.timeZone);
  return checked.samples.find((row) => sizeOf(row) !== 0 && mayBePlaced(usageOf(row, clock)));
}

export const count = async ({ context, catalog }: CheckedCatalog, ...parts: Query[]): Promise<number> =>
  (await context.cip.records.search({ alias: catalog.alias, query: allOf(...parts), count: 1 })).total;
