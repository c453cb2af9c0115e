import { signal } from '@preact/signals';
import type { Filter, Named } from '../../src/cihub/shapes.js';
import { info } from './account.js';
import { type Query, upload } from './api.js';
import { Button } from './button.js';
import { refresh } from './changes.js';
import { Dialog, FileField, TextField } from './dialogs.js';
import { Job } from './job.js';
import { Progress, say } from './messages.js';

function OptionField({ name, options }: Filter) {
  const multiple = options[0]?.id.startsWith('multi$') ?? false;
  return (
    <label class="field is-block">
      <span class="label is-small">{name}</span>
      <span class={`select is-small is-fullwidth ${multiple ? 'is-multiple' : ''}`}>
        <select name="option" multiple={multiple}>
          {!multiple && <option value="">Default</option>}
          {options.map(({ id, name: label }) => (
            <option key={id} value={id} disabled={id.startsWith('notice:')}>
              {label}
            </option>
          ))}
        </select>
      </span>
    </label>
  );
}

/**
 * Sends one file after the other, and a file that fails does not stop the others. Each outcome stays until the user
 * closes the message.
 */
async function uploadBatch(files: File[], query: Query, offerAgain: (files: File[]) => void): Promise<void> {
  const batch = files.map((file) => ({ file, job: new Job(), line: signal(`${file.name} is waiting.`) }));
  const current = signal(batch[0]);
  const isCancelled = signal(false);
  const lines = batch.map((entry) => <p key={entry}>{entry.line}</p>);
  const Sending = () => {
    const job = current.value?.job;
    if (!job) return null;
    const cancel = () => {
      isCancelled.value = true;
      if (job.canCancel.value) job.abort();
    };
    const hasWaiting = !isCancelled.value && current.value !== batch.at(-1);
    return (
      <div class="loading">
        <Progress job={job} />
        {(hasWaiting || job.canCancel.value) && <Button onClick={cancel}>Cancel</Button>}
      </div>
    );
  };
  say(batch, 'busy', [<Sending key="sending" />, lines]);

  const failed: File[] = [];
  for (const entry of batch) {
    const { file, job, line } = entry;
    current.value = entry;
    line.value = `Uploading ${file.name}…`;
    try {
      if (isCancelled.value) throw new Error('You cancelled it, so it was not sent.');
      await upload('createAsset', query, file, job);
      line.value = `Uploaded ${file.name}.`;
    } catch (error) {
      line.value = `${file.name}: ${(error as Error).message}`;
      failed.push(file);
    }
  }
  const again = failed.length > 0 && <Button onClick={() => offerAgain(failed)}>Open the form again</Button>;
  say(batch, again ? 'danger' : 'success', [lines, again]);
  await refresh();
}

export function askForUpload({ id: parentId, name }: Named): void {
  const fields = (
    <>
      <FileField multiple />
      <TextField label="Comment" required={false} />
      {info.state.value.value?.createAssetOptions.map((option) => (
        <OptionField key={option.id} {...option} />
      ))}
    </>
  );
  const offerAgain = (files: File[]) => {
    const chosen = new DataTransfer();
    for (const file of files) chosen.items.add(file);
    const input = dialog.element.querySelector<HTMLInputElement>('[type=file]');
    if (input) input.files = chosen.files;
    dialog.open();
  };
  const dialog: Dialog = new Dialog({ title: `Upload to ${name}`, confirm: 'Upload', fields }, (entered) => {
    dialog.element.close();
    const createAssetOptions = entered.getAll('option').map(String);
    const query = { parentId, comment: String(entered.get('text')), createAssetOptions };
    return uploadBatch(entered.getAll('file') as File[], query, offerAgain);
  });
}
