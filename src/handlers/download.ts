import { z } from 'zod';
import { openCatalog } from '../catalogs/opening.js';
import { requireRecord } from '../catalogs/records-by-id.js';
import type { CipRequest } from '../cip/request.js';
import { fileRequests } from '../cip/services/files.js';
import { NO_AUTH, offerStamp, prepareLinks, THUMBNAIL } from '../links/asset-links.js';
import { checkBeforeThumbnail, checkedOriginal, checkedPreview, requireUsable } from '../links/download-checks.js';
import { fileStampOf } from '../mapping/records.js';
import { renditionName } from '../mapping/renditions.js';
import { quoted, UserError } from '../messages/user-error.js';
import { absentIfEmpty, assetId, flag, text } from './input.js';
import { RawReply, signedIn } from './signed-in.js';

const LOWRES_SIDE = 1024;

const downloadRequest = z.object({
  assetId,
  lowres: absentIfEmpty(flag),
  noRedirect: absentIfEmpty(flag),
  localId: absentIfEmpty(text),
  /** These two come only with a thumbnail: the state of its file, and the listing's stamp. */
  file: absentIfEmpty(text),
  offered: absentIfEmpty(text),
});

/** Reading the record proves that the session lives and that the restriction allows the asset. */
export const download = signedIn(downloadRequest, async (context, input) => {
  const { assetId: file, lowres, noRedirect, localId } = input;
  const catalog = await openCatalog(context, file.alias);
  const rendition = catalog.renditions.find(({ id }) => id === localId);
  if (localId && localId !== THUMBNAIL && !rendition)
    throw new UserError(
      (w) => (localId.startsWith('action-') ? w.actionNotListed : w.noConversion(quoted(localId))),
      404,
    );

  const linkerFor = prepareLinks(context, [catalog]);

  const choose = async (): Promise<CipRequest> => {
    if (localId === THUMBNAIL) {
      const { transparencyGrid } = (await context.session.connect()).release.has;
      if (input.offered !== offerStamp(context, file))
        return fileRequests.thumbnail(file, fileStampOf(await requireRecord(context, file)), transparencyGrid);
      await checkBeforeThumbnail(context, catalog);
      return fileRequests.thumbnail(file, input.file, transparencyGrid);
    }
    const record = requireRecord(context, file).then((row) => requireUsable(context, row));
    if (rendition?.kind === 'preview')
      return checkedPreview(context, file, { ...rendition, name: renditionName(rendition, context.words) }, record);
    if (lowres && !rendition)
      return checkedPreview(context, file, { name: context.words.lowres, maxSize: LOWRES_SIDE }, record);
    return checkedOriginal(context, file, rendition, record);
  };
  const request = await choose();
  // The alias's kind is asked for again, because an admin may have given it a user since the catalog was opened.
  const kind = await context.session.run((connection) => connection.kindOf(request));
  const url = (await linkerFor({ alias: file.alias, id: file.id, kind })).url(request, kind);
  const { sdk } = context;
  return new RawReply(noRedirect ? sdk.sendResult(null, { downloadUrl: url + NO_AUTH }) : sdk.sendRedirectUri(url));
});
