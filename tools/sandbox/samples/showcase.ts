import { addAsset } from '../adding-assets.js';
import type { Catalog } from '../catalog.js';
import { inMemory } from '../files.js';
import { drawOnce } from './artwork.js';

/** Further samples for the demo: usage dates, a white logo, the colours of a Brand Hub, and products. */

const DAY = 86_400_000;

function daysFromNow(days: number): object {
  const date = new Date(Date.now() + days * DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

const COLORS: [name: string, rgb: number[], cmyk: number[]][] = [
  ['Sunrise orange', [242, 120, 75], [0, 50, 69, 5]],
  ['Lake blue', [43, 111, 148], [71, 25, 0, 42]],
  ['Forest green', [35, 73, 59], [52, 0, 19, 71]],
];

/** The articles QX-7100 to QX-7159. Three of them have no picture, so that a pasted list has something to miss. */
const ARTICLES = Array.from({ length: 60 }, (_, n) => 7100 + n).filter(
  (number) => ![7107, 7121, 7133].includes(number),
);

/** Each view's width and height. */
const VIEWS = { front: [1400, 2100], side: [900, 600] };

export async function fillShowcase(catalog: Catalog): Promise<void> {
  const add = (name: string, bytes: Buffer, path: string[], ageInDays: number, values: object = {}) =>
    addAsset(catalog, {
      name,
      file: inMemory(bytes),
      date: Date.now() - ageInDays * DAY,
      categories: [catalog.ensureCategory(...path)],
      values: { status: 0, ...values },
    });
  const stock = async (name: string, seed: number, values: object) =>
    add(name, await drawOnce(name, seed), ['Stock photos'], 20 + seed, { keywords: 'stock', ...values });

  await stock('Stock harbour.jpg', 1, { usableUntil: daysFromNow(-40) });
  await stock('Stock meadow.jpg', 2, { usableUntil: daysFromNow(12) });
  await stock('Stock skyline.jpg', 3, { usableFrom: daysFromNow(20) });
  await add('logo-white.png', await drawOnce('logo-white.png', 0, 1000, 1000), ['Brand', 'Logos'], 400, {
    keywords: 'logo, white',
  });
  // The sandbox draws only its own PDFs, so the InDesign sample gets the pages of one, and its conversions work.
  const brochure = [...catalog.records.values()].find(({ values }) => values.name === 'Brochure A4.indd');
  const pages = inMemory(await drawOnce('Brochure.pdf', 4));
  for (const version of brochure?.versions ?? []) version.file = pages;
  if (brochure) Object.assign(brochure.values, { size: pages.size, shortSize: pages.size });
  const products = ARTICLES.flatMap((number) =>
    Object.entries(VIEWS).map(async ([view, size]) => ({
      name: `QX-${number}_${view}.jpg`,
      bytes: await drawOnce('product.jpg', number % 20, ...size),
      values: { keywords: `product, ${view}`, released: number % 2 === 0 },
    })),
  );
  for (const { name, bytes, values } of await Promise.all(products)) await add(name, bytes, ['Products'], 600, values);
  for (const [name, [red = 0, green = 0, blue = 0], [cyan, magenta, yellow, black]] of COLORS) {
    const color = {
      id: name.toLowerCase().replace(' ', '-'),
      name,
      colorDescription: 'A colour of the sample brand',
      hexValue: `#${Buffer.from([red, green, blue]).toString('hex')}`,
      rgbValue: { red, green, blue },
      cmyk: { cyan, magenta, yellow, black },
    };
    await add(`${name}.cihubcolor`, Buffer.from(JSON.stringify(color)), ['Brand', 'Colours'], 500);
  }
}
