import { signal } from '@preact/signals';

/** Something under way, such as an upload or a download. */
export class Job extends AbortController {
  /** From 0 to 1, where that is known. */
  readonly progress = signal<number>();
  /** A change that the host may have passed on to Cumulus cannot be cancelled. */
  readonly canCancel = signal(false);
}
