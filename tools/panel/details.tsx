import { useLayoutEffect, useRef } from 'preact/hooks';
import { AssetDetails } from './asset-details.js';
import { Button } from './button.js';
import { tiles } from './keyboard.js';
import { closeDetails, selection } from './selection.js';
import { TaskDetails } from './tasks.js';

const tileOf = (id?: string) => tiles().find(({ value }) => value === id);

/** Takes the focus when it opens, and gives it back to the tile when it closes. */
export function Details() {
  const open = selection.value;
  const pane = useRef<HTMLElement>(null);
  const lastTile = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (open) {
      pane.current?.scrollTo(0, 0);
      pane.current?.focus();
      tileOf(open.tileId)?.scrollIntoView({ block: 'nearest' });
    } else if (document.activeElement === pane.current || document.activeElement === document.body)
      tileOf(lastTile.current)?.focus();
    lastTile.current = open?.tileId;
  }, [open]);
  return (
    <aside id="details" ref={pane} aria-label="Details" tabIndex={-1} hidden={!open}>
      {open && (
        <div class="bar is-flex-wrap-nowrap">
          <h2 class="title is-6 m-0">{open.kind === 'task' ? open.name : open.loader.state.value.value?.name}</h2>
          <Button class="ml-auto" onClick={closeDetails}>
            Close
          </Button>
        </div>
      )}
      {open?.kind === 'asset' && <AssetDetails open={open} />}
      {open?.kind === 'task' && <TaskDetails open={open} />}
    </aside>
  );
}
