import type { MiniAsset, Value } from '../cihub/shapes.js';
import { FIELD, isObject, readText } from '../cip/index.js';
import { fieldOf, type Row } from './catalog.js';
import { showValue } from './field-values.js';
import { formatFolderId } from './ids.js';
import { wordsFor } from './words.js';

/** CI HUB shows a row whose name starts with an em space as a child of the row above. */
const INDENT = '\u2003';
const MOST_RELATED_SHOWN = 12;

export function group(id: string, name: string, rows: Value[]): Value[] {
  return rows.length === 0
    ? []
    : [{ id, name, type: 'TEXT' }, ...rows.map((row) => ({ ...row, name: INDENT + row.name }))];
}

export function fieldRows(row: Row, locale: string): Value[] {
  const { details, layout, labels } = row.catalog;
  const shownAlready = new Set<string>();
  return details.flatMap(({ heading, fields }, index) => {
    const rows: Value[] = [];
    for (const uid of fields) {
      const field = labels.get(uid) ?? layout.get(uid);
      const shown = field && !shownAlready.has(uid) && showValue(field, fieldOf(row, uid), locale);
      shownAlready.add(uid);
      if (shown) rows.push({ id: `field-${uid.slice(1, -1)}`, name: field.name, type: shown.type, value: shown.value });
    }
    if (!heading) return rows;
    return group(`group-${index}`, typeof heading === 'string' ? wordsFor(locale)[heading] : heading.text, rows);
  });
}

/** The guide does not give the shape of the relation fields: this takes any `{ id, name }` below a relation. */
export function relatedIn(raw: unknown): { relation?: string; id: number; name: string }[] {
  return (Array.isArray(raw) ? raw : []).filter(isObject).flatMap((relation) =>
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

/** The related assets themselves where CIP lists them, and the search that finds them on any CIP. */
export function relatedRows(row: Row, locale: string, embed: (id: number, name: string) => MiniAsset): Value[] {
  const { catalog, item } = row;
  const words = wordsFor(locale);
  const related = [...relatedIn(fieldOf(row, FIELD.relatedSubs)), ...relatedIn(fieldOf(row, FIELD.relatedMasters))];
  if (related.length === 0 && catalog.properties.has(FIELD.relatedSubs)) return [];
  // Their names would tell of records that the restriction hides.
  const embedded = catalog.restriction ? [] : related.slice(0, MOST_RELATED_SHOWN);
  return group('related', words.related, [
    ...embedded.map(
      ({ relation = words.file, id, name }, index): Value => ({
        id: `related#${index}`,
        name: relation,
        type: 'ASSET',
        value: embed(id, name),
      }),
    ),
    {
      id: 'related#search',
      name: words.searchFor,
      type: 'TEXT',
      value: formatFolderId({ kind: 'related', alias: catalog.alias, id: item.id }),
    },
  ]);
}
