import type { Operation } from '../call.js';
import { assetActions, assetHandlingSets, permissionTemplates, savedQueries, viewSets } from '../configuration.js';
import { Fault } from '../fault.js';
import { categoryFields } from '../fields.js';
import { requestedColumns } from '../render.js';

const OPTION_LISTS: Record<string, string[]> = {
  'com.canto.cumulus.assetaction': Object.keys(assetActions),
  'com.canto.cumulus.assethandlingset': assetHandlingSets,
  'com.canto.cumulus.permissiontemplate': permissionTemplates,
  'com.canto.cumulus.query': Object.keys(savedQueries),
};

export const layoutOperations: Record<string, Operation> = {
  'metadata/getcatalogs': {
    run(call) {
      const user = call.path[0] ? call.open().user : call.user();
      const aliases = call.path[0] ? [call.alias()] : [...call.state.aliases.values()];
      const all = new Set(aliases.flatMap((alias) => alias.catalogs));
      const open = [...all].filter(({ name }) => !user.barredFrom.includes(name));
      return { catalogs: open.map(({ id, name }) => ({ id, name, displaystring: name, description: null })) };
    },
  },

  'metadata/gettables': {
    run(call) {
      call.open();
      return { tables: ['AssetRecords', 'Categories'] };
    },
  },

  'metadata/getlayout': {
    run(call) {
      const { first } = call.open();
      const { language } = call;
      const all = call.param('table') === 'Categories' ? categoryFields : first.fields;
      const chosen = requestedColumns(call, call.path[1], all, language);
      const columns = chosen.length > 0 ? chosen : all.map((field) => ({ field, property: field.name[language] }));
      return {
        fields: columns.map(({ field, property }) => ({
          name: field.name[language],
          type: field.type,
          // A property of the field, not a right of the user.
          usereditable: field.editable,
          sortable: ['String', 'Date', 'Integer', 'Rating', 'DataSize', 'Enum'].includes(field.type),
          mandatory: false,
          containsearchable: field.contains,
          aliasname: property,
          key: field.uid,
          values: field.choices?.map((name, id) => ({ id, displaystring: name[language] })),
        })),
      };
    },
  },

  'configuration/getview': {
    run(call) {
      const { first } = call.open();
      const [, name = '', variant = 'com.canto.recordviewsets.views.ThumbnailView'] = call.path;
      const entries = Object.hasOwn(viewSets, name) ? viewSets[name]?.[variant] : undefined;
      if (!Array.isArray(entries)) throw new Fault(undefined, `The view set "${name}" has no such view`);
      const hasTypes = call.apiVersion >= 29;
      const fields = entries.flatMap((entry, index): object[] => {
        if (typeof entry !== 'string') {
          const key = `{5a4db0c5-0000-4000-8000-${String(index).padStart(12, 'e')}}`;
          return hasTypes ? [{ key, name: entry[call.language], type: 'Separator' }] : [];
        }
        return first.fields
          .filter(({ key }) => key === entry)
          .map((field) => ({
            key: field.uid,
            name: field.name[call.language],
            type: hasTypes ? field.type : undefined,
          }));
      });
      return { fields };
    },
  },

  'configuration/listoptions': {
    since: 10,
    run(call) {
      call.open();
      const type = call.path[1] ?? '';
      const names = OPTION_LISTS[type];
      if (!names) throw new Fault(undefined, `"${type}" is no option type`);
      const items = names.map((id) => ({
        id,
        displaystring: id,
        description: null,
        querystring: type === 'com.canto.cumulus.query' ? savedQueries[id] : undefined,
      }));
      return { totalcount: items.length, items };
    },
  },
};
