import type { Folder, Named } from '../../src/cihub/shapes.js';
import { read } from './api.js';
import { attempt, byId, fill, h } from './dom.js';
import { go, type Place } from './place.js';

/** The folders that have been seen so far, by the id of their parent. */
export const knownFolders = new Map<string, Named[]>();
const collapsed = new Set<string>();

export const folderName = (id: string | undefined): string | undefined =>
  [...knownFolders.values()].flat().find((folder) => folder.id === id)?.name;

/** After a reload, the folders above the open one have to be read again. */
export async function readFoldersAbove(path: string[]): Promise<void> {
  const unknown = ['root', ...path.slice(0, -1)].filter((id) => !knownFolders.has(id));
  await Promise.all(
    unknown.map(async (folderId) =>
      knownFolders.set(folderId, (await read<Folder>('getFolder', { folderId, size: 1 })).folders),
    ),
  );
}

export function showTree({ tab, path: open }: Place, top = knownFolders.get('root') ?? []): void {
  const branch = (folder: Named, above: string[]): HTMLElement => {
    const path = [...above, folder.id];
    const children = knownFolders.get(folder.id);
    const isCurrent = folder.id === open.at(-1);
    const isOpen = Boolean(children?.length) && !collapsed.has(folder.id);
    const label = h(
      'button',
      { type: 'button', id: `tree-${folder.id}`, ariaCurrent: isCurrent ? 'true' : null },
      folder.name,
    );
    if (tab === 'library' && children?.length !== 0) label.ariaExpanded = String(isOpen);
    label.onclick = attempt(() => {
      if (isCurrent && isOpen) collapsed.add(folder.id);
      else collapsed.delete(folder.id);
      return go({ tab, path });
    });
    return h('li', {}, label, isOpen && h('ul', {}, ...(children ?? []).map((child) => branch(child, path))));
  };
  const focused = document.activeElement?.id;
  fill(byId('tree'), ...top.map((folder) => branch(folder, [])));
  if (focused?.startsWith('tree-')) document.getElementById(focused)?.focus();
}
