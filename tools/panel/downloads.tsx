import { request } from './api.js';
import { h } from './dom.js';

/** Treats an asset's links as CI HUB's clients do. */

/** The only paths to which a client sends its token with a link that has no suffix. */
const TOKEN_PATHS = ['/api/v1/assets/download', '/api/v1/assets/thumbnail'];

export const withoutSuffixes = (link: string): string => link.replace(/\$[A-Z_]+\$/g, '');

/** Asks the download handler first, so that a refusal shows as a message and not as a broken file. */
async function resolveLink(link: string): Promise<string> {
  const url = new URL(withoutSuffixes(link), location.href);
  if (link.includes('$NO_AUTH$') || !TOKEN_PATHS.includes(url.pathname)) return url.href;
  const { downloadUrl } = await request<{ downloadUrl: string }>(`${url.pathname}${url.search}&noRedirect=true`);
  return withoutSuffixes(downloadUrl);
}

/** Saves the file as `name`. Without a name, shows it in a new tab. */
export async function download(link: string, name?: string): Promise<void> {
  const href = await resolveLink(link);
  if (name === undefined) return h('a', { href, target: '_blank', rel: 'noreferrer' }).click();
  // CIP sends a conversion without a name, and browsers take `download` only for their own origin or for data that they
  // hold.
  const save = (url: string) => h('a', { href: url, download: name, rel: 'noreferrer' }).click();
  if (!href.includes('/preview/') && !href.includes('options=')) return save(href);
  const reply = await fetch(href, { credentials: 'omit' }).catch(() => undefined);
  // CIP is not set up for requests from this origin.
  if (!reply) return h('a', { href, target: '_blank', rel: 'noreferrer' }).click();
  if (!reply.ok) throw new Error(`Cumulus did not deliver ${name} (HTTP ${reply.status}). Try again.`);
  const held = URL.createObjectURL(await reply.blob());
  save(held);
  setTimeout(() => URL.revokeObjectURL(held), 60_000);
}
