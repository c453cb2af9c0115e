import { addDescribed } from '../adding-assets.js';
import type { Catalog } from '../catalog.js';
import { describeFile, inMemory } from '../files.js';
import { drawOnce } from './artwork.js';

const WORDS = ['harbour', 'meadow', 'studio', 'market', 'bridge', 'forest', 'skyline'];
const FIRST_DATE = Date.UTC(2020, 0, 1);

/** Adds records in the category `Bulk`. They share a few small pictures, and every fifth is a portrait. */
export async function fillBulk(catalog: Catalog, count: number): Promise<void> {
  if (count === 0) return;
  const category = catalog.ensureCategory('Bulk');
  const pictures = await Promise.all(
    [0, 1, 2, 3, 4].map(async (seed) => {
      const file = inMemory(await drawOnce('bulk.jpg', seed, ...(seed === 4 ? [320, 480] : [480, 320])));
      return { file, described: await describeFile('bulk.jpg', file) };
    }),
  );
  for (let n = 1; n <= count; n++) {
    const { file, described } = pictures[n % pictures.length] as (typeof pictures)[number];
    const word = WORDS[n % WORDS.length];
    addDescribed(catalog, {
      name: `bulk-${String(n).padStart(6, '0')}.jpg`,
      file,
      date: FIRST_DATE + n * 60_000,
      categories: [category],
      values: { ...described, title: `${word} ${n}`, keywords: word, status: n % 3, rating: n % 6 || undefined },
    });
  }
}
