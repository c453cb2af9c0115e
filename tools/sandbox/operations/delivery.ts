import { parse } from 'node:path';
import sharp, { type Sharp } from 'sharp';
import { readOptions } from '../bodies.js';
import type { Call, Operation } from '../call.js';
import { assetActions } from '../configuration.js';
import { Fault } from '../fault.js';
import { genericThumbnail, inMemory, openImage } from '../files.js';
import type { AssetRecord, StoredFile } from '../model.js';
import { pagesOf } from '../pdf-pages.js';
import { requirePermissions } from '../permissions.js';

const THUMBNAIL_SIZE = 256;

function fileOf(call: Call, record: AssetRecord): StoredFile {
  const number = call.integer('version') || record.versions.length;
  const version = record.versions[number - 1];
  if (!version) throw new Fault('asset.version.not.found', `The asset has no version ${number}`);
  return version.file;
}

export async function sendFile(call: Call, name: string, file: StoredFile): Promise<void> {
  const { request, response } = call;
  const acceptRanges = call.apiVersion >= 10;
  response.attachment(name);
  if ('path' in file) {
    return new Promise((resolve, reject) =>
      response.sendFile(file.path, { acceptRanges, dotfiles: 'allow', cacheControl: false }, (error) =>
        error ? reject(new Fault('asset.not.found', 'The file of the asset cannot be read')) : resolve(),
      ),
    );
  }
  const ranges = acceptRanges ? request.range(file.size) : undefined;
  const range = Array.isArray(ranges) ? ranges[0] : undefined;
  if (range) response.status(206).set('Content-Range', `bytes ${range.start}-${range.end}/${file.size}`);
  response.send(range ? file.bytes.subarray(range.start, range.end + 1) : file.bytes);
}

const GRID = Buffer.from(
  '<svg xmlns="http://www.w3.org/2000/svg" width="16" height="16"><path d="M0 0h16v16H0z" fill="#ddd"/><path d="M0 0h8v16h8V8H0z" fill="#bbb"/></svg>',
);

async function onGrid(picture: Sharp): Promise<Sharp> {
  const { data, info } = await picture.raw().toBuffer({ resolveWithObject: true });
  const pixels = sharp(data, { raw: info });
  if (info.channels % 2 === 1 || Math.min(info.width, info.height) < 16) return pixels;
  return sharp(
    await pixels
      .composite([{ input: GRID, tile: true, blend: 'dest-over' }])
      .png()
      .toBuffer(),
  );
}

/** Scales down, never up. A file with no picture gets its generic thumbnail, and nothing says so. */
async function sendPreview(call: Call, largest: number): Promise<void> {
  const { record } = call.openRecord();
  const file = fileOf(call, record);
  const format = call.param('format') ?? 'jpeg';
  if (format !== 'jpeg' && format !== 'png') throw new Fault(undefined, `"${format}" is no preview format`);
  const square = call.integer('size');
  const side = Math.min(square ?? call.integer('maxsize') ?? largest, largest);
  const [pages, page] = [pagesOf(file), call.integer('page') ?? 0];
  if (page < 0 || page >= (pages?.length ?? 1))
    throw new Fault('page.number.not.valid', `The asset has no page ${page}`);

  const encode = async (open: () => Sharp) => {
    const fitted = open().resize(side, side, { fit: square ? 'cover' : 'inside', withoutEnlargement: true });
    const scaled = call.param('showtransparencygrid') === 'true' ? await onGrid(fitted) : fitted;
    return (format === 'png' ? scaled.png() : scaled.flatten({ background: '#fff' }).jpeg()).toBuffer();
  };
  const image = await encode(() => (pages ? sharp(Buffer.from(pages[page] ?? '')) : openImage(file))).catch(() =>
    encode(() => genericThumbnail(String(record.values.assetName))),
  );
  if (call.param('cachecontrol') === 'clientdefault') call.response.set('Cache-Control', 'max-age=3600');
  call.response.type(format).send(image);
}

async function convert(action: string, name: string, file: StoredFile): Promise<[string, StoredFile]> {
  const format = assetActions[action];
  if (!format) throw new Fault(undefined, `The asset action "${action}" does not exist`);
  try {
    const bytes = await openImage(file).toFormat(format).toBuffer();
    return [`${parse(name).name}.${format === 'tiff' ? 'tif' : format}`, inMemory(bytes)];
  } catch {
    throw new Fault('no.asset.converted', 'No asset was converted');
  }
}

export const deliveryOperations: Record<string, Operation> = {
  'preview/thumbnail': { run: (call) => sendPreview(call, THUMBNAIL_SIZE) },
  'preview/image': { run: (call) => sendPreview(call, 30_000) },

  'asset/download': {
    async run(call) {
      const { user, record } = call.openRecord();
      const action = readOptions(call)['com.canto.cumulus.assetaction'];
      if (call.apiVersion >= 13) requirePermissions(user, 'Download Asset');
      if (call.apiVersion >= 13 && !action) requirePermissions(user, 'Show Original Asset');
      const original: [string, StoredFile] = [String(record.values.assetName), fileOf(call, record)];
      await sendFile(call, ...(action ? await convert(String(action), ...original) : original));
    },
  },
};
