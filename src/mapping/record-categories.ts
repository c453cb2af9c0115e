import { FIELD, localId } from '../cip/fields.js';
import { clip, isObject, readNumber, readText } from '../cip/values.js';
import { ENGLISH } from '../messages/english.js';
import { type Assignment, type Catalog, fieldOf, type Row } from '../model/catalog.js';
import { categoryLabel } from './file-names.js';

/** In a path `:` separates and `::` is a colon. */
const splitPath = (path: string): string[] =>
  path.includes('::') ? (path.match(/(?:::|[^:])+/g) ?? []).map((name) => name.replaceAll('::', ':')) : path.split(':');

export const joinPath = (names: string[]): string => names.map((name) => name.replaceAll(':', '::')).join(':');

export function readAssignments(value: unknown): Assignment[] {
  const assignments: Assignment[] = [];
  for (const entry of Array.isArray(value) ? value : [value]) {
    const name = readText(entry);
    const { id, path } = isObject(entry) ? entry : ({} as Record<string, unknown>);
    if (name)
      assignments.push({
        id: readNumber(id),
        name,
        path: typeof path === 'string' ? splitPath(clip(path, 20_000)) : [name],
      });
  }
  return assignments;
}

export const categoriesOf = (row: Row): Assignment[] => readAssignments(fieldOf(row, FIELD.categories));

export const isInCategory = (row: Row, id: number): boolean =>
  categoriesOf(row).some((category) => category.id !== undefined && localId(category.id) === localId(id));

/**
 * A record can be in many categories. This takes the one that is being shown, or else one that is no keyword or source.
 */
export function parentPathOf(catalog: Catalog, all: Assignment[], shownCategory?: number): string {
  const parent =
    all.find(({ id }) => id !== undefined && shownCategory !== undefined && localId(id) === localId(shownCategory)) ??
    all.find(({ path }) => path[0] === '$Categories') ??
    all[0];
  let text = '';
  // A path is the same in every language, because CI HUB may save files under it.
  for (const name of [catalog.name, ...(parent?.path ?? [])])
    text += `/${categoryLabel(name, ENGLISH).replaceAll('/', '_')}`;
  return text;
}
