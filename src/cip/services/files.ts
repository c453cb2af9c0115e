import type { CipReply, CipRequest, ItemRef, Send } from '../request.js';

export interface FileRef extends ItemRef {
  /** The latest, where absent. */
  version?: number;
}

export interface PreviewOptions {
  /** The longest side in pixels; CIP never scales up. */
  maxSize?: number;
  format?: 'jpeg' | 'png';
  /** From API version 10. The first page is 0. */
  page?: number;
}

/** The requests for an asset's files. A session turns one into a URL for a client to fetch. */
export const fileRequests = {
  original: ({ alias, id, version }: FileRef, action?: string): CipRequest => ({
    operation: 'asset/download',
    alias,
    path: [id],
    params: { version, options: action && JSON.stringify({ 'com.canto.cumulus.assetaction': action }) },
  }),

  /** CIP sends the thumbnail instead, without saying so, where it cannot read the file. */
  preview: ({ alias, id, version }: FileRef, { maxSize, format, page }: PreviewOptions): CipRequest => ({
    operation: 'preview/image',
    alias,
    path: [id],
    params: { version, maxsize: maxSize, format, page },
  }),

  /**
   * A client may cache it. CIP ignores `_file`, which gives a changed file a new URL.
   * From API version 27, `withGrid` puts a pattern behind transparent parts, so that white artwork can be seen.
   */
  thumbnail: ({ alias, id, version }: FileRef, fileStamp?: string, withGrid = false): CipRequest => ({
    operation: 'preview/thumbnail',
    alias,
    path: [id],
    params: { version, showtransparencygrid: withGrid || undefined, cachecontrol: 'clientdefault', _file: fileStamp },
  }),
};

export const fileService = (send: Send) => ({
  /** Reads about this many bytes from the start of a file, and hangs up. With `Range`, CIP sends no more than that. */
  peek: (request: CipRequest, bytes: number, withRange = true): Promise<CipReply> =>
    send({
      ...request,
      file: { keep: bytes },
      headers: { ...request.headers, ...(withRange && { Range: `bytes=0-${bytes - 1}` }) },
      slow: true,
    }),

  /** Asks for a thumbnail as a page from `origin` would, and gives the origin that CIP's reply allows. */
  allowedOrigin: async (file: FileRef, origin?: string): Promise<string | undefined> =>
    (
      await send({
        ...fileRequests.thumbnail(file),
        file: 'discard',
        byGet: true,
        headers: origin ? { Origin: origin } : {},
      })
    ).allowedOrigin,

  /** Downloads a file, and keeps only its SHA-256 digest. */
  digest: async (file: FileRef): Promise<Buffer> =>
    (await send({ ...fileRequests.original(file), file: 'digest', slow: true })).bytes,
});
