import { type Signal, signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import type { Filter, Named } from '../../src/cihub/shapes.js';
import { info } from './account.js';
import { type Query, Refused, upload } from './api.js';
import { Button } from './button.js';
import { refresh } from './changes.js';
import { Dialog, FileField, NOT_THERE_YET, TextField } from './dialogs.js';
import { Job } from './job.js';
import { hasFile } from './looking.js';
import { dismiss, Progress, say } from './messages.js';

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
  /** An earlier try with this name is unconfirmed, and may have landed meanwhile. */
  mayBeThere?: boolean;
  /** A file is `unsent` where Cumulus does not have it, and `found` where it has one of that name and size. */
  state: 'waiting' | 'unconfirmed' | 'uploaded' | 'unsent' | 'found';
}

const CONFLICT = 409;

const entryFor = (file: File): Entry => ({
  file,
  job: new Job(),
  state: 'waiting',
  line: signal(`${file.name} is waiting.`),
});

const Lines = ({ entries }: { entries: Entry[] }) => entries.map((entry) => <p key={entry}>{entry.line}</p>);

/** Sends one file after the other. A file that fails does not stop the others. */
async function sendAll(
  batch: Entry[],
  query: Query & { comment: string; parentId: string },
  show: (progress: ComponentChildren) => void,
): Promise<void> {
  const current = signal(batch[0]);
  const isCancelled = signal(false);
  const Sending = () => {
    const job = current.value?.job;
    if (!job) return null;
    const cancel = () => {
      isCancelled.value = true;
      for (const entry of batch.filter(({ state }) => state === 'waiting')) {
        entry.state = 'unsent';
        entry.line.value = `${entry.file.name}: You cancelled it, so it was not sent.`;
      }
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
    if (isCancelled.value) break;
    const { file, job, line } = entry;
    current.value = entry;
    entry.state = 'unconfirmed';
    line.value = `Uploading ${file.name}…`;
    try {
      if (entry.mayBeThere && !(await isToSend(entry, query.parentId))) continue;
      await upload('createAsset', query, file, job);
      line.value = `Uploaded ${file.name}.`;
      entry.state = 'uploaded';
    } catch (error) {
      line.value = `${file.name}: ${(error as Error).message}`;
      // With this status, Cumulus may have the file already.
      if (error instanceof Refused && error.status !== CONFLICT && !entry.mayBeThere) entry.state = 'unsent';
    }
  }
}

/** A file that has arrived would be stored twice, so only one that is not found can be sent again. */
async function isToSend(entry: Entry, folderId: string): Promise<boolean> {
  const { file, line, state } = entry;
  if (state !== 'unconfirmed') return state === 'unsent';
  const isThere = await hasFile(folderId, file).catch(({ message }: Error) => {
    line.value = `${file.name}: The panel could not check whether it has arrived, so it is left out for now. ${message}`;
  });
  if (isThere === undefined) return false;
  if (isThere) entry.state = 'found';
  line.value = `${file.name}: ${isThere ? 'Cumulus has an asset of this name and size, so it is left out. See whether it is in the right folder.' : `It was not confirmed. ${NOT_THERE_YET}`}`;
  return !isThere;
}

/** How to open the forms again that still have files to send, by their folder. */
const unfinished = new Map<string, () => unknown>();

/** One message has the outcome of each file, also after another try, and stays until the user closes it. */
export function askForUpload({ id: parentId, name }: Named): void {
  const earlier = unfinished.get(parentId);
  if (earlier) {
    void earlier();
    return;
  }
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
  const offer = (files: Entry[], problem: string) => {
    const chosen = new DataTransfer();
    for (const { file } of files) chosen.items.add(file);
    if (input) input.files = chosen.files;
    dialog.state.value = { problem };
  };
  const offerAgain = async () => {
    const open = entries.filter(({ state }) => state !== 'uploaded');
    offer(
      open.filter(({ state }) => state !== 'found'),
      'Checking what has arrived…',
    );
    dialog.open();
    const [shown, toSend] = [input?.files, await Promise.all(open.map((entry) => isToSend(entry, parentId)))];
    const problem = open.map(({ line }) => line.value).join('\n');
    // The user may have chosen other files meanwhile.
    if (input?.files === shown)
      offer(
        open.filter((_, n) => toSend[n]),
        problem,
      );
    else dialog.state.value = { problem };
  };
  const discard = () => {
    dismiss(dialog);
    unfinished.delete(parentId);
  };
  const dialog: Dialog = new Dialog({ title: `Upload to ${name}`, confirm: 'Upload', fields }, async (entered) => {
    unfinished.delete(parentId);
    dialog.element.close();
    const createAssetOptions = entered.getAll('option').map(String);
    const query = { parentId, comment: String(entered.get('text')), createAssetOptions };
    const batch = (entered.getAll('file') as File[]).map(entryFor);
    for (const entry of batch)
      entry.mayBeThere = entries.some(({ file, state }) => state === 'unconfirmed' && file.name === entry.file.name);
    const isSentAgain = ({ file }: Entry) => batch.some((entry) => entry.file.name === file.name);
    entries = [...batch, ...entries.filter((entry) => entry.state === 'uploaded' || !isSentAgain(entry))];
    const lines = <Lines entries={entries} />;
    await sendAll(batch, query, (progress) => say(dialog, 'busy', [progress, lines]));

    const uploaded = entries.filter(({ state }) => state === 'uploaded').length;
    if (batch.some(({ state }) => state !== 'uploaded')) unfinished.set(parentId, offerAgain);
    const summary = uploaded < entries.length && (
      <div class="bar mb-1">
        <strong>{`Uploads that Cumulus has confirmed: ${uploaded} of ${entries.length}.`}</strong>
        <Button onClick={offerAgain}>Open the form again</Button>
        <Button onClick={() => refresh()}>Refresh</Button>
        <Button onClick={discard}>Discard the form</Button>
      </div>
    );
    say(dialog, summary ? 'danger' : 'success', [summary, lines]);
    await refresh();
  });
  const input = dialog.element.querySelector<HTMLInputElement>('[type=file]');
}
