import type { Request, Response } from 'express';
import type { Alias, Credentials, Hit, Session, SessionCollection } from './aliases-and-sessions.js';
import { authenticate } from './authentication.js';
import { type Catalog, maySee } from './catalog.js';
import { denied, Fault, noSuchItem } from './fault.js';
import type { Language } from './fields.js';
import type { User } from './model.js';
import { NEEDED_FOR, requirePermissions } from './permissions.js';
import type { SandboxState } from './state.js';

export const CATALOG_STRIDE = 2 ** 32;

export interface Operation {
  /** Most operations that change something refuse GET. */
  postOnly?: boolean;
  /** The API version that introduced it. */
  since?: number;
  /** Returns the JSON reply, or nothing where the reply is empty or was already sent. */
  run(call: Call): unknown;
}

export interface Access {
  alias: Alias;
  user: User;
  /** The first catalog of the alias, which gives the layout. */
  first: Catalog;
}

/** One request to CIP, with the checks that all operations share. */
export class Call {
  constructor(
    readonly state: SandboxState,
    readonly request: Request,
    readonly response: Response,
    readonly operation: string,
    readonly path: string[],
    readonly params: URLSearchParams,
    readonly apiVersion: number,
    readonly session?: Session,
  ) {}

  get language(): Language {
    return (this.param('locale') ?? this.session?.locale ?? this.state.language) === 'de' ? 'de' : 'en';
  }

  get credentials(): Credentials {
    const basic = /^Basic (.+)$/.exec(this.request.headers.authorization ?? '')?.[1];
    const [, user, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(basic ?? '', 'base64').toString()) ?? [];
    return { user: this.param('user') ?? user, password: this.param('password') ?? password };
  }

  param(name: string): string | undefined {
    return this.params.get(name) ?? undefined;
  }

  required(name: string): string {
    const value = this.param(name);
    if (!value) throw new Fault(undefined, `The parameter "${name}" is required`);
    return value;
  }

  integer(name: string): number | undefined {
    const value = this.param(name);
    return value === undefined ? undefined : toInteger(value);
  }

  /** An address in the request or the session outranks those of aliases and collections (guide 1.7). */
  private get serverAddress(): string | undefined {
    return this.param('serveraddress') ?? this.session?.serverAddress;
  }

  private requireServer(address: string | undefined, catalogs: Catalog[] = []): void {
    if (address === undefined) return;
    if (!this.state.catalogs.some(({ server }) => server === address))
      throw new Fault('server.not.found', 'Cannot reach the server');
    if (catalogs.some(({ server }) => server !== address))
      throw new Fault('catalog.not.found', 'The catalog was not found');
  }

  /** For an operation without an alias, which would name the Cumulus server. */
  user(): User {
    if (this.credentials.user !== undefined || this.session) {
      if (this.serverAddress === undefined) throw new Fault(undefined, 'The parameter "serveraddress" is required');
      this.requireServer(this.serverAddress);
    }
    return authenticate(this.state, this.credentials, this.session);
  }

  /** The guide lists no code for this error. */
  requireAllowedBy(alias?: Alias): void {
    if (alias?.operations?.some((pattern) => new RegExp(`^(?:${pattern})$`).test(this.operation)) === false)
      throw new Fault(undefined, `The operation ${this.operation} is not permitted`);
  }

  alias(): Alias {
    const alias = this.state.aliases.get(this.path[0] ?? '');
    if (!alias) throw new Fault('catalog.alias.not.found', `No catalog alias "${this.path[0]}" is configured`);
    this.requireAllowedBy(alias);
    const name = this.param('catalogname') ?? this.session?.catalogName;
    return name === undefined || alias.noOverwrite?.includes('catalogName')
      ? alias
      : { ...alias, catalogs: this.state.catalogs.filter((catalog) => catalog.name === name) };
  }

  /** Opens the alias that the path names. */
  open(mode: 'read' | 'write' = 'read'): Access {
    const alias = this.alias();
    const [first] = alias.catalogs;
    if (!first) throw new Fault('catalog.not.found', 'The catalog was not found');
    if (alias.catalogs.some((catalog) => catalog.down)) throw new Fault('server.not.found', 'Cannot reach the server');
    if (!alias.noOverwrite?.includes('serverAddress')) this.requireServer(this.serverAddress, alias.catalogs);
    const user = authenticate(this.state, this.credentials, this.session, alias);
    this.state.onAccess?.(this.operation, user.name);
    if (alias.catalogs.every((catalog) => user.barredFrom.includes(catalog.name))) throw denied();
    requirePermissions(user, 'Open Catalog with any Cumulus Client', ...(NEEDED_FOR[this.operation] ?? []));
    if (mode === 'write') this.state.takeSeat(this.session);
    return { alias, user, first };
  }

  /** Opens the alias and the record that the path names. */
  openRecord(mode: 'read' | 'write' = 'read', id = this.path[1]): Access & Hit {
    const access = this.open(mode);
    return { ...access, ...findRecord(access, toInteger(id)) };
  }

  liveSession(): Session {
    if (this.session) return this.session;
    throw new Fault(this.apiVersion >= 16 ? 'invalid.session' : undefined, 'This request needs a valid session');
  }

  collection(): SessionCollection {
    const name = this.required('collection');
    const collection = this.liveSession().collections.get(name);
    if (!collection) throw new Fault(undefined, `The session has no collection "${name}"`);
    this.requireServer(this.param('serveraddress'), collection.alias.catalogs);
    return collection;
  }
}

export function toInteger(text: unknown): number {
  if (!/^-?\d{1,15}$/.test(String(text))) throw new Fault(undefined, `"${text}" is not a number`);
  return Number(text);
}

/** Splits an id of a joined alias into its catalog and the id within it (guide 1.11). */
export function locate({ alias, user }: Access, id: number): { catalog: Catalog; localId: number; base: number } {
  const index = Math.floor(id / CATALOG_STRIDE);
  const catalog = alias.catalogs[index];
  if (!catalog || user.barredFrom.includes(catalog.name)) throw noSuchItem(id);
  return { catalog, localId: id % CATALOG_STRIDE, base: index * CATALOG_STRIDE };
}

export function findRecord(access: Access, id: number): Hit {
  const { catalog, localId } = locate(access, id);
  const record = catalog.records.get(localId);
  if (!record || !maySee(access.user, record)) throw noSuchItem(id);
  return { id, catalog, record };
}
