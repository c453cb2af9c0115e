import { z } from 'zod';
import { isTooLarge } from '../errors.js';
import { COLLECTION_FIELD } from '../fields.js';
import { ask, type ItemRef, listOf, type Params, type Send } from '../request.js';
import { isObject, readNumber, readText, readUser, type UserRef } from '../values.js';

/** A collection that the Cumulus server keeps, as opposed to one in a CIP session. */
export interface StoredCollection {
  id: string;
  name: string;
  type: 'private' | 'shared' | 'other';
  creator?: UserRef;
  /** The ids of the catalogs that its members come from. */
  catalogs: (number | undefined)[];
  /** Its members in this alias. */
  count?: number;
}

export interface StoredRef {
  alias: string;
  id: string;
}

const TYPE_NAMES = ['unknown', 'auto', 'basket', 'download', 'private', 'shared', 'upload', 'custom'];

/** The guide's table and its examples number the types differently, so the name counts first. */
function readType(value: unknown): StoredCollection['type'] {
  const shown = readText(value) ?? '';
  const name = TYPE_NAMES.includes(shown)
    ? shown
    : TYPE_NAMES[(readNumber(isObject(value) ? value.id : value) ?? -1) + 1];
  if (name === 'private' || name === 'basket') return 'private';
  return name === 'shared' ? 'shared' : 'other';
}

const list = z.object({ collections: listOf(z.looseObject({ id: z.string() })).nullish() });
/** A list that is too large for one reply is read in parts of this many collections. */
const PART = 2000;
const MOST_PARTS = 25;
const counted = z.object({ totalcount: z.int() });

export const collectionService = (send: Send) => {
  const edit =
    (operation: string) =>
    async (collection: string, { alias, id }: ItemRef) => {
      await send({ operation, alias, path: [id], params: { collection } });
    };

  const listPart = async (alias: string, window?: Params) => {
    const field = Object.entries(COLLECTION_FIELD).map(([property, uid]) => `${property}:${uid}`);
    const request = { operation: 'collection/list', alias, params: { field, ...window } };
    return (await ask(send, list, request)).collections ?? [];
  };

  /** Each download link that a user has sent is a collection too. No query is sure to leave only those out. */
  async function listInParts(alias: string, tooLarge: unknown) {
    const parts = [];
    while (parts.length < MOST_PARTS) {
      const part = await listPart(alias, { startindex: parts.length * PART, maxreturned: PART });
      parts.push(part.filter(({ type }) => readType(type) !== 'other'));
      if (part.length < PART) return parts.flat();
    }
    throw tooLarge;
  }

  return {
    async list(alias: string): Promise<StoredCollection[]> {
      const collections = await listPart(alias).catch((error: unknown) =>
        isTooLarge(error) ? listInParts(alias, error) : Promise.reject(error),
      );
      return collections.map((collection) => ({
        id: collection.id,
        name: readText(collection.name) ?? collection.id,
        type: readType(collection.type),
        creator: readUser(collection.creator),
        catalogs: [collection.catalogs ?? []]
          .flat()
          .map((catalog) => (isObject(catalog) ? readNumber(catalog.id) : undefined)),
        count: readNumber(collection.count),
      }));
    },

    /** Copies a stored collection into one of the session, and returns how many records that holds. */
    async load({ alias, id }: StoredRef, collection: string, combine?: 'narrow'): Promise<number> {
      const params = { collectionid: id, collection, combine };
      return (await ask(send, counted, { operation: 'collection/load', alias, params })).totalcount;
    },

    /** `type` counts only for a new collection. A shared one is open to all users. */
    async store(
      { alias, id }: StoredRef,
      collection: string,
      name: string,
      ifexists: 'replace' | 'error',
      type?: 'private' | 'shared',
    ): Promise<void> {
      const params = { collectionid: id, collection, name, ifexists, type };
      await send({ operation: 'collection/store', alias, params, write: true });
    },

    async delete({ alias, id }: StoredRef): Promise<void> {
      await send({ operation: 'collection/delete', alias, params: { collectionid: id }, write: true });
    },

    add: edit('collection/add'),
    remove: edit('collection/remove'),
  };
};
