import ipaddr from 'ipaddr.js';
import { guardedResolver } from '../cip/http/agents.js';
import { UserError } from '../messages/user-error.js';
import type { Problem } from '../settings/problems.js';
import type { OperatorSettings } from '../settings/schema.js';

/** From what a designer types to the addresses at which CIP may be, and which of them are allowed. */

/** Azure gives this address from the public range to its own platform services, in every customer's network. */
const PLATFORM_ADDRESS = '168.63.129.16';

/** Not loopback, private, link-local, multicast, reserved, or one of the ranges that stand for another address. */
export function isPublicAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) return false;
  const ip = ipaddr.process(address);
  if (ip.toString() === PLATFORM_ADDRESS) return false;
  return ip.range() === 'unicast' && (ip.kind() === 'ipv4' || ip.match(ipaddr.parseCIDR('2000::/3')));
}

/** Why the operator's settings do not allow an address, if they do not. The check of its IP addresses comes later. */
export function refusalOf(
  { protocol, hostname }: URL,
  { servers, allowHttp }: OperatorSettings,
): UserError | undefined {
  if (!isAllowedHost(servers?.allow ?? [], hostname)) return new UserError((w) => w.serverNotAllowed(hostname), 403);
  return protocol === 'https:' || allowHttp ? undefined : new UserError((w) => w.httpNotAllowed, 403);
}

/**
 * CI HUB and its clients fetch links from a site's `publicCipUrl`, so it must pass the same rules as the site's own
 * address.
 */
export async function publicUrlProblems(address: string | undefined, operator: OperatorSettings): Promise<Problem[]> {
  if (address === undefined) return [];
  const url = new URL(address);
  if (refusalOf(url, operator))
    return [{ path: ['publicCipUrl'], text: `the host ${url.hostname} is not allowed here. Ask CI HUB to add it.` }];
  if (operator.servers?.allowPrivate) return [];
  return guardedResolver(url.hostname.replace(/^\[|\]$/g, ''), isPublicAddress)().then(
    () => [],
    () => [{ path: ['publicCipUrl'], text: `the host ${url.hostname} must have a public network address.` }],
  );
}

export const isAllowedHost = (patterns: string[], host: string): boolean =>
  patterns.some(
    (pattern) => pattern === '*' || pattern === host || (pattern.startsWith('*.') && host.endsWith(pattern.slice(1))),
  );

export interface TypedAddress {
  url: URL;
  hasScheme: boolean;
}

/** Undefined where it is no address, or has a name or password in it. */
export function readTypedAddress(typed: string): TypedAddress | undefined {
  const text = typed.replace(/\p{Default_Ignorable_Code_Point}/gu, '').trim();
  const hasScheme = /^[a-z]+:\/\//i.test(text);
  const full = hasScheme ? text : `https://${text}`;
  if (text.length > 2000 || !URL.canParse(full)) return undefined;
  const url = new URL(full);
  url.hostname = url.hostname.replace(/\.$/, '');
  const isPlain =
    /^https?:$/.test(url.protocol) && !url.username && !url.password && /^([\w.-]+|\[[\da-f:]+\])$/.test(url.hostname);
  return isPlain ? { url, hasScheme } : undefined;
}

/** Where CIP may be, the likeliest first. A path without `cip` in it can be that of the web client beside CIP. */
export function candidatesFor({ origin, pathname }: URL): string[] {
  const segments = pathname.split(';')[0]?.split('/').filter(Boolean) ?? [];
  const odd = segments.findIndex((segment) => !/^[\w.~-]+$/.test(segment));
  const path = segments.slice(0, odd < 0 ? 5 : Math.min(odd, 5));
  const at = path.findIndex((segment) => segment.toLowerCase() === 'cip');
  const paths =
    at >= 0
      ? ['CIP', path[at], 'cip'].map((name) => [...path.slice(0, at), name])
      : [[...path, 'CIP'], ...(path.length > 0 ? [path] : []), [...path.slice(0, 1), 'CIP'], ['CIP'], ['cip']];
  return [...new Set(paths.map((each) => `${origin}/${each.join('/')}`))];
}

/**
 * What CI HUB stores in documents beside the asset ids, so it must never change. It is the host name, with the port and
 * the path where they are not the usual ones. A prefix that the operator has given to another server is not used.
 */
export function prefixOf(address: string, { cipUrl, remoteSystemPrefix, servers }: OperatorSettings): string {
  const given = new Map(servers?.moved.map((site) => [site.cipUrl, site.remoteSystemPrefix]));
  if (cipUrl) given.set(cipUrl, remoteSystemPrefix ?? new URL(cipUrl).hostname);
  const { protocol, hostname, port, pathname } = new URL(address);
  const shownPort = protocol === 'http:' ? port || '80' : port;
  const own = `${hostname}${shownPort && `:${shownPort}`}${pathname === '/CIP' ? '' : pathname}`;
  return given.get(address) ?? ([...given.values()].includes(own) ? address : own);
}
