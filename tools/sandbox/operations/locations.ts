import type { Operation } from '../call.js';
import { locations } from '../configuration.js';
import { Fault } from '../fault.js';
import { requirePermissions } from '../permissions.js';

export const locationOperations: Record<string, Operation> = {
  /** The sandbox keeps no files at a location, so each is empty. The guide names no error code for one that is unknown. */
  'location/list': {
    run(call) {
      requirePermissions(call.user(), '$CanListFiles');
      const location = call.required('location');
      if (!locations.includes(location)) throw new Fault(undefined, 'No such location');
      return { location, listing: [] };
    },
  },
};
