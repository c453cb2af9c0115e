import { type Signal, signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import type { Filter, Named } from '../../src/cihub/shapes.js';
import { info } from './account.js';
import { type Query, Refused, upload } from './api.js';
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

interface Entry {
  file: File;
  job: Job;
  line: Signal<string>;
  isUploaded?: boolean;
  /** It is certain that Cumulus does not have the file. */
  isRefused?: boolean;
}

const entryFor = (file: File): Entry => ({ file, job: new Job(), line: signal(`${file.name} is waiting.`) });

const Lines = ({ entries }: { entries: Entry[] }) => entries.map((entry) => <p key={entry}>{entry.line}</p>);

/** Sends one file after the other. A file that fails does not stop the others. */
async function sendAll(batch: Entry[], query: Query, show: (progress: ComponentChildren) => void): Promise<void> {
  const current = signal(batch[0]);
  const isCancelled = signal(false);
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
  show(<Sending />);

  for (const entry of batch) {
    const { file, job, line } = entry;
    current.value = entry;
    line.value = `Uploading ${file.name}…`;
    try {
      if (isCancelled.value) throw new Refused('You cancelled it, so it was not sent.');
      await upload('createAsset', query, file, job);
      line.value = `Uploaded ${file.name}.`;
      entry.isUploaded = true;
    } catch (error) {
      line.value = `${file.name}: ${(error as Error).message}`;
      entry.isRefused = error instanceof Refused;
    }
  }
}

/** One message has the outcome of each file, also after another try, and stays until the user closes it. */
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
  let entries: Entry[] = [];
  const offerAgain = () => {
    const chosen = new DataTransfer();
    // A file that may have arrived would be stored twice.
    for (const { file, isRefused } of entries) if (isRefused) chosen.items.add(file);
    const input = dialog.element.querySelector<HTMLInputElement>('[type=file]');
    if (input) input.files = chosen.files;
    dialog.open();
  };
  const dialog: Dialog = new Dialog({ title: `Upload to ${name}`, confirm: 'Upload', fields }, async (entered) => {
    dialog.element.close();
    const createAssetOptions = entered.getAll('option').map(String);
    const query = { parentId, comment: String(entered.get('text')), createAssetOptions };
    const batch = (entered.getAll('file') as File[]).map(entryFor);
    const isSentAgain = ({ file }: Entry) => batch.some((entry) => entry.file.name === file.name);
    entries = [...batch, ...entries.filter((entry) => entry.isUploaded || !isSentAgain(entry))];
    const lines = <Lines entries={entries} />;
    await sendAll(batch, query, (progress) => say(dialog, 'busy', [progress, lines]));

    const uploaded = entries.filter(({ isUploaded }) => isUploaded).length;
    const summary = uploaded < entries.length && (
      <div class="bar mb-1">
        <strong>{`Uploads that Cumulus has confirmed: ${uploaded} of ${entries.length}.`}</strong>
        <Button onClick={offerAgain}>Open the form again</Button>
        <Button onClick={() => refresh()}>Refresh</Button>
      </div>
    );
    say(dialog, summary ? 'danger' : 'success', [summary, lines]);
    await refresh();
  });
}
