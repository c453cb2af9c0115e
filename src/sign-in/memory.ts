import { LRUCache } from 'lru-cache';
import type { Query } from '../cip/query/tree.js';
import type { AliasKind } from '../cip/server.js';
import type { Connection } from '../cip/sessions/connection.js';
import type { Fallback, SurveyResult } from '../model/abilities.js';
import { atMost } from '../util/caching.js';
import { SharedCalls } from '../util/promises.js';

/** What is known of whether a link session can search. */
export interface LinkEvidence {
  /** CIP has refused the session's first search, which `startProof` sends before any listing. */
  isStarted: boolean;
  /** A call that names the user gets a Cumulus connection of its own, so it proves nothing for the calls that do not. */
  proofs: Map<AliasKind, Promise<boolean>>;
  /** A proven session is tried again from time to time, on the catalog of the click at hand. */
  proven?: { since: number; dueAt: number; query: Query };
}

/**
 * All that one process remembers of a sign-in, apart from its sessions and the caches of `runtime/caches.ts`. Each part
 * says what ends it. All of them end when the process lets go of the sign-in.
 */
export class SignInMemory {
  /** What CIP lacks, by alias and ability. An entry ends when a recheck finds that it works. */
  readonly fallbacks = new Map<string, Fallback>();
  /** The surveys under way. Each ends with its last round. */
  readonly surveys = new SharedCalls<SurveyResult>();
  /** The rechecks of fallbacks that are under way. Each ends with its answer. */
  readonly rechecks = new Set<Promise<unknown>>();
  /** The next click's wait for those. It ends with them, or half a second after the click that they outlasted. */
  lateRechecks?: Promise<void>;

  /** When CIP refused each original, by asset id. An entry ends when that download passes, or at the top level. */
  readonly refusedOriginals = new LRUCache<string, number>(atMost(1000));
  /** The checks of the password before a grid's thumbnails and before rechecks, by alias. Each ends with its answer. */
  readonly passwordChecks = new SharedCalls<unknown>();
  /** By link session. It ends with that session. */
  readonly linkEvidence = new WeakMap<Connection, LinkEvidence>();
  /** When a link session could last search. That keeps others from being opened, and ends after a minute. */
  linksLastCouldSearchAt = Number.NEGATIVE_INFINITY;
  /** CI HUB names the user's language only with a listing, so other requests use this. The next listing replaces it. */
  language?: string;
  /** False as long as only `info` has read the catalogs, which CI HUB calls just before it lists the top level. */
  hasClicked = false;
}
