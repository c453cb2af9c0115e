import { readFileSync } from 'node:fs';
import { BATCH_WIDTH } from './catalogs/records-by-id.js';
import type { Picture, Sdk } from './cihub/sdk.js';
import { inEachLanguage } from './messages/languages.js';
import { packageFile } from './package-files.js';
import type { OperatorSettings } from './settings/schema.js';

function picture(name: string, width: number, height: number): Picture {
  const data = `data:image/png;base64,${readFileSync(packageFile(`assets/${name}.png`), 'base64')}`;
  return { data, width, height, backgroundColor: '#FFFFFF' };
}

export const NAME = 'Cumulus';

export const LOGIN_TEMPLATE = packageFile('templates/login');
export const CHECK_TEMPLATE = packageFile('templates/check');
export const logo = picture('logo', 600, 134);
export const glyph = picture('glyph', 80, 80);

/**
 * With a site's settings: what that site offers. With the operator's: what is declared before anyone signs in, which in
 * the hosted mode is all that any site might offer.
 */
export function capabilities(sdk: Sdk, settings: OperatorSettings, forAnySite = false): Record<string, unknown> {
  const writable = forAnySite || settings.catalogs.some(({ readOnly }) => !readOnly);
  return {
    category: sdk.CategoryEnum.DAM,
    description: inEachLanguage((words) => words.about),
    assetSearch: {
      help: inEachLanguage((words) => words.searchHelp),
      supportsParentId: true,
      canParallelSearch: true,
      supportsParallelRelink: true,
      parallelRelinkMax: BATCH_WIDTH,
    },
    assetHashAlgorithm: sdk.HashAlgorithmEnum.FILE_ATTRIBUTES,
    assetUploadLimitInMB: settings.limits.uploadMB,
    // The reply to a batch has no published shape, and a wrong guess would break relinking.
    ...(settings.batchVersions && { maxMultipleAssetVersions: settings.limits.batchSize }),
    // Listings hold locks, expiry states and links that end with a session.
    alwaysRefreshFolders: true,
    directAssetDownload: true,
    directAssetUpload: false,
    enableCustomUpdateFilenames: true,
    uploadWithRelinkOptionEnabled: writable,
    assetComment: writable,
    canDeleteAsset: writable,
    canLockAsset: writable,
    canRenameAsset: writable,
    canMoveAsset: writable,
    tasking: forAnySite || settings.tasks.enabled,
    supportsBrandHub: forAnySite || settings.brandHub.sections.length > 0,
  };
}
