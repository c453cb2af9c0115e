import { signal } from '@preact/signals';
import { Refused } from './api.js';
import { Button } from './button.js';
import type { Job } from './job.js';
import { readTree } from './known-folders.js';
import { reloadListing } from './listing.js';
import { Known, run } from './messages.js';
import { reloadSelection } from './selection.js';

export interface Change {
  /** The id of the asset or folder, whose buttons wait meanwhile. */
  of: string;
  doing: string;
  done: string;
  /** A text that it gives is said in place of `done`. */
  send(job: Job): Promise<unknown>;
  /** Whether Cumulus has the change now. It is asked after an outcome that is unknown. */
  hasLanded?(): Promise<boolean>;
  /** The folder whose subfolders it changes. */
  parentId?: string;
}

const running = signal<Change[]>([]);

export const isChanging = (id: string): boolean => running.value.some(({ of }) => of === id);

/** Reads again what is shown now, which need not be where a change was made, and the folders of `parentId`. */
export const refresh = (parentId?: string): Promise<unknown> =>
  Promise.all([reloadListing().then(reloadSelection), parentId && readTree(parentId)]);

/** A change that went through is reported as done, even if the list cannot be read again. The list says so itself. */
export async function makeChange(change: Change): Promise<void> {
  const { doing, done, send, parentId } = change;
  const reload = () => refresh(parentId);
  running.value = [...running.value, change];
  await run(
    doing,
    async (job) => {
      const outcome = await send(job).catch((error: unknown) => {
        // The buttons must show what is so before the user can try again.
        if (!(error instanceof Refused || error instanceof Known)) return reload().then(() => Promise.reject(error));
        throw error;
      });
      await reload();
      return typeof outcome === 'string' ? outcome : done;
    },
    () => <Button onClick={reload}>Refresh</Button>,
  );
  running.value = running.value.filter((other) => other !== change);
}
