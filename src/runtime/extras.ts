import type { Query } from '../cip/query/tree.js';
import type { FALLBACKS } from '../messages/fallbacks.js';
import type { CatalogNotice } from '../messages/notices.js';
import type { Context } from './context.js';

/**
 * Signing in, browsing, searching and placing stand on a few calls. Everything else is an extra: a field, a sort order,
 * a form of query, a further call.
 */

/** A probe tries an extra on the first and on the last of what the catalog has, such as records or top categories. */
export type End = 'first' | 'last';

/** The order in which one click gives up its extras, where no probe has found the cause of its failure. */
export const DROP = { details: 1, order: 2, decisions: 3, hash: 4 } as const;

/** An extra is kept as long as its fallback, so it must hold nothing of a request. */
export interface Extra {
  kind: keyof typeof FALLBACKS;
  /** Tells extras of one kind apart, such as by a field's name. */
  subject?: string;
  /** What the extra adds to a probe's search. One search tries all such extras together. */
  search?: { field?: string; sortBy?: string[]; query?: Query };
  /** The probe's call, for an extra that is no part of a search. It fails where CIP refuses the extra. */
  call?(context: Context, alias: string, end: End): Promise<unknown>;
  /** Extras that this one builds on. Where one of them is refused, the probe passes this one over. */
  needs?: Extra[];
  /** Without it, a click fails rather than do without the extra on its own. */
  dropAt?: (typeof DROP)[keyof typeof DROP];
  /** What designers read above a list that may be wrong or incomplete without the extra. */
  notice?: CatalogNotice;
}

/** Whether to use an extra in this attempt. */
export type Has = (extra: Extra) => boolean;

export const keyOf = ({ kind, subject = '' }: Extra): string => `${kind} ${subject}`;
