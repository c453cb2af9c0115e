import type { Info, Named, Value } from '../cihub/shapes.js';
import { FIELD } from '../cip/fields.js';
import { isObject, readText } from '../cip/values.js';
import type { Words } from '../messages/english.js';
import { type Catalog, fieldOf, type Row } from '../model/catalog.js';
import { oncePer } from '../util/caching.js';
import { showValue } from './field-values.js';
import { formatFolderId, toToken } from './ids.js';
import { PRINT_FIELDS, printSizeOf, printValueOf } from './print-size.js';

/** CI HUB shows a row whose name starts with an em space as a child of the row above. */
const INDENT = '\u2003';
const MOST_RELATED_SHOWN = 12;

export function group(id: string, name: string, rows: Value[]): Value[] {
  return rows.length === 0
    ? []
    : [{ id, name, type: 'TEXT' }, ...rows.map((row) => ({ ...row, name: INDENT + row.name }))];
}

/**
 * The rows that a catalog's assets can have, with all that is the same for each record.
 * A field shows once, in the first group that names it.
 */
const planRows = oncePer(({ details, layout, labels, properties }: Catalog) => {
  const planned = new Set<string>();
  return details.map(({ heading, fields }, index) => ({
    id: `group-${index}`,
    heading:
      typeof heading === 'object' ? { ...heading, name: labels.get(heading.key ?? '')?.name || heading.text } : heading,
    fields: fields.flatMap((uid) => {
      const field = planned.has(uid) ? undefined : (labels.get(uid) ?? layout.get(uid));
      planned.add(uid);
      if (!field) return [];
      const name = heading === undefined ? field.name : INDENT + field.name;
      return {
        id: `field-${uid.slice(1, -1)}`,
        name,
        field,
        property: properties.get(uid) ?? '',
        isPrintField: PRINT_FIELDS.includes(uid),
      };
    }),
  }));
});

const PRINT_SIZE = 'print-size';

export function fieldRows(row: Row, locale: string, timeZone: string, words: Words): Value[] {
  const { catalog, item } = row;
  const rows: Value[] = [];
  const text = (value?: string) => (value ? { type: 'TEXT' as const, value } : undefined);
  for (const { id: groupId, heading, fields } of planRows(catalog)) {
    let title = typeof heading === 'string' ? words[heading] : heading?.name;
    const add = (id: string, name: string, shown?: Pick<Value, 'type' | 'value'>) => {
      if (!shown) return;
      if (title !== undefined) rows.push({ id: groupId, name: title, type: 'TEXT' });
      title = undefined;
      rows.push({ id, name, type: shown.type, value: shown.value });
    };
    for (const { id, name, field, property, isPrintField } of fields)
      add(
        id,
        name,
        isPrintField ? text(printValueOf(row, field.key, words)) : showValue(field, item[property], locale, timeZone),
      );
    if (heading === 'file') add(PRINT_SIZE, INDENT + words.printSize, text(printSizeOf(row, words)));
  }
  return rows;
}

/** The guide does not give the shape of the relation fields: this takes any `{ id, name }` below a relation. */
export function relatedIn(raw: unknown): { relation?: string; id: number; name: string }[] {
  if (!Array.isArray(raw) || raw.length === 0) return [];
  return raw.filter(isObject).flatMap((relation) =>
    Object.values(relation)
      .flat()
      .filter(isObject)
      .flatMap(({ id, name }) =>
        Number.isSafeInteger(id) && typeof name === 'string' && name
          ? { relation: readText(relation), id: id as number, name }
          : [],
      ),
  );
}

/** The names of the related assets where CIP lists them, and the search that finds them on any CIP. */
export function relatedRows(row: Row, words: Words): Value[] {
  const { catalog, item } = row;
  const related = relatedIn(fieldOf(row, FIELD.relatedSubs)).concat(relatedIn(fieldOf(row, FIELD.relatedMasters)));
  const isListed = catalog.properties.has(FIELD.relatedSubs) && !row.unread.has(FIELD.relatedSubs);
  if (related.length === 0 && isListed) return [];
  // Their names would tell of records that the restriction hides.
  const named = catalog.restriction || catalog.rootCategory !== undefined ? [] : related.slice(0, MOST_RELATED_SHOWN);
  return group('related', words.related, [
    ...named.map(
      ({ relation = words.file, name }, index): Value => ({
        id: `related#${index}`,
        name: relation,
        type: 'TEXT',
        value: name,
      }),
    ),
    ...(named.length > 0 && named.length < related.length
      ? [{ id: 'related#count', name: words.inAll, type: 'TEXT' as const, value: String(related.length) }]
      : []),
    {
      id: 'related#search',
      name: words.searchFor,
      type: 'TEXT',
      value: formatFolderId({ kind: 'related', alias: catalog.alias, id: item.id }),
    },
  ]);
}

/** Every field that an asset's details can have, for CI HUB to offer wherever a field can be chosen. */
export function customMetadata(catalogs: Catalog[], words: Words): Info['customMetadata'] {
  const groups = new Map<string, Named>();
  const fields = new Map<string, Named & { groupId: string }>();
  for (const { heading, fields: planned } of catalogs.flatMap((catalog) => planRows(catalog))) {
    const key = heading ?? 'metadata';
    const group =
      typeof key === 'string' ? { id: key, name: words[key] } : { id: `group-${toToken(key.text)}`, name: key.name };
    for (const { id, field } of planned.filter((each) => !fields.has(each.id))) {
      groups.set(group.id, group);
      fields.set(id, { id, name: field.name, groupId: group.id });
    }
    if (heading === 'file') fields.set(PRINT_SIZE, { id: PRINT_SIZE, name: words.printSize, groupId: group.id });
  }
  return { groups: [...groups.values()], fields: [...fields.values()] };
}
