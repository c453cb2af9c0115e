import type { Readable } from 'node:stream';
import { z } from 'zod';
import { shownKey } from '../util/forms.js';
import { CipError, UnknownReply } from './errors.js';
import type { SessionCookies } from './http/cookies.js';
import { isObject } from './values.js';

type Scalar = string | number | boolean;
export type Params = Record<string, Scalar | Scalar[] | undefined>;

/** A name that no account has, so that a call under it counts against nobody. */
export const MADE_UP_USER = 'cihub-cumulus-no-such-user';

/** A record or category: the catalog alias and the id within it. */
export interface ItemRef {
  alias: string;
  id: number;
}

export interface Body {
  content: Buffer | Pick<Readable, 'pipe'>;
  type: string;
  length: number;
}

export interface CipRequest {
  /** Such as `metadata/search`. */
  operation: string;
  /** The first path parameter, where that is a catalog alias. */
  alias?: string;
  path?: (string | number | undefined)[];
  params?: Params;
  /** Changes something in Cumulus. It is never repeated after a failure. */
  write?: boolean;
  /** A read that follows a write, to see what that has done. Like a write, it is sent also to a catalog that hangs. */
  verifies?: boolean;
  /** Changes only the session, but must not run twice. It is repeated only where it certainly did not run. */
  once?: boolean;
  /** The session has just been checked, so a refusal without a known cause needs no other check. */
  unchecked?: boolean;
  /** Takes the place of the form, whose parameters then go in the URL. `onProgress` restarts the timeout. */
  body?: (onProgress: () => void) => Body;
  /**
   * The reply is a file: keep this many bytes of it and hang up, or read it to its end and keep nothing or its digest.
   */
  file?: { keep: number } | 'discard' | 'digest';
  headers?: Record<string, string>;
  /** Sends it as a client would fetch a link: by GET, with the parameters in the URL. */
  byGet?: boolean;
  /** A lower limit for the reply than the transport's. */
  maxBytes?: number;
  /** Gets the timeout for transfers. */
  slow?: boolean;
}

export interface Caller {
  /** Calls in one lane share one user's part of the cap. */
  lane: string;
  sessionId?: string;
  cookies?: SessionCookies;
  /** The session may search, and Cumulus has accepted its password. So it can ask whether a catalog hangs. */
  mayProbe?: boolean;
  /** Cut out of error messages, as the session id is. */
  password?: string;
}

export interface CipReply {
  json: unknown;
  /** The start of a file reply, or its SHA-256 digest. */
  bytes: Buffer;
  fileName?: string;
  /** The header `Access-Control-Allow-Origin` of a file reply. */
  allowedOrigin?: string;
}

export type Send = (request: CipRequest) => Promise<CipReply>;

const MOST_NAMED_KEYS = 12;

/** Names the key at `path`, and the keys of the object that should have had it. No value is told. */
function describeMismatch(json: unknown, path: PropertyKey[]): string {
  let [holder, value] = [json, json];
  for (const key of path) {
    value = Reflect.get(Object(value), key);
    if (isObject(value)) holder = value;
  }
  const keys = isObject(holder) ? Object.keys(holder).slice(0, MOST_NAMED_KEYS).map(shownKey) : [];
  const names = path.filter((key) => typeof key === 'string').map(shownKey);
  return `unexpected ${names.join('.') || 'content'} in the reply${keys.length > 0 ? `, which has the keys ${keys.join(', ')}` : ''}`;
}

/** Sends a request and checks the shape of its reply. */
export async function ask<T>(send: Send, shape: z.ZodType<T>, request: CipRequest): Promise<T> {
  const { json } = await send(request);
  const parsed = shape.safeParse(json);
  if (parsed.success) return parsed.data;
  const detail = describeMismatch(json, parsed.error.issues[0]?.path ?? []);
  throw new UnknownReply(request.operation, { alias: request.alias, detail });
}

/** A list that fails at its first faulty entry. `z.array` would go on, and describe each of 200,000 faults. */
export const listOf = <T>(entry: z.ZodType<T>): z.ZodType<T[]> =>
  z.custom<unknown[]>(Array.isArray).transform((list, context) => {
    const entries: T[] = [];
    for (const each of list) {
      const parsed = entry.safeParse(each);
      if (!parsed.success) {
        context.addIssue({ code: 'custom', path: [entries.length, ...(parsed.error.issues[0]?.path ?? [])] });
        return z.NEVER;
      }
      entries.push(parsed.data);
    }
    return entries;
  });

export function encodeParams(params: Params = {}): string {
  const form = new URLSearchParams();
  for (const [name, value] of Object.entries(params)) {
    for (const each of Array.isArray(value) ? value : [value]) if (each != null) form.append(name, String(each));
  }
  return form.toString();
}

/** The path below CIP's address. The session id rides on it, as the guide allows (1.6). */
export function encodePath({ operation, alias, path = [] }: CipRequest, sessionId?: string): string {
  const segments = [alias, ...path].filter((segment) => segment !== undefined).map(encodeURIComponent);
  // A URL parser would resolve these, and the request would reach another operation.
  if (segments.some((segment) => /^\.{0,2}$/.test(segment))) {
    throw new CipError(operation, 'refused', { detail: 'A name is empty or only dots' });
  }
  return `/${[operation, ...segments].join('/')}${sessionId ? `;jsessionid=${sessionId}` : ''}`;
}
