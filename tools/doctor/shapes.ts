import { FIELD } from '../../src/cip/fields.js';
import type { Exchange } from '../../src/cip/http/transport.js';
import { isObject } from '../../src/cip/values.js';
import { hiddenKey, shownKey, typeAndFormOf } from '../../src/util/forms.js';

import { isKnownKey, keysAt } from './reply-keys.js';

/** Collects the shapes of CIP's replies: their keys and types, and never a value. */

export const RECORD_HEADING = '# What CIP answered to cihub-cumulus doctor.';

/** The objects at one place in the replies of one operation. */
export interface Place {
  operation: string;
  /** Such as `reply.versions[]`. A record's field is named by its type, as in `reply.items[].<Date>`. */
  path: string;
  /** Each set of keys that such an object has had, with the fields that were asked of it. */
  keySets: Map<string, { keys: string[]; asked: string[] }>;
}

/** The keys of these objects are the customer's: ids of workflows, the columns of a table, and settings. */
const KEYED_BY_DATA =
  /^workflow\/info reply\.workflows$|^workflow\/item reply\.(states|activities)$|<Table>|^configuration\/getclientconfiguration reply/;

/** Where a reply has the fields that its request has named. */
const HAS_FIELDS = /^metadata\/(search|getfieldvalues) reply\.items\[\]$/;

/** These have a shape of their own, whatever type the layout gives them. */
const OWN_SHAPES: Record<string, string> = {
  [FIELD.categories]: 'Categories',
  [FIELD.relatedSubs]: 'Relations',
  [FIELD.relatedMasters]: 'Relations',
  [FIELD.modifiable]: 'ModifiableFields',
};

const matching = (form: RegExp, value: unknown): string =>
  typeof value === 'string' && form.test(value) ? value : '?';

/** A gateway may put a number or a random text into a cookie's name. */
const cookieName = (cookie: string): string =>
  matching(/^[\w.~<>-]{1,80}$/, cookie.split('=')[0]?.replace(/[\da-f]{8,}|\d+/gi, '<n>'));

export class Shapes {
  readonly places = new Map<string, Place>();
  /** By operation and what the line is about. */
  private readonly lines = new Map<string, Set<string>>();
  /** By UID, as the layouts have given them. */
  private readonly fieldTypes = new Map<string, string>();

  /** Returns the places that this reply has had. */
  add({ request, status, headers, json }: Exchange): Set<Place> {
    const { operation, params = {} } = request;
    const note = (about: string, words: string[]) => {
      const key = `${operation} ${about}`;
      if (words.length > 0) this.lines.set(key, new Set([...(this.lines.get(key) ?? []), ...words]));
    };
    const type = headers['content-type']?.split(';')[0]?.trim().toLowerCase();
    note(
      'parameters',
      Object.keys(params).filter((name) => params[name] !== undefined),
    );
    note('statuses', [String(status)]);
    // The type of a file tells only which asset was the newest.
    const isFile = request.file && status < 300 && type !== 'text/html';
    note('content types', type ? [isFile ? 'a file' : matching(/^[\w.+-]{1,40}\/[\w.+-]{1,80}$/, type)] : []);
    note('cookies', (headers['set-cookie'] ?? []).map(cookieName));
    const isError = status >= 300;
    if (isError && isObject(json) && json.error !== undefined)
      note('error codes', [matching(/^[a-z.]{1,60}$/, json.error)]);
    if (operation === 'metadata/getlayout' && isObject(json) && Array.isArray(json.fields))
      for (const { key, type } of json.fields.filter(isObject))
        this.fieldTypes.set(String(key).toLowerCase(), matching(/^[a-z]{1,30}$/i, type));

    const fields = new Map(
      [params.field ?? []].flat().map((field) => String(field).split(/:(.*)/s) as [property: string, uid: string]),
    );
    const seen = new Set<Place>();
    const walk = (path: string, value: unknown): void => {
      note(path, [typeAndFormOf(value)]);
      if (Array.isArray(value)) for (const entry of value) walk(`${path}[]`, entry);
      if (!isObject(value)) return;
      const where = `${operation} ${path}`;
      const asked = HAS_FIELDS.test(where) ? fields : new Map<string, string>();
      // An object that we know nothing of may be keyed by names.
      const mayShow = (key: string) =>
        !KEYED_BY_DATA.test(where) && (keysAt(operation, path) !== undefined || isKnownKey(key));
      const nameOf = (key: string) => (mayShow(key) ? shownKey(key) : hiddenKey(key));
      // All operations fail in one form, and only some errors have a code.
      seen.add(
        this.noteKeys(isError ? 'any operation' : operation, path, Object.keys(value).map(nameOf), [...asked.keys()]),
      );
      for (const [key, inner] of Object.entries(value)) {
        const uid = asked.get(key);
        const name = uid ? `<${OWN_SHAPES[uid] ?? this.fieldTypes.get(uid) ?? 'field'}>` : nameOf(key);
        // All levels of a tree count as one.
        walk(path.endsWith(`.${name}[]`) ? path.slice(0, -2) : `${path}.${name}`, inner);
      }
    };
    if (json !== undefined) walk(isError ? 'error' : 'reply', json);
    return seen;
  }

  private noteKeys(operation: string, path: string, keys: string[], asked: string[]): Place {
    const place = this.places.get(`${operation} ${path}`) ?? { operation, path, keySets: new Map() };
    this.places.set(`${operation} ${path}`, place);
    place.keySets.set(`${keys} ${asked}`, { keys, asked });
    return place;
  }

  /** One sorted line for each fact, so that two records can be compared with `diff`. */
  toString(): string {
    const lines = [...this.lines].map(([about, words]) => `${about}: ${[...words].sort().join(', ')}`);
    return `${RECORD_HEADING} It holds keys and types, and no values.\n${lines.sort().join('\n')}\n`;
  }
}
