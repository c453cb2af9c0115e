import { signal } from '@preact/signals';
import { Button } from './button.js';

type Read<T> = (signal: AbortSignal) => Promise<T>;

/** The last reply for one part of the screen. A new read ends the one before, so a late reply changes nothing. */
export class Loader<T> {
  readonly state = signal<{ value?: T; error?: string; isBusy?: boolean }>({});
  private running = new AbortController();
  private last?: Read<T>;

  /** Ends the read that is under way, and shows this value, or none. */
  set(value?: T): void {
    this.running.abort();
    this.state.value = { value };
  }

  /** The value stays until the reply replaces it. A failure is kept in `state`, and is not thrown. */
  async load(read: Read<T>): Promise<void> {
    this.running.abort();
    this.running = new AbortController();
    this.last = read;
    const { signal } = this.running;
    const { value } = this.state.peek();
    this.state.value = { value, isBusy: true };
    const outcome = await read(signal).then(
      (fresh) => ({ value: fresh }),
      ({ message }: Error) => ({ value, error: message }),
    );
    if (!signal.aborted) this.state.value = outcome;
  }

  stop(): void {
    this.running.abort();
    this.state.value = { value: this.state.peek().value, error: 'You stopped loading.' };
  }

  retry(): void {
    if (this.last) void this.load(this.last);
  }
}

interface Props<T> {
  loader: Loader<T>;
  /** Stands before the error, where an earlier reply still shows. */
  ifStale?: string;
  onRetry?: () => void;
}

/** Shows that a loader is busy, or why it failed. */
export function Loading<T>({ loader, ifStale, onRetry }: Props<T>) {
  const { value, error, isBusy } = loader.state.value;
  if (isBusy)
    return (
      <div class="loading">
        <progress class="progress is-link is-small" aria-label="Loading" />
        <Button onClick={() => loader.stop()}>Stop loading</Button>
      </div>
    );
  if (error === undefined) return null;
  const retry = () => {
    loader.retry();
    onRetry?.();
  };
  return (
    <div class="problem notification is-danger is-light" role="alert">
      <p>
        {value !== undefined && ifStale} {error}
      </p>
      <Button onClick={retry}>Try again</Button>
    </div>
  );
}
