import { waitAtMost } from '../cip/sessions/connection.js';
import { oncePer } from '../mapping/once-per.js';
import type { SignIn } from '../sign-in/sign-in.js';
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

/** A session opens also where CIP does not tell its version or the user. It has asked only once, so these are due. */
export function noteSessionFallbacks(context: Context): void {
  const { connection } = context.session;
  const lacking = [connection?.release.isAssumed && VERSION, connection?.isUserUnasked && USER];
  for (const extra of lacking) if (extra && isInUse(context, '', extra)) remember(context, '', extra, '', Date.now());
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
