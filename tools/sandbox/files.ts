import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import sharp, { type Metadata, type Sharp } from 'sharp';
import type { StoredFile } from './model.js';

const FORMATS: Record<string, string> = {
  jpg: 'JPEG Image',
  jpeg: 'JPEG Image',
  png: 'PNG Image',
  tif: 'TIFF Image',
  tiff: 'TIFF Image',
  gif: 'GIF Image',
  webp: 'WebP Image',
  svg: 'SVG Document',
  pdf: 'PDF Document',
  eps: 'Encapsulated PostScript',
  psd: 'Photoshop Image',
  ai: 'Illustrator Document',
  indd: 'InDesign Document',
  mp4: 'MPEG-4 Video',
  txt: 'Text Document',
};

export const openImage = (file: StoredFile): Sharp => sharp('path' in file ? file.path : file.bytes).autoOrient();

export const inMemory = (bytes: Buffer): StoredFile => ({ size: bytes.length, bytes });

/** A transfer that breaks off leaves no file behind. */
export async function storeUpload(directory: string, content: Readable): Promise<StoredFile> {
  const path = join(directory, randomUUID());
  const target = createWriteStream(path, { highWaterMark: 4 << 20 });
  await pipeline(content, target).catch(async (error: unknown) => {
    await rm(path, { force: true });
    throw error;
  });
  return { size: target.bytesWritten, path };
}

/** Every sandbox of a process has the same sample files, so each is read once. */
const sampleHeaders = new WeakMap<object, Promise<Metadata | undefined>>();

/** The field values that Cumulus reads from a file when it catalogs it. */
export async function describeFile(name: string, file: StoredFile): Promise<Record<string, unknown>> {
  const key = 'bytes' in file ? file.bytes : file;
  const header =
    sampleHeaders.get(key) ??
    Promise.resolve()
      .then(() => openImage(file).metadata())
      .catch(() => undefined);
  sampleHeaders.set(key, header);
  const image = await header;
  const { width, height } = image?.autoOrient ?? {};
  return {
    format: FORMATS[extname(name).slice(1).toLowerCase()] ?? FORMATS[image?.format ?? ''] ?? 'Unknown',
    size: file.size,
    shortSize: Math.min(file.size, 2 ** 31 - 1),
    width,
    height,
    inches: width && Math.round(width / 3) / 100,
    inchesHigh: height && Math.round(height / 3) / 100,
    resolution: width && 300,
    // Stands for a formula field: computed by the server, and read-only.
    orientation: width && height && ['Portrait', 'Square', 'Landscape'][Math.sign(width - height) + 1],
  };
}

/** A page with the file's extension on it, for files that have no picture. */
export function genericThumbnail(name: string): Sharp {
  const label = extname(name)
    .replace(/[^a-z\d]/gi, '')
    .slice(0, 5)
    .toUpperCase();
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="192" height="192">
    <rect width="192" height="192" fill="#eef1f5"/><path d="M56 32h56l28 28v100H56z" fill="#fff" stroke="#8894a6" stroke-width="3"/>
    <text x="98" y="116" font-family="sans-serif" font-size="22" text-anchor="middle" fill="#44506a">${label}</text></svg>`;
  return sharp(Buffer.from(svg));
}
