import { signal } from '@preact/signals';
import { type ComponentChildren, render } from 'preact';
import { Button } from './button.js';
import { type Change, makeChange, refresh } from './changes.js';
import type { Job } from './job.js';
import { JobBar, Known } from './messages.js';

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
            <button type="button" class="button" onClick={() => this.element.close()}>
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
    document.body.append(this.element);
    this.element.showModal();
    this.element.querySelector<HTMLInputElement>('[name=text]:focus')?.select();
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

/** Stays open until the change is sent, and shows why it failed. If the user hides it, the failure leads back to it. */
export function askForChange(form: Form, changeFor: (entered: FormData) => Change): void {
  let parentId: string | undefined;
  const dialog: Dialog = new Dialog(form, (entered) => {
    const change = changeFor(entered);
    parentId = change.parentId;
    const send: Change['send'] = async (job) => {
      dialog.state.value = { job };
      await change.send(job).catch((error: Error) => {
        dialog.state.value = { problem: error.message };
        throw dialog.element.open ? new Known() : error;
      });
      dialog.element.close();
    };
    return makeChange({ ...change, send }, (_error, close) => (
      <Button
        onClick={() => {
          close();
          dialog.open();
        }}
      >
        Open the form again
      </Button>
    ));
  });
  // A change that has failed may have gone through all the same.
  dialog.element.addEventListener('close', () => dialog.state.value.problem && refresh(parentId));
}

export const askForName = (form: Form, name: string, changeFor: (typed: string) => Change): void =>
  askForChange({ ...form, fields: <TextField label="Name" value={name} /> }, (entered) =>
    changeFor(String(entered.get('text'))),
  );
