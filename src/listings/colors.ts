import { z } from 'zod';
import { mapFewAtATime } from '../catalogs/records-by-id.js';
import type { Asset, Color } from '../cihub/shapes.js';
import { hasCode } from '../cip/errors.js';
import { readBody } from '../cip/http/reply-body.js';
import { type FileRef, fileRequests } from '../cip/services/files.js';
import { extensionOf } from '../mapping/file-names.js';
import { parseAssetId } from '../mapping/ids.js';
import { defineCache } from '../runtime/caches.js';
import type { Context } from '../runtime/context.js';
import { TRYING_AGAIN } from '../util/trying-again.js';

/** In a Brand Hub section of the type `colors`, each `.cihubcolor` file holds one colour as JSON. */

const LARGEST_FILE = 16 * 1024;

/** By asset id and hash, so that a file is read once for each change. `null` for a faulty one, until it changes. */
const colors = defineCache<Color | null>({ until: 'full' });

const label = z
  .union([z.string().max(1000), z.number().transform(String)])
  .optional()
  .catch(undefined);
const part = (most: number) =>
  z.union([z.number(), z.string().trim().min(1).transform(Number)]).pipe(z.number().min(0).max(most));
const [light, ink] = [part(255), part(100)];

const colorFile = z
  .object({
    id: label,
    name: label,
    colorDescription: label,
    hexValue: z
      .string()
      .regex(/^#?([\da-f]{3}){1,2}$/i)
      .optional()
      .catch(undefined),
    rgbValue: z.object({ red: light, green: light, blue: light }).optional().catch(undefined),
    pantone: label,
    cmyk: z.object({ cyan: ink, magenta: ink, yellow: ink, black: ink }).optional().catch(undefined),
  })
  .refine(({ hexValue, rgbValue, cmyk }) => hexValue ?? rgbValue ?? cmyk);

export const isColorFile = (name: string): boolean => extensionOf(name) === 'cihubcolor';

export async function readColor({ cip }: Context, file: FileRef): Promise<Color | null> {
  const { bytes } = await cip.files.peek(fileRequests.original(file), LARGEST_FILE, false);
  const content = bytes.length > LARGEST_FILE ? 'other' : await readBody(bytes);
  return (typeof content === 'object' && colorFile.safeParse(content.json).data) || null;
}

/** The files that the user may not download, by asset id. That ends after five minutes, or at the top level. */
const denied = defineCache<number>({ until: 'refresh' });

/** An asset whose file is faulty or cannot be fetched stays an ordinary asset. */
export function withColors(context: Context, assets: Asset[]): Promise<Asset[]> {
  return mapFewAtATime(assets, async (asset) => {
    const { id, name, downloadUrl, fileSize, downloadHashFileAttributes: hash } = asset;
    if (!isColorFile(name) || !downloadUrl || fileSize > LARGEST_FILE) return asset;
    try {
      if (Date.now() - (denied.peek(context, id) ?? 0) > TRYING_AGAIN.color.afterMs) {
        const color = await colors.get(context, `${id} ${hash}`, () => readColor(context, parseAssetId(id)));
        return color ? { ...asset, ciHubColor: color } : asset;
      }
    } catch (error) {
      if (hasCode(error, 'permission.denied')) denied.set(context, id, Date.now());
    }
    context.notices.add(denied.peek(context, id) ? context.words.colorsDenied : context.words.colorsUnread);
    return asset;
  });
}
