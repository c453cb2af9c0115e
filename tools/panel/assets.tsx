import type { Asset } from '../../src/cihub/shapes.js';
import { isChanging } from './changes.js';
import { withoutSuffixes } from './downloads.js';
import { selectAsset, selection } from './selection.js';

/** How an asset looks, on its tile and in its details. */

/** A colour is shown as a swatch, and any other asset by its thumbnail. */
export function Picture({ asset: { ciHubColor: color, thumbnailUrl }, size = '' }: { asset: Asset; size?: string }) {
  if (!color) return <img class={size} loading="lazy" src={withoutSuffixes(thumbnailUrl)} alt="" />;
  const { rgbValue: rgb, hexValue = '', cmyk } = color;
  const fromInk =
    cmyk && [cmyk.cyan, cmyk.magenta, cmyk.yellow].map((ink) => 2.55 * (100 - ink) * (1 - cmyk.black / 100));
  const parts = rgb ? [rgb.red, rgb.green, rgb.blue] : hexValue ? undefined : fromInk;
  const backgroundColor = parts ? `rgb(${parts.join(' ')})` : hexValue.replace(/^#?/, '#');
  return <span class={`swatch ${size}`} style={{ backgroundColor }} />;
}

export function ColorValues({ asset: { ciHubColor: color } }: { asset: Asset }) {
  if (!color) return null;
  const { hexValue, rgbValue: rgb, cmyk, pantone } = color;
  const lines = [
    hexValue?.toUpperCase(),
    rgb && `RGB ${rgb.red} ${rgb.green} ${rgb.blue}`,
    cmyk && `CMYK ${cmyk.cyan} ${cmyk.magenta} ${cmyk.yellow} ${cmyk.black}`,
    pantone && `Pantone ${pantone}`,
  ];
  return <p class="color-values">{lines.filter(Boolean).join('\n')}</p>;
}

/** By Cumulus's standard names, in the demo's two languages. */
const STATUS_STYLES = new Map([
  ...['approved', 'freigegeben'].map((name) => [name, 'is-success is-light'] as const),
  ...['rejected', 'abgelehnt'].map((name) => [name, 'is-danger'] as const),
]);

/** The Status has a standard name, or is among an asset's values. Any other state is about its usage rights. */
const isStatus = ({ values }: Asset, state: string) =>
  STATUS_STYLES.has(state) || values.some(({ value }) => value === state);

/** What may stand in the way of placing or changing the asset: its usage rights, and a lock. */
export const Warnings = ({ asset }: { asset: Asset }) => (
  <>
    {asset.states
      .filter((state) => !isStatus(asset, state))
      .map((state) => (
        <span key={state} class={`tag ${asset.downloadUrl ? 'is-warning' : 'is-danger'}`}>
          {state}
        </span>
      ))}
    {asset.lockedBy && <span class="tag is-warning">Locked by {asset.lockedBy}</span>}
  </>
);

export const AssetTile = ({ asset, parentId }: { asset: Asset; parentId?: string }) => (
  <div class="asset" aria-busy={isChanging(asset.id) || undefined}>
    <button
      type="button"
      value={asset.id}
      aria-current={selection.value?.tileId === asset.id || undefined}
      onClick={() => selectAsset(asset, { parentId })}
    >
      <Picture asset={asset} />
      {asset.ciHubColor?.name ?? asset.name}
      <Warnings asset={asset} />
    </button>
    {asset.states
      .filter((state) => isStatus(asset, state))
      .map((state) => (
        <span key={state} class={`tag status-tag ${STATUS_STYLES.get(state) ?? ''}`}>
          {state}
        </span>
      ))}
    <ColorValues asset={asset} />
  </div>
);
