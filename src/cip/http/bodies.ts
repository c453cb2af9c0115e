import { Readable } from 'node:stream';
import FormData from 'form-data';
import type { Body, CipRequest } from '../request.js';

type BodyFactory = NonNullable<CipRequest['body']>;

/**
 * Small slices show progress on a slow line. Large ones cost less time on a fast line, which only a large file notices.
 */
const sliceFor = (length: number): number => (length > 64 * 2 ** 20 ? 2 ** 20 : 2 ** 18);

/** Views of the buffer, not copies. The next is pulled only when the last has gone out, which shows progress. */
function slices(data: Buffer, onProgress: () => void): Readable {
  function* cut(): Generator<Buffer> {
    const slice = sliceFor(data.length);
    for (let at = 0; at < data.length; at += slice) {
      onProgress();
      yield data.subarray(at, at + slice);
    }
  }
  return Readable.from(cut(), { objectMode: false });
}

export function urlencodedBody(params: string): Body {
  const content = Buffer.from(params);
  return { content, type: 'application/x-www-form-urlencoded; charset=UTF-8', length: content.length };
}

export const jsonBody =
  (value: unknown): BodyFactory =>
  () => {
    const content = Buffer.from(JSON.stringify(value));
    return { content, type: 'application/json; charset=UTF-8', length: content.length };
  };

export const fileBody =
  (data: Buffer): BodyFactory =>
  (onProgress) => ({ content: slices(data, onProgress), type: 'application/octet-stream', length: data.length });

export const formBody =
  (name: string, data: Buffer, fields: object): BodyFactory =>
  (onProgress) => {
    const form = new FormData();
    // Escaped to ASCII, so that it does not matter which charset the server takes the part to have.
    const toEscape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    form.append('fields', JSON.stringify(fields).replace(/[\u007f-\uffff]/g, toEscape));
    form.append('file', slices(data, onProgress), {
      filename: name.replaceAll('"', '_'),
      contentType: 'application/octet-stream',
      knownLength: data.length,
    });
    return { content: form, type: `multipart/form-data; boundary=${form.getBoundary()}`, length: form.getLengthSync() };
  };
