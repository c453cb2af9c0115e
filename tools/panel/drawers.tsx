import { closeDetails } from './details.js';
import { byId } from './dom.js';

/** At a plug-in's width, the folders, the filters and the account are each behind a button. panel.css hides them. */

const toggles = () => [...byId('drawers').children];
const drawerOf = (toggle: Element): string => toggle.getAttribute('aria-controls') ?? '';

/** Opens this drawer and closes the others. */
function showDrawer(id?: string): void {
  for (const toggle of toggles()) {
    toggle.ariaExpanded = String(drawerOf(toggle) === id);
    byId(drawerOf(toggle)).classList.toggle('is-open', drawerOf(toggle) === id);
  }
}

export function setUpDrawers(): void {
  for (const toggle of toggles())
    toggle.addEventListener('click', () => {
      const opens = toggle.ariaExpanded !== 'true';
      closeDetails();
      showDrawer(opens ? drawerOf(toggle) : undefined);
      if (opens) byId(drawerOf(toggle)).querySelector<HTMLElement>('button, summary, select')?.focus();
    });
}

/** Gives the focus back to the button of the drawer that was open. */
export function closeDrawer(): void {
  const toggle = toggles().find(({ ariaExpanded }) => ariaExpanded === 'true');
  showDrawer();
  if (toggle instanceof HTMLElement) toggle.focus();
}

/** The tree makes room once there are assets to see. The button of the filters shows whether one is chosen. */
export function updateDrawers({ hasAssets, isFiltered }: { hasAssets: boolean; isFiltered: boolean }): void {
  const [folders, filters] = toggles();
  filters?.classList.toggle('is-link', isFiltered);
  if (hasAssets && folders?.ariaExpanded === 'true') closeDrawer();
}
