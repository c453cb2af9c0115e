import type { Alias, Credentials, Session } from './aliases-and-sessions.js';
import { Fault } from './fault.js';
import type { User } from './model.js';
import type { SandboxState } from './state.js';

const ACT_AS = '{d4c457e4-03c6-43ed-9186-66d56d277538}';
const DIRECTORY = '{98ca1422-0171-4d1d-8b84-8cdda4ab70ae}';

export const userUid = (name: string): string => `U:${DIRECTORY}:${name}`;
export const roleUid = (name: string): string => `R:${DIRECTORY}:${name}`;

/**
 * Who a request runs as (guide 1.5 and 1.7). Name and password are each taken from the request, else a live session,
 * else the alias. So a dead session falls through to the alias's technical user without an error.
 */
export function authenticate(state: SandboxState, request: Credentials, session?: Session, alias?: Alias): User {
  const sources = alias?.pinned ? [alias] : [request, session, alias];
  const name = sources.find((source) => source?.user !== undefined)?.user;
  const password = sources.find((source) => source?.password !== undefined)?.password;
  if (name === undefined || password === undefined) throw new Fault(undefined, 'Unauthorized', 401);

  // A request that names a user gets a connection of its own (guide 1.9).
  const isSessionUser = request.user === undefined && session?.user === name && session.password === password;
  if (isSessionUser && session.connectedAs) return session.connectedAs;
  const user = logIn(state, name, password);
  // A changed permission takes effect only at the user's next login.
  if (isSessionUser) session.connectedAs = structuredClone(user);
  return user;
}

function logIn(state: SandboxState, name: string, password: string): User {
  const typed = name.toLowerCase();
  const user =
    state.users.get(typed) ?? [...state.users.values()].find(({ otherNames }) => otherNames?.includes(typed));
  const [technicalName = '', technicalPassword] = password.split(ACT_AS);
  const matches =
    technicalPassword === undefined
      ? user?.password === password
      : state.users.get(technicalName)?.password === technicalPassword && technicalName === 'portal';
  if (!user || !matches) {
    if (user) state.failedLogins.set(user.name, (state.failedLogins.get(user.name) ?? 0) + 1);
    throw new Fault('login.failed', 'Invalid user name or password');
  }
  if (user.passwordExpired) throw new Fault('password.expired', 'The password is expired');
  state.connections++;
  return user;
}
