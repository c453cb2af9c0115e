import { closeDetails } from './details.js';
import { attempt, byId } from './dom.js';

/** What the panel shows. It stands in the address, so that Back and a reload keep it. */
export interface Place {
  tab: 'library' | 'tasks' | 'brand';
  /** The ids of the open folder and of those above it, from the top. */
  path: string[];
  query?: string;
  filters: string[];
}

export function currentPlace(): Place {
  const params = new URLSearchParams(location.hash.slice(1));
  const tab = params.get('tab');
  return {
    tab: tab === 'tasks' || tab === 'brand' ? tab : 'library',
    path: params.getAll('in'),
    query: params.get('q') ?? undefined,
    filters: params.getAll('filter'),
  };
}

let render: () => Promise<void> = async () => {};

export function onPlace(show: () => Promise<void>): void {
  render = show;
  addEventListener(
    'popstate',
    attempt(() => {
      closeDetails();
      return show();
    }),
  );
}

export const refresh = (): Promise<void> => render();

export function go({ tab = 'library', path = [], query, filters = [] }: Partial<Place>): Promise<void> {
  const params = new URLSearchParams([
    ...(tab === 'library' ? [] : [['tab', tab]]),
    ...path.map((id) => ['in', id]),
    ...(query === undefined ? [] : [['q', query]]),
    ...filters.map((id) => ['filter', id]),
  ]);
  if (location.hash.slice(1) !== String(params)) {
    closeDetails();
    byId('grid').parentElement?.scrollTo(0, 0);
    history.pushState(null, '', `#${params}`);
  }
  return render();
}

/** A choice that outlasts a reload and the way through the folders. */
export const remembered = (key: 'language' | 'everywhere') => ({
  get: (): string => sessionStorage.getItem(key) ?? '',
  set: (value: string): void => sessionStorage.setItem(key, value),
});
