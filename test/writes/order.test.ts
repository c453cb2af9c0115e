import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { until } from '../support/clock.js';
import { hold } from '../support/proxy.js';
import { numbered } from '../support/records.js';
import { isFrom } from '../support/release.js';
import { signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';

/** Each change that follows a new version, and the last write that CIP must get. */
const LATER = {
  'a lock': [(w) => w.user.lock(w.id(LAKE)), 'asset/checkout'],
  'a new name': [(w) => w.user.rename(w.id(LAKE), 'See'), 'metadata/setfieldvalues'],
  'a move': [(w) => w.user.move(w.id(LAKE), undefined, w.category('Brand')), 'metadata/assigntocategories'],
  'a deletion': [(w) => w.user.remove(w.id(LAKE)), 'asset/delete'],
  ...(isFrom('10.0') && {
    'leaving a collection': [(w) => w.user.remove(w.id(LAKE), 'collection:marketing:Launch%20kit'), 'collection/store'],
  }),
};

it.each(Object.entries(LATER))(
  'holds back %s behind a new version that waits for other uploads',
  async (_, [act, last]) => {
    const world = await signedIn();
    const { user, proxy, id } = world;
    await user.lock(id(LAKE));
    const held = hold(proxy, 'asset/import');
    const uploads = numbered(4, (n) => user.upload('all:marketing', `${n}.txt`));
    await until(() => held.count() === 4);
    proxy.calls = [];
    const update = user.update(id(LAKE));
    await sleep(20);
    const later = act(world);
    // A change to another asset does not wait.
    await user.lock(id('Mountain sunrise.jpg'));
    held.open();
    await Promise.all([...uploads, update, later]);
    const writes = proxy.calls
      .map(({ operation }) => operation)
      .filter((each) => each === last || each === 'asset/checkin');
    expect(writes.slice(-2)).toEqual(['asset/checkin', last]);
    if (last === 'asset/checkout') expect(world.record(LAKE).values.lockUser).toBe('designer');
  },
);
