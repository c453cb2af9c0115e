import fc from 'fast-check';
import { expect, it } from 'vitest';
import { briefs, FILES, fileOf } from '../support/briefs.js';
import { addRecords } from '../support/records.js';
import { names, noticesOf, signedIn } from '../support/world.js';

it('finds exactly the files of a brief, in its order', async () => {
  const world = await signedIn({ catalogs: [{ alias: 'marketing' }] });
  await addRecords(world, [...FILES, ['Price list.pdf', { documentText: FILES.join(' ') }]]);
  const failures = [];
  for (const { text, entries } of fc.sample(briefs, Number(process.env.RUNS ?? 600))) {
    const listing = await world.user.search(text);
    const isRight = names(listing.assets).join() === entries.map(fileOf).join();
    if (!isRight || /Nothing was found/.test(noticesOf(listing).join())) failures.push([text, ...noticesOf(listing)]);
  }
  expect(failures).toEqual([]);
});
