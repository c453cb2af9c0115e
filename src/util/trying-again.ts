/** How often and how soon the adapter tries something again. */

const [SECONDS, MINUTES] = [1000, 60_000];

export const TRYING_AGAIN = {
  /** A read that has met an outage. When the server says how long to wait, it is worth a few more attempts. */
  read: { attempts: 3, attemptsWhenTold: 6, firstPauseMs: 100 },
  /** Kept-alive connections, after one of them turned out to be dead. The others may be too. */
  connectionPool: { afterMs: 10 * SECONDS },
  /** The check of a session that is refused without a known cause. After these, the session counts as ended. */
  sessionCheck: { attempts: 4 },
  /** A call in a new session whose answer looks as if that had ended too. */
  callInNewSession: { attempts: 3 },
  /** A handler whose catalog has turned out to be other than it was opened. */
  handler: { attempts: 3 },
  /** A call whose refusal decides something, such as that a catalog is barred. All attempts go out together. */
  decidingCall: { attempts: 3 },
  /** The search that a link session must be refused, before its id goes into links. */
  linkProof: { attempts: 6 },
  /** A survey's first call, which holds all questions. Its refusal starts the costly rounds. */
  allQuestions: { attempts: 2 },
  /** A survey's last question about a field that clicks cannot do without. All attempts go out together. */
  vitalField: { attempts: 4 },
  /** A site's client configuration that could not be read. */
  clientConfiguration: { afterMs: 30 * SECONDS },
  /** A user's uploads that all meet an outage. The second pause is four times the first, so that a proxy can restart. */
  uploads: { rounds: 3, firstPauseMs: 2 * SECONDS },
  /** Asking a catalog that hangs. The pause grows with the time that it has hung, and the asking stops when it is unused. */
  hangingCatalog: { soonestMs: 2 * SECONDS, latestMs: 8 * SECONDS, unusedMs: 1 * MINUTES },
  /** A link session, after one has been able to search. */
  linkSession: { afterMs: 1 * MINUTES },
  /** Offering an original, and reading a colour, that the user was not allowed to download. */
  original: { afterMs: 1 * MINUTES },
  color: { afterMs: 5 * MINUTES },
  /** What CIP lacks, and the proof of a link session: see `nextLookAfter`. */
  recheck: { soonestMs: 10 * SECONDS, latestMs: 10 * MINUTES },
};

/** When to look again at something that has held since a time: after as long as it has held so far. */
export function nextLookAfter(since: number): number {
  const { soonestMs, latestMs } = TRYING_AGAIN.recheck;
  return Date.now() + Math.min(Math.max(Date.now() - since, soonestMs), latestMs);
}

/** Starts all attempts together. */
export const times = <T>({ attempts }: { attempts: number }, call: () => Promise<T>): Promise<T>[] =>
  Array.from({ length: attempts }, () => call());
