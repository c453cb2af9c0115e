import { ENGLISH, type Words } from './english.js';
import type { Message } from './message.js';

/** A text that is put into words once the reader's language is known. */
export type Phrase = (words: Words) => string | Message;

/** A failure that is explained to the designer: what happened, and what to do next. Its `message` is in English. */
export class UserError extends Error {
  override readonly name = 'UserError';

  constructor(
    readonly inParts: Phrase,
    readonly status = 400,
    options?: ErrorOptions,
  ) {
    super(String(inParts(ENGLISH)), options);
  }

  readonly phrase = (words: Words): string => String(this.inParts(words));

  /** The token is of no further use, so CI HUB must show the sign-in form. */
  get needsSignIn(): boolean {
    return this.status === 401;
  }

  /** The adapter has a bug. Neither the user nor the server is at fault. */
  get isOwnFault(): boolean {
    return this.status === 500;
  }

  /** The whole request fails, even if other catalogs have answered. */
  get endsRequest(): boolean {
    return this.needsSignIn || this.isOwnFault;
  }

  /** What was asked for is invalid, forbidden or gone. That says nothing about the other items of a batch. */
  get isAboutOneItem(): boolean {
    return [400, 403, 404].includes(this.status);
  }
}

/** A setting that does not fit the catalog. `key` is its name. */
export class SettingMisfit extends UserError {
  constructor(
    readonly key: string,
    readonly problem: Phrase,
  ) {
    super((w) => w.settingFaulty(key, String(problem(w))), 502);
  }
}

/** Someone's text, in quotes and short enough for a message. */
export function quoted(text: string): string {
  const plain = text.slice(0, 121).replace(/[\p{Cc}\p{Cs}]/gu, '�');
  return `"${plain.length > 120 ? `${plain.slice(0, 119)}…` : plain}"`;
}

/** A message names this many things, and counts the others. */
export const MOST_NAMED = 5;

export function someOf(names: string[], words: Words, total = names.length): string {
  const named = names.slice(0, MOST_NAMED).map(quoted);
  return words.listed(total > named.length ? [...named, words.others(total - named.length)] : named);
}
