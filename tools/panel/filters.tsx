import { useRef } from 'preact/hooks';
import type { Filter } from '../../src/cihub/shapes.js';
import { Button } from './button.js';
import { refresh } from './changes.js';
import { drawerClass } from './drawers.js';
import { rereadTree } from './known-folders.js';
import { firstPage, noticeHeading, notices } from './listing.js';
import { go, place } from './place.js';

/** A menu lies over the grid. Near the right edge it moves left, so that all of it shows. */
function keepInView({ currentTarget }: Event): void {
  const details = currentTarget as HTMLElement;
  const menu = details.querySelector<HTMLElement>('.menu');
  if (!menu || !details.parentElement) return;
  menu.style.translate = '';
  const overhang = menu.getBoundingClientRect().right - details.parentElement.getBoundingClientRect().right;
  if (overhang > 0) menu.style.translate = `${-overhang}px`;
}

/** An open filter closes on a click anywhere else. */
export function closeOtherMenus({ target }: Event): void {
  for (const details of document.querySelectorAll<HTMLDetailsElement>('#filters details'))
    if (!details.contains(target as Node)) details.open = false;
}

function FilterMenu({ filter: { id, name, options } }: { filter: Filter }) {
  const { filters: chosen } = place.value;
  const isSingle = !options.some((option) => option.id.startsWith('multi$'));
  const isChosen = options.some((option) => chosen.includes(option.id));
  // A list always has an order, and the first is the default.
  const byDefault = id === 'sort' ? options[0]?.id : '';
  const choice = (optionId: string, label: string) => {
    const isChecked = chosen.includes(optionId) || (!isChosen && optionId === byDefault);
    const choose = () => {
      const rivals = isSingle ? options.map((option) => option.id) : [optionId];
      const kept = chosen.filter((other) => !rivals.includes(other));
      go({ ...place.value, filters: isChecked || !optionId ? kept : [...kept, optionId] });
    };
    const type = isSingle ? 'radio' : 'checkbox';
    return (
      <label key={optionId}>
        <input type={type} name={id} id={optionId || `${id}-any`} checked={isChecked} onChange={choose} /> {label}
      </label>
    );
  };
  return (
    <details id={`filter-${id}`} class={isChosen ? 'active' : ''} onToggle={keepInView}>
      <summary>{name}</summary>
      <div class="menu box">
        {isSingle && !byDefault && choice('', id === 'scope' ? 'Default' : 'Any')}
        {options.map(({ id: optionId, name: label, count }) =>
          optionId.startsWith('notice:') ? (
            <p key={optionId} class="has-text-weak">
              {label}
            </p>
          ) : (
            choice(optionId, count === undefined ? label : `${label} (${count})`)
          ),
        )}
      </div>
    </details>
  );
}

/** The address says which options are ticked. The menus stay while the list for another choice is read. */
export function Filters() {
  const offered = useRef<Filter[]>([]);
  offered.current = firstPage.value?.filters.filter(({ id }) => id !== 'notice') ?? offered.current;
  return (
    <div id="filters" class={`filters ${drawerClass('filters')}`}>
      {notices.value.length > 0 && (
        <p class="notification is-warning is-light">
          {noticeHeading.value && <strong class="is-block">{noticeHeading.value}</strong>}
          <span>{notices.value.join(' ')}</span>{' '}
          <Button class="py-0" onClick={() => Promise.all([refresh(), rereadTree()])}>
            Read again
          </Button>
        </p>
      )}
      {offered.current.map((filter) => (
        <FilterMenu key={filter.id} filter={filter} />
      ))}
      {place.value.filters.length > 0 && (
        <Button class="is-text py-0" onClick={() => go({ ...place.value, filters: [] })}>
          Clear filters
        </Button>
      )}
    </div>
  );
}
