import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { readFileSync } from 'node:fs';
import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent, type RequestOptions } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { checkServerIdentity, createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { LRUCache } from 'lru-cache';
import { getProxyForUrl } from 'proxy-from-env';
import { SharedCalls } from '../../util/promises.js';
import { TunnelAgent } from './tunnel-agent.js';

/** The way to one server: directly or through a proxy, and with which certificates. */
export interface Route {
  /** Keeps its connections open for the next request. */
  pooled: HttpAgent;
  /** Opens a new connection for each request. */
  fresh: HttpAgent;
  viaProxy: boolean;
  /** For each request. An agent would not apply them inside a proxy's tunnel. */
  options: Pick<RequestOptions, 'checkServerIdentity' | 'lookup'> & { secureContext?: SecureContext };
  /**
   * To be awaited before each request. Fails where the server's address is not allowed and `lookup` would not see it.
   */
  vet?: () => Promise<unknown>;
}

/** Below Tomcat's usual 20 seconds, so that it is seldom the server that ends an idle connection. */
const IDLE_MS = 15_000;

/** The code of the error for an address that is not allowed. */
export const ADDRESS_REFUSED = 'ADDRESS_REFUSED';

/** Node leaves these out of a context that is given any CA of its own. It too goes on where it cannot read the file. */
function extraCertificates(): string[] {
  try {
    return [readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? '', 'utf8')];
  } catch {
    return [];
  }
}

/** Reading the public certificates takes long and much memory, and all servers have the same CA. */
const contexts = new LRUCache<string, SecureContext>({
  max: 4,
  memoMethod: (ca) => createSecureContext({ ca: [...rootCertificates, ...extraCertificates(), ca] }),
});

/**
 * Resolves a host, and fails if any of its addresses is not allowed. Lookups share few threads, so a host takes one at
 * a time.
 */
export function guardedResolver(host: string, allows: (address: string) => boolean): () => Promise<LookupAddress[]> {
  const lookups = new SharedCalls<LookupAddress[]>();
  return async () => {
    const addresses = await lookups.run(() => lookup(host, { all: true }));
    if (addresses.every(({ address }) => allows(address))) return addresses;
    throw Object.assign(new Error('The address is not allowed'), { code: ADDRESS_REFUSED });
  };
}

/** The connection goes to the very addresses that were checked, so a name cannot change its answer in between. */
const asLookup =
  (resolveHost: () => Promise<LookupAddress[]>): LookupFunction =>
  (_host, { all }, done) =>
    void resolveHost().then(
      (addresses) => (all ? done(null, addresses) : done(null, addresses[0]?.address ?? '', addresses[0]?.family)),
      (error: Error) => done(error, ''),
    );

/** Follows `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`. `ca` is a private CA, trusted beside those that Node trusts. */
export function routeTo(url: string, ca?: string, allowsAddress?: (address: string) => boolean): Route {
  const { protocol, hostname } = new URL(url);
  const proxy = getProxyForUrl(url);
  const secureContext = ca ? contexts.memo(ca) : undefined;
  const agent = ({ keepAlive }: { keepAlive: boolean }): HttpAgent => {
    const options = { keepAlive, timeout: keepAlive ? IDLE_MS : undefined, secureContext };
    if (protocol === 'https:') return proxy ? new TunnelAgent(proxy, options) : new HttpsAgent(options);
    return proxy ? new HttpProxyAgent(proxy, options) : new HttpAgent(options);
  };
  const host = hostname.replace(/^\[|\]$/g, '');
  const resolveHost = allowsAddress && guardedResolver(host, allowsAddress);
  // Node looks up no IP address, and behind a proxy it does not look up the server at all.
  const isLookedUp = !proxy && !isIP(host);
  return {
    pooled: agent({ keepAlive: true }),
    fresh: agent({ keepAlive: false }),
    viaProxy: Boolean(proxy),
    vet: isLookedUp ? undefined : resolveHost,
    options: {
      secureContext,
      // In a tunnel to an IP address, Node would compare the certificate with the proxy's name.
      checkServerIdentity: (_name, certificate) => checkServerIdentity(host, certificate),
      ...(isLookedUp && resolveHost && { lookup: asLookup(resolveHost) }),
    },
  };
}
