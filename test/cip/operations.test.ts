import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { OPERATIONS } from '../../src/cip/operations.js';

const SERVICES =
  'asset|collection|comments|configuration|developer|location|metadata|preview|session|system|user|workflow';

it('has exactly the operations in its table that the client sends', () => {
  const files = readdirSync('src/cip', { recursive: true }).filter((f) => f.endsWith('.ts') && f !== 'operations.ts');
  const source = files.map((file) => readFileSync(`src/cip/${file}`, 'utf8')).join();
  const sent = new Set(source.match(new RegExp(`(?<=')(${SERVICES})/[a-z]+(?=')`, 'g')));
  expect([...sent].sort()).toEqual(Object.keys(OPERATIONS));
});
