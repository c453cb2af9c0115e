import { expect, it } from 'vitest';
import { asksFor } from '../support/proxy.js';
import { signedIn, uidOf } from '../support/world.js';

const GUIDE = 'Brand guidelines.pdf';
const prepare = ({ record }) => Object.assign(record(GUIDE).values, { documentText: 'Keep a margin of xylophones.' });

it('finds a word that stands only in Document Text', async () => {
  const { user } = await signedIn({ prepare });
  expect(await user.found('xylophones')).toEqual([GUIDE]);
});

it.each([
  ['by default', {}],
  ['where it is only searched in', { searchFields: ['Record Name', 'Document Text'] }],
  ['with a view that lacks it', { viewSet: 'Standard' }],
])('never reads Document Text %s', async (_, marketing) => {
  const world = await signedIn({ prepare, marketing });
  const { user, proxy, id, category } = world;
  await user.folder(category('Brand'));
  expect(await user.found('xylophones')).toEqual([GUIDE]);
  await user.search(`${GUIDE}\nLetterhead.pdf`);
  await user.link(id(GUIDE));
  await user.versions(id(GUIDE));
  await user.upload(category('Brand'), GUIDE);
  await user.rename(id(GUIDE), 'Rules');
  expect(proxy.calls.filter(asksFor(uidOf(world, 'name'))).length).toBeGreaterThan(6);
  expect(proxy.calls.filter(asksFor(uidOf(world, 'documentText')))).toEqual([]);
});

it('shows Document Text where the details name it', async () => {
  const { user, id } = await signedIn({ prepare, marketing: { details: ['Document Text'] } });
  expect((await user.asset(id(GUIDE))).values[0].value).toBe('Keep a margin of xylophones.');
});
