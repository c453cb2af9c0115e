import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { scratchDirectory } from './servers.js';

const made = {};

/** A certificate for loopback that is its own CA, and a file that holds it. Each name has another. */
export async function loopbackCertificate(name = 'test') {
  const altNames = [
    { type: 7, ip: '127.0.0.1' },
    { type: 2, value: 'localhost' },
  ];
  const extensions = [
    { name: 'basicConstraints', cA: true },
    { name: 'subjectAltName', altNames },
  ];
  made[name] ??= generate([{ name: 'commonName', value: name }], { algorithm: 'sha256', keyType: 'ec', extensions });
  const { private: key, cert } = await made[name];
  const caFile = join(scratchDirectory(), 'ca.pem');
  writeFileSync(caFile, cert);
  return { key, cert, caFile };
}
