import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { Button } from './button.js';
import { place } from './place.js';
import { closeDetails } from './selection.js';

/** At a plug-in's width, the folders, the filters and the account are each behind a button. panel.css hides them. */

const LABELS = { navigation: 'Folders', filters: 'Filters', account: 'Account' };
type Drawer = keyof typeof LABELS;

export const openDrawer = signal<Drawer>();

export const drawerClass = (id: Drawer): string => (openDrawer.value === id ? 'is-open' : '');

/** Gives the focus back to the button of the drawer that was open. */
export function closeDrawer(): void {
  document.querySelector<HTMLElement>('#drawers [aria-expanded=true]')?.focus();
  openDrawer.value = undefined;
}

export function DrawerButtons() {
  const open = openDrawer.value;
  // The drawer must be on the screen before it can take the focus.
  useEffect(() => {
    if (open) document.querySelector<HTMLElement>(`#${open} :is(button, summary, select)`)?.focus();
  }, [open]);
  const toggle = (id: Drawer) => {
    closeDetails();
    openDrawer.value = open === id ? undefined : id;
  };
  return (
    <div id="drawers" class="drawers">
      {(Object.keys(LABELS) as Drawer[]).map((id) => (
        <Button
          key={id}
          class={id === 'filters' && place.value.filters.length > 0 ? 'is-link' : ''}
          aria-controls={id}
          aria-expanded={open === id}
          onClick={() => toggle(id)}
        >
          {LABELS[id]}
        </Button>
      ))}
    </div>
  );
}
