import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import { type DestinationStream, type Logger, pino } from 'pino';

/** What the log knows of one click. It is filled in as the click goes on. */
export interface LoggedClick {
  handler: string;
  /** The id that all of its lines share. */
  request: string;
  site: string;
  /** The aliases that it has opened. */
  aliases: Set<string>;
  /** The failure of each catalog that its reply leaves out, by alias. */
  leftOut: Map<string, unknown>;
  /** At the level `debug`: the keys of the request that have been read. */
  usedKeys?: Set<PropertyKey>;
}

const clicks = new AsyncLocalStorage<LoggedClick>();

export const currentClick = (): LoggedClick | undefined => clicks.getStore();

export function noteSite({ prefix }: { prefix: string }): void {
  const click = currentClick();
  if (click) click.site = prefix;
}

/** Names the handler and the click in every line that is logged while `work` runs. */
export function asClick<T>(handler: string, work: (click: LoggedClick) => T): T {
  const click = {
    handler,
    request: randomBytes(4).toString('hex'),
    site: '',
    aliases: new Set<string>(),
    leftOut: new Map(),
  };
  return clicks.run(click, work, click);
}

export const outsideClick = <T>(work: () => T): T => clicks.exit(work);

/** JSON lines. Callers log only names, times and outcomes, never a request, a reply or an error object. */
export const createLog = (level: string, destination: DestinationStream = process.stderr): Logger =>
  pino(
    {
      level,
      base: { adapter: 'cumulus' },
      mixin: () => ({ handler: currentClick()?.handler, request: currentClick()?.request }),
    },
    destination,
  );

/** Where a fault happened, without its message, which could hold anything. */
export const stackOf = (error: unknown): string[] =>
  error instanceof Error
    ? [error.name, ...(error.stack?.match(/(?<=^ {4}at ).*:\d+:\d+\)?$/gm) ?? [])]
    : [typeof error];
