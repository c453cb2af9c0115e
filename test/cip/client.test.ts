import { inspect } from 'node:util';
import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { CipServer, CipSession, EVERYTHING, releaseOf } from '../../src/cip/index.js';

// The replies here have the shapes that the CIP guide shows. The sandbox takes no part.

const CIP = 'http://127.0.0.1:9/CIP';
const UID = 'U:{98ca1422-0171-4d1d-8b84-8cdda4ab70ae}:';
const asset = { alias: 'photos', id: 77 };
const mock = setupServer();
let requests;
let session;

function answer(operation, reply) {
  mock.use(
    http.post(new RegExp(`/CIP/${operation}([/;]|$)`), async ({ request }) => {
      requests.push({
        url: request.url.slice(CIP.length),
        type: request.headers.get('content-type'),
        body: await request.text(),
      });
      return typeof reply === 'function' ? reply() : HttpResponse.json(reply);
    }),
  );
}
const failure = (body) => () => HttpResponse.json({ status: 500, ...body }, { status: 500 });
const empty = () => new HttpResponse();

beforeAll(() => mock.listen({ onUnhandledRequest: 'error' }));
afterAll(() => mock.close());
beforeEach(async () => {
  requests = [];
  mock.resetHandlers();
  answer('system/getversion', { version: { cip: { name: 'Canto Integration Platform', version: '10.2.3' } } });
  answer('session/open', { jsessionid: 'ABC123.node1' });
  answer('user/getinformation', { id: `${UID}anna`, displaystring: 'Sample User', middlename: null });
  answer('metadata/gettables', () => new HttpResponse('<html>', { status: 401 }));
  const server = new CipServer({ url: CIP, maxReplyBytes: 10_000 });
  session = new CipSession(server, { user: 'anna', password: 'pä ss' }, ['photos']);
  await Promise.all([session.connect(), server.aliasKind('photos')]);
});

describe('requests', () => {
  it('carry the password only in the UTF-8 form of session/open', () => {
    expect(requests.filter((request) => JSON.stringify(request).includes('password'))).toEqual([
      {
        url: '/session/open',
        type: 'application/x-www-form-urlencoded; charset=UTF-8',
        body: 'user=anna&password=p%C3%A4+ss&apiversion=6',
      },
    ]);
  });

  it('send a check-in as the bare file, with the API version of the server', async () => {
    answer('asset/checkin', empty);
    await session.cip.assets.checkIn(asset, Buffer.from('bytes'), 'a&b');
    expect(requests.at(-1)).toEqual({
      url: '/asset/checkin/photos/77;jsessionid=ABC123.node1?comment=a%26b&apiversion=21',
      type: 'application/octet-stream',
      body: 'bytes',
    });
  });

  it('send an import with field values as the parts "fields" and "file"', async () => {
    answer('asset/import', { id: 5 });
    await session.cip.assets.import('photos', { name: 'ü.jpg', data: Buffer.from('bytes') });
    expect(requests.at(-1).body).toMatch(
      /name="fields"\r\n\r\n\{"Record Name":"\\u00fc.jpg"\}.*name="file"; filename="ü.jpg".*\r\n\r\nbytes\r\n/s,
    );
  });

  it.each([
    ['9.2', 6],
    ['9.2.5', 7],
    ['10.1.3 (build 12)', 17],
    ['11.0.4', 29],
    ['11.1', 30],
    ['11.1.2', 32],
    ['12.0', 32],
    ['9.1.1', undefined],
    ['?', undefined],
  ])('to CIP %s use API version %s', (version, api) => {
    expect(releaseOf(version)?.apiVersion).toBe(api);
  });
});

