import type { SignIn } from '../sign-in/sign-in.js';
import { oncePer } from '../util/once-per.js';
import { waitAtMost } from '../util/promises.js';
import { TRYING_AGAIN } from '../util/trying-again.js';
import type { Context } from './context.js';
import type { Extra } from './extras.js';
import { isInUse, remember } from './fallbacks.js';
import { probeAgain } from './probes.js';

/** The probes that run beside a user's clicks, so that a fallback ends when its cause has. */

/** A probe starts with its click and ends at about the same time. The next click waits for the rest, but not for long. */
const PATIENCE_MS = 500;

const stateOf = oncePer((_: SignIn): { running: Set<Promise<void>>; leftOver?: Promise<void> } => ({
  running: new Set(),
}));

const VERSION: Extra = { kind: 'version', call: ({ server }) => server.getRelease() };
const USER: Extra = { kind: 'user', call: async ({ session }) => (await session.connect()).askWhoAgain() };
const ALIAS_KIND: Extra = { kind: 'alias-kind', call: ({ server }, alias) => server.clarify(alias) };

/** A session opens also where CIP does not tell its version, the user or an alias's kind. That is probed again too. */
export function noteSessionFallbacks(context: Context): void {
  const { session, server, settings } = context;
  const note = (alias: string, extra: Extra, dueAt = Date.now()) =>
    isInUse(context, alias, extra) && remember(context, alias, extra, '', dueAt);
  if (session.connection?.release.isAssumed) note('', VERSION);
  if (session.connection?.isUserUnasked) note('', USER);
  for (const { alias } of settings.catalogs) {
    const askedAt = server.unclearAt.get(alias);
    if (askedAt !== undefined) note(alias, ALIAS_KIND, askedAt + TRYING_AGAIN.recheck.soonestMs);
  }
}

/** Starts the probes that are due, or `all` of them, and does not wait. */
export function startProbes(context: Context, options?: { all: boolean }): void {
  const { running } = stateOf(context.signIn);
  noteSessionFallbacks(context);
  const probes = probeAgain(context, options).finally(() => running.delete(probes));
  running.add(probes);
}

export async function withProbesBeside<T>(context: Context, click: () => Promise<T>): Promise<T> {
  const state = stateOf(context.signIn);
  await state.leftOver;
  startProbes(context);
  try {
    return await click();
  } finally {
    state.leftOver = state.running.size > 0 ? waitAtMost(PATIENCE_MS, Promise.all(state.running)) : undefined;
  }
}
