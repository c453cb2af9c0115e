import mimeTypes from 'mime-types';

/** What an extension says of a file. Extensions are in lower case and have no dot. */

const RAW_PHOTOS = {
  nef: 'nikon-nef',
  nrw: 'nikon-nrw',
  cr2: 'canon-cr2',
  cr3: 'canon-cr3',
  crw: 'canon-crw',
  arw: 'sony-arw',
  sr2: 'sony-sr2',
  dng: 'adobe-dng',
  raf: 'fuji-raf',
  orf: 'olympus-orf',
  rw2: 'panasonic-rw2',
  pef: 'pentax-pef',
  srw: 'samsung-srw',
  x3f: 'sigma-x3f',
  '3fr': 'hasselblad-3fr',
  iiq: 'phaseone-iiq',
  rwl: 'leica-rwl',
};

/** The types that `mime-types` lacks. */
const OWN_TYPES = new Map([
  ['indd', 'application/x-indesign'],
  ['indt', 'application/x-indesign'],
  ['idml', 'application/vnd.adobe.indesign-idml-package'],
  ['idms', 'application/x-indesign-snippet'],
  ['icml', 'application/x-incopy'],
  ['ai', 'application/illustrator'],
  ['psb', 'image/vnd.adobe.photoshop'],
  ['aep', 'application/vnd.adobe.aftereffects.project'],
  ['prproj', 'application/vnd.adobe.premiere'],
  ['cihubcolor', 'application/json'],
  ...Object.entries(RAW_PHOTOS).map(([extension, type]) => [extension, `image/x-${type}`] as const),
]);

export const mimeTypeOfExtension = (extension: string): string =>
  OWN_TYPES.get(extension) ?? (mimeTypes.lookup(`file.${extension}`) || 'application/octet-stream');

/** Other spellings of one format. A MIME type would not tell: `psd` and `psb` share one, and are two formats. */
const SPELLINGS = [
  ['jpg', 'jpeg', 'jpe', 'jfif'],
  ['tif', 'tiff'],
  ['htm', 'html'],
  ['mpg', 'mpeg'],
  ['aif', 'aiff'],
  ['mid', 'midi'],
  ['eps', 'epsf'],
  ['yml', 'yaml'],
  ['tar.gz', 'tgz'],
];

export const isSameType = (a: string, b: string): boolean =>
  a === b || SPELLINGS.some((all) => all.includes(a) && all.includes(b));

interface FileType {
  name: string;
  /** The words that Cumulus's File Format has for it. */
  formats: string[];
  /** The usual one comes first. */
  extensions: string[];
  /** It has pages or vector art, which Cumulus can show as a picture of any size. */
  isDocument?: true;
}

/** Documents, templates and slide shows, each in the old format, in the new one, and with macros. */
const OFFICE = ['doc', 'dot', 'xls', 'xlt', 'ppt', 'pot', 'pps'].flatMap((old) => [old, `${old}x`, `${old}m`]);
const VIDEO = 'mp4 mov m4v avi mxf mkv webm wmv mpg mpeg m2v mts m2ts flv f4v 3gp ogv vob dv qt r3d braw'.split(' ');

/** The types that the filter offers, by their option's value. */
export const FILE_TYPES: Record<string, FileType> = {
  jpeg: { name: 'JPEG', formats: ['JPEG'], extensions: ['jpg', 'jpeg', 'jpe'] },
  png: { name: 'PNG', formats: ['PNG', 'Portable Network'], extensions: ['png'] },
  tiff: { name: 'TIFF', formats: ['TIFF'], extensions: ['tif', 'tiff'] },
  svg: { name: 'SVG', formats: ['SVG', 'Scalable Vector'], extensions: ['svg'] },
  pdf: { name: 'PDF', formats: ['PDF', 'Portable Document'], extensions: ['pdf'], isDocument: true },
  eps: { name: 'EPS', formats: ['EPS', 'Encapsulated'], extensions: ['eps', 'epsf'], isDocument: true },
  photoshop: { name: 'Photoshop', formats: ['Photoshop'], extensions: ['psd', 'psb'] },
  illustrator: { name: 'Illustrator', formats: ['Illustrator'], extensions: ['ai', 'ait'], isDocument: true },
  indesign: { name: 'InDesign', formats: ['InDesign'], extensions: ['indd', 'indt', 'idml'], isDocument: true },
  office: {
    name: 'Office',
    formats: ['Word', 'Excel', 'PowerPoint'],
    extensions: [...OFFICE, 'xlsb'],
    isDocument: true,
  },
  video: { name: 'Video', formats: ['Video', 'Movie', 'MXF'], extensions: VIDEO },
};

const LISTED = new Set([...Object.values(FILE_TYPES).flatMap(({ extensions }) => extensions), ...SPELLINGS.flat()]);

export const isKnownExtension = (extension: string): boolean =>
  LISTED.has(extension) || OWN_TYPES.has(extension) || mimeTypes.lookup(`file.${extension}`) !== false;

const DOCUMENTS = new Set(Object.values(FILE_TYPES).flatMap((type) => (type.isDocument ? type.extensions : [])));

export const isDocument = (extension: string): boolean => DOCUMENTS.has(extension);

/**
 * "Photoshop EPS" is an EPS file, so the formats that name a program come last. Office has no one extension.
 */
const BY_FORMAT: [format: RegExp, extension: string][] = [
  [/\bJPEG\b(?! ?(2000|XR|XL))/i, 'jpg'],
  [/\bPNG\b|Portable Network/i, 'png'],
  [/\bTIFF\b/i, 'tif'],
  [/\bGIF\b/i, 'gif'],
  [/\bBMP\b/i, 'bmp'],
  [/\bWebP\b/i, 'webp'],
  [/QuickTime/i, 'mov'],
  [/\bSVG\b|Scalable Vector/i, 'svg'],
  [/\bPDF\b|Portable Document/i, 'pdf'],
  [/\bEPSF?\b|Encapsulated/i, 'eps'],
  [/Photoshop/i, 'psd'],
  [/Illustrator/i, 'ai'],
  [/InDesign/i, 'indd'],
];

export const extensionOfFormat = (format: string): string =>
  BY_FORMAT.find(([pattern]) => pattern.test(format))?.[1] ?? '';

/** "Photoshop Brushes" and "InDesign Book" name a program, but are not its documents. They have endings of their own. */
const SIDE_FORMAT =
  /(Photoshop|Illustrator|InDesign)\b(?!.*\b(Image|Document|File|Format|EPS|PDF|JPEG|TIFF|PNG|GIF)$) \D/i;

/** Whether File Format names a type whose extensions are all known. Any other ending is then a part of the name. */
export const hasKnownExtensions = (format: string): boolean =>
  !SIDE_FORMAT.test(format) && (extensionOfFormat(format) !== '' || /\b(Word|Excel|PowerPoint)\b/i.test(format));
