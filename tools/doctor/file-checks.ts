import { imageSize } from 'image-size';
import { fallbackFor } from '../../src/abilities/lacking.js';
import { listOptions } from '../../src/catalogs/option-lists.js';
import { type CheckedCatalog, NO_RECORD, placeableSample, whyNoDownload } from '../../src/checks/checked-catalog.js';
import { nothingToPlace, sampleToPlace } from '../../src/checks/download-check.js';
import { type Check, fail, misfit, ok, skip, warn } from '../../src/checks/report.js';
import { ifRefused } from '../../src/cip/errors.js';
import { fileRequests } from '../../src/cip/services/files.js';
import { checkedOriginal } from '../../src/links/download-checks.js';
import { extensionOf } from '../../src/mapping/file-names.js';
import { isSameType } from '../../src/mapping/file-types.js';
import { longestSideOf, refOf } from '../../src/mapping/records.js';
import { ENGLISH } from '../../src/messages/english.js';
import { permissionsFor } from '../../src/messages/permissions.js';
import { type ExaminedCatalog, fetchAsClient, NO_LINKS } from './examined-catalog.js';

const whereToAllow = ({ context }: CheckedCatalog): string =>
  `for ${context.settings.linkAlias ? 'the link alias in cip-config.xml' : 'the alias'} and in any proxy`;

/** Whether thumbnails, conversions and originals can be fetched. */
export const fileChecks: Record<string, Check<ExaminedCatalog>> = {
  async thumbnail(checked) {
    const [sample] = checked.samples;
    if (!sample || checked.linksFail) return sample ? NO_LINKS : NO_RECORD;
    const { status, type } = await fetchAsClient(checked, fileRequests.thumbnail(refOf(sample), 'doctor'));
    return status === 200 && type.startsWith('image/')
      ? ok('A thumbnail loads.')
      : fail(`A thumbnail gives HTTP ${status}.`, `Allow preview/thumbnail by GET ${whereToAllow(checked)}.`);
  },

  async preview(checked) {
    const sample = checked.samples.find((row) => (longestSideOf(row) ?? 0) >= 600);
    if (!sample || checked.linksFail) return sample ? NO_LINKS : skip('None of the newest records is a large picture.');
    const { status, bytes } = await fetchAsClient(checked, fileRequests.preview(refOf(sample), { maxSize: 600 }));
    if (status !== 200)
      return fail(`A preview gives HTTP ${status}.`, `Allow preview/image by GET ${whereToAllow(checked)}.`);
    const { width, height } = imageSize(bytes);
    const side = Math.max(width, height);
    return side >= 598
      ? ok('A preview has the size asked for.')
      : warn(
          `A preview of 600 px came back with ${side} px, so conversions are refused.`,
          'Let the CIP server read the original files.',
        );
  },

  async download(checked) {
    const sample = await sampleToPlace(checked);
    if (!sample) return nothingToPlace(checked);
    if (checked.linksFail) return NO_LINKS;
    const request = fileRequests.original(refOf(sample));
    const { status } = await fetchAsClient(checked, request);
    if (status !== 200)
      return fail(
        `A download gives HTTP ${status}.`,
        `Give the user the permissions ${permissionsFor('original', ENGLISH)}, let the CIP server read the files, and allow asset/download ${whereToAllow(checked)}.`,
      );
    if (!checked.release.has.downloadPermission) return ok('A download starts.');
    await checkedOriginal(checked.context, refOf(sample), undefined, Promise.resolve(sample));
    if (fallbackFor(checked.context, checked.catalog.alias, 'range')) return ok('A download starts.');
    const { bytes } = await checked.context.cip.files.peek(request, 1);
    return bytes.length <= 1
      ? ok('A download starts, and can be limited to one byte.')
      : warn('A download starts, but Range is ignored.', 'Let the Range header through your proxy.');
  },

  async 'asset-action-results'(checked) {
    const { context, catalog, samples } = checked;
    const { cip, settings } = context;
    if (!settings.assetActions?.length) return skip('The settings name no asset action.');
    if (!placeableSample(checked))
      return skip(
        `No asset action was tried, because ${whyNoDownload(checked) ?? 'none of the newest assets may be placed'}.`,
      );
    const known = await listOptions(context, catalog.alias, 'assetaction', 'en');
    const picture = placeableSample({ ...checked, samples: samples.filter(longestSideOf) });
    for (const [index, { name, extension }] of settings.assetActions.entries()) {
      const action = known.find((each) => each.id === name || each.name === name);
      if (!action) continue;
      // An action for documents may refuse a picture.
      const reply =
        picture &&
        (await cip.files.peek(fileRequests.original(refOf(picture), action.id), 1).catch(ifRefused(undefined)));
      const made = extensionOf(reply?.fileName ?? '');
      if (made && !isSameType(made, extension))
        return misfit(
          ['assetActions', index, 'extension'],
          `"${name}" makes a .${made} file, not .${extension}.`,
          'Give the extension of its result.',
          made,
        );
    }
    return ok('No asset action makes another type of file than the settings say.');
  },
};
