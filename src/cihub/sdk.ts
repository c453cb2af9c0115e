/** Our own description of the documented parts of `@ci-hub/integration-sdk`. */

export interface Config {
  get(key: string): unknown;
  has(key: string): boolean;
}

/** What a response helper returns. The adapter only hands it back. */
export type Reply = unknown;

export interface Locals {
  endpointUrl?: string;
  authPayload?: unknown;
  provider?: unknown;
  dataLocale?: unknown;
  uiLocale?: unknown;
}

export interface RequestData {
  query?: Record<string, unknown>;
  body?: Record<string, unknown>;
  params?: Record<string, unknown>;
}

export type Handler = (locals: Locals, requestData?: RequestData) => Promise<Reply>;

export type RequiredHandlerName = 'login' | 'checkToken' | 'refreshToken' | 'logout' | 'info';

/** The optional handlers that this adapter has, and whether each changes anything. */
export const OPTIONAL_HANDLERS = {
  getFolder: 'read',
  search: 'read',
  download: 'read',
  getAssetVersions: 'read',
  searchTasks: 'read',
  getTask: 'read',
  getTaskAssets: 'read',
  getBrandConfig: 'read',
  getBrandAssets: 'read',
  createAsset: 'write',
  updateAsset: 'write',
  lockAsset: 'write',
  renameAsset: 'write',
  moveAsset: 'write',
  deleteAsset: 'write',
  saveAssetRelations: 'write',
  createFolder: 'write',
  renameFolder: 'write',
  deleteFolder: 'write',
} as const;

export type HandlerName = RequiredHandlerName | keyof typeof OPTIONAL_HANDLERS;

export interface Picture {
  data: string;
  width: number;
  height: number;
  backgroundColor: string;
}

export interface Identity {
  name: string;
  version: string;
  logo: Picture;
  glyph: Picture;
  contact: { text: string; url: { link?: string; email?: string } };
  capabilities: Record<string, unknown>;
}

export type Integration = Identity & Record<RequiredHandlerName, Handler> & Partial<Record<HandlerName, Handler>>;

export interface Sdk {
  config: Config;
  defineIntegration(integration: Integration): Integration;
  send(data: unknown): Reply;
  sendResult(error: null, data?: unknown): Reply;
  sendError(message: string, status: number): Reply;
  sendStatus(status: number): Reply;
  sendAccessToken(
    error?: string | null,
    accessToken?: string,
    expiresIn?: number,
    refreshToken?: string,
    refreshExpiresIn?: number,
    adapterData?: Record<string, unknown>,
  ): Reply;
  sendRedirectUri(url: string): Reply;
  getStateCodeAsync(): Promise<string>;
  /** `template` is a path without `.ect`. */
  render(template: string, data: Record<string, unknown>): Reply;
  defaultFolderCapabilities: Record<string, boolean>;
  defaultAssetCapabilities: Record<string, boolean>;
  CategoryEnum: { DAM: unknown };
  HashAlgorithmEnum: { FILE_ATTRIBUTES: unknown };
}

/** All of `Sdk`, by what each name must be. */
const USED = {
  function: [
    ...['config.get', 'config.has', 'defineIntegration', 'getStateCodeAsync', 'render'],
    ...['send', 'sendResult', 'sendError', 'sendStatus', 'sendAccessToken', 'sendRedirectUri'],
  ],
  value: [
    'defaultFolderCapabilities',
    'defaultAssetCapabilities',
    'CategoryEnum.DAM',
    'HashAlgorithmEnum.FILE_ATTRIBUTES',
  ],
};

/** We know the SDK only from its documentation. A name that it lacks must stop the start, and not some later click. */
export function requireWholeSdk(sdk: Sdk): void {
  const find = (name: string) =>
    name.split('.').reduce<unknown>((holder, key) => Reflect.get(Object(holder), key), sdk);
  const missing = [
    ...USED.function.filter((name) => typeof find(name) !== 'function'),
    ...USED.value.filter((name) => find(name) === undefined),
  ];
  if (missing.length > 0)
    throw new Error(
      `@ci-hub/integration-sdk lacks these names, which the Cumulus adapter uses: ${missing.join(', ')}. src/cihub/sdk.ts describes each of them.`,
    );
}

/** CI HUB's route to the `download` handler. Its clients add their tokens to a link with this path. */
export const DOWNLOAD_ROUTE = '/api/v1/assets/download';
