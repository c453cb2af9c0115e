import { CookieJar } from 'tough-cookie';

/** The cookies of one CIP session. A balancer may use one of its own to send the session's calls to the same server. */
export class SessionCookies {
  readonly #jar = new CookieJar(undefined, { looseMode: true });

  /** `header` is an earlier result of `header()`. */
  constructor(
    private readonly url: string,
    header = '',
  ) {
    this.take(header.split('; ').filter(Boolean));
  }

  take(setCookie: string[] = []): void {
    for (const cookie of setCookie.slice(0, 50)) this.#jar.setCookieSync(cookie, this.url, { ignoreError: true });
  }

  /** A proxy may serve CIP under another path than the one that its cookies name. */
  header(): string | undefined {
    return this.#jar.getCookieStringSync(this.url, { allPaths: true }) || undefined;
  }
}
