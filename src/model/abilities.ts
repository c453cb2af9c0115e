/**
 * Signing in, browsing, searching and placing stand on a few calls. All else is an ability that a server may lack: a
 * field, a sort order, a form of query, a further call.
 */

import type { Query } from '../cip/query/tree.js';
import type { FALLBACKS } from '../messages/fallbacks.js';

export type AbilityKind = keyof typeof FALLBACKS;

/** A kind, followed where there are several by what tells them apart, such as a field's UID. */
export type Ability = AbilityKind | `${AbilityKind} ${string}`;

/**
 * What works in a catalog: everything, except what is listed. A survey has found CIP to have `refused` an ability. One
 * that has `failed` is left out of only one read.
 */
export interface Abilities {
  readonly except: ReadonlyMap<Ability, 'refused' | 'failed'>;
}

export const can = ({ abilities }: { abilities: Abilities }, ability: Ability): boolean =>
  !abilities.except.has(ability);

/** The order in which a read gives up abilities, where the survey has found no cause for its refusal. */
export const DROP = { details: 1, order: 2, decisions: 3, hash: 4 } as const;

/** How a survey finds out about one ability. */
export interface Question {
  ability: Ability;
  /** `kind` and `subject` choose what the admin reads if it is lacking. */
  kind: AbilityKind;
  subject?: string;
  /** What it adds to a search for one record. A question without this has a call of its own, by its kind. */
  search?: { field?: string; sortBy?: string[]; query?: Query };
  /** The abilities that it builds on. Where one of those is lacking, its refusal says nothing. */
  needs?: Ability[];
  /** At which step a read may do without it. If this is absent, the read fails instead. */
  dropAt?: (typeof DROP)[keyof typeof DROP];
}

export const questionOn = (kind: AbilityKind, subject?: string): Question => ({
  ability: subject === undefined ? kind : `${kind} ${subject}`,
  kind,
  subject,
});

/** What a question is tried on. Without an `id`, a record is found by its place among all, from `start`. */
export interface SampleRecord {
  end: 'oldest' | 'newest';
  id?: number;
  start?: number;
}

/** `incomplete`: a question has met an outage, so its answer is unknown. `failed`: even a plain call has failed. */
export type SurveyResult = 'complete' | 'incomplete' | 'failed';

/** An ability that CIP lacks, and that the adapter does without. */
export interface Fallback extends Question {
  /** Empty where it concerns the whole server. */
  alias: string;
  /** CIP's error code, or the kind of failure. Never CIP's own text, which could name an asset. */
  cause: string;
  since: number;
  /** When it is to be asked about again, and on which records in turn. */
  dueAt: number;
  samples: SampleRecord[];
}
