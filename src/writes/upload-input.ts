import type { Filter } from '../cihub/shapes.js';
import { FIELD } from '../cip/fields.js';
import type { Import } from '../cip/services/assets.js';
import type { ServerOption } from '../cip/services/system.js';
import { listKey, listOffer, storedValueOf } from '../filters/list-fields.js';
import { mergeOffers } from '../filters/offers.js';
import { lastChosen, type Selection, toFilter, withAtMost } from '../filters/selection.js';
import type { Words } from '../messages/english.js';
import { quoted, SettingMisfit, UserError } from '../messages/user-error.js';
import { type Catalog, englishNames, findFields } from '../model/catalog.js';
import type { Settings } from '../settings/schema.js';

const NOT_BASE64 = /[^A-Za-z\d+/]/;

function decodeBase64(text: string, refuseSize: (bytes: number) => void): Buffer {
  const broken = new UserError((w) => w.fileBroken);
  const prefix = /^data:[^,]{0,500},/.exec(text)?.[0] ?? '';
  if (prefix && !prefix.endsWith(';base64,')) throw broken;
  const encoded = text.slice(prefix.length).replace(/[\r\n]/g, '');
  const digits = encoded.slice(0, encoded.length - (encoded.endsWith('==') ? 2 : Number(encoded.endsWith('='))));
  refuseSize(Math.floor(digits.length * 0.75));
  // Node's decoder skips what it does not understand, which would store a damaged file.
  if (encoded.length % 4 !== 0 || NOT_BASE64.test(digits)) throw broken;
  return Buffer.from(digits, 'base64');
}

/** The uploaded bytes. A buffer is used as it is, never copied. */
export function readUpload({ dataBuffer, dataBase64 }: Record<string, unknown>, limitMB: number): Buffer {
  const refuseSize = (bytes: number) => {
    if (bytes === 0) throw new UserError((w) => w.fileEmpty);
    if (bytes > limitMB * 2 ** 20) throw new UserError((w) => w.fileTooLarge(limitMB), 413);
  };
  if (dataBuffer instanceof Uint8Array) {
    refuseSize(dataBuffer.length);
    return Buffer.from(dataBuffer.buffer, dataBuffer.byteOffset, dataBuffer.length);
  }
  if (typeof dataBase64 === 'string') return decodeBase64(dataBase64, refuseSize);
  throw new UserError((w) => w.fileMissing);
}

/** The dialog is the same for all catalogs, so a choice that only some of them offer has their names in its label. */
export function uploadOptions(
  catalogs: Catalog[],
  handlingSets: ServerOption[],
  templates: ServerOption[],
  words: Words,
  settings: Pick<Settings, 'catalogs' | 'limits'>,
): Filter[] {
  const most = settings.limits.filterOptions;
  const none: Selection = new Map();
  const choices = (options: ServerOption[]) => options.map(({ id, name }) => ({ value: id, name }));
  const fields = catalogs
    .filter((catalog) => !catalog.settings.readOnly)
    .flatMap((catalog) =>
      findFields(catalog.layout, catalog.settings.uploadFields).map((field) => ({
        ...listOffer(catalog, field, most, none, words),
        many: field.type === 'MultiEnum',
        owner: catalog.name,
      })),
    );
  const writable = settings.catalogs.filter(({ readOnly }) => !readOnly);
  const choosing = catalogs
    .filter(({ settings }) => !settings.readOnly && !settings.handlingSet)
    .map(({ name }) => name);
  const setOffer = writable.some(({ handlingSet }) => handlingSet)
    ? {
        name: `${words.handlingSet} (${words.listed(choosing)})`,
        choices: choosing.length > 0 ? choices(handlingSets) : [],
      }
    : { name: words.handlingSet, choices: choices(handlingSets) };
  const fieldOptions = [...mergeOffers(fields).values()].map((offer) => {
    const owners = fields.filter(({ key }) => key === offer.key).map(({ owner }) => owner);
    const name = owners.length < writable.length ? `${offer.name} (${words.listed(owners)})` : offer.name;
    return withAtMost(most, toFilter({ ...offer, name }, none), words);
  });
  return [
    toFilter({ key: 'handlingSet', ...setOffer, many: false }, none),
    toFilter(
      { key: 'permissionTemplate', name: words.permissionTemplate, choices: choices(templates), many: false },
      none,
    ),
    ...fieldOptions,
  ].filter(({ options }) => options.length > 0);
}

/** A field that this catalog does not offer is passed over. Its label has said which catalogs it is for. */
export function importOptions(catalog: Catalog, selection: Selection, comment?: string): Omit<Import, 'name' | 'data'> {
  const { settings, release } = catalog;
  if (settings.handlingSet && !release.has.options)
    throw new SettingMisfit('handlingSet', (w) => w.needsNewerCip('handlingSet', '10.0', release.version));
  // An import takes no check-in comment, so the comment goes into the record's notes.
  if (comment && !catalog.layout.has(FIELD.notes)) throw new UserError((w) => w.noNotes(quoted(catalog.name)));
  const values = findFields(catalog.layout, settings.uploadFields).flatMap((field) => {
    const key = listKey(field);
    const ids = (field.type === 'MultiEnum' ? (selection.get(key)?.toSorted() ?? []) : lastChosen(selection, key)).map(
      (name) => {
        const id = storedValueOf(field, name);
        if (id === undefined)
          throw new UserError((w) => w.noSuchChoice(quoted(catalog.name), field.name, quoted(name)));
        return id;
      },
    );
    if (ids.length === 0) return [];
    return [[field.key, field.type === 'MultiEnum' ? ids.map((id) => ({ id })) : ids[0]] as const];
  });
  return {
    values: { ...Object.fromEntries(values), ...(comment && { [FIELD.notes]: comment }) },
    names: englishNames(catalog),
    handlingSet: settings.handlingSet ?? selection.get('handlingSet')?.at(-1),
    permissionTemplate: selection.get('permissionTemplate')?.at(-1),
  };
}
