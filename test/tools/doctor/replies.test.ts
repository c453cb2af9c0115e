import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { examine } from '../../../tools/doctor/examine.js';
import { keysAt, listed } from '../../../tools/doctor/reply-keys.js';
import { misreading } from '../../../tools/doctor/reply-watch.js';
import { Shapes } from '../../../tools/doctor/shapes.js';
import { configOf } from '../../../tools/host/local-sdk.js';
import { run } from '../../support/cli.js';
import { after, changeReplies, cipError, drop, renameKey } from '../../support/proxy.js';
import { scratchDirectory } from '../../support/servers.js';
import { startWorld } from '../../support/world.js';

const EVERYTHING_ON = {
  catalogs: [{ alias: 'marketing', filterSet: 'designers', viewSet: 'Standard' }],
  linkAlias: 'links',
  tasks: { enabled: true },
};

async function startDoctor() {
  const world = await startWorld(EVERYTHING_ON);
  const doctor = async ({ write = true } = {}) => {
    const shapes = new Shapes();
    const askCredentials = async () => ({ user: 'designer', password: 'designer' });
    const findings = await examine(configOf({ cumulus: world.cumulus }), { askCredentials, write, shapes });
    const row = (name) => findings.filter(({ check }) => check === name);
    return { findings, shapes, row };
  };
  const contents = () => [
    world.catalog().records.size,
    world.catalog().categories.size,
    world.state.storedCollections.size,
  ];
  return { ...world, doctor, contents };
}

/** Each key in the sandbox's record that the adapter reads. All its other keys must be known from the guide. */
function readKeysIn({ places }) {
  return [...places.values()].flatMap((place) => {
    const { read, others } = keysAt(place.operation, place.path) ?? {};
    const objects = read ? [...place.keySets.values()] : [];
    const asked = objects.flatMap((each) => each.asked);
    const keys = [...new Set(objects.flatMap((each) => each.keys))];
    expect([...listed(read), ...listed(others), ...asked], place.path).toEqual(expect.arrayContaining(keys));
    return keys.filter((key) => [...listed(read), ...asked].includes(key)).map((key) => ({ place, key }));
  });
}

it('names each key that is read, where it has another name at one place of a reply', async () => {
  const { shapes } = await (await startDoctor()).doctor();
  const all = readKeysIn(shapes);
  expect(all.length).toBeGreaterThan(150);
  for (const { place, key } of all) {
    const renamed = ({ keys, asked }) => ({ keys: keys.map((each) => (each === key ? 'other' : each)), asked });
    const keySets = new Map([...place.keySets].map(([id, object]) => [id, renamed(object)]));
    expect(misreading({ ...place, keySets })?.finding, place.path).toMatch(new RegExp(`"${key}".*"other"`));
  }
});

it('names each key that is read, where a server has renamed it, and leaves nothing behind', {
  timeout: 600_000,
}, async () => {
  const { doctor, proxy, contents } = await startDoctor();
  const before = contents();
  const { shapes: whole } = await doctor();
  const readOnly = String((await doctor({ write: false })).shapes);
  // One of the record's fields stands for all of them.
  const keys = readKeysIn(whole).filter(({ key }) => !/^f[1-9]/.test(key));
  const operationOf = ({ path, operation }) => (path === 'error' ? '' : operation);
  for (const pair of new Set(keys.map(({ place, key }) => `${operationOf(place)} ${key}`))) {
    const [operation, key] = pair.split(' ');
    proxy.reset();
    proxy.rule = (call) => call.operation.startsWith(operation) && renameKey(key, `${key}X`);
    const write =
      !readOnly.includes(`${operation} reply`) ||
      (/categories|search/.test(operation) && /^(id|ids|subcategories)$/.test(key));
    const { row } = await doctor({ write });
    const said = row('replies').map(({ finding }) => finding);
    expect.soft(said.join('\n'), pair).toMatch(new RegExp(`"${key}".*"${key}X"`));
    expect(contents(), pair).toEqual(before);
  }
});

