import { denied } from './fault.js';

/** Cumulus's permissions, and which of them each operation needs, as far as the Cumulus help and the CIP guide say. */

export const ALL_PERMISSIONS = [
  'Open Catalog with any Cumulus Client',
  'View Item',
  'Create Item',
  'Modify Item',
  'Delete Item',
  'Modify Item Asset Reference',
  'Download Asset',
  'Show Original Asset',
  'Transfer Asset',
  'Check-In/Out Asset',
  'Asset Versioning',
  'Delete Asset',
  'Create Item for categories',
  'Modify Item for categories',
  'Delete Item for categories',
  // This one is the server's, and not a catalog's.
  '$CanListFiles',
] as const;

export type Permission = (typeof ALL_PERMISSIONS)[number];

// The help's pages on the web client and on Vault differ, so each of these has what either asks for.
const CHECK_OUT: Permission[] = ['Create Item', 'Modify Item', 'Transfer Asset', 'Check-In/Out Asset'];
const CHECK_IN: Permission[] = [
  'View Item',
  'Create Item',
  'Modify Item',
  'Modify Item Asset Reference',
  'Transfer Asset',
  'Check-In/Out Asset',
  'Asset Versioning',
];

/** The operations that always need the same ones. Downloading, deleting a file and setting values ask for their own. */
export const NEEDED_FOR: Record<string, Permission[]> = {
  'asset/import': ['View Item', 'Create Item', 'Transfer Asset'],
  'asset/checkout': CHECK_OUT,
  'asset/undocheckout': CHECK_OUT,
  'asset/checkin': CHECK_IN,
  'asset/update': CHECK_IN,
  'asset/delete': ['Delete Item'],
  'metadata/assigntocategories': ['Modify Item'],
  'metadata/detachfromcategories': ['Modify Item'],
  'metadata/linkrelatedasset': ['Modify Item'],
  'metadata/createcategory': ['Create Item for categories'],
  'metadata/deletecategory': ['Delete Item for categories'],
  // Collections have server-wide permissions of their own. Here, whoever may change records has those too.
  'collection/store': ['Modify Item'],
  'collection/delete': ['Modify Item'],
};

interface Holder {
  permissions: readonly Permission[];
}

export const may = ({ permissions }: Holder, permission: Permission): boolean => permissions.includes(permission);

export function requirePermissions(user: Holder, ...needed: Permission[]): void {
  if (!needed.every((permission) => may(user, permission))) throw denied();
}
