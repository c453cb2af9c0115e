import type { Asset } from '../cihub/shapes.js';
import { FIELD, readText } from '../cip/index.js';
import { type Catalog, fieldOf, findFields, type Layout, type Row } from './catalog.js';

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

export const findCaptionFields = (layout: Layout): Catalog['captionFields'] =>
  Object.fromEntries(
    Object.entries(FIELD_NAMES).flatMap(([place, names]) =>
      findFields(layout, names)
        .slice(0, 1)
        .map(({ key }) => [place, key]),
    ),
  );

export function captionsOf(row: Row): Captions {
  const uids: Partial<Record<keyof typeof FIELD_NAMES, string>> = row.catalog.captionFields;
  const textOf = (uid?: string) => readText(fieldOf(row, uid));
  const [caption, copyright, instructions] = [FIELD.caption, FIELD.copyright, uids.instructions].map(textOf);
  const iptc = Object.entries({
    caption,
    instructions,
    copyrightNotice: copyright,
    headline: textOf(uids.headline),
    captionWriter: textOf(uids.captionWriter),
    credit: textOf(uids.credit),
    city: textOf(uids.city),
    provinceState: textOf(uids.provinceState),
    countryName: textOf(uids.countryName),
  }).filter(([, value]) => value);
  return {
    title: textOf(FIELD.title),
    caption,
    copyright,
    instructions,
    termsOfUse: textOf(uids.termsOfUse),
    colorSpace: textOf(uids.colorSpace),
    iptc: iptc.length > 0 ? Object.fromEntries(iptc) : undefined,
  };
}
