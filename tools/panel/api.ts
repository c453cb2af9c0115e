import { signal } from '@preact/signals';
import type { HandlerName } from '../../src/cihub/sdk.js';
import { LONGEST_COMMENT } from '../../src/cihub/shapes.js';
import type { Job } from './job.js';
import { language } from './place.js';

export type Query = Record<string, string | string[] | number | undefined>;

/** Why the host no longer takes the sign-in. Only a new sign-in, which loads the page again, ends this. */
export const signedOut = signal<string>();

/** The routes that CI HUB describes. Every other handler is reached on the host's own. */
const ROUTES: Partial<Record<HandlerName, string>> = {
  checkToken: 'auth/checkToken',
  logout: 'auth/logout',
  info: 'system/providerInfo',
  search: 'assets/search',
  getFolder: 'assets/folder/{folderId}',
  getAssetVersions: 'assets/assetversions/{assetId}',
};

/** Web servers commonly refuse a longer one. */
const LONGEST_URL = 8000;

const NO_ANSWER = "The panel's host did not answer.";
const MAY_HAVE_HAPPENED = 'It is unknown whether the change went through. ';

function urlOf(handler: HandlerName, query: Query): string {
  const locale = language.peek() || undefined;
  const all = Object.entries({ ...query, dataLocale: locale, uiLocale: locale });
  const params = new URLSearchParams(
    all.flatMap(([name, value]) => [value ?? []].flat().map((each) => [name, String(each)])),
  );
  const route = ROUTES[handler]?.replace(/\{(\w+)\}/, (_, name: string) => {
    params.delete(name);
    return encodeURIComponent(String(query[name]));
  });
  return `${route ? `/api/v1/${route}` : `/cumulus/${handler}`}?${params}`;
}

/** The adapter answers with these where a write's outcome is unknown. */
const MAY_BE_STORED = [500, 504];

/** A failure after which a file can be sent again. */
export class Refused extends Error {
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

/** `body` is null where no JSON came. */
function unwrap<T>(status: number, body: { error?: string | { message: string } } | null, advice: string): T {
  if (body && status >= 200 && status < 300) return body as T;
  const message = (typeof body?.error === 'object' ? body.error.message : body?.error) ?? `${NO_ANSWER} ${advice}`;
  if (status === 401) signedOut.value = message;
  throw body && !MAY_BE_STORED.includes(status) ? new Refused(message, status) : new Error(message);
}

export async function request<T>(
  url: string,
  init: RequestInit,
  advice = 'Check that it is still running.',
): Promise<T> {
  const response = await fetch(url, init).catch(() => undefined);
  return unwrap(response?.status ?? 0, await response?.json().catch(() => null), advice);
}

const posting = (body: object): RequestInit => ({
  method: 'POST',
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify(body),
});

export function read<T>(handler: HandlerName, query: Query, signal: AbortSignal): Promise<T> {
  const url = urlOf(handler, query);
  if (handler === 'search' && url.length > LONGEST_URL)
    return request(urlOf(handler, {}), { ...posting(query), signal });
  return request(url, { signal });
}

export const write = <T>(handler: HandlerName, query: Query = {}, body: object = {}): Promise<T> =>
  request(urlOf(handler, query), posting(body), MAY_HAVE_HAPPENED);

/** A browser sends a file only as it was when it was chosen. */
async function requireUnchanged(file: File): Promise<void> {
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Refused(`${file.name} was changed or moved after you chose it, so it was not sent. Choose it again.`);
    });
}

/** XMLHttpRequest, because fetch does not report the progress of an upload. */
export async function upload<T>(
  handler: HandlerName,
  query: Query & { comment: string },
  file: File,
  job: Job,
): Promise<T> {
  await requireUnchanged(file);
  // One character too many is enough for the adapter to refuse it. All of them might not fit in the URL.
  const comment = query.comment.slice(0, LONGEST_COMMENT + 1);
  const xhr = new XMLHttpRequest();
  xhr.open('POST', urlOf(handler, { ...query, comment, name: file.name }));
  xhr.setRequestHeader('Content-Type', 'application/octet-stream');
  xhr.responseType = 'json';
  // The host passes a file on to Cumulus once it has all of it, and cannot tell how far that is.
  xhr.upload.onprogress = ({ loaded, total }) => {
    job.canCancel.value = loaded < total;
    job.progress.value = loaded < total ? loaded / total : undefined;
  };
  let isSent = false;
  xhr.upload.onload = () => {
    isSent = true;
  };
  job.signal.onabort = () => xhr.abort();
  await new Promise((done) => {
    xhr.onloadend = done;
    xhr.send(file);
  });
  job.canCancel.value = false;
  if (job.signal.aborted)
    throw new Error('You cancelled it. It can still arrive only if its last bytes had just been sent.');
  if (xhr.status === 0 && !isSent) await requireUnchanged(file);
  return unwrap(xhr.status, xhr.response, MAY_HAVE_HAPPENED);
}
