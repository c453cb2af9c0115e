import type { Hit } from './aliases-and-sessions.js';
import { userUid } from './authentication.js';
import type { Call } from './call.js';
import { maySee } from './catalog.js';
import { relationTypes, views } from './configuration.js';
import { Fault } from './fault.js';
import type { Field, Language } from './fields.js';
import type { User } from './model.js';
import { pagesOf } from './pdf-pages.js';
import { may } from './permissions.js';
import { type Column, resolveColumn } from './specifiers.js';

export const renderDate = (ms: number): string => `/Date(${ms})/`;

export const renderUser = (call: Call, name: string): object => ({
  id: userUid(name),
  displaystring: call.state.users.get(name)?.displayName ?? name,
});

/** The fields of the view, then those of the `field` parameters. One unknown field fails the whole request. */
export function requestedColumns(call: Call, view: string | undefined, fields: Field[], language: Language): Column[] {
  if (view !== undefined && !Object.hasOwn(views, view)) throw new Fault(undefined, `No view "${view}" is configured`);
  return [
    ...(views[view ?? ''] ?? []).map((specifier) => resolveColumn(specifier, fields, 'en')),
    ...call.params.getAll('field').map((specifier) => resolveColumn(specifier, fields, language)),
  ];
}

export function renderItem(call: Call, hit: Hit, columns: Column[], user: User, language: Language): object {
  const values = columns.map(({ property, field }) => [
    property,
    field.key === 'modifiable'
      ? columns.filter((column) => may(user, 'Modify Item') && column.field.editable).map((column) => column.property)
      : renderValue(call, hit, field, user, language),
  ]);
  return Object.fromEntries([['id', hit.id], ...values]);
}

const renderChoice = (field: Field, id: number, language: Language) => ({
  id,
  displaystring: field.choices?.[id]?.[language],
});

function renderValue(call: Call, hit: Hit, field: Field, user: User, language: Language): unknown {
  const { catalog, record } = hit;
  if (field.key === 'categories') {
    const base = hit.id - record.id;
    return record.categories.map((id) => ({
      id: base + id,
      name: catalog.category(id).name,
      path: catalog.pathOf(id),
    }));
  }
  if (field.key === 'subs' || field.key === 'masters') {
    return call.apiVersion >= 27 ? renderRelations(hit, field.key, user) : null;
  }
  if (field.key === 'pages') return pagesOf(record.versions.at(-1)?.file)?.length ?? 1;
  const value = record.values[field.key];
  if (value === undefined) return null;
  switch (field.type) {
    case 'Date': {
      const datetime = renderDate(value as number);
      return call.apiVersion >= 10 ? { datetime, milliseconds: value } : datetime;
    }
    case 'Enum':
      return renderChoice(field, value as number, language);
    case 'MultiEnum':
      return (value as number[]).map((id) => renderChoice(field, id, language));
    case 'MultiVocabulary':
      return (value as string[]).map((displaystring, id) => ({ id, displaystring }));
    case 'UserUID':
      return renderUser(call, value as string);
    case 'DataSize':
      return call.apiVersion >= 10 ? { value, displaystring: `${Math.ceil((value as number) / 1024)} kB` } : value;
    default:
      return value;
  }
}

function renderRelations({ id, catalog, record }: Hit, key: 'subs' | 'masters', user: User): object[] {
  const [own, other] = key === 'subs' ? (['master', 'sub'] as const) : (['sub', 'master'] as const);
  const mine = catalog.relations.filter((relation) => relation[own] === record.id);
  if (mine.length === 0) return [];
  return relationTypes
    .map(({ uid, name }) => ({
      id: uid,
      name,
      items: mine
        .flatMap((relation) => (relation.type === uid && catalog.records.get(relation[other])) || [])
        .filter((related) => maySee(user, related))
        .map((related) => ({ id: id - record.id + related.id, name: related.values.name })),
    }))
    .filter(({ items }) => items.length > 0);
}
