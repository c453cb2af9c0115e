import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchDirectory } from '../../support/servers.js';
import { names, signedIn, startSandbox } from '../../support/world.js';

// These talk to the sandbox as a client other than the adapter would.

const designer = { user: 'designer', password: 'designer' };

async function client(options) {
  const { origin, state } = await startSandbox(options);
  const send = (path, params = {}, init = {}) =>
    fetch(`${origin}/CIP/${path}`, { method: 'POST', body: new URLSearchParams(params), ...init });
  const post = async (...request) => JSON.parse((await (await send(...request)).text()) || 'null');
  const search = (params, alias = 'marketing') => post(`metadata/search/${alias}`, { ...designer, ...params });
  return { state, send, post, search };
}

describe('the sandbox', () => {
  it('takes parameters in the URL, a cookie, an empty collection name, and fields by name or UID', async () => {
    const { send, post } = await client();
    const opened = await send(`session/open?${new URLSearchParams(designer)}`);
    const headers = { cookie: opened.headers.get('set-cookie').split(';')[0] };
    const { collection, totalcount } = await post(
      'metadata/search/marketing',
      { quicksearchstring: 'lake dunes', collection: '', apiversion: 4 },
      { headers },
    );
    const fields = 'field=Record+Name&field=n:{af4b2e0d-5f6a-11d2-8f20-0000c0e166dc}&field=Asset+Creation+Date';
    const path = `metadata/getfieldvalues;jsessionid=${(await opened.json()).jsessionid}?collection=${collection}&${fields}&maxreturned=1&apiversion=4`;
    const { items } = await post(path, {}, { method: 'GET', body: undefined });
    expect([totalcount, items]).toEqual([
      2,
      [
        {
          id: 8,
          'Record Name': 'Mountain lake.jpg',
          n: 'JPEG Image',
          'Asset Creation Date': expect.stringMatching(/^\/Date\(\d+\)\/$/),
        },
      ],
    ]);
  });

  it('runs && and || from left to right, and joins quicksearch words with OR', async () => {
    const { search } = await client();
    expect((await search({ querystring: 'ID == 1 || ID == 2 && ID == 2' })).ids).toEqual([2]);
    expect((await search({ quicksearchstring: 'mountain && lake' })).ids).toEqual([8]);
    expect((await search({ querystring: 'Categories !*' })).ids).toEqual([20]);
  });

  it('bars originals by default, and gives a changed permission only to the next login', async () => {
    const { state, send, post } = await client();
    const newcomer = { user: 'newcomer', password: 'newcomer' };
    const session = `;jsessionid=${(await post('session/open', newcomer)).jsessionid}`;
    const status = async (end, params) => (await send(`asset/download/marketing/8${end}`, params)).status;
    const options = '{"com.canto.cumulus.assetaction":"Convert to TIFF"}';
    expect([await status(session), await status(session, { options })]).toEqual([500, 200]);
    state.users.get('newcomer').permissions = state.users.get('designer').permissions;
    expect([await status(session), await status('', newcomer)]).toEqual([500, 200]);
  });

  it.each([
    ['Always', 1],
    ['Always and Exclusive', 0],
  ])('in the Vault mode "%s" leaves %d file of a deleted record', async (vaultMode, files) => {
    const { state, post } = await client();
    const catalog = Object.assign(state.catalogs[0], { vaultMode });
    await post('asset/delete/marketing/8', designer);
    expect([catalog.records.has(8), catalog.filesLeft.length]).toEqual([false, files]);
  });

  it("lets a request name another catalog, unless the alias's constraints forbid it", async () => {
    const { state, search } = await client();
    const total = async () => (await search({ querystring: 'ID *', catalogname: 'Archive' })).totalcount;
    expect(await total()).toBe(3);
    state.aliases.get('marketing').noOverwrite = ['catalogName'];
    expect(await total()).toBe(20);
  });

  it('is as strict as the guide', async () => {
    const { search, send, post } = await client({ release: '9.2' });
    const errors = [
      await search({ querystring: 'ID' }),
      await search({ querystring: 'ID *', field: 'Colour' }),
      await search({ querystring: 'ID *', password: 'x' }),
      await search({ querystring: 'ID *' }, 'none'),
      await post('asset/checkout/marketing/1', { user: 'viewer', password: 'viewer' }),
    ];
    expect(errors.map(({ error }) => error)).toEqual([
      'invalid.query',
      'field.not.found',
      'login.failed',
      'catalog.alias.not.found',
      'permission.denied',
    ]);
    const refusals = [
      await search({}),
      await search({ querystring: 'ID *', apiversion: 7 }),
      await post('collection/list/marketing', designer),
      await post('session/open', {}, { method: 'GET', body: undefined }),
    ];
    expect(refusals.map(({ status }) => status)).toEqual([500, 500, 500, 500]);
    expect((await send('metadata/getlayout/marketing')).status).toBe(401);
  });

  it('honours a parameter only from its API version, and refuses one that it does not model', async () => {
    const { search, post, send } = await client();
    const catalogs = async (apiversion) =>
      (await post('metadata/getcatalogs/guest', { ...designer, serveraddress: 'localhost', apiversion })).catalogs
        .length;
    expect([await catalogs(7), await catalogs(10)]).toEqual([3, 1]);
    const refusals = [
      await search({ querystring: 'ID *', uniqueby: 'Status' }),
      await search({ querystring: 'ID *', table: 'Categories' }),
      await post('asset/checkin/marketing/1', { ...designer, location: 'checkouts/a.svg' }),
      await post('asset/import/marketing', { ...designer, location: 'checkouts/a.svg' }),
      await post('user/getinformation', designer),
      await search({ querystring: '"File Format" ? PDF' }, 'archive'),
    ];
    expect(refusals.map(({ status }) => status)).toEqual(Array(6).fill(500));
    for (const path of ['system/getversion', 'no/such'])
      expect((await send(path)).headers.get('content-type')).toBe('application/json;charset=UTF-8');
  });

  it('keeps only ids in a collection, and opens a connection for each request that names a user', async () => {
    const { post, state } = await client();
    const session = `;jsessionid=${(await post('session/open', designer)).jsessionid}`;
    const search = { querystring: 'ID == 4', collection: 'c', field: 'Status', locale: 'de' };
    expect(await post(`metadata/search/marketing${session}`, search)).toEqual({ collection: 'c', totalcount: 1 });
    const { items } = await post(`metadata/getfieldvalues${session}`, { collection: 'c', field: 'Status' });
    for (const user of [{}, {}, { user: 'designer' }, { user: 'designer' }])
      await post(`metadata/gettables/marketing${session}`, user);
    expect([items[0].Status.displaystring, state.connections]).toEqual(['needs approval', 3]);
  });

  it('only stores a wrong password, and lets a dead session fall through to the technical user', async () => {
    const { post } = await client();
    const { jsessionid } = await post('session/open', { user: 'designer', password: 'wrong' });
    expect((await post(`metadata/getlayout/guest;jsessionid=${jsessionid}`)).error).toBe('login.failed');
    await post(`session/close;jsessionid=${jsessionid}`);
    expect(
      (await post(`metadata/search/guest;jsessionid=${jsessionid}`, { querystring: '"Record Name" ? portal' }))
        .totalcount,
    ).toBe(1);
  });

  it('serves a folder tree and never changes it', async () => {
    const assets = scratchDirectory();
    mkdirSync(join(assets, 'Früh: 1'));
    writeFileSync(join(assets, 'Früh: 1', 'a.txt'), 'original');
    writeFileSync(join(assets, '.DS_Store'), '');
    const { user, category } = await signedIn({ sandbox: { assets }, marketing: { deleteFiles: true } });
    expect(names((await user.folder('all:marketing')).assets)).toEqual(['a.txt']);
    const [asset] = (await user.folder(category('Früh: 1'))).assets;
    expect(`${await user.fetch(asset.downloadUrl)}`).toBe('original');
    await user.update(asset.id);
    await user.remove(asset.id);
    expect(readFileSync(join(assets, 'Früh: 1', 'a.txt'), 'utf8')).toBe('original');
  });
});
