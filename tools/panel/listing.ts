import type { Filter } from '../../src/cihub/shapes.js';
import { attempt, byId, fill, h } from './dom.js';
import { currentPlace, go } from './place.js';

export interface Page {
  title: string;
  tiles: HTMLElement[];
  folders?: HTMLElement[];
  filters: Filter[];
  total?: number;
  more?: string | number;
  actions?: (HTMLElement | false | undefined)[];
}

function filterMenu({ id, name, options }: Filter, wasOpen: boolean): HTMLElement {
  if (id === 'notice') {
    return h('p', { className: 'notification is-warning is-light' }, options.map((option) => option.name).join(' '));
  }
  const isSingle = !options.some((option) => option.id.startsWith('multi$'));
  const isChosen = options.some((option) => option.isActive);
  const choice = (optionId: string, label: string, checked: boolean) => {
    const box = h('input', { type: isSingle ? 'radio' : 'checkbox', name: id, id: optionId || `${id}-any`, checked });
    box.onchange = attempt(async () => {
      const place = currentPlace();
      const rivals = isSingle ? options.map((option) => option.id) : [optionId];
      const kept = place.filters.filter((other) => !rivals.includes(other));
      await go({ ...place, filters: box.checked && optionId ? [...kept, optionId] : kept });
      document.getElementById(box.id)?.focus();
    });
    return h('label', {}, box, ` ${label}`);
  };
  // A list always has an order, and the first is the default.
  const boxes = [
    isSingle && id !== 'sort' && choice('', 'Any', !isChosen),
    ...options.map(({ id: optionId, name: label, count, isActive }, index) =>
      optionId.startsWith('notice:')
        ? h('p', { className: 'has-text-weak' }, label)
        : choice(
            optionId,
            count === undefined ? label : `${label} (${count})`,
            isActive || (id === 'sort' && !isChosen && index === 0),
          ),
    ),
  ];
  const menu = h('div', { className: 'menu box' }, ...boxes);
  const details = h(
    'details',
    { id: `filter-${id}`, className: isChosen ? 'active' : '', open: wasOpen },
    h('summary', {}, name),
    menu,
  );
  // The menu lies over the grid. Near the right edge it moves left, so that all of it shows.
  details.ontoggle = () => {
    menu.style.translate = '';
    const overhang = menu.getBoundingClientRect().right - byId('filters').getBoundingClientRect().right;
    if (overhang > 0) menu.style.translate = `${-overhang}px`;
  };
  return details;
}

/** An open filter closes on a click anywhere else. */
export function setUpFilterMenus(): void {
  const closeOthers = ({ target }: Event) => {
    for (const details of byId('filters').querySelectorAll('details'))
      if (!details.contains(target as Node)) details.open = false;
  };
  addEventListener('click', closeOthers, { capture: true });
}

/** A page that `isLater` goes on from those that are shown. */
export function showPage(page: Page, isLater: boolean, showMore: () => Promise<void>): void {
  const isOpen = ({ id }: Filter) => byId<HTMLDetailsElement>(`filter-${id}`)?.open ?? false;
  const grid = byId('grid');
  fill(byId('heading'), page.title);
  fill(byId('count'), page.total !== undefined && `${page.total.toLocaleString()} found`);
  fill(byId('actions'), ...(page.actions ?? []));
  fill(byId('filters'), ...page.filters.map((filter) => filterMenu(filter, isOpen(filter))));
  fill(byId('folders'), ...(page.folders ?? []).map((tile) => h('li', {}, tile)));
  if (!isLater) fill(grid);
  grid.append(...page.tiles.map((tile) => h('li', {}, tile)));
  if (isLater) (page.tiles[0]?.querySelector('button') ?? page.tiles[0])?.focus();
  Object.assign(byId('more'), { hidden: page.more === undefined, onclick: attempt(showMore) });
}
