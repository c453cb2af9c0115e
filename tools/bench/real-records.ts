import type { Catalog } from '../sandbox/catalog.js';

/** Makes the benchmark's records more like those of real catalogs. */

function dayIn(days: number): object {
  const date = new Date(Date.now() + days * 86_400_000);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** Dates every tenth of the newest 10,000 records: 120 expire soon, 440 have just expired, and 440 expire later. */
export function addUsageDates(catalog: Catalog): void {
  const dated = [...catalog.records.values()].slice(-10_000).filter((_, index) => index % 10 === 0);
  for (const [n, { values }] of dated.entries())
    values.usableUntil = dayIn([0, 8, 16].includes(n % 25) ? 10 : n % 2 ? -60 : 120);
}

/** Gives the layout 120 fields, and each record a text in every new one and 30 categories. */
export function makeHeavy(catalog: Catalog): void {
  const added = Array.from({ length: 120 - catalog.fields.length }, (_, n) => ({
    key: `custom${n}`,
    uid: `{5a4db0c5-0000-4000-8001-${String(n).padStart(12, '0')}}`,
    name: { en: `Custom Field ${n}`, de: `Eigenes Feld ${n}` },
    type: 'String',
    editable: true,
    contains: false,
  }));
  catalog.fields = [...catalog.fields, ...added];
  const root = catalog.children(0).find(({ name }) => name === '$Keywords')?.id ?? 0;
  const keywords = Array.from({ length: 600 }, (_, n) => catalog.addCategory(root, `Keyword ${n}`));
  for (const { id, values, categories } of catalog.records.values()) {
    for (const { key } of added) values[key] = `Value of ${key} for record ${id}`;
    for (let n = 0; n < 29; n++) categories.push(keywords[(id + n * 20) % keywords.length] ?? root);
  }
}