describe('replies', () => {
  it.each([{ ids: [3, 9] }, { items: [3, 9] }, { items: [{ id: 3 }, { id: 9 }] }])('give ids as %j', async (list) => {
    answer('metadata/search', { ...list, totalcount: 40 });
    expect(await session.cip.records.search({ alias: 'photos', query: EVERYTHING })).toEqual({
      items: [{ id: 3 }, { id: 9 }],
      total: 40,
    });
  });

  it('leave out empty subcategories, and pass 2^32 in a joined alias', async () => {
    answer('metadata/getcategories', {
      id: -1,
      hassubcategories: true,
      subcategories: [{ id: 4294967296, name: 'Second', type: null, hassubcategories: true }],
    });
    expect((await session.cip.categories.getTree('photos')).children).toEqual([
      { id: 4294967296, name: 'Second', children: [], hasChildren: true },
    ]);
  });

  it('describe a layout, of which one odd field spoils nothing', async () => {
    answer('metadata/getlayout', {
      fields: [
        null,
        { name: 'State', type: 'Enum', key: '{AB}', sortable: false, values: [{ id: 0, displaystring: 'new' }] },
      ],
    });
    expect(await session.cip.records.getLayout('photos')).toMatchObject([
      { key: '{ab}', sortable: false, values: [{ id: 0, displaystring: 'new' }] },
    ]);
  });

  it.each([
    [{ id: 12 }, { id: 12 }],
    [{ ignoredassets: ['a.jpg'] }, { skipped: 'duplicate' }],
    [{}, { skipped: 'failed' }],
  ])('answer an import with %j', async (reply, result) => {
    answer('asset/import', reply);
    expect(await session.cip.assets.import('photos', { name: 'a.jpg', data: Buffer.from('x') })).toEqual(result);
  });

  it('list versions oldest first, with a bare name and date', async () => {
    const version = (versionnumber) => ({
      versionnumber,
      checkincomment: '',
      checkindate: '/Date(1500000000000)/',
      checkinuser: 'anna',
    });
    answer('asset/getversions', { id: 77, supportsversioning: true, versions: [version(1), version(2)] });
    expect((await session.cip.assets.getVersions(asset)).versions[0]).toEqual({
      number: 2,
      date: 1500000000000,
      user: { login: 'anna', displayName: 'anna' },
    });
  });

  it('number collection types in two ways, and give one catalog without a list', async () => {
    const collections = [
      { id: 'a', type: { id: 2, displaystring: 'private' }, catalogs: { id: '7' } },
      { id: 'b', type: { id: 4, displaystring: 'geteilt' } },
      { id: 'c', type: { id: 1, displaystring: 'download' } },
    ];
    answer('collection/list', { totalcount: 3, collections });
    expect((await session.cip.collections.list('photos')).map(({ type, catalogs }) => `${type} ${catalogs}`)).toEqual([
      'private 7',
      'shared ',
      'other ',
    ]);
  });

  it('nest the options of a date filter', async () => {
    const options = [
      { items: 9, value: 0, name: 'Date', options: [{ items: 9, value: 1, name: '2020', expandable: true }] },
    ];
    answer('collection/addfilterset', {
      totalcount: 9,
      id: 1,
      filters: [
        { id: '{1}', name: 'Date', options },
        { id: '{2}', type: 'query' },
      ],
    });
    expect((await session.cip.filterSets.add('c', 'set')).map((facet) => facet.options)).toEqual([
      [{ name: '2020', value: '1', count: 9 }],
      [],
    ]);
  });

  it('put comments in threads', async () => {
    const comment = {
      id: 4,
      user: { id: `${UID}anna`, displaystring: 'Sample User' },
      modificationdate: '/Date(5)/',
      comment: 'Crop it',
    };
    answer('comments/get', { threads: [{ id: 1, type: 'icon', comments: [comment] }] });
    expect(await session.cip.workflows.getComments(asset)).toEqual([
      { id: '4', text: 'Crop it', date: 5, user: { login: 'anna', displayName: 'Sample User' } },
    ]);
  });
});

describe('failures', () => {
  it.each([
    [
      failure({
        error: 'item.not.found',
        message: 'Gone (src\\Item.cpp:12)',
        exception: { stacktrace: ['com.canto.X'] },
      }),
      { failure: 'refused', code: 'item.not.found', detail: 'Gone' },
      1,
    ],
    [
      failure({ message: 'java.io.IOException: Cannot open /opt/canto/x.ccf' }),
      { failure: 'refused', code: undefined, detail: 'Cannot open …' },
      1,
    ],
    [() => HttpResponse.html('<h1>Login</h1>'), { failure: 'bad-reply', status: 200 }, 1],
    [() => HttpResponse.redirect('http://127.0.0.1:9/elsewhere'), { failure: 'bad-reply', status: 302 }, 1],
    [
      () => HttpResponse.json({ versions: 'none' }),
      { failure: 'bad-reply', detail: 'unexpected versions in the reply, which has the keys versions' },
      1,
    ],
    [() => HttpResponse.json({ padding: 'x'.repeat(20_000) }), { failure: 'too-large' }, 1],
    [() => HttpResponse.html('<h1>Busy</h1>', { status: 503 }), { failure: 'bad-reply', status: 503 }, 3],
    [() => HttpResponse.error(), { failure: 'dropped' }, 3],
  ])('are sorted, and a read is tried again only if that can help: %#', async (reply, expected, tries) => {
    answer('asset/getversions', reply);
    requests = [];
    await expect(session.cip.assets.getVersions(asset)).rejects.toMatchObject(expected);
    expect(requests.filter(({ url }) => url.startsWith('/asset/'))).toHaveLength(tries);
  });

  it('never repeat a write', async () => {
    answer('asset/delete', () => HttpResponse.error());
    requests = [];
    await expect(session.cip.assets.delete(asset, false)).rejects.toMatchObject({ outcomeUnknown: true });
    expect(requests).toHaveLength(1);
  });

  it('hold no password, and neither does a session', async () => {
    const connection = await session.connect();
    answer('session/close', empty);
    await session.disconnect();
    answer('session/open', () => HttpResponse.error());
    expect(inspect([await session.connect().catch((error) => error), session, connection], { depth: 9 })).not.toMatch(
      /pä ss|p%C3%A4/,
    );
  });
});
