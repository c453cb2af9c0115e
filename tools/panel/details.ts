import type { Named, Value } from '../../src/cihub/shapes.js';
import { button, byId, fill, h } from './dom.js';

let opener: Element | null = null;
/** The id of the asset or task whose details are shown. Its tile has it as its value. */
let openId: string | undefined;

export function markOpenTile(): void {
  for (const tile of byId('grid').querySelectorAll('button')) tile.ariaCurrent = tile.value === openId ? 'true' : null;
}

export function closeDetails(): void {
  const pane = byId('details');
  if (pane.hidden) return;
  pane.hidden = true;
  openId = undefined;
  markOpenTile();
  if (opener instanceof HTMLElement) opener.focus();
}

export function openDetails({ id, name }: Named, ...content: (HTMLElement | false)[]): void {
  const pane = byId('details');
  if (!pane.contains(document.activeElement)) opener = document.activeElement;
  const heading = h(
    'div',
    { className: 'bar is-flex-wrap-nowrap' },
    h('h2', { className: 'title is-6 m-0' }, name),
    button('Close', closeDetails, 'ml-auto'),
  );
  fill(pane, heading, ...content).hidden = false;
  pane.onkeydown = ({ key }) => void (key === 'Escape' && closeDetails());
  pane.focus();
  openId = id;
  markOpenTile();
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
