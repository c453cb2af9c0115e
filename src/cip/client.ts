import type { Send } from './request.js';
import { assetService } from './services/assets.js';
import { categoryService } from './services/categories.js';
import { collectionService } from './services/collections.js';
import { fileService } from './services/files.js';
import { filterSetService } from './services/filter-sets.js';
import { recordService } from './services/records.js';
import { systemService } from './services/system.js';
import { workflowService } from './services/workflows.js';

/** CIP's operations, typed. `send` decides who they run as. */
export const createClient = (send: Send) => ({
  system: systemService(send),
  records: recordService(send),
  categories: categoryService(send),
  assets: assetService(send),
  files: fileService(send),
  collections: collectionService(send),
  filterSets: filterSetService(send),
  workflows: workflowService(send),
});

export type CipClient = ReturnType<typeof createClient>;
