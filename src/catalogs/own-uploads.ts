import { type CipUser, FIELD, type Query, where } from '../cip/index.js';
import type { Layout } from '../mapping/catalog.js';
import type { Context } from '../runtime/context.js';
import { DROP, type Extra } from '../runtime/extras.js';
import { optional } from '../runtime/with-extras.js';
import type { CatalogSettings } from '../settings/schema.js';

/** With `showOwnUploads`, the admin's restriction lets through the records that the user has catalogued. */

/** Undefined where the catalog lacks the field, or CIP has not confirmed who the user is. A typed name proves nothing. */
export function cataloguedBy({ uid, login }: CipUser, layout: Layout): Query | undefined {
  const field = layout.get(FIELD.catalogingUser);
  return uid && field ? where(field.key, '==', field.type === 'UserUID' ? uid : login) : undefined;
}

/** The query for the user's own records, where the settings ask for it and CIP takes it. */
export async function findOwnUploads(
  context: Context,
  { alias, restriction, showOwnUploads }: CatalogSettings,
  layout: Layout,
): Promise<Query | undefined> {
  const query = showOwnUploads && restriction && cataloguedBy((await context.session.connect()).user, layout);
  if (!query) return undefined;
  const extra: Extra = { kind: 'own-uploads', search: { query }, dropAt: DROP.details };
  return optional(context, alias, extra, () =>
    context.cip.records.search({ alias, query, count: 1 }).then(() => query),
  );
}
