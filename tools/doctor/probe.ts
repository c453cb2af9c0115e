import { routeTo } from '../../src/cip/http/routes.js';
import { sendHttp } from '../../src/cip/http/send.js';
import { allOf, type CipRequest, type Credentials, EVERYTHING, type Query, type Release } from '../../src/cip/index.js';
import { prepareLinks } from '../../src/links/asset-links.js';
import { readRun } from '../../src/listings/next-records.js';
import type { Catalog, Row } from '../../src/mapping/catalog.js';
import { UserError } from '../../src/messages/user-error.js';
import type { Context } from '../../src/runtime/context.js';
import { skip } from './report.js';

/** What the checks of one alias work with. */
export interface Probe {
  context: Context;
  credentials: Credentials;
  release: Release;
  catalog: Catalog;
  /** The newest records, as a listing reads them. */
  samples: Row[];
  /** Where this catalog stands in the settings, such as `cumulus.catalogs[0]`. */
  key: string;
  /** An earlier check has shown that links do not work, so a check that fetches one would only fail again. */
  linksFail: boolean;
}

export const NO_RECORD = skip('There is no record to try it on.');
export const NO_LINKS = skip('Links do not work: see above.');

export async function readSamples(context: Context, catalog: Catalog): Promise<Row[]> {
  const { items } = await readRun(
    context,
    { catalog, query: catalog.restriction ?? EVERYTHING },
    { order: 'newest', size: 50 },
  );
  return items.map((item) => ({ catalog, item }));
}

export const count = async ({ context, catalog }: Probe, ...parts: Query[]): Promise<number> =>
  (await context.cip.records.search({ alias: catalog.alias, query: allOf(...parts), count: 1 })).total;

/** Fetches the start of a file as the plug-in does: by GET, with nothing but the URL. */
export async function fetchAsClient(
  { context, catalog }: Probe,
  request: CipRequest,
): Promise<{ status: number; type: string; bytes: Buffer }> {
  const { ca, limits } = context.settings;
  const url = (await prepareLinks(context, [catalog])()).url(request, catalog.kind);
  try {
    const { status, headers, content } = await sendHttp(url, {
      route: routeTo(url, ca),
      fresh: true,
      signal: AbortSignal.timeout(limits.silenceSeconds * 1000),
    });
    let bytes = Buffer.alloc(0);
    for await (const chunk of content as AsyncIterable<Buffer>) {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length > 2 ** 20) break;
    }
    return { status, type: String(headers['content-type']), bytes };
  } catch (error) {
    throw new UserError(
      () => `The file cannot be fetched from ${new URL(url).origin} (${(error as { code?: string }).code}).`,
    );
  }
}
