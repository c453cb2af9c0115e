import { z } from 'zod';
import type { RequestData } from '../cihub/sdk.js';
import { parseSelection } from '../filters/selection.js';
import { parseAssetId, parseFolderId } from '../mapping/ids.js';
import { UserError } from '../messages/user-error.js';
import { watched } from '../runtime/request-shapes.js';

/** The parts that requests are made of. Each is parsed once, here, into a typed value. */

/** What can be wrong with a part. Each schema gives one of these as its message. */
const PROBLEMS = ['isMissing', 'mustBeText', 'mustBeFlag', 'mustBeCount', 'mustBeOptions', 'mustBeAssetIds'] as const;

export const absentIfEmpty = <T extends z.ZodType>(shape: T) =>
  z.preprocess((value) => (value === '' || value === null ? undefined : value), shape.optional());

export const text = z.union([z.string(), z.number().transform(String)], {
  error: ({ input }) => (input === undefined ? 'isMissing' : 'mustBeText'),
});

export const assetId = text.transform(parseAssetId);
export const folderId = text.transform(parseFolderId);

export const flag = z
  .union([z.boolean(), z.literal([0, 1, '0', '1', 'true', 'false'])], 'mustBeFlag')
  .transform((value) => [true, 1, '1', 'true'].includes(value));

export const selection = z
  .preprocess(
    (value) => [value ?? []].flat(),
    z.array(z.string('mustBeOptions').max(2000, 'mustBeOptions')).max(200, 'mustBeOptions'),
  )
  .transform(parseSelection);

export const pageRequest = z.object({
  size: absentIfEmpty(z.coerce.number('mustBeCount').int('mustBeCount').min(1, 'mustBeCount')).transform(
    (size) => size ?? 50,
  ),
  more: absentIfEmpty(text),
  page: absentIfEmpty(text),
  filters: selection,
});

/** The cursor comes as `more` or `page`. A number there counts pages, and both 0 and 1 are the first. */
export function cursorOf({ more, page }: { more?: string; page?: string }): string | number | undefined {
  const cursor = more ?? page;
  if (cursor === undefined || !/^\d{1,6}$/.test(cursor)) return cursor;
  return Number(cursor) > 1 ? Number(cursor) : undefined;
}

export function requireShortQuery(query: string, limit: number): string {
  if (query.length > limit) throw new UserError((w) => w.searchTooLong(limit));
  return query;
}

/** CI HUB's pages show some values in the query, the body or the path, so all three are read. */
export const inputOf = (request?: RequestData): Record<string, unknown> =>
  watched({ ...request?.query, ...request?.body, ...request?.params });

export function parseRequest<T>(shape: z.ZodType<T>, request?: RequestData): T {
  const parsed = shape.safeParse(inputOf(request));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const problem = PROBLEMS.find((known) => known === issue?.message) ?? 'isMissing';
  throw new UserError((w) => w.invalidRequest(String(issue?.path[0]), w[problem]));
}
