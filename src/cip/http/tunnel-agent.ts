import { HttpsProxyAgent } from 'https-proxy-agent';

type Connect = HttpsProxyAgent<string>['connect'];

/**
 * Until a proxy answers the request for a tunnel, its socket belongs to no request and to no pool, so nothing would
 * close it. This agent closes it when the request's `gaveUp` is aborted, and when the agent is destroyed.
 */
export class TunnelAgent extends HttpsProxyAgent<string> {
  private readonly waiting = new Set<AbortController>();

  override async connect(
    request: Parameters<Connect>[0],
    options: Parameters<Connect>[1] & { gaveUp?: AbortSignal },
  ): ReturnType<Connect> {
    const tunnel = new AbortController();
    const close = () => tunnel.abort();
    this.waiting.add(tunnel);
    options.gaveUp?.addEventListener('abort', close);
    // The socket is opened with these options before the first `await`.
    Object.assign(this.connectOpts, { signal: tunnel.signal });
    try {
      return await super.connect(request, options);
    } finally {
      this.waiting.delete(tunnel);
      options.gaveUp?.removeEventListener('abort', close);
    }
  }

  override destroy(): void {
    for (const tunnel of this.waiting) tunnel.abort();
    super.destroy();
  }
}
