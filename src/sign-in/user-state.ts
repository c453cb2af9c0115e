import { LRUCache } from 'lru-cache';
import {
  type CipClient,
  type CipError,
  CipSession,
  type Credentials,
  createClient,
  type History,
  Memo,
  type Query,
} from '../cip/index.js';
import { atMost } from '../cip/memo.js';
import type { Catalog, Layout } from '../mapping/catalog.js';
import type { Settings } from '../settings/schema.js';
import type { Site } from '../sites/site.js';
import { LinkKeeper } from './link-keeper.js';
import type { Claims } from './tokens.js';
import { WriteSession } from './write-session.js';

/** The names of a catalog's workflows and of their states. */
export type WorkflowNames = Map<string, { name: string; states: Promise<Map<number, string>> }>;

/** What one process holds for one sign-in. All of it can be rebuilt from the token, and none is shared between users. */
export class SignIn {
  /** For reading. */
  readonly session: CipSession;
  readonly writer: WriteSession;
  /** Sends each call in the session that it belongs in. */
  readonly cip: CipClient = createClient((request) =>
    (request.write ? this.writer : this.session).run((connection) => connection.send(request)),
  );
  readonly links: LinkKeeper;
  readonly typedName: string;
  /** By alias. An error stands for a catalog that the user may not open. */
  readonly catalogs = new Memo<Catalog | CipError>();
  readonly labels = new Memo<Layout>();
  /** The names of all categories below a category, by id. */
  readonly subtrees = new Memo<Map<number, string>>();
  /** By alias: whether a trial showed that a query finds a category by its id. */
  readonly categoryTrials = new Memo<boolean | undefined>();
  /** The aliases on which such a query was refused or gave a wrong answer. */
  readonly searchesByName = new Set<string>();
  readonly brandCategories = new Memo<number>();
  readonly workflows = new Memo<WorkflowNames>();
  /** Assets whose download Cumulus has refused. CIP tells that only when asked for the file. */
  readonly refusedDownloads = new LRUCache<string, true>({ ...atMost(1000), ttl: 10 * 60_000 });
  /** By alias: the query for the user's tasks, as it was last read. */
  readonly assignments = new Map<string, Query>();
  /** Version histories by asset id, each with the state of the record when it was read. */
  readonly histories = new LRUCache<string, { stamp: string; history: History }>(atMost(2000));
  rootWasListed = false;
  running = 0;
  lastUsed = Date.now();
  /** Both sessions hold this list, so it is changed in place. */
  private readonly aliases: string[] = [];

  constructor(
    readonly id: string,
    readonly site: Site,
    public settings: Settings,
    claims: Credentials & Pick<Claims, 'link'>,
  ) {
    const { server } = site;
    const credentials = { user: claims.user, password: claims.password };
    this.typedName = claims.user;
    this.session = new CipSession(server, credentials, this.aliases);
    this.writer = new WriteSession(new CipSession(server, credentials, this.aliases, this.session), settings.limits);
    this.links = new LinkKeeper(server, credentials, claims.link);
    this.adopt(settings);
  }

  /** Why CIP must not be asked again: the user has signed out, or the password was rejected. */
  get ended(): CipError | undefined {
    return this.session.ended ?? this.writer.session.ended;
  }

  adopt(settings: Settings): void {
    this.settings = settings;
    this.aliases.splice(0, this.aliases.length, ...settings.catalogs.map(({ alias }) => alias));
    this.forgetCatalogs();
  }

  forgetCatalogs(): void {
    for (const memo of [this.catalogs, this.labels, this.subtrees, this.brandCategories, this.categoryTrials])
      memo.forget();
    this.searchesByName.clear();
  }

  /** Closes what this process has opened for itself. The next request opens it again. */
  async rest(): Promise<void> {
    this.forgetCatalogs();
    this.histories.clear();
    // The writer goes first: while it opens, it would open the reading session again.
    await Promise.all([
      this.writer.close().then(() => this.session.disconnect()),
      this.links.release(this.ended !== undefined),
    ]);
  }
}
