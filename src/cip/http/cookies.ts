import { CookieJar } from 'tough-cookie';

/** Web servers refuse a request whose headers pass about 8 kB. */
const MOST_BYTES = 6000;
const MOST_COOKIES = 20;

/** The cookies of one CIP session. A balancer may use one of its own to send the session's calls to the same server. */
export class SessionCookies {
  // The jar serves one host. By default it would take a host without a dot for a public suffix, and drop its cookies.
  readonly #jar = new CookieJar(undefined, { looseMode: true, rejectPublicSuffixes: false });
  /** The names of the cookies that the session started with. They are the last to be dropped. */
  #first?: Set<string>;

  /** `header` is an earlier result of `header()`. */
  constructor(
    private readonly url: string,
    header = '',
  ) {
    this.take(header.split('; ').filter(Boolean));
  }

  take(setCookie: string[] = []): void {
    if (setCookie.length === 0) return;
    for (const cookie of setCookie.slice(0, MOST_COOKIES).filter(({ length }) => length <= MOST_BYTES))
      this.#jar.setCookieSync(cookie, this.url, { ignoreError: true });

    // A gateway may set a cookie of a new name in each reply, so only the first ones and the newest are kept.
    const all = this.#jar.getCookiesSync(this.url, { allPaths: true });
    const first = this.#first ?? new Set(all.map(({ key }) => key));
    this.#first = first;
    const byWorth = [...all.filter(({ key }) => first.has(key)), ...all.filter(({ key }) => !first.has(key)).reverse()];
    let bytes = 0;
    const kept = byWorth.slice(0, MOST_COOKIES).filter((cookie) => {
      bytes += cookie.cookieString().length + 2;
      return bytes <= MOST_BYTES;
    });
    this.#jar.removeAllCookiesSync();
    for (const cookie of kept) this.#jar.setCookieSync(cookie, this.url, { ignoreError: true });
  }

  /** A proxy may serve CIP under another path than the one that its cookies name. */
  header(): string | undefined {
    return this.#jar.getCookieStringSync(this.url, { allPaths: true }) || undefined;
  }
}