it('takes further keys for normal, and records them', async () => {
  const { doctor, proxy } = await startDoctor();
  const withMore = (object) =>
    Object.keys(object).some((key) => /^[a-z]/.test(key)) ? { ...object, further: 1 } : object;
  proxy.rule = () => changeReplies(withMore);
  const { row, shapes } = await doctor();
  expect(row('replies')).toMatchObject([{ status: 'ok' }]);
  expect(String(shapes)).toContain('metadata/search reply.items[].further: number');
});

it('rests no advice on a reply that it has not understood', async () => {
  const { doctor, proxy } = await startDoctor();
  proxy.rule = () => changeReplies(({ versions, supportsversioning, ...rest }) => ({ ...rest, history: versions }));
  const { findings, row } = await doctor();
  expect(row('replies')).toMatchObject([{ status: 'fail', finding: expect.stringMatching(/"versions".*"history"/) }]);
  expect(row('versions')).toMatchObject([{ status: 'skip' }]);
  expect(JSON.stringify(findings)).not.toMatch(/allowOverwrite|handlingSet|Version control is off/);
});

it('does not say that nothing is left where it cannot see that', async () => {
  const { doctor, proxy } = await startDoctor();
  proxy.rule = ({ operation }) =>
    operation === 'metadata/search' && proxy.count('asset/delete') > 0 && renameKey('totalcount', 'n');
  expect((await doctor()).row('delete')).toMatchObject([
    { status: 'fail', finding: expect.stringContaining('unknown') },
  ]);
});

it.each([
  ['metadata/deletecategory', cipError(undefined), /^Not all/],
  ['metadata/createcategory', after(drop), /^It is unknown/, renameKey('subcategories', 'subCategories')],
  ['collection/store', after(drop), /^It is unknown/, renameKey('collections', 'items')],
  ['collection/delete', after(drop), /^Nothing/],
])('tells what is left after a fault of %s', async (operation, fault, finding, otherwise) => {
  const { doctor, proxy } = await startDoctor();
  proxy.rule = (call) => (call.operation === operation ? fault : otherwise);
  expect((await doctor()).row('delete')).toMatchObject([{ finding: expect.stringMatching(finding) }]);
});

it('shows the keys of an object that it does not know by their form', async () => {
  const { doctor, proxy } = await startDoctor();
  proxy.on(
    'user/getinformation',
    changeReplies((object) => (object.roles ? { ...object, roles: { Admins: true } } : object)),
  );
  expect(String((await doctor({ write: false })).shapes)).toContain('reply.roles.<text>: boolean');
});

it('writes the same record twice, without a value of the customer, and replaces no other file', async () => {
  const { cumulus, state, catalog } = await startWorld(EVERYTHING_ON);
  const [config, record] = ['config.json', 'record.txt'].map((name) => join(scratchDirectory(), name));
  writeFileSync(config, JSON.stringify({ cumulus }));
  const env = { CUMULUS_USER: 'designer', CUMULUS_PASSWORD: 'designer' };
  const doctor = (file) => run(['doctor', '--config', config, '--write', '--record', file], { env });
  await doctor(record);
  const first = readFileSync(record, 'utf8');
  await doctor(record);
  expect(readFileSync(record, 'utf8')).toBe(first);
  expect(first).toMatch(/^asset\/getversions reply.versions\[].checkindate: \/Date\(n\)\/$/m);
  expect(first).toMatch(/^session\/open cookies: JSESSIONID$/m);
  const names = [...catalog().records.values()].map(({ values }) => values.name);
  for (const value of [...state.users.keys(), ...names, 'marketing', 'Photos', 'cihub-doctor'])
    expect(first).not.toContain(value);
  expect(first).not.toMatch(/\d{4}/);

  await run(['doctor', '--config', config, '--record', record], { env: { ...env, CUMULUS_PASSWORD: 'wrong' } });
  expect(readFileSync(record, 'utf8')).toBe(first);
  expect((await doctor(config)).stderr).toContain('is no record');
  expect(JSON.parse(readFileSync(config, 'utf8'))).toEqual({ cumulus });
});
