import type { ServerOption } from '../cip/services/system.js';
import type { Words } from '../messages/english.js';
import type { Rendition } from '../model/catalog.js';
import type { Settings } from '../settings/schema.js';
import { toToken } from './ids.js';

/** Of presets, and of asset actions. Each is repeated for every asset on a page. */
const MOST_OFFERED = 50;

type Preset = Settings['presets'][number];

const STANDARD: Preset[] = [
  { name: 'JPEG, 800 px', format: 'jpeg', maxSize: 800 },
  { name: 'JPEG, 1600 px', format: 'jpeg', maxSize: 1600 },
  { name: 'JPEG, 3200 px', format: 'jpeg', maxSize: 3200 },
  { name: 'JPEG', format: 'jpeg' },
  { name: 'PNG', format: 'png' },
];

/** CIP counts pages from 0. */
const PAGES = Array.from(
  { length: 20 },
  (_, page): Rendition => ({
    kind: 'preview',
    id: `page-${page + 1}`,
    name: 'PNG',
    extension: 'png',
    format: 'png',
    standard: true,
    page,
  }),
);

export function renditionName(rendition: Rendition, words: Words): string {
  if (rendition.kind === 'action' || !rendition.standard || rendition.maxSize) return rendition.name;
  return rendition.page === undefined ? words.fullSize(rendition.name) : words.pageAsPng(rendition.page + 1);
}

const NAMED_FORMAT = /\b(?:to|as|in|nach|zu|als) (jpe?g|png|tiff?|gif|pdf|eps|psd|webp)$/i;

function preview(id: string, { name, format, maxSize }: Preset, { standard }: { standard: boolean }): Rendition {
  return { kind: 'preview', id, name, extension: format === 'png' ? 'png' : 'jpg', format, maxSize, standard };
}

function action(id: string, rest: { name: string; extension: string; picturesOnly: boolean }): Rendition {
  return { kind: 'action', id: `action-${toToken(id)}`, action: id, ...rest };
}

/**
 * CIP does not tell what an asset action produces. So the admin names them with their extensions, or else only those
 * are offered whose name ends in a format ("Convert to TIFF"). `allowed` is what Cumulus lists for this user.
 */
export function listRenditions(
  settings: Pick<Settings, 'presets' | 'assetActions'>,
  allowed: ServerOption[],
  withPages = false,
): Rendition[] {
  const actions = allowed.slice(0, 1000).flatMap(({ id, name }) => {
    if (settings.assetActions) {
      const chosen = settings.assetActions.find((entry) => entry.name === id || entry.name === name);
      return chosen ? action(id, { name, extension: chosen.extension, picturesOnly: false }) : [];
    }
    const format = NAMED_FORMAT.exec(name)?.[1]?.toLowerCase();
    return format
      ? action(id, { name, extension: format.replace('jpeg', 'jpg').replace('tiff', 'tif'), picturesOnly: true })
      : [];
  });
  return [
    ...STANDARD.map((preset) => preview(`${preset.format}-${preset.maxSize ?? 'full'}`, preset, { standard: true })),
    ...settings.presets
      .slice(0, MOST_OFFERED)
      .map((preset) => preview(`preset-${toToken(preset.name)}`, preset, { standard: false })),
    ...(withPages ? PAGES : []),
    ...actions.slice(0, MOST_OFFERED),
  ];
}

interface Original {
  /** In pixels, where Cumulus knows it. */
  longestSide?: number;
  isDocument: boolean;
  pages?: number;
}

/** A file that is neither a document nor a picture of a known size has only an icon for a preview. */
export function suits(rendition: Rendition, { longestSide, isDocument, pages = 0 }: Original): boolean {
  if (rendition.kind === 'action') return !rendition.picturesOnly || Boolean(longestSide);
  if (rendition.page !== undefined) return pages > 1 && rendition.page < pages;
  if (isDocument) return true;
  if (!longestSide) return false;
  return !rendition.standard || (rendition.maxSize ?? 0) < longestSide;
}
