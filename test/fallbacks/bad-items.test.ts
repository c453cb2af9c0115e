import { describe, expect, it } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { asksFor, cipError, htmlPage, ifItHolds } from '../support/proxy.js';
import { names, noticesOf, signedIn, uidOf } from '../support/world.js';

const LAKE = 'Mountain lake.jpg';

describe('one bad item harms only itself', () => {
  it.each([false, true])('a category whose subcategories are denied (contrary: %s)', async (contrary) => {
    const { user, proxy, category } = await signedIn({ sandbox: { contrary } });
    const denied = category('Brand').split(':')[2];
    proxy.rule = ({ operation, params }) =>
      operation === 'metadata/getcategories' && params.get('categoryid') === denied && cipError('permission.denied');
    const outcome = await user.folder(category('Brand')).then(noticesOf, ({ status }) => status);
    expect(outcome).toEqual(contrary ? 403 : [expect.stringContaining('does not list these folders')]);
    expect(names((await user.folder(category())).folders)).toEqual(['Brand', 'Campaigns', 'Photos']);
  });

  it.each([false, true])('a folder that a colleague has deleted (contrary: %s)', async (contrary) => {
    const { user, category, catalog } = await signedIn({ sandbox: { contrary } });
    const doomed = category('Doomed');
    await user.folder(doomed);
    catalog().categories.delete(Number(doomed.split(':')[2]));
    await expect(user.folder(doomed)).rejects.toMatchObject({ status: 404 });
    await expect(user.upload(doomed, 'a.txt')).rejects.toMatchObject({ status: 404 });
    expect(names((await user.folder(category())).folders)).toEqual(['Brand', 'Campaigns', 'Photos']);
  });

  it.each([
    ['size', FIELD.size, {}],
    ['categories', FIELD.categories, { rootCategory: '$Categories' }],
  ])('a record whose %s cannot be read', async (_, uid, marketing) => {
    const { user, proxy, category, id } = await signedIn({ marketing });
    const photos = await user.folder(category('Photos'));
    proxy.reset().rule = (call) => asksFor(uid)(call) && ifItHolds(1, cipError(undefined));
    await expect(user.folder(category('Brand', 'Logos'))).rejects.toMatchObject({ status: 502 });
    expect(proxy.calls.length).toBeLessThanOrEqual(40);
    expect(await user.folder(category('Photos'))).toEqual(photos);
    expect((await fetch(await user.link(id(LAKE)))).status).toBe(200);
  });

  it('a record whose notes cannot be read is listed without details, and in its order', async () => {
    const { user, proxy, category } = await signedIn();
    const [logos, photos] = [await user.folder(category('Brand', 'Logos')), await user.folder(category('Photos'))];
    proxy.rule = (call) => asksFor(FIELD.notes)(call) && ifItHolds(1, cipError(undefined));
    const reduced = await user.folder(category('Brand', 'Logos'));
    expect([names(reduced.assets), noticesOf(reduced)]).toEqual([
      names(logos.assets),
      ['Cumulus could not read everything in "Marketing" this time, so some details are missing.'],
    ]);
    expect(await user.folder(category('Photos'))).toEqual(photos);
  });

  it('a bad record does not hide a field that is refused for good', async () => {
    const { user, proxy, category } = await signedIn();
    proxy.rule = (call) =>
      asksFor(FIELD.notes)(call)
        ? cipError(undefined)
        : asksFor(FIELD.size)(call) && ifItHolds(21, cipError(undefined));
    for (const _ of [1, 2]) await user.folder(category('Brand', 'Logos'));
    expect(noticesOf(await user.folder(category('Brand', 'Logos')))).toEqual([]);
  });

  it('a bad record at one end does not keep a fallback alive', async () => {
    const { user, proxy, category } = await signedIn();
    proxy.rule = (call) => asksFor(FIELD.size)(call) && cipError(undefined);
    await expect(user.folder(category('Brand', 'Logos'))).rejects.toThrow('does not give the field');
    proxy.rule = (call) => asksFor(FIELD.size)(call) && ifItHolds(21, cipError(undefined));
    for (const _ of [1, 2]) await user.folder('root');
    expect((await user.folder(category('Brand', 'Logos'))).assets).toHaveLength(3);
  });

  it('a bad record among the newest leaves other lists whole, and the catalog is not read again', async () => {
    const { user, proxy, category } = await signedIn();
    proxy.rule = ({ operation }) => operation === 'metadata/search' && ifItHolds(15, cipError(undefined));
    for (const _ of [1, 2]) await user.folder(category('Brand', 'Logos'));
    proxy.calls.length = 0;
    expect([noticesOf(await user.folder(category('Brand', 'Logos'))), proxy.count('metadata/getlayout')]).toEqual([
      [],
      0,
    ]);
  });

  it.each([cipError(undefined), cipError('permission.denied')])(
    'a bad record leaves out only its own catalog, and the list says so: %#',
    async (fault) => {
      const { user, proxy, category } = await signedIn();
      await user.call('info');
      proxy.rule = (call) => call.path[0] === 'marketing' && asksFor(FIELD.size)(call) && ifItHolds(1, fault);
      const listing = await user.search('logo');
      expect([names(listing.assets), noticesOf(listing)[0]]).toEqual([
        ['Press logo.png', 'logo-1998.png'],
        expect.stringContaining('"Marketing" is left out.'),
      ]);
      await expect(user.folder(category('Brand', 'Logos'))).rejects.toMatchObject({ status: 502 });
    },
  );

  it('a search that a firewall blocks', async () => {
    const { user, proxy } = await signedIn();
    const before = await user.search('mountain');
    proxy.reset().rule = ({ params }) => params.get('querystring')?.includes('../') && htmlPage(403);
    await expect(user.search('../logo')).rejects.toThrow('although it lets others through');
    expect(proxy.calls.length).toBeLessThanOrEqual(40);
    expect(await user.search('mountain')).toEqual(before);
  });

  it('a list whose notes are too large for our limits', async () => {
    const { user, catalog, category } = await signedIn({ sandbox: { count: 50 } });
    for (const record of catalog().records.values())
      catalog().change(record, { notes: record.id > 21 ? 'x'.repeat(100_000) : 'A note' });
    expect((await user.folder(category('Bulk'))).assets).toHaveLength(50);
    expect(JSON.stringify(await user.folder(category('Photos')))).toContain('A note');
  });
});

