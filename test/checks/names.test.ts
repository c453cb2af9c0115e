import { expect, it } from 'vitest';
import { pasted, startChecking } from '../support/check-page.js';

/** Sound settings with every key that names something in Cumulus. Each name that is to be misspelt is marked. */
const MARKED = {
  catalogs: [
    {
      alias: '«marketing»',
      restriction:
        '«Status» != «rejected» && (Categories != «Winter» || «Categories» == ":B:«Photos»") && Credit != «Nobody»',
      rootCategory: '«Categories»',
      viewSet: '«Standard»',
      view: '«rights»',
      details: ['«Caption»', { group: 'More', fields: ['«Keywords»'] }],
      captionFields: { credit: '«Author»' },
      searchFields: ['«Record Name»'],
      filterFields: ['«Channels»'],
      uploadFields: ['«Channels»'],
      handlingSet: '«Standard»',
      filterSet: '«designers»',
      queries: ['«approved»'],
      lockUserField: '«Check out User»',
      usableFrom: '«Usable From»',
      usableUntil: '«Usable Until»',
    },
    { alias: '«archive»' },
  ],
  linkAlias: '«cihub-links»',
  serverAddress: '«localhost»',
  checkoutLocation: '«checkouts»',
  assetActions: [{ name: '«Convert to TIFF»', extension: 'tif' }],
  brandHub: {
    sections: [
      { name: 'A', alias: '«marketing»', category: '«Brand»:«Logos»' },
      { name: 'B', alias: 'marketing', collection: '«COLLECTION»' },
      { name: 'C', alias: 'marketing', query: 'Categories == «Logos» && «Status» == «approved»' },
    ],
  },
};

it('is not green with any one name misspelt, names it, and is green again after its advice', {
  timeout: 600_000,
}, async () => {
  const { check, state } = await startChecking();
  const [record] = state.aliases.get('marketing').catalogs[0].records.values();
  record.values.credit = 'Nobody';
  const shared = [...state.storedCollections.values()].find(({ type }) => type === 'shared').name;
  const marked = JSON.stringify(MARKED).replace('COLLECTION', shared);
  const withSlipAt = (at) =>
    JSON.parse(
      marked.replace(/«(.*?)»/g, (_, name, index) => (index === at ? name.slice(0, 3) + name.slice(2) : name)),
    );
  expect((await check(withSlipAt(-1))).troubles).toEqual([]);
  for (const { 1: name, index } of marked.matchAll(/«(.*?)»/g)) {
    const typed = withSlipAt(index);
    const page = await check(typed).catch(() => ({ verdict: 'no page', troubles: [] }));
    expect.soft(page.verdict, name).toMatch(/^Not ready|^Ready with limits/);
    expect.soft(page.troubles.map(({ text }) => text).join(), name).toContain(name.slice(0, 3) + name.slice(2));
    const blocks = page.troubles
      .flatMap((each) => each.blocks)
      .filter(({ intro }) => intro.includes('client configuration'));
    if (blocks.length > 0) expect.soft((await check(blocks.reduce(pasted, typed))).troubles, name).toEqual([]);
  }
});
