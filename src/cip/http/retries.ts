import type { IncomingHttpHeaders } from 'node:http';
import { TRYING_AGAIN } from '../../util/trying-again.js';
import type { CipError } from '../errors.js';
import type { CipRequest } from '../request.js';

/**
 * The server gave up waiting, limits the rate, or is a gateway that could not reach CIP. Any other status would come
 * again.
 */
const PASSING_STATUSES = [408, 429, 502, 503, 504];

/** Our own timeout is not among these: the user has waited long enough, and the server may be overloaded. */
export const isTransient = ({ failure, code, status = 0 }: CipError): boolean =>
  (failure === 'unreachable' && !code) ||
  failure === 'dropped' ||
  (failure === 'bad-reply' && PASSING_STATUSES.includes(status));

/**
 * How long to wait before a failed request is sent again. Undefined where it must not be, or where that cannot help.
 */
export function pauseBeforeRetry({ write, once }: CipRequest, error: CipError, attempt: number): number | undefined {
  if (write || (once && error.outcomeUnknown) || !isTransient(error)) return undefined;
  const { retryAfterMs } = error;
  const { attempts, attemptsWhenTold, firstPauseMs } = TRYING_AGAIN.read;
  if (attempt >= (retryAfterMs === undefined ? attempts : attemptsWhenTold)) return undefined;
  const backoff = firstPauseMs * (0.5 + Math.random());
  return retryAfterMs === undefined ? backoff * 3 ** (attempt - 1) : retryAfterMs + backoff;
}

/** `Retry-After` is a number of seconds, or a date by the server's own clock. */
export function retryAfterMs({ 'retry-after': value = '', date = '' }: IncomingHttpHeaders): number | undefined {
  const ms = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - (Date.parse(date) || Date.now());
  return Number.isFinite(ms) ? Math.max(0, ms) : undefined;
}
