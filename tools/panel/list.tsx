import { useLayoutEffect, useRef } from 'preact/hooks';
import { AssetTile } from './assets.js';
import { Button } from './button.js';
import { Filters } from './filters.js';
import { FolderButtons } from './folders.js';
import { moveFocus, tiles } from './keyboard.js';
import { folderName, rereadTree } from './known-folders.js';
import { firstPage, isSearch, lastPage, listedAssets, listedTasks, listing, loadMore } from './listing.js';
import { Loading } from './loader.js';
import { addressOf, go, language, type Place, place } from './place.js';
import { TaskTile } from './tasks.js';

/** A search in Collections or Saved queries themselves covers their whole catalog. */
function searchedFolder({ path }: Place): string {
  const isGroup = /^(collections|shared|queries):/.test(path.at(-1) ?? '');
  return folderName(path.at(isGroup ? 0 : -1)) ?? (isGroup ? 'this catalog' : 'this folder');
}

function titleOf(at: Place): string {
  const { folder, brand } = firstPage.value ?? {};
  if (!firstPage.value && listing.state.value.isBusy) return 'Loading…';
  if (at.tab === 'tasks') return 'Your tasks';
  if (at.tab === 'brand') return brand?.open?.name ?? 'Brand Hub';
  if (!isSearch(at)) return folder?.name ?? folderName(at.path.at(-1)) ?? 'Folder';
  const lines = at.query?.split('\n').filter((line) => line.trim()) ?? [];
  const sought = lines.length > 1 ? `a list of ${lines.length} lines` : lines[0];
  const within = at.path.length > 0 && !at.everywhere ? ` in ${searchedFolder(at)}` : '';
  const isSorted = at.filters.some((id) => id.startsWith('sort:') && id !== 'sort:newest');
  return `${sought ? `Search for ${sought}` : isSorted ? 'Assets' : 'Newest assets'}${within}`;
}

/** A search does not tell the folders above one that it has found. */
const pathTo = ({ path, everywhere }: Place, id: string): string[] =>
  path.length > 0 && !everywhere ? [...path, id] : [`catalog:${id.split(':')[1]}`, id];

/** The focus goes on to the first new tile, unless the user has moved it meanwhile. */
async function showMore(): Promise<void> {
  const [at, shown] = [place.value, tiles().length];
  await loadMore();
  requestAnimationFrame(() => {
    if (place.value === at && document.activeElement?.matches('#more, body')) tiles()[shown]?.focus();
  });
}

/** The open folder, search, section or list of tasks. */
export function List() {
  const at = place.value;
  const { folder, folders, brand } = firstPage.value ?? {};
  const pane = useRef<HTMLElement>(null);
  useLayoutEffect(() => pane.current?.scrollTo(0, 0), [at]);

  const total = lastPage.value?.total;
  const { isBusy } = listing.state.value;
  return (
    <main ref={pane} aria-busy={isBusy}>
      <div class="bar">
        <h1 id="heading" tabIndex={-1} class="title is-5 m-0">
          {titleOf(at)}
        </h1>
        <span id="count" class="is-size-7">
          {total !== undefined && `${total.toLocaleString()} found`}
        </span>
        <div id="actions" class="buttons ml-auto">
          {folder && <FolderButtons folder={folder} />}
          {isSearch(at) && at.path.length > 0 && (
            <Button onClick={() => go({ ...at, everywhere: !at.everywhere })}>
              {at.everywhere ? `Search only in ${searchedFolder(at)}` : 'Search everywhere'}
            </Button>
          )}
        </div>
      </div>
      <Filters key={language.value + addressOf({ ...at, filters: [] })} />
      {brand && !brand.open && (
        <p>{brand.sections.length > 0 ? 'This section is not' : 'No section is'} open to you.</p>
      )}
      <ul id="folders" class="tiles folders" aria-label={folder ? 'Folders in this one' : 'Folders that were found'}>
        {folders?.map(({ id, name }) => (
          <li key={id}>
            <button type="button" class="folder" onClick={() => go({ path: pathTo(at, id) })}>
              {name}
            </button>
          </li>
        ))}
      </ul>
      <ul id="grid" class="tiles" aria-labelledby="heading" onKeyDown={moveFocus}>
        {listedAssets.value.map((asset) => (
          <li key={asset.id}>
            <AssetTile asset={asset} parentId={(folder ?? brand?.open)?.id} />
          </li>
        ))}
        {listedTasks.value.map((task) => (
          <li key={task.id}>
            <TaskTile task={task} />
          </li>
        ))}
      </ul>
      <Button id="more" class="is-fullwidth mt-3" hidden={!lastPage.value?.more} isWaiting={isBusy} onClick={showMore}>
        Show more
      </Button>
      <Loading loader={listing} ifStale="This list may be out of date or incomplete." onRetry={rereadTree} />
    </main>
  );
}
