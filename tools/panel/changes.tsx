import { signal } from '@preact/signals';
import { Button } from './button.js';
import type { Job } from './job.js';
import { readTree } from './known-folders.js';
import { reloadListing } from './listing.js';
import { type Remedy, run } from './messages.js';
import { reloadSelection } from './selection.js';

export interface Change {
  /** The id of the asset or folder, whose buttons wait meanwhile. */
  of: string;
  doing: string;
  done: string;
  send(job: Job): Promise<unknown>;
  /** The folder whose subfolders it changes. */
  parentId?: string;
}

const running = signal<Change[]>([]);

export const isChanging = (id: string): boolean => running.value.some(({ of }) => of === id);

/** Reads again what is shown now, which need not be where a change was made, and the folders of `parentId`. */
export const refresh = (parentId?: string): Promise<unknown> =>
  Promise.all([reloadListing().then(reloadSelection), parentId && readTree(parentId)]);

/** A change that went through is reported as done, even if the list cannot be read again. The list says so itself. */
export async function makeChange(change: Change, remedy?: Remedy): Promise<void> {
  const { doing, done, send, parentId } = change;
  const reload = () => refresh(parentId);
  running.value = [...running.value, change];
  await run(
    doing,
    async (job) => {
      await send(job);
      await reload();
      return done;
    },
    (error, close) => (
      <div class="buttons">
        {remedy?.(error, close)}
        <Button onClick={reload}>Refresh</Button>
      </div>
    ),
  );
  running.value = running.value.filter((other) => other !== change);
}
