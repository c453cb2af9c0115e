import type { CheckedCatalog } from '../../src/checks/checked-catalog.js';
import { skip } from '../../src/checks/report.js';
import { routeTo } from '../../src/cip/http/agents.js';
import { readFile } from '../../src/cip/http/reply-body.js';
import { sendHttp } from '../../src/cip/http/send.js';
import type { CipRequest } from '../../src/cip/request.js';
import type { Credentials } from '../../src/cip/services/system.js';
import { prepareLinks } from '../../src/links/asset-links.js';
import { UserError } from '../../src/messages/user-error.js';

/** What doctor's own checks work with. */
export interface ExaminedCatalog extends CheckedCatalog {
  credentials: Credentials;
  /** An earlier check has shown that links do not work, so a check that fetches one would only fail again. */
  linksFail: boolean;
}

export const NO_LINKS = skip('Links do not work: see above.');

/** Fetches the start of a file as the plug-in does: by GET, with nothing but the URL. */
export async function fetchAsClient(
  { context, catalog }: CheckedCatalog,
  request: CipRequest,
): Promise<{ status: number; type: string; bytes: Buffer }> {
  const { ca, limits } = context.settings;
  const { alias, kind } = catalog;
  const url = (await prepareLinks(context, [catalog])({ alias, kind, id: Number(request.path?.[0]) })).url(
    request,
    kind,
  );
  try {
    const signal = AbortSignal.timeout(limits.silenceSeconds * 1000);
    const { status, headers, content } = await sendHttp(url, { route: routeTo(url, ca), fresh: true, signal });
    return {
      status,
      type: String(headers['content-type']),
      bytes: await readFile(content, { keep: 2 ** 20 }, () => {}),
    };
  } catch (error) {
    throw new UserError(
      () => `The file cannot be fetched from ${new URL(url).origin} (${(error as { code?: string }).code}).`,
    );
  }
}
