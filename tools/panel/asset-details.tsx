import { useMemo } from 'preact/hooks';
import type { Asset, AssetHistory } from '../../src/cihub/shapes.js';
import { read } from './api.js';
import { ChangeButtons } from './asset-changes.js';
import { ColorValues, Picture, Warnings } from './assets.js';
import { Button } from './button.js';
import { download, showInNewTab } from './downloads.js';
import { Facts } from './facts.js';
import { Loader, Loading } from './loader.js';
import { go } from './place.js';
import type { OpenAsset } from './selection.js';

const Version = ({ version: { name, version, values, downloadUrl, lowresUrl } }: { version: Asset }) => (
  <>
    <Facts values={values.filter(({ id }) => id.startsWith('version'))} />
    <div class="buttons my-2">
      {lowresUrl && <Button onClick={() => showInNewTab(lowresUrl, name)}>Preview version {version}</Button>}
      {downloadUrl && <Button onClick={() => download(downloadUrl, name)}>Download version {version}</Button>}
    </div>
  </>
);

function DownloadButtons({ asset: { name, downloadUrl, conversions } }: { asset: Asset }) {
  const stem = name.replace(/\.[^.]+$/, '');
  const otherwise =
    conversions[0] && `You can still download a conversion, such as "${conversions[0].name}", from its details.`;
  return (
    <div class="buttons my-2">
      {downloadUrl ? (
        <Button class="is-link" onClick={() => download(downloadUrl, name, otherwise)}>
          Download
        </Button>
      ) : (
        <span>
          {conversions.length > 0 ? 'The original cannot be downloaded.' : 'This asset cannot be downloaded or placed.'}
        </span>
      )}
      {conversions.map(({ id, name: label, url, extension }) => (
        <Button key={id} onClick={() => download(url, `${stem}${/^page-\d+$/.test(id) ? `-${id}` : ''}.${extension}`)}>
          {label}
        </Button>
      ))}
    </div>
  );
}

export function AssetDetails({ open: { loader, parentId } }: { open: OpenAsset }) {
  const asset = loader.state.value.value;
  // The versions that are shown must not outlast the asset's file or name.
  const history = useMemo(
    () => new Loader<AssetHistory>(),
    [asset?.id, asset?.name, asset?.version, asset?.downloadHashFileAttributes],
  );
  if (!asset) return null;
  const { id: assetId, values, assetDetailsExternalUrl: href } = asset;
  const related = values.find(({ id }) => id === 'related#search')?.value;
  const readVersions = () =>
    history.load((signal) => read('getAssetVersions', { assetId, withMaster: 'true' }, signal));
  return (
    <>
      <Loading loader={loader} ifStale="These details may be out of date." />
      <Picture asset={asset} size="preview" />
      <ColorValues asset={asset} />
      <Warnings asset={asset} />
      <DownloadButtons asset={asset} />
      <div class="buttons my-2">
        <ChangeButtons asset={asset} parentId={parentId} />
        <Button onClick={readVersions}>Versions</Button>
        {related && <Button onClick={() => go({ query: related })}>Related</Button>}
        {href && (
          <a class="button is-small" href={href} target="_blank" rel="noreferrer">
            Open in Cumulus
          </a>
        )}
      </div>
      <Loading loader={history} />
      {history.state.value.value?.versions.map((version) => (
        <Version key={version.id} version={version} />
      ))}
      <Facts values={values} />
    </>
  );
}
