import type { Filter } from '../cihub/shapes.js';
import { fromToken, toToken } from '../mapping/ids.js';
import type { Words } from '../messages/english.js';
import type { Notices } from '../messages/notices.js';

/** The chosen values of each filter or upload option, by its key. */
export type Selection = Map<string, string[]>;

export interface Choice {
  value: string;
  name: string;
  count?: number;
}

/** A filter before its options are made. */
export interface Offer {
  key: string;
  name: string;
  /** Several options can be chosen at once. */
  many: boolean;
  choices: Choice[];
}

const NOTICE = 'notice';

/**
 * Option ids are `key:value`, with `multi$` before those of which several can be chosen. Of the others, the last one
 * wins.
 */
export function parseSelection(optionIds: string[]): Selection {
  const selection: Selection = new Map();
  for (const optionId of optionIds) {
    const [, multi, token, value] = /^(multi\$)?([^:]+):(.+)$/s.exec(optionId) ?? [];
    if (!token || !value || token === NOTICE) continue;
    const [key, chosen] = [fromToken(token), fromToken(value)];
    selection.set(key, [...(multi ? (selection.get(key) ?? []) : []).filter((other) => other !== chosen), chosen]);
  }
  return selection;
}

/** For a filter that takes one option, should a client mark several as `multi$` all the same. */
export const lastChosen = (selection: Selection, key: string): string[] => selection.get(key)?.slice(-1) ?? [];

/** The same for the same choices, in whatever order a client sends them. */
export const selectionKey = (selection: Selection): string[] =>
  [...selection].map(([key, values]) => JSON.stringify([key, values.toSorted()])).sort();

/** Choices of the same value become one. A chosen value that is not on offer is added, so that it can be turned off. */
export function toFilter({ key, name, choices, many }: Offer, selection: Selection): Filter {
  const chosen = many ? (selection.get(key) ?? []) : lastChosen(selection, key);
  const merged = new Map<string, Choice>();
  for (const choice of [...choices, ...chosen.map((value): Choice => ({ value, name: value }))]) {
    const known = merged.get(choice.value);
    if (!known) merged.set(choice.value, { ...choice });
    else if (choice.count !== undefined) known.count = (known.count ?? 0) + choice.count;
  }
  const id = toToken(key);
  const options = [...merged.values()].map(({ value, ...shown }) => ({
    id: `${many ? 'multi$' : ''}${id}:${toToken(value)}`,
    ...shown,
    isActive: chosen.includes(value),
  }));
  return { id, name, type: 'SELECT', options };
}

/** Keeps the first options and the chosen ones, and ends with one that only says so. */
export function withAtMost(most: number, filter: Filter, words: Words): Filter {
  const options = filter.options.filter(({ isActive }, index) => isActive || index < most);
  if (options.length === filter.options.length) return filter;
  const note = { id: `${NOTICE}:${filter.id}`, name: words.moreOptions(most), isActive: false };
  return { ...filter, options: [...options, note] };
}

/** CI HUB's listings have no place for a message, so one is shown as a filter whose options change nothing. */
export function noticeFilter(notices: Notices, words: Words, heading = notices.heading(words)): Filter[] {
  const options = notices.inWords(words).map((name, index) => ({ id: `${NOTICE}:${index}`, name, isActive: false }));
  return options.length > 0 ? [{ id: NOTICE, name: heading, type: 'SELECT', options }] : [];
}

/** The key of a filter from a CIP filter set that is no list field starts with this. Its id follows, without braces. */
export const SET_PREFIX = 'set-';

export const facetIdOf = (key: string): string | undefined =>
  key.startsWith(SET_PREFIX) ? `{${key.slice(SET_PREFIX.length)}}` : undefined;
