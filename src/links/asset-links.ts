import { DOWNLOAD_ROUTE } from '../cihub/sdk.js';
import { isTimeout } from '../cip/errors.js';
import type { ItemRef } from '../cip/request.js';
import { type FileRef, fileRequests } from '../cip/services/files.js';
import type { Connection } from '../cip/sessions/connection.js';
import type { UserRef } from '../cip/values.js';
import type { Place, Viewer } from '../mapping/assets.js';
import { clockAt } from '../mapping/clock.js';
import { formatAssetId } from '../mapping/ids.js';
import { refOf } from '../mapping/records.js';
import { explain } from '../messages/explain.js';
import { UserError } from '../messages/user-error.js';
import type { Catalog, Row } from '../model/catalog.js';
import type { Context } from '../runtime/context.js';
import { awaitedLater } from '../util/promises.js';
import { wasJustRefused } from './download-checks.js';
import type { RecordToTest } from './link-proof.js';
import { provenLinkSession } from './link-session.js';

/** The URLs of thumbnails and downloads. */

/** Tells CI HUB's client to fetch a URL as it is. */
export const NO_AUTH = '$NO_AUTH$';
export const THUMBNAIL = 'thumbnail';

type Linker = Pick<Connection, 'url' | 'release' | 'transmit'>;

/**
 * Starts the check of the session that links will carry, beside the reading of the records. Call the result after that,
 * with one of those records: without `linkAlias` the links belong to the reading session, which may have been reopened.
 */
export function prepareLinks(context: Context, catalogs: Catalog[]): (record: RecordToTest) => Promise<Linker> {
  if (!context.settings.linkAlias) return () => context.session.connect();
  const withSample = catalogs.filter(({ sample }) => sample);
  const {
    alias = '',
    kind = 'plain',
    sample,
  } = withSample.find((each) => each.kind === 'plain') ?? withSample[0] ?? {};
  const early =
    sample && awaitedLater(provenLinkSession(context, { alias, kind, id: sample.record }, { isLastTry: false }));
  return async (record) => {
    // The sample's catalog may hang, while that of the record has just answered.
    const proven = await early?.catch((error: unknown) => (isTimeout(error) ? undefined : Promise.reject(error)));
    const link =
      proven && (kind === 'plain' || record.kind !== 'plain')
        ? proven
        : await provenLinkSession(context, record, { isLastTry: true });
    if (!link) throw new UserError((w) => w.sessionLost, 503);
    return link;
  };
}

/** Shows that a listing under the same restriction has offered this user the asset, so its thumbnail needs no search. */
export function offerStamp({ tokens, signIn, settings }: Context, { alias, id }: ItemRef): string {
  const { restriction, rootCategory, showOwnUploads } =
    settings.catalogs.find((catalog) => catalog.alias === alias) ?? {};
  return tokens.stamp(JSON.stringify([signIn.id, alias, id, restriction, rootCategory, showOwnUploads]));
}

/** Like `prepareLinks`. Where no link can be given, assets are still listed, and their links lead to the reason. */
export function prepareViewer(context: Context, catalogs: Catalog[]): (rows: Row[], place: Place) => Promise<Viewer> {
  const linkerFor = prepareLinks(context, catalogs);
  return async (rows, place) => {
    const { user } = await context.session.connect();
    // The link session may already have been tried on the list's first record, in vain. So this takes the last.
    const row = rows.findLast(({ catalog }) => catalog.kind === 'plain') ?? rows.at(-1);
    try {
      return viewerWith(context, user, place, row && (await linkerFor({ ...refOf(row), kind: row.catalog.kind })));
    } catch (error) {
      const { phrase, endsRequest } = explain(error, context.settings);
      if (endsRequest) throw error;
      context.notices.add(phrase(context.words));
      return viewerWith(context, user, place);
    }
  };
}

function viewerWith(context: Context, user: UserRef, place: Place, linker?: Linker): Viewer {
  const download = downloadHandlerUrl(context);
  // Downloads go through the handler, which outlives any session.
  const downloadUrl = (file: FileRef, extra = '') =>
    `${download}?assetId=${encodeURIComponent(formatAssetId(file))}${extra}`;
  return {
    user,
    place,
    locale: context.locale,
    words: context.words,
    clock: clockAt(Date.now(), context.settings.timeZone),
    defaultCapabilities: context.sdk.defaultAssetCapabilities,
    downloadUrl,
    // On an alias with a technical user, each stale CIP URL would count as a failed sign-in. A grid of them locks an
    // account.
    thumbnailUrl: ({ kind }, file, fileStamp) =>
      kind === 'plain' && linker
        ? linker.url(fileRequests.thumbnail(file, fileStamp, linker.release.has.transparencyGrid), kind) + NO_AUTH
        : downloadUrl(file, `&localId=${THUMBNAIL}&file=${fileStamp ?? ''}&offered=${offerStamp(context, file)}`),
    mayDownload: (asset) => !wasJustRefused(context, asset),
  };
}

function downloadHandlerUrl({ settings, locals }: Context): string {
  if (settings.handlerUrl) return `${settings.handlerUrl}/download`;
  const base = [locals.endpointUrl, settings.serverBaseUrl].find((url) => url && URL.canParse(url));
  return `${base ? new URL(base).origin : ''}${DOWNLOAD_ROUTE}`;
}

export const relationsUrl = ({ locals }: Context): string =>
  `${(locals.endpointUrl ?? '').replace(/\/+$/, '')}/saveAssetRelations`;
