import { randomUUID } from 'node:crypto';
import type { Hit, SessionCollection } from '../aliases-and-sessions.js';
import { readJson } from '../bodies.js';
import { type Access, type Call, findRecord, locate, type Operation, toInteger } from '../call.js';
import type { Catalog } from '../catalog.js';
import { namedQueries } from '../configuration.js';
import { denied, Fault } from '../fault.js';
import { categoryFields, type Field, modifiableFields, pageCount } from '../fields.js';
import { may, requirePermissions } from '../permissions.js';
import { compileQuery, compileQuicksearch, type Matcher } from '../query/evaluate.js';
import { find } from '../query/find.js';
import { renderItem, requestedColumns } from '../render.js';
import { resolveColumn } from '../specifiers.js';
import { categoryColumns, renderCategory } from './categories.js';

const recordColumns = (call: Call, view: string | undefined, fields: Field[]) =>
  requestedColumns(
    call,
    view,
    [...fields, modifiableFields, ...(call.apiVersion >= 10 ? [pageCount] : [])],
    call.language,
  );

/** Keeps hits under the name in `collection`. An empty name asks CIP to choose one. */
export function keep(call: Call, { alias, user }: Access, found: Hit[]): { name: string; kept: SessionCollection } {
  const { collections } = call.liveSession();
  const name = call.param('collection') || `{${randomUUID()}}`;
  const before = collections.get(name);
  const combine = call.param('combine') ?? 'new';
  let hits = found;
  if (before && combine !== 'new') {
    const [old, fresh] = [new Set(before.hits.map(({ id }) => id)), new Set(found.map(({ id }) => id))];
    hits =
      combine === 'narrow'
        ? before.hits.filter(({ id }) => fresh.has(id))
        : [...before.hits, ...found.filter(({ id }) => !old.has(id))];
  }
  const kept = { ...before, alias, user, unfiltered: hits, hits };
  collections.set(name, kept);
  return { name, kept };
}

/** Deleted records leave a page short, and nothing is returned from beyond the result cap. */
function page(call: Call, from: Pick<SessionCollection, 'alias' | 'user' | 'hits'>, view?: string): unknown[] {
  const start = call.integer('startindex') ?? 0;
  const end = Math.min(start + (call.integer('maxreturned') ?? from.hits.length), call.state.resultCap);
  const hits = from.hits.slice(start, end).filter(({ catalog, record }) => catalog.records.has(record.id));
  const columns = recordColumns(call, view, from.alias.catalogs[0]?.fields ?? []);
  return hits.map((hit) => (columns.length > 0 ? renderItem(call, hit, columns, from.user, call.language) : hit.id));
}

function searchMatcher(call: Call, catalog: Catalog): Matcher {
  const [quick, name, query] = ['quicksearchstring', 'queryname', 'querystring'].map((key) => call.param(key));
  const matchers: Matcher[] = [];
  if (quick) matchers.push(compileQuicksearch(quick, catalog));
  if (query) matchers.push(compileQuery(query, catalog, call.language, call.apiVersion));
  if (name) {
    if (!Object.hasOwn(namedQueries, name)) throw new Fault(undefined, `No query "${name}" is configured`);
    matchers.push(compileQuery(namedQueries[name] ?? '', catalog, 'en', call.apiVersion));
  }
  if (matchers.length === 0) throw new Fault(undefined, 'One of quicksearchstring, queryname, querystring is required');
  return matchers.reduce((a, b) => (record) => a(record) && b(record));
}

function runSearch(call: Call, access: Access): Hit[] {
  const { results } = call.state;
  const asked = ['quicksearchstring', 'queryname', 'querystring', 'sortby'].map((name) => call.params.getAll(name));
  const revisions = access.alias.catalogs.map(({ id, revision }) => [id, revision]);
  const key = JSON.stringify([access.user.name, may(access.user, 'View Item'), call.language, revisions, asked]);
  const found =
    results?.get(key) ??
    find(access, (catalog) => searchMatcher(call, catalog), call.params.getAll('sortby'), call.language);
  results?.set(key, found);
  return found;
}

/**
 * Turns the values of a JSON item into stored ones. As in the guide's examples, a key is a field's name or alias. A
 * bare UID is passed over.
 */
export function storedValues(call: Call, item: Record<string, unknown>, fields: Field[]): Record<string, unknown> {
  const columns = requestedColumns(call, undefined, fields, call.language);
  const choiceId = (value: unknown) => toInteger((value as { id?: unknown }).id ?? value);
  const entries = Object.entries(item).filter(([property]) => property !== 'id' && !property.startsWith('{'));
  return Object.fromEntries(
    entries.map(([property, value]) => {
      const { field } = columns.find((c) => c.property === property) ?? resolveColumn(property, fields, call.language);
      if (!field.editable || field.key === 'categories') throw denied();
      if (value === null) return [field.key, undefined];
      if (field.type === 'MultiEnum') return [field.key, (value as unknown[]).map(choiceId)];
      return [field.key, field.type === 'Enum' ? choiceId(value) : value];
    }),
  );
}

export const recordOperations: Record<string, Operation> = {
  'metadata/search': {
    postOnly: true,
    run(call) {
      const access = call.open();
      const view = call.path[1];
      const found = runSearch(call, access);
      const withFields = view !== undefined || call.params.has('field');
      if (!call.params.has('collection')) {
        const list = page(call, { ...access, hits: found }, view);
        return { [withFields || call.params.has('queryname') ? 'items' : 'ids']: list, totalcount: found.length };
      }
      const { name, kept } = keep(call, access, found);
      // Only a view makes a search into a collection return items. Fields do not.
      return {
        collection: name,
        totalcount: kept.hits.length,
        items: view !== undefined ? page(call, kept, view) : undefined,
      };
    },
  },

  'metadata/getfieldvalues': {
    run(call) {
      if (call.params.has('collection')) {
        const collection = call.collection();
        return { items: page(call, collection, call.path[0]), totalcount: collection.hits.length };
      }
      const access = call.open();
      const id = toInteger(call.path.at(-1));
      const view = call.path.length > 2 ? call.path[1] : undefined;
      if (call.param('table') === 'Categories') {
        const { catalog, localId, base } = locate(access, id);
        return renderCategory(catalog, catalog.category(localId), base, categoryColumns(call, view));
      }
      const columns = recordColumns(call, view, access.first.fields);
      return renderItem(call, findRecord(access, id), columns, access.user, call.language);
    },
  },

  'metadata/setfieldvalues': {
    postOnly: true,
    async run(call) {
      const access = call.open('write');
      requirePermissions(
        access.user,
        call.param('table') === 'Categories' ? 'Modify Item for categories' : 'Modify Item',
      );
      const { items } = await readJson(call);
      if (!Array.isArray(items)) throw new Fault(undefined, 'The body needs a list "items"');
      for (const item of items as Record<string, unknown>[]) {
        const id = toInteger(item.id);
        if (call.param('table') === 'Categories') {
          const { catalog, localId } = locate(access, id);
          Object.assign(catalog.category(localId), storedValues(call, item, categoryFields));
        } else {
          const { catalog, record } = findRecord(access, id);
          catalog.change(record, storedValues(call, item, catalog.fields));
        }
      }
    },
  },
};
