import { computed } from '@preact/signals';
import type { Asset, BrandConfig, Filter, Folder, Listing, Named, Task, TaskPage } from '../../src/cihub/shapes.js';
import { type Query, read } from './api.js';
import { learnFolders } from './known-folders.js';
import { Loader } from './loader.js';
import { type Place, place } from './place.js';

const PAGE_SIZE = 48;

export interface Page {
  assets?: Asset[];
  folders?: Named[];
  tasks?: Task[];
  filters: Filter[];
  total?: number;
  more?: string;
  /** The open folder of the Library. A search has none. */
  folder?: Folder;
  brand?: { sections: Named[]; open?: Named; errors: string[] };
}

/** The pages that are loaded of the place in the address. */
export const listing = new Loader<Page[]>();

const pages = computed(() => listing.state.value.value ?? []);

/** A record that changed between two pages can be on both. */
const onceEach = <T extends { id: string }>(items: T[]): T[] => [
  ...new Map(items.map((item) => [item.id, item])).values(),
];

export const firstPage = computed(() => pages.value.at(0));
export const lastPage = computed(() => pages.value.at(-1));
export const listedAssets = computed(() => onceEach(pages.value.flatMap(({ assets = [] }) => assets)));
export const listedTasks = computed(() => onceEach(pages.value.flatMap(({ tasks = [] }) => tasks)));

export const noticeHeading = computed(
  () => pages.value.flatMap(({ filters }) => filters).find(({ id }) => id === 'notice')?.name,
);

export const notices = computed(() => {
  const options = pages.value.flatMap(({ filters }) => filters.find(({ id }) => id === 'notice')?.options ?? []);
  return [...new Set([...(firstPage.value?.brand?.errors ?? []), ...options.map(({ name }) => name)])];
});

export const isSearch = ({ tab, path, query }: Place): boolean =>
  tab === 'library' && (query !== undefined || path.length === 0);

/** A listing without filters is a folder that only holds others, and has no count. */
const pageOf = ({ assets, folders, filters = [], more, totalAssetsCount }: Partial<Listing>): Page => ({
  assets,
  folders,
  filters,
  more,
  total: filters.length > 0 ? totalAssetsCount : undefined,
});

async function readBrandPage(sectionId: string | undefined, paging: Query, signal: AbortSignal): Promise<Page> {
  const { categories, errors } = await read<BrandConfig>('getBrandConfig', {}, signal);
  const sections = categories.map(({ folderId: id, title: name }) => ({ id, name }));
  const open = sectionId === undefined ? sections[0] : sections.find(({ id }) => id === sectionId);
  if (!open && errors.length > 0) throw new Error(errors.join(' '));
  const found = open && (await read<Listing>('getBrandAssets', { ...paging, folderId: open.id }, signal));
  return { ...pageOf(found ?? {}), brand: { sections, open, errors } };
}

async function readPage(at: Place, more: string | undefined, signal: AbortSignal): Promise<Page> {
  const paging = { filters: at.filters, more, size: PAGE_SIZE };
  const folderId = at.path.at(-1);
  if (at.tab === 'brand') return readBrandPage(folderId, paging, signal);
  if (at.tab === 'tasks') {
    const { totalTasksCount: total, ...page } = await read<TaskPage>('searchTasks', paging, signal);
    return { ...page, total };
  }
  if (isSearch(at)) {
    const parentId = at.everywhere ? undefined : folderId;
    return pageOf(await read<Listing>('search', { ...paging, query: at.query ?? '', parentId }, signal));
  }
  const folder = await read<Folder>('getFolder', { ...paging, folderId }, signal);
  if (more === undefined) learnFolders(folder);
  return { ...pageOf(folder), folder };
}

/** How many pages the user has asked for. The browser's history keeps it for Back. */
let wanted = 1;
/** True from a change until the pages have been read again. */
let areOutdated = false;

/** Reads the wanted pages that follow those that are kept. */
function loadAfter(kept: Page[]): Promise<void> {
  const at = place.peek();
  return listing.load(async (signal) => {
    const all = [...kept];
    do all.push(await readPage(at, all.at(-1)?.more, signal));
    while (all.length < wanted && all.at(-1)?.more !== undefined);
    areOutdated = false;
    return all;
  });
}

export function openListing(): Promise<void> {
  wanted = (history.state as { pages?: number } | null)?.pages ?? 1;
  listing.set();
  return loadAfter([]);
}

export function loadMore(): Promise<void> {
  wanted = pages.peek().length + 1;
  history.replaceState({ pages: wanted }, '');
  return loadAfter(areOutdated ? [] : pages.peek());
}

/** The pages stay on the screen until all of them have been read again. */
export function reloadListing(): Promise<void> {
  areOutdated = true;
  return loadAfter([]);
}
