import { rootCertificates } from 'node:tls';

/** The `ca` option of an HTTPS agent. Given alone, a private CA would take the place of the public ones. */
export const trustedWith = (ca?: string): string[] | undefined => (ca ? [...rootCertificates, ca] : undefined);
