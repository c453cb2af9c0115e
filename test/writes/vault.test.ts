import { expect, it } from 'vitest';
import { bytesOf, signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const prepare = ({ record }) => Object.assign(record(LAKE), { outsideVault: true });

it.each([
  ['an update', {}, (user, id) => user.update(id)],
  ['an update, where the lock field has another name', { lockUserField: 'Holder' }, (user, id) => user.update(id)],
  ['a lock', {}, (user, id) => user.lock(id)],
])('says of an asset outside Vault that it is not there, for %s', async (_, marketing, act) => {
  const { user, id, record } = await signedIn({ prepare, marketing });
  const [before] = record(LAKE).versions;
  const { message, status } = await act(user, id(LAKE)).catch((error) => error);
  expect(message).toContain(`"${LAKE}" is not in Vault`);
  expect(message).not.toContain('allowOverwrite');
  expect([status, record(LAKE).versions]).toEqual([409, [before]]);
});

it.each(['comment', 'assetComment'])('refuses to overwrite where the %s would be lost', async (key) => {
  const { user, id, record } = await signedIn({ prepare, marketing: { allowOverwrite: true } });
  const [before] = record(LAKE).versions;
  await expect(user.update(id(LAKE), 'new', { [key]: 'Brighter' })).rejects.toThrow('comment cannot be kept');
  expect(record(LAKE).versions).toEqual([before]);
  await user.update(id(LAKE), 'new', { [key]: '' });
  expect(record(LAKE).versions.map((version) => `${bytesOf(version)}`)).toEqual(['new']);
});
