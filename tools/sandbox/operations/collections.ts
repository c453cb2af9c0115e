import { randomUUID } from 'node:crypto';
import type { Hit, StoredCollection } from '../aliases-and-sessions.js';
import { type Access, CATALOG_STRIDE, type Call, type Operation } from '../call.js';
import { maySee } from '../catalog.js';
import { denied, Fault } from '../fault.js';
import { collectionFields } from '../fields.js';
import type { User } from '../model.js';
import { renderUser, requestedColumns } from '../render.js';
import { keep } from './records.js';

const isOpenTo = (user: User) => (stored: StoredCollection) => stored.type === 'shared' || stored.creator === user.name;

function stored(call: Call, user: User): StoredCollection {
  const collection = call.state.storedCollections.get(call.required('collectionid'));
  if (!collection || !isOpenTo(user)(collection)) throw new Fault('collection.not.found', 'No such collection');
  return collection;
}

/** The members that still exist in this alias, whoever may see them. */
const membersIn = ({ alias }: Access, collection: StoredCollection): Hit[] =>
  collection.members.flatMap(({ catalog, id }) => {
    const [index, record] = [alias.catalogs.indexOf(catalog), catalog.records.get(id)];
    return index >= 0 && record ? { id: index * CATALOG_STRIDE + id, catalog, record } : [];
  });

function describe(call: Call, access: Access, collection: StoredCollection): Record<string, unknown> {
  const catalogs = new Set(collection.members.map((member) => member.catalog));
  return {
    name: collection.name,
    type: { id: { download: 2, private: 3, shared: 4 }[collection.type], displaystring: collection.type },
    creator: renderUser(call, collection.creator),
    catalogs: [...catalogs].map(({ id, name }) => ({ id, location: `C:\\catalogs\\${name}.ccf` })),
    count: membersIn(access, collection).length,
  };
}

function edit(call: Call, change: (hits: Hit[]) => Hit[]): object {
  const collection = call.collection();
  collection.hits = change(collection.hits);
  collection.unfiltered = collection.hits;
  return { totalcount: collection.hits.length, collection: call.param('collection') };
}

export const collectionOperations: Record<string, Operation> = {
  'collection/list': {
    since: 10,
    run(call) {
      const access = call.open();
      const columns = requestedColumns(call, call.path[1], collectionFields, 'en');
      const all = [...call.state.storedCollections.values()].filter(isOpenTo(access.user));
      const start = call.integer('startindex') ?? 0;
      const collections = all.slice(start, start + (call.integer('maxreturned') ?? all.length)).map((collection) => {
        const values = describe(call, access, collection);
        const entries = columns.map(({ property, field }) => [property, values[field.key]]);
        return columns.length > 0 ? { id: collection.id, ...Object.fromEntries(entries) } : collection.id;
      });
      return { totalcount: all.length, collections };
    },
  },

  'collection/load': {
    since: 10,
    postOnly: true,
    run(call) {
      const access = call.open();
      const hits = membersIn(access, stored(call, access.user)).filter((hit) => maySee(access.user, hit.record));
      const { name, kept } = keep(call, access, hits);
      return { totalcount: kept.hits.length, collection: name };
    },
  },

  'collection/store': {
    since: 10,
    postOnly: true,
    run(call) {
      const { user } = call.open('write');
      const members = call.collection().hits.map(({ catalog, record }) => ({ catalog, id: record.id }));
      const all = call.state.storedCollections;
      let id = call.required('collectionid');
      const rule = call.param('ifexists');
      if (all.has(id) && rule === 'error') throw new Fault('collection.already.exists', 'The collection exists');
      if (all.has(id) && rule === 'replace') {
        // Members from other catalogs, and those that this user cannot see, are lost. So is a name that is not sent.
        Object.assign(stored(call, user), { members, name: call.param('name') ?? id });
      } else {
        if (all.has(id)) id = `${id}-${randomUUID()}`;
        const type = call.param('type') === 'shared' ? 'shared' : 'private';
        all.set(id, { id, name: call.param('name') ?? id, type, creator: user.name, members });
      }
      return { totalcount: members.length, collectionid: id };
    },
  },

  'collection/delete': {
    since: 10,
    postOnly: true,
    run(call) {
      const { user } = call.open('write');
      const collection = stored(call, user);
      if (collection.creator !== user.name) throw denied();
      call.state.storedCollections.delete(collection.id);
    },
  },

  'collection/add': {
    since: 10,
    postOnly: true,
    run(call) {
      const { id, catalog, record } = call.openRecord();
      return edit(call, (hits) => (hits.some((hit) => hit.id === id) ? hits : [...hits, { id, catalog, record }]));
    },
  },

  'collection/remove': {
    since: 10,
    postOnly: true,
    run(call) {
      const { id } = call.openRecord();
      return edit(call, (hits) => hits.filter((hit) => hit.id !== id));
    },
  },
};