describe('safety', () => {
  it('an unlock whose check cannot read the lock holder has an unknown outcome', async () => {
    const world = await signedIn();
    const { user, proxy, id, record } = world;
    await user.lock(id(LAKE));
    proxy.rule = (call) =>
      proxy.count('asset/undocheckout') > 0 &&
      (call.operation === 'asset/undocheckout' || asksFor(uidOf(world, 'lockUser'))(call)) &&
      cipError(undefined);
    await expect(user.lock(id(LAKE), false)).rejects.toThrow('It is unknown whether it went through');
    expect(record(LAKE).values.lockUser).toBe('designer');
  });

  it('a path that CIP answers with the root is no root category', async () => {
    const { user, proxy } = await signedIn({ marketing: { rootCategory: 'Brand' } });
    proxy.rule = ({ params }) =>
      params.has('path') &&
      (async (forward) => {
        const reply = await forward();
        return reply.status === 200 ? reply : { status: 200, headers: {}, body: '{"id":0}' };
      });
    expect((await user.folder('all:marketing')).totalAssetsCount).toBe(6);
  });

  it('what one user sees of the tree does not choose the root category of another', async () => {
    const { user, signIn, proxy } = await signedIn({ marketing: { rootCategory: 'Winter' } });
    const withOneWinter = async (forward) => {
      const reply = await forward();
      return { ...reply, headers: {}, body: `${reply.body}`.replace('"Winter"', '"Hidden"') };
    };
    proxy.rule = ({ params }) => params.get('levels') === 'all' && withOneWinter;
    await user.folder('all:marketing');
    proxy.reset();
    await expect((await signIn('editor')).folder('all:marketing')).rejects.toThrow('several categories "Winter"');
  });

  it('the usage filter agrees with the states where CIP refuses the date', async () => {
    const world = await signedIn({ marketing: { usableUntil: 'Usable Until' } });
    world.proxy.rule = (call) => asksFor(uidOf(world, 'usableUntil'))(call) && cipError(undefined);
    const count = async (usage) =>
      (await world.user.folder('all:marketing', { filters: [`multi$usage:${usage}`] })).assets.length;
    expect([await count('notUsable'), await count('usable'), await count('expiring')]).toEqual([20, 0, 0]);
  });
});
