import type { Named, Value } from '../../src/cihub/shapes.js';
import { button, byId, fill, h } from './dom.js';

/** The id of the asset or task whose tile has opened the details. A tile has its id as its value. */
let openId: string | undefined;

const tiles = () => [...byId('grid').querySelectorAll('button')];
const openTile = () => tiles().find(({ value }) => value === openId);

export function markOpenTile(): void {
  for (const tile of tiles()) tile.ariaCurrent = tile.value === openId ? 'true' : null;
}

export function closeDetails(): void {
  const pane = byId('details');
  if (pane.hidden) return;
  const hadFocus = pane.contains(document.activeElement) || document.activeElement === document.body;
  pane.hidden = true;
  if (hadFocus) openTile()?.focus();
  openId = undefined;
  markOpenTile();
}

export function openDetails({ id, name }: Named, ...content: (HTMLElement | false)[]): void {
  const pane = byId('details');
  const heading = h(
    'div',
    { className: 'bar is-flex-wrap-nowrap' },
    h('h2', { className: 'title is-6 m-0' }, name),
    button('Close', closeDetails, 'ml-auto'),
  );
  fill(pane, heading, ...content).hidden = false;
  pane.scrollTop = 0;
  pane.focus();
  // The asset of a task has no tile, so the task stays marked.
  if (tiles().some(({ value }) => value === id)) openId = id;
  markOpenTile();
  openTile()?.scrollIntoView({ block: 'nearest' });
}

function shown({ type, value = '' }: Value): string {
  return type === 'DATETIME' ? new Date(value).toLocaleString() : String(value);
}

/** A row without a value is the heading of a group. */
export const facts = (values: Value[]): HTMLElement =>
  h(
    'dl',
    { className: 'facts' },
    ...values.flatMap((row) =>
      row.value === undefined
        ? [h('dt', { className: 'group' }, row.name)]
        : [h('dt', {}, row.name.trim()), h('dd', {}, shown(row))],
    ),
  );
