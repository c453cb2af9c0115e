import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, it } from 'vitest';

/** A folder of `src/` may import only from the rows below its own. `.` is the files at the top. */
const LAYERS = [
  ['.', 'handlers'],
  ['checks'],
  ['tasks'],
  ['listings', 'writes'],
  ['links'],
  ['catalogs'],
  ['abilities'],
  ['filters', 'search'],
  ['runtime'],
  ['sign-in'],
  ['sites'],
  ['mapping'],
  ['model'],
  ['messages'],
  ['settings'],
  ['cip', 'cihub'],
  ['util'],
];

const imports = ['src', 'tools']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => join(top, file)))
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import[( ])'(\.[^']+)'/g)].map(([, path]) =>
      [file, join(dirname(file), path)].map((each) => each.split(sep).join('/')),
    ),
  );

const folderOf = (path) => (path.split('/').length > 2 ? path.split('/')[1] : '.');
const rowOf = (path) => LAYERS.findIndex((row) => row.includes(folderOf(path)));

it('imports within src/ point one way', () => {
  const own = imports.filter(([from]) => from.startsWith('src/'));
  const isAllowed = ([from, to]) =>
    to === 'src/package-files.js' ||
    (to.startsWith('src/') &&
      rowOf(from) >= 0 &&
      (folderOf(from) === folderOf(to) || rowOf(to) > rowOf(from) || rowOf(from) === 0));
  expect(own.length).toBeGreaterThan(500);
  expect(own.filter((each) => !isAllowed(each))).toEqual([]);
});

it.each([
  ['the sandbox imports nothing of ours', /^tools\/sandbox\//, /^(?!tools\/sandbox\/)/],
  ['the checks on the sign-in page use no code that writes', /^src\/checks\//, /^src\/writes\//],
  ['only programs outside use the index of the CIP client', /./, /^src\/cip\/index/],
  ['the host and the panel use no other tool', /^tools\/(host|panel)\//, /^tools\/(?!host|panel)/],
])('%s', (_, importer, forbidden) => {
  expect(imports.filter(([from, to]) => importer.test(from) && forbidden.test(to))).toEqual([]);
});
