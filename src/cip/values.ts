/** Lenient readers for field values. Each gives undefined for a shape that it does not know. */

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const MAX_DATE_MS = 8.64e15;

/** `/Date(ms)/`, or an object with `milliseconds`, by API version. */
export function readDate(value: unknown): number | undefined {
  const raw = isObject(value) ? (value.milliseconds ?? value.datetime) : value;
  const ms = typeof raw === 'string' ? Number(/^\/Date\((-?\d+)\)\/$/.exec(raw)?.[1]) : raw;
  return typeof ms === 'number' && Math.abs(ms) <= MAX_DATE_MS ? ms : undefined;
}

/** A number, or an object with `value` as sizes have. */
export function readNumber(value: unknown): number | undefined {
  const raw = isObject(value) ? value.value : value;
  const number = typeof raw === 'string' && raw.trim() ? Number(raw) : raw;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** Longer than any text that people read. It bounds the work that one value from a server can cause. */
const LONGEST_TEXT = 20_000;

/** The start of a text, never ending in half a character. */
export const clip = (text: string, length: number): string =>
  text.length > length ? text.slice(0, length).replace(/\p{Cs}$/u, '') : text;

/** A string or number, or what an object shows of itself: list values, users, categories. */
export function readText(value: unknown): string | undefined {
  const raw = isObject(value) ? (value.displaystring ?? value.name) : value;
  if (typeof raw === 'number') return String(raw);
  return (typeof raw === 'string' && clip(raw, LONGEST_TEXT).trim()) || undefined;
}

export interface UserRef {
  /** The name that the user signs in with. */
  login: string;
  displayName: string;
}

/** A structure whose id is `U:{directory}:login`, or only a name. */
export function readUser(value: unknown): UserRef | undefined {
  const uid = readText(isObject(value) ? value.id : value);
  const login = uid?.replace(/^U:\{[^}]*\}:/, '') ?? readText(value);
  if (!login) return undefined;
  return { login, displayName: (isObject(value) && readText(value)) || login };
}

export const sameLogin = (a: string, b: string): boolean => a.normalize().toLowerCase() === b.normalize().toLowerCase();

/** `STUDIO\designer` and `designer@studio.example` without their domain. */
export const withoutDomain = (name: string): string => name.slice(name.lastIndexOf('\\') + 1).split('@', 1)[0] ?? '';

/**
 * Whether a login in a record, such as a lock's holder, is that of the signed-in user. Where CIP has not confirmed the
 * user's login, all that is known is the typed name, which may have a domain that Cumulus leaves out, or the reverse.
 */
export const isLoginOf = (user: UserRef & { uid?: string; opaqueId?: string }, login: string): boolean =>
  sameLogin(login, user.login) ||
  login === user.opaqueId ||
  (!user.uid && (sameLogin(login, withoutDomain(user.login)) || sameLogin(withoutDomain(login), user.login)));
