import { readFileSync } from 'node:fs';
import type { StoredFile } from './model.js';

/**
 * The sandbox has no PDF renderer. It can draw only PDFs like its samples, whose pages hold nothing but coloured boxes.
 */

const LARGEST_FILE = 64 * 1024;
const BOX = /([\d.]+) ([\d.]+) ([\d.]+) rg (\d+) (\d+) (\d+) (\d+) re f/g;

/** Each page as an SVG picture of A4 at 150 dpi. Undefined for any other file. */
export function pagesOf(file: StoredFile | undefined): string[] | undefined {
  if (!file || file.size > LARGEST_FILE) return undefined;
  const source = ('bytes' in file ? file.bytes : readFileSync(file.path)).toString('latin1');
  if (!source.startsWith('%PDF')) return undefined;
  const streams = [...source.matchAll(/\nstream\n(.*?)\nendstream/gs)].map(([, content = '']) => content);
  if (streams.length === 0 || streams.some((content) => content.replace(BOX, '').trim())) return undefined;

  return streams.map((content) => {
    const boxes = [...content.matchAll(BOX)].map((match) => {
      const [red = 0, green = 0, blue = 0, x, y = 0, width, height = 0] = match.slice(1).map(Number);
      const fill = [red, green, blue].map((part) => Math.round(part * 255)).join();
      return `<rect x="${x}" y="${842 - y - height}" width="${width}" height="${height}" fill="rgb(${fill})"/>`;
    });
    return `<svg xmlns="http://www.w3.org/2000/svg" width="1240" height="1754" viewBox="0 0 595 842"><rect width="595" height="842" fill="#fff"/>${boxes.join('')}</svg>`;
  });
}
