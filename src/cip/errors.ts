export type Failure =
  /** CIP answered with an error of its own. */
  | 'refused'
  /** No connection was made, so nothing was sent. */
  | 'unreachable'
  | 'tls'
  /** The call waited too long for its turn and was never sent. */
  | 'busy'
  | 'timeout'
  | 'dropped'
  /** Something answered, but not as CIP does: a proxy's HTML page, a redirect, JSON of another shape. */
  | 'bad-reply'
  | 'too-large';

export interface ErrorFacts {
  /** One of CIP's codes (guide 1.13), or one of the client's own, such as `no.licence` or `alias.pinned`. */
  code?: string;
  status?: number;
  alias?: string;
  /** Fit to show: no secret, stack trace or server path. */
  detail?: string;
  /** From the header `Retry-After`. */
  retryAfterMs?: number;
}

/** Holds no request, reply or cause, because those can contain a password. */
export class CipError extends Error implements ErrorFacts {
  override readonly name = 'CipError';
  readonly code?: string;
  readonly status?: number;
  readonly alias?: string;
  readonly detail?: string;
  readonly retryAfterMs?: number;

  constructor(
    readonly operation: string,
    readonly failure: Failure,
    facts: ErrorFacts = {},
  ) {
    super(`${operation}: ${[facts.code ?? failure, facts.detail].filter(Boolean).join(', ')}`);
    this.code = facts.code;
    this.status = facts.status;
    this.alias = facts.alias;
    this.detail = facts.detail;
    this.retryAfterMs = facts.retryAfterMs;
  }

  /** True where no answer of CIP's arrived although the request may have. */
  get outcomeUnknown(): boolean {
    if (this.failure === 'bad-reply') return (this.status ?? 200) < 300 || (this.status ?? 200) >= 500;
    return this.failure === 'timeout' || this.failure === 'dropped' || this.failure === 'too-large';
  }
}

/** CIP has answered with JSON of another shape. `detail` names the keys that it had. */
export class UnknownReply extends CipError {
  constructor(operation: string, facts: Pick<ErrorFacts, 'alias' | 'detail'>) {
    super(operation, 'bad-reply', facts);
  }
}

/** For a log: CIP's code, or else the kind of failure. Unlike the message, it cannot name an asset. */
export function describeCause(error: CipError): string {
  const { code, status, failure, detail } = error;
  if (error instanceof UnknownReply) return `${failure}: ${detail}`;
  return code ?? (status ? `${failure} (HTTP ${status})` : failure);
}

export const hasCode = (error: unknown, ...codes: string[]): error is CipError & { code: string } =>
  error instanceof CipError && codes.includes(error.code ?? '');

export const isRefusal = (error: unknown): error is CipError & { failure: 'refused' } =>
  error instanceof CipError && error.failure === 'refused';

export const rejectsPassword = (error: unknown): error is CipError & { code: string } =>
  hasCode(error, 'login.failed', 'password.expired', 'user.mismatch');

/** What a request gets when its session has ended. The request did not run, so even a write may be sent again. */
export const isSessionLost = (error: unknown): boolean =>
  (isRefusal(error) && error.status === 401) || hasCode(error, 'invalid.session', 'login.failed', 'password.expired');

/** For `.catch()`: gives `fallback` where CIP says no to something optional, and lets all other failures through. */
export const ifRefused =
  <T>(fallback: T) =>
  (error: unknown): T => {
    if (isRefusal(error) && !isSessionLost(error)) return fallback;
    throw error;
  };

/** These codes are about the server, the alias or the account. No other form of the request would fare better. */
const NOT_ABOUT_THE_REQUEST = [
  'server.not.found',
  'catalog.not.found',
  'catalog.alias.not.found',
  'client.product.not.activated',
  'signed.out',
  'user.mismatch',
  'version.too.old',
  'alias.pinned',
  'alias.unclear',
  'alias.login.failed',
  'links.too.old',
  'links.refused',
];

/** With these statuses a web server or firewall turns down one request. The others tell of an outage. */
const REJECTING_STATUSES = [400, 401, 403, 404, 405, 406, 415, 416, 422, 500, 501];

/**
 * Whether this request was turned down or got an answer that cannot be read, as opposed to an outage, a lost session or
 * a reply beyond our own limits. The error does not tell whether CIP lacks a feature, one item is bad, or it will pass.
 */
export function isUnexplainedRefusal(error: unknown): error is CipError & { failure: 'refused' | 'bad-reply' } {
  if (!(error instanceof CipError) || isSessionLost(error)) return false;
  const { failure, code = '', status = 200 } = error;
  if (failure === 'bad-reply') return status < 300 || REJECTING_STATUSES.includes(status);
  return failure === 'refused' && !NOT_ABOUT_THE_REQUEST.includes(code);
}

/**
 * For `.catch()`: like `ifRefused`, but also for a request that a firewall turns down or whose answer cannot be read.
 */
export const ifUnexplained =
  <T>(fallback: T) =>
  (error: unknown): T => {
    if (isUnexplainedRefusal(error)) return fallback;
    throw error;
  };

/**
 * CIP has refused and given no code. The guide shows codes only from CIP 10.0, so the cause may be anything. That also
 * holds for `no.licence`, which is our guess from a word in the error's text, and only chooses the user's message.
 */
export const hasNoKnownCause = (error: unknown): error is CipError & { status: 500 } =>
  isRefusal(error) && error.status === 500 && (error.code === undefined || error.code === 'no.licence');

/** Something in front of CIP has answered with 403. */
export const isBlocked = (error: unknown): error is CipError & { status: 403 } =>
  error instanceof CipError && error.failure === 'bad-reply' && error.status === 403;

/** Some servers and gateways answer like this in a session that has ended. Only a check of the session can tell. */
export const mayMeanLostSession = (error: unknown): error is CipError & { status: 403 | 500 } =>
  hasNoKnownCause(error) || isBlocked(error);

/** The reply is beyond our own limits. CIP has refused nothing. */
export const isTooLarge = (error: unknown): error is CipError & { failure: 'too-large' } =>
  error instanceof CipError && error.failure === 'too-large';

export const isTimeout = (error: unknown): error is CipError & { failure: 'timeout' } =>
  error instanceof CipError && error.failure === 'timeout';
