import pLimit from 'p-limit';
import { z } from 'zod';
import { BATCH_WIDTH, findOffered } from '../catalogs/records-by-id.js';
import { catalogIndex } from '../cip/fields.js';
import { findAssetIds, formatAssetId } from '../mapping/ids.js';
import { nameOf } from '../mapping/records.js';
import { type Phrase, quoted, UserError } from '../messages/user-error.js';
import { withNote, writeOnce } from '../writes/lost-replies.js';
import { oneUseAtATime } from '../writes/one-at-a-time.js';
import { changeRecord } from '../writes/preconditions.js';
import { assetId } from './input.js';
import { type Action, signedIn } from './signed-in.js';

/**
 * Links a document to the assets that its summary names. The summary's shape is not published, so it is searched for
 * our own asset ids. Links are only ever added: one that is missing from the summary may have been made in Cumulus.
 */
const linkReferences = signedIn(
  z.object({ assetId, summary: z.unknown() }),
  (context, { assetId: document, summary }) =>
    changeRecord(context, document, async (row) => {
      const { catalog } = row;
      const { records } = context.cip;
      const { batchSize } = context.settings.limits;
      const named = findAssetIds(summary, catalog.alias).filter(
        (id) => id !== document.id && catalogIndex(id) === catalogIndex(document.id),
      );
      if (named.length > batchSize) throw new UserError((w) => w.tooManyLinks(batchSize));

      const references = () => records.getRelated(document, 'references');
      const [visible, linked] = await Promise.all([findOffered(context, catalog, named), references()]);
      const missing = [...visible.keys()].filter((id) => !linked.includes(id));
      const limit = pLimit(BATCH_WIDTH);
      const link = (id: number) =>
        oneUseAtATime(context, { alias: catalog.alias, id }, () =>
          writeOnce(context, {
            what: (w) => w.aLink,
            send: () => records.link(document, 'references', id),
            verify: async () => (await references()).includes(id),
          }),
        );
      const failures = (await Promise.allSettled(missing.map((id) => limit(link, id)))).filter(
        (result) => result.status === 'rejected',
      );
      if (failures[0]) {
        const before: Phrase = (w) => w.linksMissing(quoted(nameOf(row)), failures.length, missing.length);
        throw withNote(context, failures[0].reason, { before });
      }
      return { id: formatAssetId(document), linked: missing.length };
    }),
);

/** The whole body is the summary, so an `assetId` in it must not outrank the one in our own URL. */
export const saveAssetRelations: Action = (runtime, locals, request, name) => {
  const document = request?.query?.assetId ?? request?.params?.assetId ?? request?.body?.assetId;
  return linkReferences(runtime, locals, { params: { assetId: document, summary: request?.body } }, name);
};
