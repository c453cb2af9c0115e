import type { LayoutField } from '../cip/services/records.js';
import { readText } from '../cip/values.js';
import { formatAssetId, matchAssetId } from '../mapping/ids.js';
import { nameOf, refOf } from '../mapping/records.js';
import { type Catalog, fieldOf, type Row } from '../model/catalog.js';
import { oncePer } from '../util/caching.js';
import type { Entry } from './entries.js';
import { piecesOf } from './search-text.js';
import { comparable } from './spellings.js';
import { endsOf, listedFields, otherFields, stemOf } from './wider-queries.js';

/** Tells which entries of a list a record belongs to. The time for one record does not grow with the list. */

export interface Match {
  /** The entry's place in the list. */
  entry: number;
  /** 0 where a name holds the entry, and -1 where it holds its whole row. Higher ones are further from it, and count only for an entry that has no nearer. */
  distance: number;
}

const IN_OTHER_FIELD = 100;

const withoutZeros = (text: string): string => text.replace(/(?<!\d)0+(?=\d)/g, '');
const isDigit = (character = ''): boolean => character >= '0' && character <= '9';

/** A number does not match inside a longer one. Nor does `KD-4410` match `AKD-4410`. */
function standsIn(text: string, wanted: string, { isNumber }: { isNumber: boolean }): boolean {
  const startsWithLetter = isNumber && /^\p{L}/u.test(wanted);
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) {
    const [before = '', after] = [text[at - 1], text[at + wanted.length]];
    const isLonger =
      (isDigit(wanted[0]) && isDigit(before)) ||
      (isDigit(wanted.at(-1)) && isDigit(after)) ||
      (startsWithLetter && /[a-z]/.test(before));
    if (!isLonger) return true;
  }
  return false;
}

/** The pieces of up to three characters that a text has. Zeros are left out, because leading ones do not count. */
function gramsOf(text: string, length: number): string[] {
  const plain = text.replaceAll('0', '');
  return Array.from({ length: Math.max(0, plain.length - length + 1) }, (_, at) => plain.slice(at, at + length));
}

function add<T>(index: Map<string, T[]>, key: string, value: T): void {
  if (!index.get(key)?.push(value)) index.set(key, [value]);
}

/** With `isWider`, a file name also matches with another extension, by its later words, and in other fields. */
export function entryMatcher(entries: Entry[], { isWider }: { isWider: boolean }): (row: Row) => Match[] {
  const wanted = entries.map(({ text, kind, row }, entry) => {
    const pieces = piecesOf(text).map(comparable);
    const longest = pieces.reduce((best, piece) => (piece.length > best.length ? piece : best), '');
    const grams = gramsOf(longest, Math.min(3, longest.replaceAll('0', '').length));
    return {
      entry,
      kind,
      row: row && comparable(row),
      pieces,
      grams,
      whole: /[*＊]/.test(text) ? undefined : withoutZeros(longest),
    };
  });
  // Each entry is filed under the rarest of its pieces, so a record is compared only with the few that it may hold.
  const uses = new Map<string, number>();
  for (const gram of wanted.flatMap(({ grams }) => grams)) uses.set(gram, (uses.get(gram) ?? 0) + 1);
  const byGram = new Map<string, typeof wanted>();
  const byName = new Map<string, Match[]>();
  for (const [entry, { text, kind }] of entries.entries()) {
    const own = wanted[entry] as (typeof wanted)[number];
    const asset = matchAssetId(text);
    if (asset) add(byName, formatAssetId({ alias: asset.alias, id: asset.id }), { entry, distance: 0 });
    else if (kind !== 'cut')
      add(byGram, own.grams.toSorted((a, b) => (uses.get(a) ?? 0) - (uses.get(b) ?? 0))[0] ?? '', own);
    if (!isWider || kind !== 'name') continue;
    for (const [n, name] of [text, ...endsOf({ text, kind })].entries()) {
      add(byName, comparable(name), { entry, distance: 2 * n });
      add(byName, comparable(stemOf(name)), { entry, distance: 2 * n + 1 });
    }
  }
  const lengths = [...new Set([...byGram.keys()].map(({ length }) => length))];

  const heldBy = (values: string[], distance: number, isWanted: (kind: Entry['kind']) => boolean): Match[] =>
    [...new Set(values)].map(comparable).flatMap((text) => {
      const plain = withoutZeros(text);
      return lengths
        .flatMap((length) => gramsOf(text, length))
        .flatMap((gram) => byGram.get(gram) ?? [])
        .filter(
          ({ kind, pieces, whole }) =>
            isWanted(kind) &&
            (whole === undefined
              ? pieces.every((piece) => text.includes(piece))
              : standsIn(plain, whole, { isNumber: kind === 'number' })),
        )
        .map(({ entry, row }) => ({ entry, distance: row && distance === 0 && text.includes(row) ? -1 : distance }));
    });

  const fieldsIn = oncePer((catalog: Catalog) => ({
    listed: listedFields(catalog),
    others: isWider ? otherFields(catalog) : [],
  }));
  return (row) => {
    const valuesOf = (fields: LayoutField[]) =>
      fields.flatMap(({ key }) => [fieldOf(row, key)].flat().flatMap((value) => readText(value) ?? []));
    const { listed, others } = fieldsIn(row.catalog);
    const shown = nameOf(row);
    const keys = [formatAssetId(refOf(row)), ...(isWider ? [comparable(shown), comparable(stemOf(shown))] : [])];
    return [
      ...heldBy([shown, ...valuesOf(listed)], 0, () => true),
      ...keys.flatMap((key) => byName.get(key) ?? []),
      ...heldBy(valuesOf(others), IN_OTHER_FIELD, (kind) => kind === 'name'),
    ];
  };
}

/** Whether a listing shows the record under this name, with any extension if it has none. */
export function isNamed(row: Row, name = ''): boolean {
  const shown = nameOf(row);
  const wanted = comparable(name);
  return comparable(shown) === wanted || comparable(stemOf(shown)) === wanted;
}
