import { addAsset, addVersion } from '../adding-assets.js';
import { readImport, readOptions, readRawFile } from '../bodies.js';
import type { Call, Operation } from '../call.js';
import { assetHandlingSets, locations, permissionTemplates } from '../configuration.js';
import { Fault } from '../fault.js';
import { describeFile } from '../files.js';
import type { AssetRecord, User } from '../model.js';
import { requirePermissions } from '../permissions.js';
import { renderDate } from '../render.js';
import { sendFile } from './delivery.js';
import { storedValues } from './records.js';

const UNLOCKED = { lockUser: undefined, lockDate: undefined };

// The guide lists no code for any of the errors about locks.
function requireLock(record: AssetRecord, user: User): void {
  if (record.values.lockUser !== user.name) throw new Fault(undefined, 'The asset is not checked out by this user');
}

function option(call: Call, name: string, known: string[]): string | undefined {
  const value = readOptions(call)[`com.canto.cumulus.${name}`] as string | undefined;
  if (value !== undefined && !known.includes(value)) throw new Fault(undefined, `"${value}" is no ${name}`);
  return value;
}

async function replaceFile(call: Call, id: string | undefined, check: (record: AssetRecord, user: User) => void) {
  const { catalog, record, user } = call.openRecord('write', id);
  check(record, user);
  const file = await readRawFile(call);
  const described = await describeFile(String(record.values.assetName), file);
  // The lock may have gone while the file travelled.
  check(record, user);
  const version = { file, user: user.name, date: Date.now(), comment: call.param('comment') ?? '' };
  addVersion(catalog, record, version, { ...described, ...UNLOCKED });
}

export const assetOperations: Record<string, Operation> = {
  'asset/import': {
    postOnly: true,
    async run(call) {
      const { first: catalog, user } = call.open('write');
      const handling = option(call, 'assethandlingset', assetHandlingSets);
      const template = option(call, 'permissiontemplate', permissionTemplates);
      const { name, file, fields } = await readImport(call);
      // Before 11.1 the reply to an import that did not happen is just an object without an id.
      const without = (list: string) => (call.apiVersion >= 30 ? { [list]: [name] } : {});
      if (file.size === 0) return without('failedassets');
      const isTwin = ({ values }: AssetRecord) => values.assetName === name && values.size === file.size;
      if (handling === 'Skip duplicates' && [...catalog.records.values()].some(isTwin)) return without('ignoredassets');
      // No source says what CIP answers here, so it is an error that names no cause.
      if (!catalog.hasCentralLocation) throw new Fault(undefined, 'The asset could not be cataloged');
      const values = storedValues(call, fields, catalog.fields);
      const record = await addAsset(catalog, { name, file, user: user.name, values });
      if (template === 'Only me') record.visibleTo = [user.name];
      if (catalog.vaultMode === 'As Set in Asset Handling Set') record.outsideVault = handling !== 'Standard';
      return { id: record.id };
    },
  },

  'asset/update': {
    postOnly: true,
    run: (call) =>
      replaceFile(call, call.path.at(-1), (record, user) => record.values.lockUser && requireLock(record, user)),
  },

  'asset/checkin': { postOnly: true, run: (call) => replaceFile(call, call.path[1], requireLock) },

  'asset/checkout': {
    postOnly: true,
    async run(call) {
      const { catalog, record, user } = call.openRecord('write');
      const location = call.param('location');
      const file = record.versions.at(-1)?.file;
      if (!catalog.isInVault(record) || !file) throw new Fault(undefined, 'The asset is not under version control');
      if (record.values.lockUser) throw new Fault(undefined, 'The asset is already checked out');
      if (location && !locations.includes(location.split('/')[0] ?? '')) throw new Fault(undefined, 'No such location');
      catalog.change(record, { lockUser: user.name, lockDate: Date.now() });
      const name = String(record.values.assetName);
      if (location) return { location: `${location}/${call.param('name') ?? name}` };
      // Whether a checkout outlives a download that is cut short is not documented; here it does not.
      call.response.on('close', () => call.response.writableFinished || catalog.change(record, UNLOCKED));
      await sendFile(call, name, file);
    },
  },

  'asset/undocheckout': {
    postOnly: true,
    run(call) {
      const { catalog, record, user } = call.openRecord('write');
      requireLock(record, user);
      catalog.change(record, UNLOCKED);
    },
  },

  'asset/getversions': {
    run(call) {
      const { id, catalog, record } = call.openRecord();
      const versions = (catalog.isInVault(record) ? record.versions : []).map((version, index) => ({
        versionnumber: index + 1,
        checkincomment: version.comment,
        checkindate: renderDate(version.date),
        checkinuser: version.user,
      }));
      return { id, supportsversioning: catalog.isInVault(record), versions };
    },
  },

  'asset/delete': {
    postOnly: true,
    run(call) {
      // No source says that the server protects a record that is checked out, or that has Do Not Delete Record set.
      const { catalog, record, user } = call.openRecord('write');
      const isExclusive = catalog.versioned && catalog.vaultMode === 'Always and Exclusive';
      if (isExclusive || call.param('withasset') === 'true') requirePermissions(user, 'Delete Asset');
      else catalog.filesLeft.push(record);
      catalog.removeRecord(record.id);
    },
  },
};
