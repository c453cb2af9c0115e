import { LRUCache } from 'lru-cache';
import { hasCode, isRefusal, isSessionLost, isUnexplainedRefusal } from '../cip/errors.js';
import type { Credentials } from '../cip/services/system.js';
import { withoutDomain } from '../cip/values.js';
import { UserError } from '../messages/user-error.js';
import { RefusedInSession, type Site } from '../sites/site.js';
import { atMost, fingerprint } from '../util/caching.js';

const WINDOW_MS = 5 * 60_000;

/** Not every CIP says that the password was wrong, so any refusal counts that names no other cause. */
const mayBeWrongPassword = (error: unknown): boolean =>
  error instanceof RefusedInSession ||
  (isRefusal(error) &&
    [isUnexplainedRefusal(error), isSessionLost(error), hasCode(error, 'alias.unclear')].includes(true));

/** Limits wrong passwords per server and user name, so that the form is no tool for guessing. */
export class WrongPasswordLimiter {
  /** A count ends with a sign-in that works, or five minutes after its last failure. */
  private readonly failures = new LRUCache<string, number>({ ...atMost(100_000), ttl: WINDOW_MS });
  /** Guesses still under way count too, or a burst would pass. Many sign-ins with one password are one guess. */
  private readonly pending = new Set<{ name: string; guess: string }>();

  constructor(private readonly limit: number) {}

  async guard<T>(site: Site, { user, password }: Credentials, attempt: () => Promise<T>): Promise<T> {
    const entry = {
      name: fingerprint([site.address, withoutDomain(user).normalize().toLowerCase()]),
      guess: fingerprint(password),
    };
    const others = [...this.pending].filter(({ name, guess }) => name === entry.name && guess !== entry.guess);
    if ((this.failures.get(entry.name) ?? 0) + new Set(others.map(({ guess }) => guess)).size >= this.limit) {
      throw new UserError((w) => w.tooManyAttempts, 429);
    }
    this.pending.add(entry);
    try {
      const result = await attempt();
      this.failures.delete(entry.name);
      return result;
    } catch (error) {
      if (mayBeWrongPassword(error)) this.failures.set(entry.name, (this.failures.get(entry.name) ?? 0) + 1);
      throw error;
    } finally {
      this.pending.delete(entry);
    }
  }
}
