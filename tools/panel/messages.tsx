import { signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { Button } from './button.js';
import { Job } from './job.js';

interface Message {
  /** A busy message cannot be closed. */
  kind: 'busy' | 'success' | 'danger' | 'info' | 'warning';
  content: ComponentChildren;
}

const SUCCESS_MS = 5000;

/** The newest first, by a key of their owner's choice. No message replaces one with another key. */
const messages = signal(new Map<unknown, Message>());

const without = (key: unknown) => [...messages.peek()].filter(([other]) => other !== key);

export function say(key: unknown, kind: Message['kind'], content: ComponentChildren): void {
  messages.value = new Map([[key, { kind, content }], ...without(key)]);
  document.getElementById('status')?.scrollTo(0, 0);
}

export function dismiss(key: unknown): void {
  messages.value = new Map(without(key));
}

export const isAnythingBusy = (): boolean => [...messages.value.values()].some(({ kind }) => kind === 'busy');

/** Ends a job without a message, because the user knows the reason already. */
export class Known extends Error {}

export const Progress = ({ job }: { job: Job }) => (
  // A bar without a value moves by itself. Once it has had one, it must be made anew for that.
  <progress
    key={job.progress.value === undefined}
    class="progress is-link is-small"
    aria-label="Progress"
    {...(job.progress.value !== undefined && { value: job.progress.value })}
  />
);

export const JobBar = ({ job, cancel = 'Cancel' }: { job: Job; cancel?: string }) => (
  <div class="loading">
    <Progress job={job} />
    {job.canCancel.value && <Button onClick={() => job.abort()}>{cancel}</Button>}
  </div>
);

const Busy = ({ doing, job }: { doing: string; job: Job }) => (
  <>
    <p>{doing}…</p>
    <JobBar job={job} />
  </>
);

/** What the user can do about a failure. */
export type Remedy = (error: Error) => ComponentChildren;

/** The key of each action's last failure. */
const failures = new Map<string, Job>();

/**
 * Shows that `act` is busy, and then its outcome. The text that it returns shows for a few seconds. A failure stays
 * until the user closes it, or does the same again.
 */
export async function run(
  doing: string,
  act: (job: Job) => Promise<string | undefined>,
  remedy?: Remedy,
): Promise<void> {
  const job = new Job();
  const close = () => dismiss(job);
  dismiss(failures.get(doing));
  say(job, 'busy', <Busy doing={doing} job={job} />);
  try {
    const done = await act(job);
    if (done === undefined) return close();
    say(job, 'success', <p>{done}</p>);
    setTimeout(close, SUCCESS_MS);
  } catch (error) {
    if (error instanceof Known) return close();
    failures.set(doing, job);
    say(
      job,
      'danger',
      <>
        <p>{`${doing}: ${(error as Error).message}`}</p>
        {remedy?.(error as Error)}
      </>,
    );
  }
}

export const Messages = () => (
  <>
    {[...messages.value].map(([key, { kind, content }]) => (
      <div
        key={key}
        class={`notification is-${kind === 'busy' ? 'info' : kind} is-light pr-6`}
        tabIndex={-1}
        role={kind === 'danger' ? 'alert' : undefined}
      >
        {kind !== 'busy' && (
          <button type="button" class="delete" aria-label="Close message" onClick={() => dismiss(key)} />
        )}
        {content}
      </div>
    ))}
  </>
);
