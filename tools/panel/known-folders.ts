import { signal } from '@preact/signals';
import type { Folder, Named } from '../../src/cihub/shapes.js';
import { read } from './api.js';
import { Loader } from './loader.js';
import { place } from './place.js';

/** The folders that have been seen so far, by the id of their parent. */
export const knownFolders = signal(new Map<string, Named[]>());

/** The parents whose folders may have changed since. */
const outdated = new Set<string>();

export const tree = new Loader<unknown>();

export function learnFolders({ id, name, folders, filters }: Folder): void {
  // A reply with a notice may lack some of its folders.
  if (filters.some((filter) => filter.id === 'notice')) outdated.add(id);
  else outdated.delete(id);
  const known = new Map(knownFolders.peek()).set(id, folders);
  // The top level may have called this catalog unavailable.
  const catalogs = known.get('root')?.map((catalog) => (catalog.id === id ? { id, name } : catalog));
  knownFolders.value = catalogs ? known.set('root', catalogs) : known;
}

export const folderName = (id: string | undefined): string | undefined =>
  [...knownFolders.value.values()].flat().find((folder) => folder.id === id)?.name;

/** Reads what the tree lacks above the open folder, and the folders in `changed` again. */
export async function readTree(...changed: string[]): Promise<void> {
  for (const id of changed) outdated.add(id);
  const { tab, path } = place.peek();
  const above = tab === 'library' ? ['root', ...path.slice(0, -1)] : [];
  const wanted = new Set([...changed, ...above.filter((id) => outdated.has(id) || !knownFolders.peek().has(id))]);
  // An outdated branch away from the open folder closes, and is read when the user opens it again.
  const isKept = ([id]: [string, Named[]]) =>
    wanted.has(id) || !outdated.has(id) || id === 'root' || id === path.at(-1);
  knownFolders.value = new Map([...knownFolders.peek()].filter(isKept));
  if (wanted.size === 0) return tree.set();
  await tree.load((signal) =>
    Promise.all(
      [...wanted].map(async (folderId) => learnFolders(await read<Folder>('getFolder', { folderId, size: 1 }, signal))),
    ),
  );
}

/** After a failure. The top level is read again too if it marks a catalog, as in "Archive (unavailable)". */
export function rereadTree(): Promise<void> {
  const hasMark = knownFolders
    .peek()
    .get('root')
    ?.some(({ name }) => name.endsWith(')'));
  return hasMark ? readTree('root') : readTree();
}
