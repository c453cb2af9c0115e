import { Refused, request } from './api.js';
import { Button } from './button.js';
import type { Job } from './job.js';
import { dismiss, Known, run, say } from './messages.js';

/** Treats an asset's links as CI HUB's clients do. */

/** The only paths to which a client sends its token with a link that has no suffix. */
const TOKEN_PATHS = ['/api/v1/assets/download', '/api/v1/assets/thumbnail'];

const FORBIDDEN = 403;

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
      'The browser could not fetch the file from CIP. Either CIP cannot be reached from here, or it does not allow this page by CORS. A new tab needs no CORS, but saves the file under the name that CIP gives it.',
    );
  }
}

async function whyRefused(reply: Response): Promise<Error> {
  const { error } = (await reply.json().catch(() => ({}))) as { error?: string };
  return error === 'permission.denied'
    ? new Refused('Cumulus does not give you permission to download it. Ask your Cumulus administrator.', FORBIDDEN)
    : new Error(`Cumulus did not deliver the file (HTTP ${reply.status}).`);
}

async function fetchFile(link: string, name: string, { signal }: Job): Promise<Blob> {
  const href = await resolveLink(link, signal);
  const reply = await fetch(href, { credentials: 'omit', signal }).catch(() => Promise.reject(new NotFetched(href)));
  if (!reply.ok) throw await whyRefused(reply);
  if (reply.headers.get('content-type')?.startsWith('text/html') && !/\.[sx]?html?$/i.test(name))
    throw new Error('A web page came in place of the file, perhaps the login of a gateway, so it was not saved.');
  return reply.blob().catch(() => Promise.reject(new Error('The file broke off, so it was not saved.')));
}

const follow = (properties: Partial<HTMLAnchorElement>) =>
  Object.assign(document.createElement('a'), { rel: 'noreferrer', ...properties }).click();

const NewTab = ({ href, onClick }: { href: string; onClick?: () => void }) => (
  <a class="button is-small" href={href} target="_blank" rel="noreferrer" onClick={onClick}>
    Open in a new tab
  </a>
);

/** Another try does not help against a lack of permission. `otherwise` says what does. */
function runDownload(doing: string, act: (job: Job) => Promise<void>, otherwise?: string): Promise<void> {
  return run(
    doing,
    async (job) => {
      job.canCancel.value = true;
      await act(job).catch((error: unknown) => Promise.reject(job.signal.aborted ? new Known() : error));
      return undefined;
    },
    (error) =>
      error instanceof Refused && error.status === FORBIDDEN ? (
        otherwise && <p>{otherwise}</p>
      ) : (
        <div class="buttons">
          <Button onClick={() => runDownload(doing, act, otherwise)}>Try again</Button>
          {error instanceof NotFetched && <NewTab href={error.href} />}
        </div>
      ),
  );
}

/**
 * Saves the file as `name`. CIP names a download after the stored file and not after the record, and a browser takes
 * another name only for data that the page holds. So the file is fetched whole first.
 */
export const download = (link: string, name: string, otherwise?: string): Promise<void> =>
  runDownload(
    `Downloading ${name}`,
    async (job) => {
      // With its own type, a browser may add an extension to the name.
      const file = new Blob([await fetchFile(link, name, job)], { type: 'application/octet-stream' });
      const href = URL.createObjectURL(file);
      follow({ href, download: name });
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
    otherwise,
  );

/** A browser opens a tab only just after a click. Where the link has taken longer, the user must click once more. */
export const showInNewTab = (link: string, name: string): Promise<void> =>
  runDownload(`Opening ${name}`, async ({ signal }) => {
    const href = await resolveLink(link, signal);
    if (navigator.userActivation.isActive) return follow({ href, target: '_blank' });
    say(
      link,
      'info',
      <div class="bar">
        <p>{name} is ready.</p>
        <NewTab href={href} onClick={() => dismiss(link)} />
      </div>,
    );
  });
