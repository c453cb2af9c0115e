import { signal } from '@preact/signals';
import { type ComponentChildren, render } from 'preact';
import { Refused } from './api.js';
import { Button } from './button.js';
import { type Change, makeChange, refresh } from './changes.js';
import type { Job } from './job.js';
import { dismiss, JobBar, Known, say } from './messages.js';

export const TextField = ({
  label,
  value = '',
  required = true,
}: {
  label: string;
  value?: string;
  required?: boolean;
}) => (
  <label class="field is-block">
    <span class="label is-small">{label}</span>
    <input class="input" name="text" defaultValue={value} required={required} />
  </label>
);

export const FileField = ({ multiple = false }) => (
  <label class="field is-block">
    <span class="label is-small">{multiple ? 'Files' : 'File'}</span>
    <input type="file" name="file" multiple={multiple} required />
  </label>
);

interface Form {
  title: string;
  confirm: string;
  fields?: ComponentChildren;
}

/** A dialog keeps what was entered when it closes, so it can be opened again. */
export class Dialog {
  readonly element = document.createElement('dialog');
  readonly state = signal<{ job?: Job; problem?: string }>({});

  constructor({ title, confirm, fields }: Form, submit: (entered: FormData) => unknown) {
    const Content = () => {
      const { job, problem } = this.state.value;
      const isBusy = job !== undefined;
      return (
        <form
          onSubmit={(event) => {
            event.preventDefault();
            if (!isBusy) submit(new FormData(event.currentTarget));
          }}
        >
          <h2 class="title is-6">{title}</h2>
          {fields}
          {job && <JobBar job={job} cancel="Stop sending" />}
          {problem && (
            <p class="notification is-danger is-light mb-3" role="alert">
              {problem}
            </p>
          )}
          <div class="buttons">
            <button type="submit" class={`button is-link ${isBusy ? 'is-loading' : ''}`} aria-disabled={isBusy}>
              {confirm}
            </button>
            <button type="button" class="button close" onClick={() => this.element.close()}>
              {isBusy ? 'Hide' : 'Cancel'}
            </button>
          </div>
        </form>
      );
    };
    Object.assign(this.element, { className: 'box', ariaLabel: title, onclose: () => this.element.remove() });
    render(<Content />, this.element);
    this.open();
  }

  open(): void {
    if (this.element.open) return;
    document.body.append(this.element);
    this.element.showModal();
    this.element.querySelector<HTMLInputElement>('[name=text]:focus')?.select();
    // A dialog without fields only asks before something is lost, so Enter must not agree.
    if (!this.element.querySelector('input')) this.element.querySelector<HTMLElement>('.close')?.focus();
  }
}

export function confirmFirst(form: Form, act: () => unknown): void {
  const dialog: Dialog = new Dialog(form, () => {
    dialog.element.close();
    return act();
  });
}

/** Asks before a change for which nothing is entered. */
export const confirmChange = (form: Form, change: Change): void => confirmFirst(form, () => makeChange(change));

/** Two tries are the same change where they have the same file, or else the same text. */
function essenceOf(entered: FormData): string {
  const file = entered.get('file');
  return file instanceof File ? [file.name, file.size, file.lastModified].join() : String(entered.get('text'));
}

/** How to open the forms again whose change has failed, by the id and title that they are for. Success or Discard ends that. */
const failedForms = new Map<string, () => void>();

export const NOT_THERE_YET = 'The panel has checked, and it has not arrived in Cumulus yet.';

/**
 * Stays open until the change is sent, and shows why it failed. However it is closed then, it keeps what was entered.
 * After an unknown outcome, it looks whether that change has landed: at once, and again before it sends another.
 */
export function askForChange(form: Form & { of: string }, changeFor: (entered: FormData) => Omit<Change, 'of'>): void {
  const key = `${form.of} ${form.title}`;
  const earlier = failedForms.get(key);
  if (earlier) {
    earlier();
    return;
  }
  let change: Change;
  /** What was entered for the tries whose outcome is unknown. */
  const unconfirmed = new Set<string>();
  const openAgain = () => {
    dismiss(dialog);
    dialog.open();
  };
  const discard = () => {
    dismiss(dialog);
    failedForms.delete(key);
  };
  const remind = (problem: string) =>
    say(
      dialog,
      'danger',
      <>
        <p>{`${change.doing}: ${problem}`}</p>
        <div class="buttons">
          <Button onClick={openAgain}>Open the form again</Button>
          <Button onClick={() => refresh(change.parentId)}>Refresh</Button>
          <Button onClick={discard}>Discard the form</Button>
        </div>
      </>,
    );

  /** Gives the message for an earlier change that has landed. */
  const lookAndSend = async (job: Job, essence: string): Promise<unknown> => {
    const cannotLook = ({ message }: Error) =>
      Promise.reject(
        new Error(`Nothing was sent, because the panel could not check whether the last try went through. ${message}`),
      );
    if (unconfirmed.has(essence) && (await change.hasLanded?.().catch(cannotLook)))
      return `The last try did go through, so nothing was sent again. ${change.done}`;
    return change.send(job).catch(async (error: Error) => {
      if (error instanceof Refused) throw error;
      unconfirmed.add(essence);
      const hasLanded = await change.hasLanded?.().catch(() => undefined);
      if (!hasLanded) throw hasLanded === false ? new Error(`${error.message} ${NOT_THERE_YET}`) : error;
    });
  };
  const dialog: Dialog = new Dialog(form, (entered) => {
    change = { ...changeFor(entered), of: form.of };
    const send: Change['send'] = async (job) => {
      dialog.state.value = { job };
      failedForms.set(key, openAgain);
      const outcome = await lookAndSend(job, essenceOf(entered)).catch(({ message }: Error) => {
        dialog.state.value = { problem: message };
        if (!dialog.element.open) closeAfterFailure();
        throw new Known();
      });
      failedForms.delete(key);
      dialog.element.close();
      return outcome;
    };
    return makeChange({ ...change, send });
  });
  const closeAfterFailure = () => {
    const { problem } = dialog.state.value;
    if (!problem) return;
    remind(problem);
    // A change that has failed may have gone through all the same.
    void refresh(change.parentId);
  };
  dialog.element.addEventListener('close', closeAfterFailure);
}

export const askForName = (
  form: Form & { of: string },
  name: string,
  changeFor: (typed: string) => Omit<Change, 'of'>,
): void =>
  askForChange({ ...form, fields: <TextField label="Name" value={name} /> }, (entered) =>
    changeFor(String(entered.get('text'))),
  );
