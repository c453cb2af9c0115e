import type { ServerOption } from '../cip/index.js';
import type { Settings } from '../settings/schema.js';
import { toToken } from './ids.js';

/** A form in which an asset can be placed, besides the original. */
export type Rendition = { id: string; name: string; extension: string } & (
  | { kind: 'preview'; format: 'jpeg' | 'png'; maxSize?: number; standard: boolean }
  /** `picturesOnly` where only the action's name tells what it makes, and nothing tells what it takes. */
  | { kind: 'action'; action: string; picturesOnly: boolean }
);

type Preset = Settings['presets'][number];

const STANDARD: Preset[] = [
  { name: 'JPEG, 800 px', format: 'jpeg', maxSize: 800 },
  { name: 'JPEG, 1600 px', format: 'jpeg', maxSize: 1600 },
  { name: 'JPEG, 3200 px', format: 'jpeg', maxSize: 3200 },
  { name: 'JPEG, full size', format: 'jpeg' },
  { name: 'PNG, full size', format: 'png' },
];

const NAMED_FORMAT = /\b(?:to|as|in|nach|zu|als) (jpe?g|png|tiff?|gif|pdf|eps|psd|webp)$/i;

function preview(id: string, { name, format, maxSize }: Preset, standard: boolean): Rendition {
  return { kind: 'preview', id, name, extension: format === 'png' ? 'png' : 'jpg', format, maxSize, standard };
}

function action(id: string, name: string, extension: string, picturesOnly: boolean): Rendition {
  return { kind: 'action', id: `action-${toToken(id)}`, name, extension, action: id, picturesOnly };
}

/**
 * CIP does not tell what an asset action produces. So the admin names them with their extensions, or else only those
 * are offered whose name ends in a format ("Convert to TIFF"). `allowed` is what Cumulus lists for this user.
 */
export function listRenditions(
  settings: Pick<Settings, 'presets' | 'assetActions'>,
  allowed: ServerOption[],
): Rendition[] {
  const actions = allowed.flatMap(({ id, name }) => {
    if (settings.assetActions) {
      const chosen = settings.assetActions.find((entry) => entry.name === id || entry.name === name);
      return chosen ? action(id, name, chosen.extension, false) : [];
    }
    const format = NAMED_FORMAT.exec(name)?.[1]?.toLowerCase();
    return format ? action(id, name, format.replace('jpeg', 'jpg').replace('tiff', 'tif'), true) : [];
  });
  return [
    ...STANDARD.map((preset) => preview(`${preset.format}-${preset.maxSize ?? 'full'}`, preset, true)),
    ...settings.presets.map((preset) => preview(`preset-${toToken(preset.name)}`, preset, false)),
    ...actions,
  ];
}

/** A preview needs the picture's size: without it, CIP's fallback to the thumbnail could not be noticed. */
export function suits(rendition: Rendition, longestSide: number | undefined): boolean {
  if (rendition.kind === 'action') return !rendition.picturesOnly || Boolean(longestSide);
  if (!longestSide) return false;
  return !rendition.standard || (rendition.maxSize ?? 0) < longestSide;
}
