import type { ItemRef } from '../cip/request.js';
import type { FileRef } from '../cip/services/files.js';
import { quoted, UserError } from '../messages/user-error.js';

// CI HUB stores these ids in customers' documents. Every form must open in every later release.

export type FolderRef =
  | { kind: 'root' }
  | { kind: 'catalog' | 'all' | 'collections' | 'shared' | 'queries'; alias: string }
  | { kind: 'category' | 'related'; alias: string; id: number }
  /** `query` is kept by Cumulus, `cipquery` by cip-config.xml, and `brand` is a Brand Hub section. */
  | { kind: 'collection' | 'query' | 'cipquery' | 'brand'; alias: string; id: string };

export type CatalogFolderRef = Exclude<FolderRef, { kind: 'root' }>;

const encode = (text: string): string => encodeURIComponent(text.replace(/\p{Cs}/gu, '�'));

function decode(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    return undefined;
  }
}

const toInteger = (text = ''): number | undefined => (/^\d{1,15}$/.test(text) ? Number(text) : undefined);

export const formatAssetId = ({ alias, id, version }: FileRef): string =>
  `asset:${encode(alias)}:${id}${version === undefined ? '' : `::${version}`}`;

export function matchAssetId(text: string): FileRef | undefined {
  const [, encoded, digits, version] = /^asset:([^:]+):(\d+)(?:::([1-9]\d{0,8}))?$/.exec(text) ?? [];
  const [alias, id] = [decode(encoded), toInteger(digits)];
  return alias && id !== undefined ? { alias, id, ...(version && { version: Number(version) }) } : undefined;
}

export function parseAssetId(text: string): FileRef {
  const asset = matchAssetId(text);
  if (!asset) throw new UserError((w) => w.notAssetId(quoted(text)));
  return asset;
}

export const formatTaskId = ({ alias, id }: ItemRef): string => `task:${encode(alias)}:${id}`;

export function parseTaskId(text: string): ItemRef {
  const task = /^task:[^:]+:\d+$/.test(text) ? matchAssetId(text.replace('task', 'asset')) : undefined;
  if (!task) throw new UserError((w) => w.notTaskId(quoted(text)));
  return task;
}

export function formatFolderId(folder: FolderRef): string {
  if (folder.kind === 'root') return 'root';
  return `${folder.kind}:${encode(folder.alias)}${'id' in folder ? `:${encode(String(folder.id))}` : ''}`;
}

export function matchFolderId(text: string): FolderRef | undefined {
  if (text === 'root') return { kind: 'root' };
  const [kind, encodedAlias, encodedId, ...rest] = text.split(':');
  const alias = decode(encodedAlias);
  if (!alias || rest.length > 0) return undefined;
  switch (kind) {
    case 'catalog':
    case 'all':
    case 'collections':
    case 'shared':
    case 'queries':
      return encodedId === undefined ? { kind, alias } : undefined;
    case 'category':
    case 'related': {
      const id = toInteger(encodedId);
      return id === undefined ? undefined : { kind, alias, id };
    }
    case 'collection':
    case 'query':
    case 'cipquery':
    case 'brand': {
      const id = decode(encodedId);
      return id === undefined ? undefined : { kind, alias, id };
    }
    default:
      return undefined;
  }
}

export function parseFolderId(text: string): FolderRef {
  const folder = matchFolderId(text);
  if (!folder) throw new UserError((w) => w.notFolderId(quoted(text)));
  return folder;
}

/** The records of one alias whose ids stand anywhere in a structure: in values, keys, URLs or attached text. */
export function findAssetIds(structure: unknown, alias: string): number[] {
  const aliasForms = [encode(alias), encode(encode(alias))];
  const found = new Set<number>();
  const pending = [structure];
  const seen = new Set<object>();
  while (pending.length > 0) {
    const next = pending.pop();
    if (Buffer.isBuffer(next)) pending.push(next.toString());
    else if (typeof next === 'string') {
      const attached = /^data:[^,]*;base64,/.exec(next);
      const text = attached ? Buffer.from(next.slice(attached[0].length), 'base64').toString() : next;
      for (const [, name = '', id] of text.replace(/%3A/gi, ':').matchAll(/asset:([^:\s]{1,600}):(\d{1,15})(?!\d)/g)) {
        if (aliasForms.includes(name)) found.add(Number(id));
      }
    } else if (typeof next === 'object' && next !== null && !seen.has(next)) {
      seen.add(next);
      for (const entry of Object.entries(next)) pending.push(...entry);
    }
  }
  return [...found].sort((a, b) => a - b);
}

/** Makes any text fit for an HTML id, which is what CI HUB needs of filter and option ids. */
export const toToken = (text: string): string =>
  text.replace(/[^A-Za-z\d-]/g, (character) => `_${character.charCodeAt(0).toString(16)}_`);

export const fromToken = (token: string): string =>
  token.replace(/_([\da-f]{1,4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
