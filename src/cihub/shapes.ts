import { z } from 'zod';
import type { HandlerName } from './sdk.js';

/**
 * CI HUB's reply shapes, from its pages and its clients' API description. The adapter takes its types from here; the
 * host checks them.
 */

const id = z.string().min(1);
const htmlId = z.string().regex(/^\S+$/);
const url = z.string().regex(/^https?:\/\//);
const flags = z.record(z.string(), z.boolean());
const more = z.string().optional();
const flagsWith = (...required: string[]) =>
  flags.refine((given) => required.every((name) => name in given), `needs ${required.join(', ')}`);
const optionalText = z.string().optional();

const conversion = z.object({ id, name: z.string(), extension: z.string(), url });

const value = z.object({
  id: z.string().regex(/^[\w#-]+$/),
  name: z.string(),
  type: z.enum(['TEXT', 'DATE', 'DATETIME', 'TIME']),
  /** Absent in the heading of a group. */
  value: optionalText,
});

const iptc = z.partialRecord(
  z.enum([
    'headline',
    'caption',
    'captionWriter',
    'instructions',
    'copyrightNotice',
    'credit',
    'city',
    'provinceState',
    'countryName',
  ]),
  z.string(),
);

const color = z.object({
  id: optionalText,
  name: optionalText,
  colorDescription: optionalText,
  hexValue: optionalText,
  rgbValue: z.object({ red: z.number(), green: z.number(), blue: z.number() }).optional(),
  pantone: optionalText,
  cmyk: z.object({ cyan: z.number(), magenta: z.number(), yellow: z.number(), black: z.number() }).optional(),
});

const asset = z.object({
  id,
  name: z.string().regex(/^[^/\\:*?"<>|]+$/),
  version: z.int(),
  versionComment: optionalText,
  masterId: id.optional(),
  mimeType: z.string(),
  fileSize: z.number(),
  xSizePx: z.number(),
  ySizePx: z.number(),
  created: z.number(),
  modified: z.number(),
  parentPath: optionalText,
  title: optionalText,
  caption: optionalText,
  copyright: optionalText,
  instructions: optionalText,
  termsOfUse: optionalText,
  colorSpace: optionalText,
  iptc: iptc.optional(),
  keywords: z.array(z.string()),
  categories: z.array(z.string()),
  states: z.array(z.string()),
  lockedBy: optionalText,
  thumbnailUrl: url,
  downloadUrl: url.nullable(),
  lowresUrl: url.optional(),
  ciHubColor: color.optional(),
  assetDetailsExternalUrl: url.optional(),
  downloadHashFileAttributes: z.string(),
  conversions: z.array(conversion),
  capabilities: flagsWith('canDeleteAsset', 'canUpdateAsset', 'canLockAsset', 'canUnlockAsset', 'canRenameAsset'),
  values: z.array(value),
});

const named = z.object({ id, name: z.string() });

const filter = z.object({
  id: htmlId,
  name: z.string(),
  type: z.literal('SELECT'),
  options: z.array(
    z.strictObject({ id: htmlId, name: z.string(), isActive: z.boolean(), count: z.number().optional() }),
  ),
});

const assetPage = z.object({ assets: z.array(asset), more, totalAssetsCount: z.int() });
const listing = assetPage.extend({ folders: z.array(named), filters: z.array(filter) });
const folder = listing.extend({ ...named.shape, capabilities: flags });
const upload = named.extend({ additionalRenditionsNeeded: z.array(z.object({ type: z.string(), url })).optional() });
const history = named.extend({ versions: z.array(asset), error: z.string().optional() });

const task = named.extend({
  description: z.string(),
  created: z.string().optional(),
  assignee: z.string(),
  amountSubtasks: z.int(),
  subTasks: z.array(z.never()),
  capabilities: flags,
  comments: z.array(z.object({ id, text: z.string(), author: z.string(), created: z.string().optional() })),
  values: z.array(value),
});

const info = z.object({
  remoteSystemPrefix: z.string().min(1),
  nativeFolderOrder: z.boolean(),
  dataLocales: z.array(named.extend({ displayName: z.string(), default: z.boolean() })),
  customMetadata: z.object({ groups: z.array(named), fields: z.array(named.extend({ groupId: id })) }),
  createAssetOptions: z.array(filter),
  capabilities: z.record(z.string(), z.unknown()),
});

const brandConfig = z.object({
  dataModelVersion: z.string(),
  categories: z.array(z.object({ folderId: id, title: z.string(), categoryType: z.string() })),
  errors: z.array(z.string()),
});

const taskPage = z.object({
  tasks: z.array(task),
  filters: z.array(filter),
  more,
  totalTasksCount: z.int().optional(),
});

export const replyShapes: Partial<Record<HandlerName, z.ZodType>> = {
  checkToken: z.object({ adapter: z.string(), source: z.string(), user: z.string() }),
  info,
  getFolder: folder,
  search: listing,
  download: z.object({ downloadUrl: url }),
  getAssetVersions: z.union([history, z.array(history)]),
  createAsset: upload,
  updateAsset: upload,
  lockAsset: z.object({ id, lockedBy: z.string().nullable() }),
  renameAsset: named,
  moveAsset: z.object({ id, folderId: id }),
  createFolder: named,
  renameFolder: named,
  searchTasks: taskPage,
  getTask: task,
  getTaskAssets: assetPage,
  getBrandConfig: brandConfig,
  getBrandAssets: assetPage.extend({ capabilities: flags }),
};

export type Asset = z.infer<typeof asset>;

export type Color = z.infer<typeof color>;
export type Value = z.infer<typeof value>;
export type Filter = z.infer<typeof filter>;
export type Named = z.infer<typeof named>;
export type Listing = z.infer<typeof listing>;
export type Folder = z.infer<typeof folder>;
export type Upload = z.infer<typeof upload>;
export type AssetHistory = z.infer<typeof history>;
export type Task = z.infer<typeof task>;
export type TaskPage = z.infer<typeof taskPage>;
export type Info = z.infer<typeof info>;
export type BrandConfig = z.infer<typeof brandConfig>;

/** The most characters in the comment of an upload or a new version. */
export const LONGEST_COMMENT = 1000;
