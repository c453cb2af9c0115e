import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { names, signedIn } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';
const marketing = { usableFrom: 'Usable From', usableUntil: 'Usable Until' };
const date = (year, month = 0, day = 0) => ({ year, month, day });

/** 2031-06-15 at 23:30 UTC, which is the 16th in Berlin. */
function setClock() {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2031, 5, 15, 23, 30) });
  onTestFinished(() => vi.useRealTimers());
}

it.each([
  ['UTC', { usableUntil: date(2031, 6, 15) }, 'Expires 2031-06-15', 'expiring'],
  ['Europe/Berlin', { usableUntil: date(2031, 6, 15) }, 'Expired', 'notUsable'],
  ['UTC', { usableFrom: date(2031, 6, 16) }, 'Not yet usable', 'notUsable'],
  ['Europe/Berlin', { usableFrom: date(2031, 6, 16) }, undefined, 'usable'],
  ['UTC', { usableUntil: date(2031, 6) }, 'Expires 2031-06-30', 'expiring'],
  ['UTC', { usableUntil: date(2031, 7, 14) }, 'Expires 2031-07-14', 'expiring'],
  ['UTC', { usableUntil: date(2031, 7, 15) }, undefined, 'usable'],
  ['UTC', { usableFrom: date(2031), usableUntil: date(2031) }, undefined, 'usable'],
  ['UTC', { usableUntil: date(2030) }, 'Expired', 'notUsable'],
  ['UTC', { usableUntil: date(0) }, undefined, 'usable'],
  ['UTC', { usableFrom: date(25, 1, 1) }, 'Usage rights unknown', 'notUsable'],
  ['UTC', { usableUntil: date(1990) }, 'Expired', 'notUsable'],
  ['UTC', { usableFrom: date(1990), usableUntil: date(2090) }, undefined, 'usable'],
  ['UTC', { usableFrom: date(2090) }, 'Not yet usable', 'notUsable'],
])('in %s, %j has the state %s, and the filter agrees', async (timeZone, values, state, option) => {
  setClock();
  const { user, record, id } = await signedIn({ marketing, timeZone });
  Object.assign(record(LAKE).values, values);
  const asset = await user.asset(id(LAKE));
  expect([asset.states[1], asset.downloadUrl === null]).toEqual([state, option === 'notUsable']);
  const finds = async (each) => (await user.found('lake', { filters: [`multi$usage:${each}`] })).includes(LAKE);
  expect([await finds('usable'), await finds('expiring'), await finds('notUsable')]).toEqual([
    option !== 'notUsable',
    option === 'expiring',
    option === 'notUsable',
  ]);
});

it('goes by the moment where a date has a time', async () => {
  setClock();
  const { user, catalog, record, id } = await signedIn({
    marketing: { usableUntil: 'Asset Creation Date' },
    timeZone: 'Europe/Berlin',
  });
  const stateWith = async (moment) => {
    catalog().change(record(LAKE), { created: moment });
    return (await user.asset(id(LAKE))).states[1];
  };
  expect(await stateWith(Date.UTC(2031, 5, 19, 22, 0))).toBe('Expires 2031-06-20 00:00');
  expect(await stateWith(Date.UTC(2031, 5, 15, 23, 0))).toBe('Expired');
  await expect(user.link(id(LAKE))).rejects.toThrow('ended on 2031-06-16 01:00.');
  expect(await user.found('lake', { filters: ['multi$usage:notUsable'] })).toContain(LAKE);
});

describe('an expired asset', () => {
  it('keeps its thumbnail, and cannot be placed by any link or version', async () => {
    const { user, record, id } = await signedIn({ marketing });
    const poster = id('Summer poster.jpg');
    const [before, { versions: older }] = [await user.asset(poster), await user.versions(poster)];
    record('Summer poster.jpg').values.usableUntil = date(2020, 2);

    for (const url of [before.downloadUrl, before.lowresUrl, before.conversions[0].url, older[1].downloadUrl])
      await expect(user.fetch(url)).rejects.toThrow(
        '"Summer poster.jpg" cannot be placed: its usage rights ended on 2020-02-29.',
      );
    const all = [await user.asset(poster), ...(await user.versions(poster)).versions];
    expect(
      all.map(({ states, downloadUrl, lowresUrl, conversions }) => [
        states.at(-1),
        downloadUrl,
        lowresUrl,
        conversions,
      ]),
    ).toEqual(Array(3).fill(['Expired', null, undefined, []]));
    await user.fetch(all[0].thumbnailUrl);
    expect((await fetch(await user.link(poster, { localId: 'thumbnail' }))).status).toBe(200);
  });
});

it.each(['Best Before', 'Notes'])(
  'with "%s" as the field, nothing in that catalog can be placed',
  async (usableUntil) => {
    const { user, id } = await signedIn({ marketing: { usableUntil } });
    const { assets, filters } = await user.folder('all:marketing');
    expect([assets.length, assets.filter(({ downloadUrl }) => downloadUrl), names(filters[0].options)]).toEqual([
      20,
      [],
      [expect.stringContaining('the setting usableUntil')],
    ]);
    await expect(user.link(id(LAKE))).rejects.toThrow('the setting usableUntil');
    expect(await user.link(id('logo-1998.png', 'archive'))).toContain('asset/download');
  },
);
