import { addAsset } from '../../tools/sandbox/adding-assets.js';
import { inMemory } from '../../tools/sandbox/files.js';

/** Adds records to the sandbox, each newer than the one before. An entry is a file name, or that and field values. */
export async function addRecords({ catalog }, entries, alias = 'marketing') {
  const file = inMemory(Buffer.from('content'));
  const start = Date.now() - entries.length * 1000;
  for (const [index, entry] of entries.entries()) {
    const [name, values] = [entry].flat();
    const record = await addAsset(catalog(alias), {
      name,
      file,
      date: start + index * 1000,
      categories: [],
      values: { status: 0 },
    });
    Object.assign(record.values, values);
  }
  catalog(alias).revision++;
}

export const numbered = (count, make) => Array.from({ length: count }, (_, n) => make(n));
