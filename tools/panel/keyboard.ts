import { closeDetails } from './details.js';
import { byId } from './dom.js';
import { closeDrawer } from './drawers.js';

const tiles = () => [...byId('grid').querySelectorAll('button')];

/** Closes one thing: a filter's menu, or else the details, or else a drawer. A dialog closes itself. */
function closeTopmost(): void {
  if (document.querySelector('dialog')) return;
  const menu = byId('filters').querySelector<HTMLDetailsElement>('details[open]');
  if (menu) {
    menu.open = false;
    menu.querySelector('summary')?.focus();
  } else if (byId('details').hidden) closeDrawer();
  else closeDetails();
}

/** The first stop of Tab leads to the assets, and the arrow keys move among them. */
export function setUpKeyboard(): void {
  addEventListener('keydown', ({ key }) => key === 'Escape' && closeTopmost());
  byId('skip').onclick = () => (tiles()[0] ?? byId('folders').querySelector('button'))?.focus();
  byId('grid').onkeydown = (event) => {
    const all = tiles();
    const at = all.findIndex((tile) => tile.matches(':focus'));
    const columns = getComputedStyle(byId('grid')).gridTemplateColumns.split(' ').length;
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
  };
}
