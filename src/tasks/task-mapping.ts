import type { Task, Value } from '../cihub/shapes.js';
import { FIELD } from '../cip/fields.js';
import type { Comment } from '../cip/services/workflows.js';
import { readDate, type UserRef } from '../cip/values.js';
import { isoDate } from '../mapping/field-values.js';
import { formatTaskId } from '../mapping/ids.js';
import { nameOf, refOf } from '../mapping/records.js';
import type { Words } from '../messages/english.js';
import { fieldOf, type Row } from '../model/catalog.js';

/** A workflow that has started on a record. */
export interface Progress {
  workflow: string;
  state: string;
}

/** A task is a record that a workflow has assigned to the user or to one of their roles. */
export function toTask(row: Row, progress: Progress[], comments: Comment[], user: UserRef, words: Words): Task {
  const values = progress.flatMap(({ workflow, state }, index): Value[] => [
    { id: `workflow#${index}`, name: words.workflow, type: 'TEXT', value: workflow },
    { id: `state#${index}`, name: words.state, type: 'TEXT', value: state },
  ]);
  return {
    id: formatTaskId(refOf(row)),
    name: nameOf(row),
    description: progress.map(({ workflow, state }) => `${workflow}: ${state}`).join(', '),
    created: isoDate(readDate(fieldOf(row, FIELD.recordCreated))),
    assignee: user.displayName,
    amountSubtasks: 0,
    subTasks: [],
    capabilities: { canAddComment: false, canAddAsset: false },
    comments: comments
      .toSorted((a, b) => (a.date ?? 0) - (b.date ?? 0))
      .map(({ id, text, user: author, date }) => ({
        id,
        text,
        author: author?.displayName ?? '',
        created: isoDate(date),
      })),
    values: [...values, { id: 'catalog', name: words.catalog, type: 'TEXT', value: row.catalog.name }],
  };
}
