import type { Query } from '../cip/query/tree.js';
import type { Row } from '../model/catalog.js';

/** A test for what no query can say. It is run here on each record that the query finds. */
export interface Sieve {
  /** The UIDs of the fields that it reads. */
  fields: string[];
  passes(row: Row): boolean;
  /** Finds every record that passes, and spares the test the others. It holds only where all of `fields` can be read. */
  narrowing?: Query;
}
