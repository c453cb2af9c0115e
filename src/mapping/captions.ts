import type { Asset } from '../cihub/shapes.js';
import { FIELD } from '../cip/fields.js';
import { readText } from '../cip/values.js';
import { type Catalog, fieldOf, findField, findFields, type Layout, type Row } from '../model/catalog.js';
import type { CatalogSettings } from '../settings/schema.js';
import { oncePer } from '../util/caching.js';
import { textOf } from './records.js';

/** The texts of a record that CI HUB's plug-in has a place for, such as for a picture's caption in InDesign. */

type Captions = Pick<Asset, 'title' | 'caption' | 'copyright' | 'instructions' | 'termsOfUse' | 'colorSpace' | 'iptc'>;

/** Each place's field: the standard one by its UID, or else a custom one by its English name. */
const FIELD_NAMES = {
  instructions: [FIELD.instructions, 'Special Instructions', 'Instructions'],
  termsOfUse: ['Rights Usage Terms', 'Usage Terms', 'Terms of Use'],
  colorSpace: [FIELD.colorMode, 'Color Mode', 'Color Space'],
  headline: [FIELD.headline, 'Headline'],
  captionWriter: [FIELD.captionWriter, 'Caption Writer', 'Writer/Editor', 'Description Writer'],
  credit: [FIELD.credits, 'Credit', 'Credits', 'Credit Line'],
  city: [FIELD.city, 'City'],
  provinceState: [FIELD.provinceState, 'Province/State', 'Province-State', 'State/Province'],
  countryName: [FIELD.country, 'Country', 'Country Name'],
};

export const standardCaptionFields = oncePer((layout: Layout): Catalog['captionFields'] =>
  Object.fromEntries(
    Object.entries(FIELD_NAMES).flatMap(([place, names]) =>
      findFields(layout, names)
        .slice(0, 1)
        .map(({ key }) => [place, key]),
    ),
  ),
);

/** A place stays empty where the field that the admin has named is missing, because a wrong credit is worse than none. */
export const findCaptionFields = (
  layout: Layout,
  { captionFields = {} }: CatalogSettings,
): Catalog['captionFields'] => ({
  ...standardCaptionFields(layout),
  ...Object.fromEntries(
    Object.entries(captionFields).map(([place, name]) => [place, findField(layout, name)?.key ?? '']),
  ),
});

/** A field with several values, such as two photographers, gives them all. */
function captionIn(row: Row, uid: string): string | undefined {
  const raw = fieldOf(row, uid);
  return Array.isArray(raw) ? raw.flatMap((value) => readText(value) ?? []).join(', ') : readText(raw);
}

/** The UID of the field for each entry of `iptc`, where the catalog has one. */
const iptcFields = oncePer(({ captionFields: { termsOfUse: _, colorSpace: __, ...others } }: Catalog) =>
  Object.entries({ caption: FIELD.caption, copyrightNotice: FIELD.copyright, ...others }),
);

export function captionsOf(row: Row): Captions {
  const { termsOfUse, colorSpace } = row.catalog.captionFields;
  let iptc: Record<string, string> | undefined;
  for (const [place, uid] of iptcFields(row.catalog)) {
    const text = captionIn(row, uid);
    if (!text) continue;
    iptc ??= {};
    iptc[place] = text;
  }
  return {
    title: textOf(row, FIELD.title),
    caption: iptc?.caption,
    copyright: iptc?.copyrightNotice,
    instructions: iptc?.instructions,
    termsOfUse: textOf(row, termsOfUse),
    colorSpace: textOf(row, colorSpace),
    iptc,
  };
}
