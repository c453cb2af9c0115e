import type { Filter } from '../../src/cihub/shapes.js';
import { dismissMessage, fill, h, say } from './dom.js';

const labelled = (label: string, control: HTMLElement): HTMLElement =>
  h('label', { className: 'field is-block' }, h('span', { className: 'label is-small' }, label), control);

export const textField = (label: string, value = '', required = true): HTMLElement =>
  labelled(label, h('input', { className: 'input', name: 'text', value, required }));

export const fileField = (multiple: boolean): HTMLElement =>
  labelled(multiple ? 'Files' : 'File', h('input', { type: 'file', name: 'file', multiple, required: true }));

export function optionField({ name, options }: Filter): HTMLElement {
  const multiple = options[0]?.id.startsWith('multi$') ?? false;
  const choices = options.map(({ id, name: label }) =>
    h('option', { value: id, disabled: id.startsWith('notice:') }, label),
  );
  const select = h(
    'select',
    { name: 'option', multiple },
    !multiple && h('option', { value: '' }, 'Default'),
    ...choices,
  );
  return labelled(
    name,
    h('span', { className: `select is-small is-fullwidth ${multiple ? 'is-multiple' : ''}` }, select),
  );
}

/**
 * Stays open while `act` runs, and shows why it failed, so that nothing has to be entered again.
 * Resolves with what was entered, or with undefined when cancelled.
 */
export function askAndDo(
  title: string,
  confirm: string,
  fields: HTMLElement[],
  act: (entered: FormData) => Promise<unknown>,
): Promise<FormData | undefined> {
  const cancel = h('button', { className: 'button', type: 'button', onclick: () => dialog.close() }, 'Cancel');
  const submit = h('button', { className: 'button is-link' }, confirm);
  const problem = h('div');
  const form = h(
    'form',
    {},
    h('h2', { className: 'title is-6' }, title),
    ...fields,
    problem,
    h('div', { className: 'buttons' }, submit, cancel),
  );
  const dialog: HTMLDialogElement = h('dialog', { className: 'box', ariaLabel: title }, form);
  document.body.append(dialog);
  dialog.showModal();

  return new Promise((resolve) => {
    const setBusy = (isBusy: boolean) => {
      submit.classList.toggle('is-loading', isBusy);
      submit.disabled = isBusy;
      cancel.disabled = isBusy;
    };
    dialog.oncancel = (event) => submit.disabled && event.preventDefault();
    dialog.onclose = () => {
      dialog.remove();
      if (!submit.disabled) resolve(undefined);
    };
    form.onsubmit = async (event) => {
      event.preventDefault();
      const entered = new FormData(form);
      setBusy(true);
      try {
        await act(entered);
        dialog.close();
        resolve(entered);
      } catch (error) {
        const { message } = error as Error;
        setBusy(false);
        dismissMessage();
        if (dialog.open)
          return void fill(
            problem,
            h('p', { className: 'notification is-danger is-light mb-3', role: 'alert' }, message),
          );
        // A browser closes a dialog on a second Escape, whatever the page says.
        say('danger', message);
        resolve(undefined);
      }
    };
  });
}

export const ask = (title: string, confirm: string, ...fields: HTMLElement[]): Promise<FormData | undefined> =>
  askAndDo(title, confirm, fields, async () => {});

export const askName = async (title: string, confirm: string, value = ''): Promise<string | undefined> =>
  (await ask(title, confirm, textField('Name', value)))?.get('text')?.toString();
