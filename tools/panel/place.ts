import { signal } from '@preact/signals';

/** What the panel shows. It stands in the address, so that Back and a reload keep it. */
export interface Place {
  tab: 'library' | 'tasks' | 'brand';
  /** The ids of the open folder and of those above it, from the top. */
  path: string[];
  query?: string;
  filters: string[];
  /** A search covers all catalogs, and not only the open folder. */
  everywhere: boolean;
}

function placeInAddress(): Place {
  const params = new URLSearchParams(location.hash.slice(1));
  const tab = params.get('tab');
  return {
    tab: tab === 'tasks' || tab === 'brand' ? tab : 'library',
    path: params.getAll('in'),
    query: params.get('q') ?? undefined,
    filters: params.getAll('filter'),
    everywhere: params.has('everywhere'),
  };
}

export const addressOf = ({ tab, path, query, filters, everywhere }: Place): string =>
  `#${new URLSearchParams([
    ...(tab === 'library' ? [] : [['tab', tab]]),
    ...path.map((id) => ['in', id]),
    ...(query === undefined ? [] : [['q', query]]),
    ...filters.map((id) => ['filter', id]),
    ...(everywhere ? [['everywhere', 'yes']] : []),
  ])}`;

// The sign-in form leads back to the top, so the address from before it is kept.
const beforeSignIn = sessionStorage.getItem('address');
sessionStorage.removeItem('address');
if (beforeSignIn && !location.hash) history.replaceState(null, '', beforeSignIn);

export const place = signal(placeInAddress());

addEventListener('popstate', () => {
  place.value = placeInAddress();
});

export function go(to: Partial<Place>): void {
  const address = addressOf({ tab: 'library', path: [], filters: [], everywhere: false, ...to });
  if (address !== (location.hash || '#')) history.pushState(null, '', address);
  place.value = placeInAddress();
}

/** The language of the metadata and of the adapter's messages. It is empty until the user chooses one. */
export const language = signal(sessionStorage.getItem('language') ?? '');

language.subscribe((chosen) => sessionStorage.setItem('language', chosen));
