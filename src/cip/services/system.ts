import { z } from 'zod';
import { CipError, hasCode } from '../errors.js';
import { ask, listOf, type Params, type Send } from '../request.js';
import { isObject, readUser, type UserRef } from '../values.js';

export interface Credentials {
  user: string;
  password: string;
}

export interface CipUser extends UserRef {
  uid?: string;
  /** The user's id where that is no login name. A lock may name its holder by it. */
  opaqueId?: string;
  /** Server-wide rights, such as `collection.private.create`. CIP tells them from 10.2 on. */
  permissions?: string[];
}

export interface ServerOption {
  id: string;
  name: string;
  /** Only a saved query has one. */
  query?: string;
}

export type OptionType = 'assetaction' | 'assethandlingset' | 'permissiontemplate' | 'query';

const optionalText = z.string().optional().catch(undefined);
/**
 * The guide shows only the long reply, `{ version: { cip: { version } } }`. Any shorter way to the number is taken too.
 */
function readVersion(raw: unknown, depth = 0): unknown {
  if (isObject(raw) && depth < 3) return readVersion(raw.cip ?? raw.version, depth + 1);
  return typeof raw === 'number' ? String(raw) : raw;
}
const version = z.preprocess((raw) => readVersion(raw), z.string().max(200).regex(/\d/));
// The id goes into URLs as it is.
const opened = z.object({ jsessionid: z.string().regex(/^[\w.!*~-]{1,500}$/) });
const user = z.object({
  id: z.string().min(1).max(2000),
  displaystring: optionalText,
  permissions: listOf(z.string()).optional().catch(undefined),
});
const options = z.object({
  items: listOf(z.object({ id: z.string(), displaystring: optionalText, querystring: optionalText })).nullish(),
});
const tables = z.object({ tables: z.custom(Array.isArray) });
const catalogs = z.object({ catalogs: listOf(z.object({ id: z.coerce.number().catch(-1) })) });

export const systemService = (send: Send) => ({
  getVersion: (): Promise<string> => ask(send, version, { operation: 'system/getversion' }),

  /** CIP may only store the credentials here: a wrong password shows on the first real call. */
  async openSession(credentials: Credentials, serveraddress?: string): Promise<string> {
    const params = { user: credentials.user, password: credentials.password, serveraddress };
    // It may be tried again: a session whose id never arrived holds no licence, and times out.
    return (await ask(send, opened, { operation: 'session/open', params })).jsessionid;
  },

  /** From API version 10. The alias's constraints apply to the session. `params` can set how it is kept alive. */
  openSessionOn: async (alias: string, { user, password }: Credentials, params?: Params): Promise<string> =>
    (await ask(send, opened, { operation: 'session/open', alias, params: { user, password, ...params } })).jsessionid,

  /** Undefined where the server has none of that name. */
  getClientConfiguration: (name: string): Promise<unknown> =>
    ask(send, z.looseObject({}), {
      operation: 'configuration/getclientconfiguration',
      path: [name],
    }).catch((error: unknown) =>
      hasCode(error, 'client.configuration.not.found') ? undefined : Promise.reject(error),
    ),

  /** A session that stays open may hold a licence, so an error that may be a passing fault gets two more tries. */
  async closeSession(): Promise<void> {
    const close = () => send({ operation: 'session/close' });
    const again = (error: unknown) =>
      error instanceof CipError && error.status === 500 && !error.code ? close() : Promise.reject(error);
    await close().catch(again).catch(again);
  },

  /** It names no alias, so it needs the address of the Cumulus server. */
  async getUser(serveraddress = 'localhost'): Promise<CipUser> {
    const reply = await ask(send, user, { operation: 'user/getinformation', params: { serveraddress } });
    return {
      login: reply.id,
      displayName: reply.id,
      ...readUser(reply),
      uid: reply.id,
      permissions: reply.permissions,
    };
  },

  /**
   * The cheapest call that opens an alias in every API version. With `asUser` it names that user and gives no password.
   */
  async openAlias(alias: string, asUser?: string): Promise<void> {
    await ask(send, tables, { operation: 'metadata/gettables', alias, params: { user: asUser } });
  },

  /** Fails where the location does not exist. It names no alias, so it needs the address of the Cumulus server. */
  async listLocation(location: string, serveraddress = 'localhost'): Promise<void> {
    await send({ operation: 'location/list', params: { location, serveraddress } });
  },

  /** From API version 10. Before that, CIP may ignore the alias. */
  async getCatalogIds(alias: string, asUser?: string): Promise<number[]> {
    const reply = await ask(send, catalogs, { operation: 'metadata/getcatalogs', alias, params: { user: asUser } });
    return reply.catalogs.map(({ id }) => id);
  },

  async listOptions(alias: string, type: OptionType, locale?: string): Promise<ServerOption[]> {
    const request = {
      operation: 'configuration/listoptions',
      alias,
      path: [`com.canto.cumulus.${type}`],
      params: { locale },
    };
    const { items } = await ask(send, options, request);
    return (items ?? []).map((item) => ({ id: item.id, name: item.displaystring || item.id, query: item.querystring }));
  },
});
