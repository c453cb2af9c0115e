import type { BrandConfig, Info, Listing, Named } from '../../src/cihub/shapes.js';
import { type Query, read, SignedOut } from './api.js';
import { assetPage, searchPage } from './assets.js';
import { closeDetails, markOpenTile } from './details.js';
import { attempt, button, byId, dismissMessage, fill, h, latestOnly, say } from './dom.js';
import { setUpDrawers, updateDrawers } from './drawers.js';
import { folderPage, uploadDialog } from './folders.js';
import { setUpKeyboard } from './keyboard.js';
import { type Page, setUpFilterMenus, showPage } from './listing.js';
import { currentPlace, go, onPlace, type Place, refresh, remembered } from './place.js';
import { tasksPage } from './tasks.js';
import { knownFolders, readFoldersAbove, showTree } from './tree.js';

const LOGIN = '/api/v1/auth/login';
const TABS = { library: 'Library', tasks: 'Tasks', brand: 'Brand Hub' };
const language = remembered('language');
const begin = latestOnly();

/** The page for a place, and the top of its tree where that is not the catalogs. */
async function load(place: Place, page: Query): Promise<[Page, top?: Named[]]> {
  const { tab, path, query } = place;
  if (tab === 'tasks') return [await tasksPage(page), []];
  if (tab === 'library') {
    if (query !== undefined || path.length === 0) return [await searchPage(place, page)];
    return [(await Promise.all([folderPage(path, page), readFoldersAbove(path)]))[0]];
  }
  const { categories, errors } = await read<BrandConfig>('getBrandConfig');
  if (errors.length > 0) say('danger', errors.join(' '));
  const sections = categories.map(({ folderId: id, title: name }) => ({ id, name }));
  const section = sections.find(({ id }) => id === path[0]) ?? sections[0];
  if (!section) return [{ title: 'No section is open to you', tiles: [], filters: [] }, []];
  place.path = [section.id];
  return [
    assetPage(section.name, await read<Listing>('getBrandAssets', { ...page, folderId: section.id }), section.id),
    sections,
  ];
}

async function render(more?: string | number): Promise<void> {
  const isLatest = begin();
  const place = currentPlace();
  dismissMessage();
  const [page, top] = await load(place, { filters: place.filters, more, size: 48 });
  if (!isLatest()) return;
  for (const tab of byId('tabs').children) {
    tab.classList.toggle('is-link', tab.id === `tab-${place.tab}`);
    tab.ariaPressed = String(tab.id === `tab-${place.tab}`);
  }
  if (document.activeElement !== byId('query')) byId<HTMLInputElement>('query').value = place.query ?? '';
  showTree(place, top);
  showPage(page, more !== undefined, () => render(page.more));
  markOpenTile();
  updateDrawers({ hasAssets: page.tiles.length > 0, isFiltered: place.filters.length > 0 });
}

function setUpTabs({ tasking, supportsBrandHub }: Info['capabilities']): void {
  const tab = (name: Place['tab']) => {
    return Object.assign(
      button(TABS[name], () => go({ tab: name })),
      { id: `tab-${name}` },
    );
  };
  fill(byId('tabs'), tab('library'), tasking === true && tab('tasks'), supportsBrandHub === true && tab('brand'));
}

function setUpLanguages({ dataLocales }: Info): void {
  const select = byId<HTMLSelectElement>('locale');
  fill(select, ...dataLocales.map(({ id, name }) => h('option', { value: id, selected: id === language.get() }, name)));
  select.onchange = attempt(async () => {
    language.set(select.value);
    knownFolders.clear();
    closeDetails();
    const [{ createAssetOptions }] = await Promise.all([read<Info>('info'), refresh()]);
    uploadDialog.options = createAssetOptions;
  });
}

async function start(): Promise<void> {
  const account = await read<{ user: string }>('checkToken').catch((error: unknown) => {
    if (!(error instanceof SignedOut)) throw error;
  });
  // Whoever has just signed out or cancelled gets the welcome page instead of the form again.
  if (!account) {
    if (!sessionStorage.getItem('formShown'))
      location.assign(`${LOGIN}?uiLocale=${encodeURIComponent(language.get() || navigator.language)}`);
    return sessionStorage.setItem('formShown', 'yes');
  }
  const info = await read<Info>('info');
  uploadDialog.options = info.createAssetOptions;
  fill(byId('user'), account.user);
  setUpLanguages(info);
  setUpFilterMenus();
  setUpDrawers();
  setUpKeyboard();
  setUpTabs(info.capabilities);
  byId('search').onsubmit = (event) => {
    event.preventDefault();
    const { tab, path } = currentPlace();
    void attempt(() => go({ path: tab === 'library' ? path : [], query: byId<HTMLInputElement>('query').value }))();
  };
  const { help } = info.capabilities.assetSearch as { help: Record<string, string> };
  byId('search-help').onclick = () => say('info', help[language.get()] ?? help.en);
  byId('sign-out').onclick = attempt(() => read('logout').then(() => location.assign('/')));
  byId('app').hidden = false;
  onPlace(render);
  await render();
}

void attempt(start)();
