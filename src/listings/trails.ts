import { randomBytes } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { atMost } from '../cip/memo.js';
import { refOf } from '../mapping/assets.js';
import type { Row } from '../mapping/catalog.js';
import type { Cursor } from '../mapping/cursor.js';
import { formatAssetId } from '../mapping/ids.js';
import type { Context } from '../runtime/context.js';
import type { SignIn } from '../sign-in/user-state.js';

/**
 * What one process remembers of a listing that a user is paging through. Each page is a search of its own, so a record
 * whose sort value changes could come twice or not at all. The trail knows which records were shown.
 */
export class Trail {
  /** The list has shifted between two pages, so a record may have moved to a part that was already passed. */
  hasShifted = false;
  /** The aliases that the first page came from. */
  aliases: string[] = [];
  /** How many pages it has seen. */
  pages = 0;
  private readonly pageOf = new Map<string, number>();

  constructor(
    readonly id: string,
    readonly listing: string,
  ) {}

  /** A page can be asked for twice, so only earlier pages count. */
  wasShownBefore(page: number, row: Row): boolean {
    return (this.pageOf.get(formatAssetId(refOf(row))) ?? page) < page;
  }

  note(page: number, rows: Row[]): void {
    for (const row of rows) this.pageOf.set(formatAssetId(refOf(row)), page);
    this.pages = Math.max(this.pages, page + 1);
  }
}

const trails = new WeakMap<SignIn, LRUCache<string, Trail>>();

export function keepTrail({ signIn }: Context, trail: Trail): void {
  const own = trails.get(signIn) ?? new LRUCache<string, Trail>({ ...atMost(16), ttl: 60 * 60_000 });
  trails.set(signIn, own.set(trail.id, trail));
}

/** A new trail for a first page. For a later one, undefined where another process has served a page before it. */
export function trailFor({ signIn }: Context, listing: string, cursor?: Cursor): Trail | undefined {
  if (!cursor) return new Trail(randomBytes(6).toString('base64url'), listing);
  const trail = trails.get(signIn)?.get(cursor.trail ?? '');
  return trail?.listing === listing && trail.pages >= cursor.page ? trail : undefined;
}
