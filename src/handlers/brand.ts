import { z } from 'zod';
import { isClosedToUser, openCatalog } from '../catalogs/opening.js';
import type { BrandConfig } from '../cihub/shapes.js';
import { listAssets, withNotices } from '../listings/asset-list.js';
import { withColors } from '../listings/colors.js';
import { folderCapabilities } from '../listings/folder-outlines.js';
import { scopeOf } from '../listings/scopes.js';
import { formatFolderId } from '../mapping/ids.js';
import { explain } from '../messages/explain.js';
import { UserError } from '../messages/user-error.js';
import type { Context } from '../runtime/context.js';
import { withReference } from '../runtime/failure-log.js';
import { currentClick } from '../runtime/log.js';
import type { BrandSection } from '../settings/schema.js';
import { absentIfEmpty, cursorOf, folderId, pageRequest, text } from './input.js';
import { signedIn } from './signed-in.js';

const typeOf = ({ settings }: Context, name: string): BrandSection['type'] =>
  settings.brandHub.sections.find((section) => section.name === name)?.type ?? 'images';

/** A section in a catalog that the user may not open is left out. One that is broken is reported and hides no other. */
export const getBrandConfig = signedIn(z.object({}), async (context) => {
  const config: BrandConfig = { dataModelVersion: '1.0.0', categories: [], errors: [] };
  const sections = context.settings.brandHub.sections.map(({ alias, name }) => ({
    kind: 'brand' as const,
    alias,
    id: name,
  }));
  const results = await Promise.allSettled(
    sections.map(async (folder) => scopeOf(context, await openCatalog(context, folder.alias), folder, { below: true })),
  );
  for (const [index, folder] of sections.entries()) {
    const result = results[index];
    if (result?.status === 'fulfilled')
      config.categories.push({
        folderId: formatFolderId(folder),
        title: folder.id,
        categoryType: typeOf(context, folder.id),
      });
    else if (!isClosedToUser(result?.reason)) {
      const error = explain(result?.reason, context.settings);
      if (error.needsSignIn) throw error;
      currentClick()?.leftOut.set(folder.alias, result?.reason);
      config.errors.push(`${folder.id}: ${withReference(error, context.words)}`);
    }
  }
  return { ...config, provider: context.locals.provider };
});

export const getBrandAssets = signedIn(
  pageRequest.extend({ folderId, categoryType: absentIfEmpty(text) }),
  async (context, request) => {
    const { folderId: folder, filters, size } = request;
    if (folder.kind !== 'brand') throw new UserError((w) => w.notBrandSection);
    const catalog = await openCatalog(context, folder.alias);
    const scope = await scopeOf(context, catalog, folder, { below: true });
    const { folders: _, ...listing } = await listAssets(context, {
      folderId: formatFolderId(folder),
      place: { deletes: 'nothing' },
      catalogs: [catalog],
      scope,
      filters,
      size,
      cursor: cursorOf(request),
    });
    const type = typeOf(context, folder.id);
    return withNotices(context, {
      ...listing,
      assets: type === 'colors' ? await withColors(context, listing.assets) : listing.assets,
      categoryType: request.categoryType ?? type,
      capabilities: folderCapabilities(context),
    });
  },
);
