import type { HandlerName } from '../cihub/sdk.js';
import { byId, h, say } from './dom.js';

export type Query = Record<string, string | string[] | number | undefined>;

export class SignedOut extends Error {}

function urlOf(handler: HandlerName, query: Query): string {
  const all = Object.entries({ ...query, dataLocale: byId<HTMLSelectElement>('locale').value || undefined });
  const pairs = all.flatMap(([name, value]) => [value ?? []].flat().map((each) => [name, String(each)]));
  return `/cumulus/${handler}?${new URLSearchParams(pairs)}`;
}

function unwrap<T>(status: number, body: { error?: string } | null): T {
  if (status >= 200 && status < 300) return body as T;
  const message = body?.error ?? `The host did not answer (HTTP ${status}).`;
  if (status !== 401) throw new Error(message);
  byId('app').hidden = true;
  byId('welcome').hidden = false;
  throw new SignedOut(message);
}

async function request<T>(url: string, body?: object): Promise<T> {
  const init = body && { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(url, init);
  return unwrap(response.status, await response.json().catch(() => null));
}

export const read = <T>(handler: HandlerName, query: Query = {}): Promise<T> => request(urlOf(handler, query));

export const write = <T>(handler: HandlerName, query: Query = {}, body: object = {}): Promise<T> =>
  request(urlOf(handler, query), body);

/** XMLHttpRequest, because fetch does not report the progress of an upload. */
export function upload<T>(handler: HandlerName, query: Query, file: File): Promise<T> {
  const progress = h('progress', {
    className: 'progress is-link is-small mt-2',
    max: 1,
    value: 0,
    ariaLabel: 'Upload progress',
  });
  say('info', `Uploading ${file.name}`, progress);
  const xhr = new XMLHttpRequest();
  xhr.open('POST', urlOf(handler, { ...query, name: file.name }));
  xhr.setRequestHeader('Content-Type', 'application/octet-stream');
  xhr.responseType = 'json';
  xhr.upload.onprogress = ({ loaded, total }) => {
    progress.value = total ? loaded / total : 0;
  };
  // The host now passes it on to Cumulus, and cannot tell how far that is.
  xhr.upload.onload = () => progress.removeAttribute('value');
  return new Promise((done) => {
    xhr.onloadend = done;
    xhr.send(file);
  }).then(() => unwrap(xhr.status, xhr.response));
}

/** Asks the download handler first, so that a refusal shows as a message and not as a broken file. */
export async function download(handlerUrl: string): Promise<void> {
  const { downloadUrl } = await request<{ downloadUrl: string }>(
    `/cumulus/download${new URL(handlerUrl).search}&noRedirect=true`,
  );
  h('a', {
    href: downloadUrl,
    download: '',
    target: downloadUrl.includes('/preview/') ? '_blank' : '',
    rel: 'noreferrer',
  }).click();
}
