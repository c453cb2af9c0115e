import { createHash } from 'node:crypto';

/** A short text that is the same for equal values, and gives nothing of them away. */
export const fingerprint = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 16);
