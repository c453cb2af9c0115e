import { signal } from '@preact/signals';
import { useRef } from 'preact/hooks';
import type { Named } from '../../src/cihub/shapes.js';
import { info } from './account.js';
import { Button } from './button.js';
import { drawerClass } from './drawers.js';
import { knownFolders, tree } from './known-folders.js';
import { firstPage, listing } from './listing.js';
import { Loading } from './loader.js';
import { go, type Place, place } from './place.js';

const collapsed = signal<string[]>([]);

function Branch({ folder: { id, name }, above }: { folder: Named; above: string[] }) {
  const { tab, path: open } = place.value;
  const path = [...above, id];
  const children = knownFolders.value.get(id);
  const isCurrent = id === (open.at(-1) ?? firstPage.value?.brand?.open?.id);
  const isOpen = Boolean(children?.length) && !collapsed.value.includes(id);
  const choose = () => {
    collapsed.value = [...collapsed.value.filter((other) => other !== id), ...(isCurrent && isOpen ? [id] : [])];
    go({ tab, path });
  };
  return (
    <li>
      <button
        type="button"
        id={`tree-${id}`}
        aria-current={isCurrent || undefined}
        aria-expanded={tab === 'library' && children?.length !== 0 ? isOpen : undefined}
        onClick={choose}
      >
        {name}
      </button>
      {isOpen && (
        <ul>
          {children?.map((child) => (
            <Branch key={child.id} folder={child} above={path} />
          ))}
        </ul>
      )}
    </li>
  );
}

export function Navigation() {
  const { tab } = place.value;
  const { tasking, supportsBrandHub } = info.state.value.value?.capabilities ?? {};
  // The sections stay while another of them is read.
  const sections = useRef<Named[]>([]);
  sections.current = firstPage.value?.brand?.sections ?? sections.current;
  const top = { library: knownFolders.value.get('root'), tasks: [], brand: sections.current }[tab];
  const tabButton = (name: Place['tab'], label: string) => (
    <Button
      id={`tab-${name}`}
      class={tab === name ? 'is-link' : ''}
      aria-pressed={tab === name}
      onClick={() => go({ tab: name })}
    >
      {label}
    </Button>
  );
  const list = listing.state.value;
  return (
    <nav id="navigation" class={drawerClass('navigation')} aria-label="Folders">
      <div id="tabs" class="buttons has-addons">
        {tabButton('library', 'Library')}
        {tasking === true && tabButton('tasks', 'Tasks')}
        {supportsBrandHub === true && tabButton('brand', 'Brand Hub')}
      </div>
      <ul id="tree" class="tree">
        {top?.map((folder) => (
          <Branch key={folder.id} folder={folder} above={[]} />
        ))}
      </ul>
      {/* Where the list is busy or has failed too, it speaks for both. */}
      {!list.isBusy && !list.error && <Loading loader={tree} />}
    </nav>
  );
}
