import { CipError } from '../errors.js';
import { operationOf } from '../operations.js';
import type { CipRequest } from '../request.js';
import { ADDRESS_REFUSED } from './agents.js';
import { retryAfterMs } from './retries.js';
import type { HttpReply, Progress } from './send.js';

/** What a TLS handshake gets from a port that speaks plain HTTP. */
const NO_TLS = /^(EPROTO|ERR_SSL_(WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG))$/;
const UNTRUSTED = /CERT|TLS|SSL|UNABLE_TO_|SELF_SIGNED|INVALID_(CA|PURPOSE)/;

/**
 * Once there was a connection, the request may have arrived, whatever the error is called.
 * Takes only the error's code: the rest of it holds the request.
 */
export function networkFailure(
  { operation, alias }: Pick<CipRequest, 'operation' | 'alias'>,
  error: unknown,
  { connected, tunnelStatus, timedOut, viaProxy }: Progress & { timedOut: boolean; viaProxy: boolean },
): CipError {
  const code = (error as { code?: unknown } | undefined)?.code;
  const detail = timedOut ? 'timed out' : String(code ?? 'no reason given');
  if (connected || code === undefined)
    return timedOut
      ? new CipError(operation, 'timeout', { alias })
      : new CipError(operation, 'dropped', { alias, detail });
  if (code === ADDRESS_REFUSED) return new CipError(operation, 'unreachable', { alias, code: 'address.refused' });
  if (NO_TLS.test(detail)) return new CipError(operation, 'tls', { alias, detail, code: 'no.tls' });
  if (UNTRUSTED.test(detail)) return new CipError(operation, 'tls', { alias, detail });
  return new CipError(operation, 'unreachable', {
    alias,
    detail,
    code: viaProxy && tunnelStatus !== 200 ? 'proxy.refused' : undefined,
  });
}

/** A proxy has opened no tunnel, so nothing was sent. From 500 up, it could not reach the server. */
export const tunnelFailure = ({ operation, alias }: CipRequest, status: number): CipError =>
  new CipError(operation, 'unreachable', {
    alias,
    detail: `HTTP ${status} from the proxy`,
    code: status < 500 ? 'proxy.refused' : undefined,
  });

function tidy(message: string, secrets: string[]): string {
  const hidden = secrets
    .flatMap((secret) => [secret, encodeURIComponent(Buffer.from(secret).toString())])
    .reduce((text, secret) => text.replaceAll(secret, '…'), message);
  return (hidden.split(/[\r\n]/)[0] ?? '')
    .slice(0, 400)
    .replace(/\s*\([^()]*\.(cpp|java|h):\d+\)/g, '')
    .replace(/\b(?:[a-z]\w*\.){2,}[A-Z][\w.$]*:?\s*/g, '')
    .replace(/(?:\b[A-Za-z]:\\|\\\\|\b\w+:\/\/|(?<=^|[\s"'(])\/\w+\/)\S*/g, '…')
    .trim()
    .slice(0, 200);
}

/** CIP has no code for a lack of licences. The word does not count in quotes or before a file's extension. */
const mentionsLicence = (text: string): boolean =>
  /(\blicen[sc]es?\b|\blizenz)(?![\w -]{0,60}\.[a-z]\w{1,4}\b)/i.test(text.slice(0, 2000).replace(/"[^"]*"/g, ''));

/** Reads an error reply (guide 1.13). `json` is undefined where the body was something else. */
export function replyFailure(
  { operation, alias }: CipRequest,
  { status, headers }: HttpReply,
  json: unknown,
  secrets: string[],
): CipError {
  const { error, message } = (json ?? {}) as { error?: unknown; message?: unknown };
  const { needsNoSession } = operationOf({ operation });
  const fromCip =
    (status === 401 && !needsNoSession) ||
    (status === 500 && (typeof error === 'string' || typeof message === 'string'));
  if (!fromCip)
    return new CipError(operation, 'bad-reply', {
      status,
      alias,
      detail: `HTTP ${status}`,
      retryAfterMs: retryAfterMs(headers),
    });

  let code = typeof error === 'string' && /^[a-z.]{1,60}$/.test(error) ? error : undefined;
  const text = typeof message === 'string' ? message : '';
  // An older CIP sends no codes, but the guide gives the text for a wrong password.
  if (!code && /invalid user name or password/i.test(text)) code = 'login.failed';
  if (!code && mentionsLicence(text)) code = 'no.licence';
  return new CipError(operation, 'refused', { code, status, alias, detail: tidy(text, secrets) || undefined });
}
