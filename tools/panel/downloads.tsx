import { request } from './api.js';
import type { Job } from './job.js';
import { Known, run } from './messages.js';

/** Treats an asset's links as CI HUB's clients do. */

/** The only paths to which a client sends its token with a link that has no suffix. */
const TOKEN_PATHS = ['/api/v1/assets/download', '/api/v1/assets/thumbnail'];

export const withoutSuffixes = (link: string): string => link.replace(/\$[A-Z_]+\$/g, '');

/** Asks the download handler first, so that a refusal shows as a message and not as a broken file. */
async function resolveLink(link: string, signal: AbortSignal): Promise<string> {
  const url = new URL(withoutSuffixes(link), location.href);
  if (link.includes('$NO_AUTH$') || !TOKEN_PATHS.includes(url.pathname)) return url.href;
  const resolving = `${url.pathname}${url.search}&noRedirect=true`;
  return withoutSuffixes((await request<{ downloadUrl: string }>(resolving, { signal })).downloadUrl);
}

/** A browser does not tell a page whether the network or CORS stopped a request. */
class NotFetched extends Error {
  constructor(readonly href: string) {
    super(
      'The browser could not fetch the file from CIP. Either CIP cannot be reached from here, or it does not allow this page by CORS. A new tab needs no CORS, but saves the file under the name that CIP gives it. If you choose it, later downloads use one too, until you reload this page.',
    );
  }
}

let usesNewTab = false;

async function fetchFile(link: string, { signal }: Job): Promise<Blob> {
  const href = await resolveLink(link, signal);
  const reply = await fetch(href, { credentials: 'omit', signal }).catch(() => Promise.reject(new NotFetched(href)));
  if (!reply.ok) throw new Error(`Cumulus did not deliver the file (HTTP ${reply.status}). Try again.`);
  return reply.blob().catch(() => Promise.reject(new Error('The file broke off, so it was not saved. Try again.')));
}

const follow = (properties: Partial<HTMLAnchorElement>) =>
  Object.assign(document.createElement('a'), { rel: 'noreferrer', ...properties }).click();

function runDownload(doing: string, act: (job: Job) => Promise<void>): Promise<void> {
  return run(
    doing,
    async (job) => {
      job.canCancel.value = true;
      await act(job).catch((error: unknown) => Promise.reject(job.signal.aborted ? new Known() : error));
      return undefined;
    },
    (error) =>
      error instanceof NotFetched && (
        <a
          class="button is-small"
          href={error.href}
          target="_blank"
          rel="noreferrer"
          onClick={() => {
            usesNewTab = true;
          }}
        >
          Open in a new tab
        </a>
      ),
  );
}

/**
 * Saves the file as `name`. CIP names a download after the stored file and not after the record, and a browser takes
 * another name only for data that the page holds. So the file is fetched whole first.
 */
export const download = (link: string, name: string): Promise<void> =>
  usesNewTab
    ? showInNewTab(link, name)
    : runDownload(`Downloading ${name}`, async (job) => {
        // With its own type, a browser may add an extension to the name.
        const file = new Blob([await fetchFile(link, job)], { type: 'application/octet-stream' });
        const href = URL.createObjectURL(file);
        follow({ href, download: name });
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      });

export const showInNewTab = (link: string, name: string): Promise<void> =>
  runDownload(`Opening ${name}`, async ({ signal }) =>
    follow({ href: await resolveLink(link, signal), target: '_blank' }),
  );
