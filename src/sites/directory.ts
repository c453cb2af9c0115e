import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { CipError, hasCode } from '../cip/errors.js';
import { isTransient } from '../cip/http/retries.js';
import type { ServerOptions } from '../cip/server.js';
import { explain } from '../messages/explain.js';
import { UserError } from '../messages/user-error.js';
import type { OperatorSettings } from '../settings/schema.js';
import { atMost } from '../util/caching.js';
import { candidatesFor, readTypedAddress, refusalOf } from './addresses.js';
import { Site } from './site.js';

/** No CIP was found at an address that is allowed. The log names its host in place of a site. */
export class NoCipFound extends UserError {
  constructor(
    readonly host: string,
    errors: unknown[],
  ) {
    const { inParts, status } = notFound(host, errors);
    super(inParts, status, { cause: errors[0] });
  }
}

/** Why no CIP was found at an address. */
function notFound(host: string, errors: unknown[]): UserError {
  const all = errors.filter((error) => error instanceof CipError);
  const withDetail = (error: CipError) => (error.detail ? ` (${error.detail})` : '');
  const own = all.find((error) =>
    hasCode(error, 'version.too.old', 'address.refused', 'proxy.refused', 'client.product.not.activated'),
  );
  if (own) return explain(own, { catalogs: [], isFromXml: true });
  const tls = all.find(({ failure }) => failure === 'tls');
  if (tls)
    return new UserError(
      (w) => (tls.code === 'no.tls' ? w.serverWithoutTls(host) : w.serverUntrusted(host, withDetail(tls))),
      502,
    );
  const [first] = all;
  const status = first?.failure === 'bad-reply' ? (first.status ?? 0) : 0;
  // That is how a login in front of CIP answers.
  if (status === 401 || (status >= 300 && status < 400)) return explain(first, { catalogs: [], isFromXml: true });
  const isDown = first && (isTransient(first) || first.failure === 'timeout' || first.failure === 'busy');
  return new UserError((w) => (isDown ? w.serverUnreachable(host, withDetail(first)) : w.notCip(host)), 502);
}

/** Which CIP a typed address or a token belongs to. */
export class Sites {
  /** The server in `cipUrl`. */
  readonly fixed?: Site;
  private dropListener?: (site: Site) => void;
  private readonly inUse: LRUCache<string, Site>;
  /** Anyone can type an address. Those that nobody has signed in to are kept apart, so that they push no other out. */
  private readonly tried = new LRUCache<string, Site>(atMost(100));

  constructor(
    private readonly operator: OperatorSettings,
    private readonly log: Logger,
    private readonly onReply?: ServerOptions['onReply'],
  ) {
    this.fixed = operator.cipUrl === undefined ? undefined : new Site(operator.cipUrl, operator, log, onReply);
    this.inUse = new LRUCache<string, Site>({
      ...atMost(operator.limits.sites),
      dispose: (site) => this.dropListener?.(site),
    });
  }

  /** `listener` is told of each site that leaves the memory. */
  onDrop(listener: (site: Site) => void): void {
    this.dropListener = listener;
  }

  /** The site that a token names. A token without one belongs to the server in `cipUrl`. */
  ofToken(address: string | undefined): Site {
    const isFixed = address === undefined || address === this.fixed?.address;
    const site = isFixed
      ? this.fixed
      : refusalOf(new URL(address), this.operator)
        ? undefined
        : this.keep(this.at(address));
    if (!site) throw new UserError((w) => w.badToken, 401);
    return site;
  }

  /** Call it once someone has signed in there. */
  keep(site: Site): Site {
    if (!site.isFixed) this.inUse.set(site.address, site);
    this.tried.delete(site.address);
    return site;
  }

  /** Finds CIP at what a designer has typed. No credentials are sent. */
  async find(typed: string): Promise<Site> {
    if (this.fixed && (!this.operator.servers || !typed.trim())) return this.fixed;
    if (!typed.trim()) throw new UserError((w) => w.enterServer);
    const address = readTypedAddress(typed);
    if (!address) throw new UserError((w) => w.notAnAddress);
    const { url, hasScheme } = address;
    const plain = new URL(url.href.replace(/^https/, 'http'));
    if (this.fixed && (hasScheme ? [url] : [url, plain]).some((each) => this.namesFixed(each))) return this.fixed;
    const refusal = refusalOf(url, this.operator);
    if (refusal) throw refusal;

    const found = await this.search(url);
    if (found instanceof Site) return found;
    // A certificate that is not trusted is never a reason to do without one.
    const lacksTls = found.every(
      (error) => hasCode(error, 'no.tls') || (error instanceof CipError && error.detail === 'ECONNREFUSED'),
    );
    const foundPlain = !hasScheme && this.operator.allowHttp && lacksTls ? await this.search(plain) : found;
    if (foundPlain instanceof Site) return foundPlain;
    throw new NoCipFound(url.host, foundPlain);
  }

  close(): void {
    for (const site of [this.fixed, ...this.inUse.values(), ...this.tried.values()]) site?.server.close();
  }

  /** An address beside that of the fixed server, such as its web client's, names it too. */
  private namesFixed(url: URL): boolean {
    const own = [this.operator.cipUrl, this.operator.publicCipUrl].flatMap((each) => each?.toLowerCase() ?? []);
    const [likeliest, ...others] = candidatesFor(url).map((candidate) => candidate.toLowerCase());
    // Where the other candidates may be searched, they could be another CIP on the same host.
    const isOnlyChoice = refusalOf(url, this.operator) !== undefined;
    return own.some(
      (each) =>
        each === likeliest ||
        each === url.href.toLowerCase().replace(/\/+$/, '') ||
        (isOnlyChoice && (others.includes(each) || `${new URL(each).origin}/` === url.href)),
    );
  }

  private at(address: string): Site {
    if (address === this.fixed?.address) return this.fixed;
    const known = this.inUse.get(address) ?? this.tried.get(address);
    if (known) return known;
    const site = new Site(address, this.operator, this.log, this.onReply);
    this.tried.set(address, site);
    return site;
  }

  /** Asks all candidates at once, in one round trip. Returns the likeliest that is a CIP, or why each is none. */
  private async search(url: URL): Promise<Site | unknown[]> {
    const answers = candidatesFor(url).map(async (address) => {
      const site = this.at(address);
      const configuration = site.prefetch();
      return site.server.getRelease().then(
        () => configuration.then(() => site),
        (error: unknown) => error,
      );
    });
    const errors: unknown[] = [];
    for (const answer of answers) {
      const result = await answer;
      if (result instanceof Site) return result;
      errors.push(result);
      // A likelier CIP that is too old or down must not send the password on to another.
      if (
        result instanceof CipError &&
        (result.failure === 'timeout' || isTransient(result) || hasCode(result, 'version.too.old'))
      )
        break;
    }
    return errors;
  }
}
