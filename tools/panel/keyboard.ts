import { closeDrawer, openDrawer } from './drawers.js';
import { cancelMove } from './move.js';
import { closeDetails, selection } from './selection.js';

export const tiles = () => [...document.querySelectorAll<HTMLButtonElement>('#grid button')];

/** For Escape. Ends one thing: a filter's menu, or else the details, a drawer or a move. A dialog closes itself. */
export function closeTopmost(): void {
  if (document.querySelector('dialog[open]')) return;
  const menu = document.querySelector<HTMLDetailsElement>('#filters details[open]');
  if (menu) {
    menu.open = false;
    menu.querySelector('summary')?.focus();
  } else if (selection.value) closeDetails();
  else if (openDrawer.value) closeDrawer();
  else cancelMove();
}

export const skipToAssets = () => (tiles()[0] ?? document.querySelector<HTMLElement>('#folders button'))?.focus();

/** The arrow keys move among the tiles of the grid. */
export function moveFocus(event: KeyboardEvent): void {
  const all = tiles();
  const at = all.findIndex((tile) => tile.matches(':focus'));
  const columns = getComputedStyle(event.currentTarget as Element).gridTemplateColumns.split(' ').length;
  const targets: Record<string, number> = {
    ArrowLeft: at - 1,
    ArrowRight: at + 1,
    ArrowUp: at - columns,
    ArrowDown: at + columns,
    Home: 0,
    End: all.length - 1,
  };
  const target = all[targets[event.key] ?? -1];
  if (!target || event.altKey || event.metaKey) return;
  event.preventDefault();
  target.focus();
}
