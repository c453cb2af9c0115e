import { describe, expect, it } from 'vitest';
import { after, cipError, drop, htmlPage } from '../support/proxy.js';
import { since } from '../support/release.js';
import { errorOf, names, signedIn, startWorld } from '../support/world.js';

describe('an alias whose kind matters', () => {
  it.each(['9.2', '10.0', '11.1'])('never searches as its technical user on CIP %s', async (release) => {
    const { signIn, expireSessions, state } = await startWorld({ sandbox: { release } });
    const ranAs = new Set();
    state.onAccess = (_, name) => ranAs.add(name);
    const viewer = await signIn('viewer');
    for (const _ of ['live session', 'dead session']) {
      expect(names((await viewer.folder('all:guest')).assets)).toEqual(['Press photo.jpg', 'Press logo.png']);
      expireSessions();
    }
    expect([...ranAs]).toEqual(['viewer']);
  });

  it.each([cipError('permission.denied'), cipError(undefined), htmlPage(403)])(
    'is not used where its kind cannot be told, because CIP refuses every name: %#',
    async (answer) => {
      const { signIn, proxy } = await startWorld();
      proxy.rule = ({ params, path }) => params.has('user') && path[0] === 'guest' && answer;
      const user = await signIn();
      expect(names((await user.folder('root')).folders)).toContain('guest (unavailable)');
      await expect(user.folder('all:guest')).rejects.toThrow('Use an alias without a user');
      expect(proxy.calls.filter(({ path, params }) => path[0] === 'guest' && !params.has('user'))).toEqual([]);
    },
  );

  it.each([htmlPage(401), cipError('login.failed')])(
    'stays closed where it pins its user, although one call under a made-up name is refused: %#',
    async (fault) => {
      const { signIn, proxy, state } = await startWorld();
      state.aliases.get('guest').pinned = true;
      let left = 1;
      proxy.rule = ({ params, path }) => params.has('user') && path[0] === 'guest' && left-- > 0 && fault;
      await expect((await signIn()).folder('all:guest')).rejects.toThrow('ignores who signs in');
    },
  );

  it('names the user only on an alias that has one of its own', async () => {
    const { user, proxy, state, id } = await signedIn();
    await user.folder('all:marketing');
    await user.versions(id('logo-1998.png', 'archive'));
    expect(state.connections).toBe(1);
    await user.folder('all:guest');
    const named = proxy.calls.filter(({ params, session }) => session && params.has('user'));
    expect([...new Set(named.map(({ path }) => path[0]))]).toEqual(['guest']);
  });
});

since('9.2.1')(
  'reaches catalogs on two Cumulus servers, because only the call without an alias names one',
  async () => {
    const prepare = ({ catalog }) => Object.assign(catalog('archive'), { server: 'vault.example' });
    const { user, proxy } = await signedIn({ prepare, serverAddress: 'vault.example' });
    expect(await user.found('logo-1998 OR logo-green')).toEqual(['logo-1998.png', 'logo-green.png']);
    const withAddress = proxy.calls.filter(({ params }) => params.has('serveraddress'));
    expect(withAddress.map(({ operation, params }) => `${operation} ${params.get('serveraddress')}`)).toEqual([
      'user/getinformation vault.example',
    ]);
  },
);

since('10.0')('reads every page of a collection in the data locale', async () => {
  const { user } = await signedIn();
  const pages = await user.allPages((more) =>
    user.folder('collection:marketing:Launch%20kit', { size: 1, more, dataLocale: 'de', filters: ['sort:name'] }),
  );
  expect(pages.map(({ assets }) => assets[0].states[0])).toEqual(['freigegeben', 'freigegeben', 'freigegeben']);
});

it('searches and filters a catalog whose fields are not indexed for "contains"', async () => {
  const prepare = ({ catalog }) => {
    catalog().fields = catalog().fields.map((field) => ({ ...field, contains: field.key === 'keywords' }));
  };
  const { user } = await signedIn({ prepare });
  const parentId = 'all:marketing';
  expect(await user.found('', { parentId: 'all:archive', filters: ['multi$type:pdf'] })).toEqual([
    'Annual report 2012.pdf',
  ]);
  expect([await user.found('Letterhead.pdf', { parentId }), await user.found('desert -city', { parentId })]).toEqual([
    ['Letterhead.pdf'],
    ['Desert dunes.tif'],
  ]);
  await expect(user.search('query: Caption ? lake', { parentId })).rejects.toThrow(
    'cannot search within the field "Caption"',
  );
});

since('10.0')('adds a filter set once to a collection, also when the reply is lost', async () => {
  const { user, proxy } = await signedIn({ marketing: { filterSet: 'designers' } });
  const count = async () => (await user.folder('all:marketing')).filters[0].options[0].count;
  for (let n = 0; n < 3; n++) expect(await count()).toBe(14);
  proxy.reset();
  proxy.rule = ({ operation }) =>
    operation === 'collection/addfilterset' && proxy.count(operation) === 1 && after(drop);
  expect(await count()).toBe(14);
});

it('tells an unlicensed CIP from a lack of seats', async () => {
  const { submit, proxy } = await startWorld();
  proxy.rule = ({ operation }) => !/^(session|system)/.test(operation) && cipError('client.product.not.activated');
  expect(errorOf(await submit('designer', 'designer'))).toContain('not licensed for access through CIP');
});
