import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bytesOf, startWorld } from '../support/world.js';

const USERS = ['designer', 'editor', 'viewer'];
const FOLDERS = ['A', 'B', 'C'];

const step = fc.record({
  kind: fc.constantFrom(
    'upload',
    'upload',
    'lock',
    'lock',
    'unlock',
    'update',
    'update',
    'rename',
    'move',
    'delete',
    'expire',
  ),
  who: fc.constantFrom(...USERS, 'designer', 'editor'),
  replica: fc.nat(1),
  pick: fc.nat(),
  folder: fc.constantFrom(...FOLDERS),
});

it('agrees with a simple model over random writes by several users on two replicas', async () => {
  const world = await startWorld({ catalogs: [{ alias: 'marketing' }] });
  const other = world.replica();
  const users = {};
  for (const name of USERS) users[name] = await world.signIn(name).then((user) => [user, user.on(other)]);
  const catalog = world.catalog();
  const outcomes = new Set();

  const agrees = async (steps) => {
    for (const id of catalog.records.keys()) catalog.removeRecord(id);
    const model = [];
    for (const [n, { kind, who, replica, pick, folder }] of steps.entries()) {
      const user = users[who][replica];
      const asset = model[pick % model.length];
      if (kind === 'expire') world.expireSessions();
      if (kind === 'expire' || (kind !== 'upload' && !asset)) continue;
      const [act, apply] = {
        upload: [
          () => user.upload(world.category(folder), `${n}.txt`, `v${n}`),
          ({ id }) => model.push({ id, name: `${n}.txt`, folder, files: [`v${n}`] }),
        ],
        lock: [() => user.lock(asset.id), () => Object.assign(asset, { lock: who })],
        unlock: [() => user.lock(asset.id, false), () => Object.assign(asset, { lock: undefined })],
        update: [
          () => user.update(asset.id, `v${n}`),
          () => Object.assign(asset, { lock: undefined, files: [...asset.files, `v${n}`] }),
        ],
        rename: [() => user.rename(asset.id, `r${n}`), () => Object.assign(asset, { name: `r${n}.txt` })],
        move: [
          () => user.move(asset.id, world.category(asset.folder), world.category(folder)),
          () => Object.assign(asset, { folder }),
        ],
        delete: [() => user.remove(asset.id), () => model.splice(model.indexOf(asset), 1)],
      }[kind];
      const refusal = who === 'viewer' ? 403 : kind !== 'upload' && (asset.lock ?? who) !== who ? 409 : undefined;
      expect(
        await act().then(
          (result) => void apply(result),
          ({ status }) => status,
        ),
        `${who} ${kind}`,
      ).toBe(refusal);
      outcomes.add(`${kind} ${refusal}`);

      const actual = [...catalog.records.values()].map(({ id, values, categories, versions }) => ({
        id: `asset:marketing:${id}`,
        name: values.name,
        folder: categories.map((each) => catalog.category(each).name).join(),
        files: versions.map((version) => `${bytesOf(version)}`),
        lock: values.lockUser,
      }));
      expect(actual).toEqual(model);
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), agrees), { numRuns: 20 });
  // Every kind of write was allowed and refused at least once, and all but the upload also met a lock.
  expect(outcomes.size).toBe(20);
});
