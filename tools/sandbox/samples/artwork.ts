import { extname } from 'node:path';
import sharp from 'sharp';
import { scene } from './scenes.js';

const PALETTES = [
  ['#ffd9a0', '#f2784b', '#a23e48', '#43273b'],
  ['#d6f0ff', '#63b3d9', '#2b6f94', '#14364f'],
  ['#f3f6d5', '#9cc27a', '#4c8659', '#23493b'],
  ['#f9d9e6', '#c98bb9', '#7a5c9e', '#35305e'],
  ['#fff1c9', '#f4b942', '#c9772b', '#5f3a22'],
];

function logo(seed: number, width: number, height: number, isWhite: boolean): string {
  const [, light, mid, dark] = isWhite ? ['', '#fff', '#fff', 'none'] : (PALETTES[seed % PALETTES.length] ?? []);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 100 100">
    <circle cx="50" cy="50" r="42" fill="${dark}"/><path d="M22 66l20-34 20 34z" fill="${light}"/>
    <path d="M48 66l15-24 15 24z" fill="${mid}"/></svg>`;
}

const PRODUCTS = [
  'M45 12h10v16c8 5 11 10 11 18v42H34V46c0-8 3-13 11-18z',
  'M28 30h40v10h12v28H68v20H28zM68 46v16h6V46z',
  'M38 16h24c-6 18 14 28 14 48 0 14-8 24-14 24H38c-6 0-14-10-14-24 0-20 20-30 14-48z',
  'M24 38h12c0-26 28-26 28 0h12l4 50H20zM41 38h18c0-19-18-19-18 0z',
];

/** A bottle, a mug, a vase or a bag. */
function product(seed: number, width: number, height: number): string {
  const [back, light, mid, dark] = PALETTES[seed % PALETTES.length] ?? [];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 100 100">
    <path d="M-99-99h298v298H-99z" fill="${back}"/><path d="M-99 80h298v119H-99z" fill="${light}"/>
    <path d="${PRODUCTS[seed % PRODUCTS.length]}" fill="${dark}" fill-rule="evenodd"/>
    <circle cx="49" cy="62" r="9" fill="${mid}"/></svg>`;
}

function pdf(seed: number, pageCount: number): Buffer {
  const pages = Array.from({ length: pageCount }, (_, n) => {
    const lines = [0, 1, 2]
      .slice(0, n + 1)
      .map((line) => `0.3 0.3 0.3 rg 60 ${420 - line * 60} ${475 - line * 90} 24 re f`);
    return [`0.${((seed + n * 3) % 9) + 1} 0.5 0.6 rg 60 500 ${475 - n * 120} 280 re f`, ...lines].join('\n');
  });
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Kids[${pages.map((_, n) => `${3 + 2 * n} 0 R`).join(' ')}]/Count ${pageCount}>>`,
    ...pages.flatMap((page, n) => [
      `<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents ${4 + 2 * n} 0 R>>`,
      `<</Length ${page.length}>>\nstream\n${page}\nendstream`,
    ]),
  ];
  const size = objects.length + 1;
  let body = '%PDF-1.4\n';
  let table = '0000000000 65535 f \n';
  objects.forEach((object, index) => {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  });
  return Buffer.from(
    `${body}xref\n0 ${size}\n${table}trailer\n<</Size ${size}/Root 1 0 R>>\nstartxref\n${body.length}\n%%EOF\n`,
  );
}

/** Draws a file of the type that the name says. Types that cannot be drawn get a line of text. */
async function draw(name: string, seed: number, width = 1200, height = 800): Promise<Buffer> {
  const svg = Buffer.from(
    /logo/i.test(name)
      ? logo(seed, width, height, name.includes('white'))
      : name.startsWith('product.')
        ? product(seed, width, height)
        : scene(name, seed, width, height),
  );
  switch (extname(name).toLowerCase()) {
    case '.svg':
      return svg;
    case '.pdf':
      return pdf(seed, name.includes('guidelines') ? 3 : 1);
    case '.png':
      return sharp(svg).png().toBuffer();
    case '.tif':
      return sharp(svg).tiff({ compression: 'deflate' }).toBuffer();
    case '.jpg':
    case '':
      return sharp(svg).jpeg().toBuffer();
    default:
      return Buffer.from(`Sample file ${seed}: ${name}\n`);
  }
}

const drawn = new Map<string, Promise<Buffer>>();

/** All sandboxes of a process share their sample files. */
export function drawOnce(...sample: Parameters<typeof draw>): Promise<Buffer> {
  const file = drawn.get(sample.join()) ?? draw(...sample);
  drawn.set(sample.join(), file);
  return file;
}
