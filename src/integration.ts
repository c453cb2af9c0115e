import { type HandlerName, type Integration, requireWholeSdk, type Sdk } from './cihub/sdk.js';
import { deleteAsset, lockAsset, moveAsset, renameAsset } from './handlers/assets.js';
import { checkToken, info, logout, refreshToken } from './handlers/auth.js';
import { getBrandAssets, getBrandConfig } from './handlers/brand.js';
import { getFolder } from './handlers/browse.js';
import { download } from './handlers/download.js';
import { createFolder, deleteFolder, renameFolder } from './handlers/folders.js';
import { login } from './handlers/login.js';
import { saveAssetRelations } from './handlers/relations.js';
import { search } from './handlers/search.js';
import { type Action, toHandler } from './handlers/signed-in.js';
import { getTask, getTaskAssets, searchTasks } from './handlers/tasks.js';
import { createAsset, updateAsset } from './handlers/upload.js';
import { getAssetVersions } from './handlers/versions.js';
import { capabilities, glyph, logo, NAME } from './identity.js';
import { VERSION } from './package-files.js';
import { createRuntime, type RuntimeOptions } from './runtime/process.js';
import type { OperatorSettings } from './settings/schema.js';

export interface Adapter {
  integration: Integration;
  settings: OperatorSettings;
  /** Closes every CIP session, which frees their licences. Tokens stay valid. */
  close(): Promise<void>;
}

const actionsFor = ({ tasks, brandHub, servers }: OperatorSettings): Partial<Record<HandlerName, Action>> => ({
  ...{ login, checkToken, refreshToken, logout, info },
  ...{ getFolder, search, download, getAssetVersions },
  ...{ createAsset, updateAsset, lockAsset, renameAsset, moveAsset, deleteAsset, saveAssetRelations },
  ...{ createFolder, renameFolder, deleteFolder },
  ...((servers || tasks.enabled) && { searchTasks, getTask, getTaskAssets }),
  ...((servers || brandHub.sections.length > 0) && { getBrandConfig, getBrandAssets }),
});

/** Throws a `SettingsError` where the settings need a fix. */
export function createAdapter(sdk: Sdk, options?: RuntimeOptions): Adapter {
  requireWholeSdk(sdk);
  const runtime = createRuntime(sdk, options);
  const { operator: settings, close } = runtime;
  const handlers = Object.entries(actionsFor(settings)).map(([name, action]) => [
    name,
    toHandler(runtime, name as HandlerName, action),
  ]);
  const integration = sdk.defineIntegration({
    name: NAME,
    version: VERSION,
    logo,
    glyph,
    contact: settings.contact,
    capabilities: capabilities(sdk, settings, settings.servers !== undefined),
    ...Object.fromEntries(handlers),
  });
  return { integration, settings, close };
}

/** For a host that brings the SDK itself, or wraps it. */
export const createIntegration = (sdk: Sdk): Integration => createAdapter(sdk).integration;
