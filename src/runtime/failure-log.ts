import type { Logger } from 'pino';
import { CipError, describeCause } from '../cip/errors.js';
import { ENGLISH } from '../messages/english.js';
import { explain } from '../messages/explain.js';
import type { Message } from '../messages/message.js';
import { type Phrase, UserError } from '../messages/user-error.js';
import { currentClick, outsideClick, stackOf } from './log.js';

/** The lines about clicks that have failed, and about catalogs that a reply has left out. */

/** Lines with the same site, alias and cause are equal. So many of them are written in a minute. */
const MOST_EQUAL = 10;
const WINDOW_MS = 60_000;
/** Of the lines that were left out, so many can still be found by their id. */
const MOST_IDS = 100;

/** The CIP error that lies behind a failure, if one does. */
const cipErrorIn = (error: unknown): CipError | undefined =>
  error instanceof UserError ? cipErrorIn(error.cause) : error instanceof CipError ? error : undefined;

/** The name of the first text in english.ts that a phrase uses. Unlike the text, it can hold nothing of the user's. */
function nameOfText(phrase: Phrase): string {
  const used: string[] = [];
  phrase(new Proxy(ENGLISH, { get: (words, name: string) => used.push(name) && Reflect.get(words, name) }));
  return used[0] ?? 'refused';
}

function causeIn(error: unknown): string {
  const cip = cipErrorIn(error);
  if (cip) return describeCause(cip);
  if (error instanceof UserError && error.cause) return causeIn(error.cause);
  return nameOfText(explain(error, { catalogs: [] }).inParts);
}

/** A failure in words. One that its reader cannot mend ends with the id of the click's lines. */
export function withReference({ inParts, status }: UserError, words: typeof ENGLISH): string {
  const [text, request]: [string | Message, string?] = [inParts(words), currentClick()?.request];
  const hasNoRemedy = status >= 500 || (typeof text === 'object' && text.admin !== undefined);
  return hasNoRemedy && request ? `${text} ${words.reference(request)}` : String(text);
}

interface Window {
  subject: { site: string; alias: string; cause: string };
  since: number;
  count: number;
  /** The ids of lines that were left out. */
  requests: string[];
  timer: NodeJS.Timeout;
}

export class FailureLog {
  /** By subject. Each ends after a minute. */
  private readonly windows = new Map<string, Window>();

  constructor(private readonly log: Logger) {}

  /** Without an `alias`, the line names that of the failed call, or else those that the click has opened. */
  write(message: string, error: unknown, { alias, ...more }: { alias?: string; ms?: number; outcome?: number }): void {
    const { site = '', aliases = [], request = '' } = currentClick() ?? {};
    const cip = cipErrorIn(error);
    const subject = { site, alias: alias ?? cip?.alias ?? [...aliases].join(), cause: causeIn(error) };
    const window = this.windowFor(subject);
    if (++window.count > MOST_EQUAL) {
      if (window.requests.length < MOST_IDS) window.requests.push(request);
      return;
    }
    const line = { ...subject, operation: cip?.operation, ...more };
    if (more.outcome === 500) this.log.error({ ...line, at: stackOf(error) }, message);
    else this.log.warn(line, message);
  }

  close(): void {
    for (const key of this.windows.keys()) this.end(key);
  }

  private windowFor(subject: Window['subject']): Window {
    const key = JSON.stringify(subject);
    const known = this.windows.get(key);
    if (known && Date.now() - known.since < WINDOW_MS) return known;
    this.end(key);
    const timer = setTimeout(() => this.end(key), WINDOW_MS).unref();
    const window = { subject, since: Date.now(), count: 0, requests: [], timer };
    this.windows.set(key, window);
    return window;
  }

  private end(key: string): void {
    const window = this.windows.get(key);
    if (!window) return;
    const { subject, since, count, requests, timer } = window;
    clearTimeout(timer);
    this.windows.delete(key);
    const omitted = count - MOST_EQUAL;
    if (omitted > 0)
      outsideClick(() =>
        this.log.warn({ ...subject, omitted, since, requests }, `${omitted} equal lines were left out`),
      );
  }
}
