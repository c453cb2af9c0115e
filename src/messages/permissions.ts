import type { Words } from './english.js';

/** The Cumulus permissions that a designer's jobs need, under their English names. docs/admin.md has the same table. */

export const PERMISSIONS = {
  browse: ['Open Catalog with any Cumulus Client', 'View Item'],
  original: ['Download Asset', 'Show Original Asset'],
  assetAction: ['Download Asset'],
  upload: ['Create Item', 'Transfer Asset', 'Modify Item'],
  lock: ['Create Item', 'Modify Item', 'Transfer Asset', 'Check-In/Out Asset'],
  checkIn: [
    'Create Item',
    'Modify Item',
    'Modify Item Asset Reference',
    'Transfer Asset',
    'Check-In/Out Asset',
    'Asset Versioning',
  ],
  change: ['Modify Item'],
  delete: ['Delete Item', 'Delete Asset'],
  createCategory: ['Create Item'],
  renameCategory: ['Modify Item'],
  deleteCategory: ['Delete Item'],
};

export type Job = keyof typeof PERMISSIONS;

/** The job that an operation belongs to, where its refusal can be put down to those permissions. */
export const JOBS: Record<string, Job> = {
  'metadata/getlayout': 'browse',
  'asset/import': 'upload',
  'asset/checkout': 'lock',
  'asset/undocheckout': 'lock',
  'asset/checkin': 'checkIn',
  'asset/update': 'checkIn',
  'asset/delete': 'delete',
  'metadata/setfieldvalues': 'change',
  'metadata/assigntocategories': 'change',
  'metadata/detachfromcategories': 'change',
  'metadata/linkrelatedasset': 'change',
  'metadata/createcategory': 'createCategory',
  'metadata/deletecategory': 'deleteCategory',
};

/** Such as `"Download Asset" and "Show Original Asset"`. */
export function permissionsFor(job: Job, words: Words): string {
  const names = PERMISSIONS[job].map((name) => `"${name}"`);
  if (job === 'delete') return words.withFileToo(names[0] ?? '', names[1] ?? '');
  if (job.endsWith('Category')) return words.forCategories(words.listed(names));
  return words.listed(job === 'browse' ? [words.catalogAccess, ...names] : names);
}
