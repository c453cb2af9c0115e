import type { Asset, AssetHistory, Listing } from '../../src/cihub/shapes.js';
import { type Query, read, upload, write } from './api.js';
import { closeDetails, facts, openDetails } from './details.js';
import { ask, askAndDo, askName, fileField, textField } from './dialogs.js';
import { attempt, button, fill, h, say } from './dom.js';
import { download, withoutSuffixes } from './downloads.js';
import type { Page } from './listing.js';
import { go, type Place, refresh, remembered } from './place.js';
import { folderName, readFoldersAbove } from './tree.js';

const everywhere = remembered('everywhere');

/** The asset that waits for "Move here". */
export const clipboard: { moving?: { asset: Asset; from?: string } } = {};

const buttons = (...children: (HTMLElement | false | undefined)[]) =>
  h('div', { className: 'buttons are-small my-2' }, ...children);

/** A colour is shown as a swatch, and any other asset by its thumbnail. */
function picture({ ciHubColor: color, thumbnailUrl }: Asset, className = ''): HTMLElement {
  if (!color) return h('img', { className, loading: 'lazy', src: withoutSuffixes(thumbnailUrl), alt: '' });
  const { rgbValue: rgb, hexValue = '', cmyk } = color;
  const fromInk =
    cmyk && [cmyk.cyan, cmyk.magenta, cmyk.yellow].map((ink) => 2.55 * (100 - ink) * (1 - cmyk.black / 100));
  const parts = rgb ? [rgb.red, rgb.green, rgb.blue] : hexValue ? undefined : fromInk;
  const swatch = h('span', { className: `swatch ${className}` });
  swatch.style.backgroundColor = parts ? `rgb(${parts.join(' ')})` : hexValue.replace(/^#?/, '#');
  return swatch;
}

function colorValues({ ciHubColor: color }: Asset): HTMLElement | false {
  if (!color) return false;
  const { hexValue, rgbValue: rgb, cmyk, pantone } = color;
  const lines = [
    hexValue?.toUpperCase(),
    rgb && `RGB ${rgb.red} ${rgb.green} ${rgb.blue}`,
    cmyk && `CMYK ${cmyk.cyan} ${cmyk.magenta} ${cmyk.yellow} ${cmyk.black}`,
    pantone && `Pantone ${pantone}`,
  ];
  return h('p', { className: 'color-values' }, lines.filter(Boolean).join('\n'));
}

/** By Cumulus's standard names, in the demo's two languages. */
const STATUS_STYLES = new Map([
  ...['approved', 'freigegeben'].map((name) => [name, 'is-success is-light'] as const),
  ...['rejected', 'abgelehnt'].map((name) => [name, 'is-danger'] as const),
]);

/** The Status is also among an asset's values. Any other state is about its usage rights. */
function stateTags({ states, values, downloadUrl }: Asset): { status: HTMLElement[]; usage: HTMLElement[] } {
  const isStatus = (state: string) => values.some(({ value }) => value === state);
  const tags = (those: string[], style: string) =>
    those.map((state) => h('span', { className: `tag ${style}` }, state));
  return {
    status: states.filter(isStatus).flatMap((state) => tags([state], `status-tag ${STATUS_STYLES.get(state) ?? ''}`)),
    usage: tags(
      states.filter((state) => !isStatus(state)),
      downloadUrl ? 'is-warning' : 'is-danger',
    ),
  };
}

async function showVersions(assetId: string, into: HTMLElement): Promise<void> {
  const { versions } = await read<AssetHistory>('getAssetVersions', { assetId, withMaster: 'true' });
  const entries = versions.map(({ name, version, values, downloadUrl, lowresUrl }) => [
    facts(values.filter(({ id }) => id.startsWith('version'))),
    buttons(
      lowresUrl !== undefined && button(`Preview version ${version}`, () => download(lowresUrl)),
      downloadUrl !== null && button(`Download version ${version}`, () => download(downloadUrl, name)),
    ),
  ]);
  fill(into, ...entries.flat());
}

function changeButtons(asset: Asset, parentId?: string): (HTMLElement | false | undefined)[] {
  const { id: assetId, name, capabilities: can } = asset;
  const changed = async (message: string) => {
    const [{ assets }] = await Promise.all([read<Listing>('search', { query: assetId }), refresh()]);
    // What "delete" would mean depends on where the asset was opened, which this search does not know.
    const [now] = assets;
    if (now && (!can.canDeleteAsset || parentId?.startsWith('collection:')))
      now.capabilities.canDeleteAsset = can.canDeleteAsset ?? false;
    if (now) showAsset(now, parentId);
    say('success', message);
  };
  const lock = (locked: boolean) => async () => {
    await write('lockAsset', { assetId }, { locked });
    await changed(`${name} is ${locked ? 'locked' : 'unlocked'}.`);
  };
  const checkIn = async () => {
    const send = (form: FormData) =>
      upload('updateAsset', { assetId, comment: String(form.get('text')) }, form.get('file') as File);
    const fields = [fileField(false), textField('Comment', '', false)];
    if (await askAndDo(`New version of ${name}`, 'Check in', fields, send)) await changed(`${name} has a new version.`);
  };
  const rename = async () => {
    const typed = await askName(`Rename ${name}`, 'Rename', name);
    if (typed) await write('renameAsset', { assetId }, { name: typed }).then(() => changed('The asset is renamed.'));
  };
  const move = () => {
    clipboard.moving = { asset, from: parentId };
    closeDetails();
    say('info', `Open the folder for ${name}, then choose "Move here".`);
  };
  const leavesCollection = parentId?.startsWith('collection:');
  const remove = async () => {
    const [title, confirm] = leavesCollection
      ? [`Remove ${name} from this collection?`, 'Remove']
      : [`Delete ${name} from Cumulus?`, 'Delete'];
    if (!(await ask(title, confirm))) return;
    await write('deleteAsset', { assetId, parentId });
    closeDetails();
    await refresh();
    say('success', `${name} is ${leavesCollection ? 'removed from the collection' : 'deleted'}.`);
  };
  return [
    can.canLockAsset && button('Lock', lock(true)),
    can.canUnlockAsset && button('Unlock', lock(false)),
    can.canUpdateAsset && button('New version', checkIn),
    can.canRenameAsset && button('Rename', rename),
    can.canMoveAsset && button('Move', move),
    can.canDeleteAsset && button(leavesCollection ? 'Remove' : 'Delete', remove, 'is-danger is-light'),
  ];
}

export function showAsset(asset: Asset, parentId?: string): void {
  const { id, name, downloadUrl, conversions, lockedBy, values, assetDetailsExternalUrl: href } = asset;
  const related = values.find((row) => row.id === 'related#search')?.value;
  const versions = h('div');
  openDetails(
    asset,
    picture(asset, 'preview'),
    colorValues(asset),
    ...stateTags(asset).usage,
    lockedBy !== undefined && h('p', { className: 'tag is-warning' }, `Locked by ${lockedBy}`),
    buttons(
      downloadUrl
        ? button('Download', () => download(downloadUrl, name), 'is-link')
        : h('span', {}, 'This asset cannot be downloaded or placed.'),
      ...conversions.map((conversion) =>
        button(conversion.name, () =>
          download(conversion.url, `${name.replace(/\.[^.]+$/, '')}.${conversion.extension}`),
        ),
      ),
    ),
    buttons(
      ...changeButtons(asset, parentId),
      button('Versions', () => showVersions(id, versions)),
      typeof related === 'string' && button('Related', () => go({ query: related })),
      href !== undefined &&
        h('a', { className: 'button', href, target: '_blank', rel: 'noreferrer' }, 'Open in Cumulus'),
    ),
    versions,
    facts(values),
  );
}

export function assetPage(title: string, listing: Omit<Listing, 'folders'>, parentId?: string): Page {
  const tile = (asset: Asset) => {
    const { status, usage } = stateTags(asset);
    const opener = h(
      'button',
      { type: 'button', value: asset.id, onclick: attempt(() => showAsset(asset, parentId)) },
      picture(asset),
      asset.ciHubColor?.name ?? asset.name,
      ...usage,
      asset.lockedBy && h('span', { className: 'tag is-warning' }, `Locked by ${asset.lockedBy}`),
    );
    return h('div', { className: 'asset' }, opener, ...status, colorValues(asset));
  };
  // Without filters it is a folder that only holds others.
  const total = listing.filters.length > 0 ? listing.totalAssetsCount : undefined;
  return { title, tiles: listing.assets.map(tile), filters: listing.filters, total, more: listing.more };
}

/** Searches the open folder, unless the user has chosen to search everywhere. */
export async function searchPage({ path, query = '' }: Place, page: Query): Promise<Page> {
  const folderId = path.at(-1);
  const parentId = everywhere.get() ? undefined : folderId;
  const [listing] = await Promise.all([read<Listing>('search', { ...page, query, parentId }), readFoldersAbove(path)]);
  const name = folderName(folderId) ?? 'this folder';
  const widen = () => {
    everywhere.set(parentId ? 'yes' : '');
    return refresh();
  };
  return {
    ...assetPage(`${query ? `Search for ${query}` : 'Newest assets'}${parentId ? ` in ${name}` : ''}`, listing),
    actions: [folderId !== undefined && button(parentId ? 'Search everywhere' : `Search only in ${name}`, widen)],
  };
}
