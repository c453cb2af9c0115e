import fc from 'fast-check';
import { expect, it } from 'vitest';
import { nearSpelling } from '../../src/settings/corrections.js';
import { settingsSchema, siteSchema } from '../../src/settings/schema.js';
import { examine } from '../../tools/doctor/examine.js';
import { configOf } from '../../tools/host/local-sdk.js';
import { pasted, startChecking } from '../support/check-page.js';
import { startWorld } from '../support/world.js';

const site = (more, catalog) => ({ linkAlias: 'cihub-links', catalogs: [{ alias: 'marketing', ...catalog }], ...more });
const section = (part) => ({ brandHub: { sections: [{ name: 'Logos', alias: 'marketing', ...part }] } });
const blocksOf = ({ troubles }) => troubles.flatMap(({ blocks }) => blocks);

it.each([
  [site({}, { deleteFiles: 'nein' }), site({}, { deleteFiles: 'false' })],
  [site({}, { allowOverwrite: 'off' }), site({}, { allowOverwrite: 'false' })],
  [site({}, { filterFields: 'Status, Chanels' }), site({}, { filterFields: ['Status', 'Channels'] })],
  [site({}, { alias: 'Marketing' }), site()],
  [site({}, { rootCategory: 'Logo' }), site({}, { rootCategory: 'Logos' })],
  [site({}, { rootCategory: 'brand / logo' }), site({}, { rootCategory: 'Brand:Logos' })],
  [site({}, { restriction: 'Status == Aproved' }), site({}, { restriction: 'Status == approved' })],
  [
    site({}, { restriction: 'Ratnig > 1 && Status != "needs aproval"' }),
    site({}, { restriction: 'Rating > 1 && Status != "needs approval"' }),
  ],
  [site({}, { viewSet: 'standard' }), site({}, { viewSet: 'Standard' })],
  [
    site({}, { details: [{ group: 'Text', fields: ['Captoin'] }] }),
    site({}, { details: [{ group: 'Text', fields: ['Caption'] }] }),
  ],
  [site({ timeZone: 'Berlin' }), site({ timeZone: 'Europe/Berlin' })],
  [site({ linkAlias: 'cihub-link' }), site()],
  [site({ catalogs: 'marketing' }), site()],
  [site({ tasks: 'yes' }), site({ tasks: { enabled: 'true' } })],
  [
    site(section({ alias: 'Marketing', category: 'Logos' }), { alias: 'Marketing' }),
    site(section({ category: 'Logos' })),
  ],
])('leads from %j to a green page by pasting', async (typed, meant) => {
  const { check } = await startChecking();
  const page = await check(typed);
  const mended = blocksOf(page).reduce(pasted, typed);
  expect([page.verdict, mended, (await check(mended)).verdict]).toEqual(['Not ready', meant, 'Ready']);
});

it.each([
  [site({}, { usableUntil: 'Expiry Date' }), /Choose from these date fields: .*"Usable Until"/],
  [site({}, { usableUntil: 'Notes' }), /is no date field/],
  [site({}, { deleteFiles: 'ja' }), /must be true or false/],
  [site({}, { allowDelete: 'yes' }), /must be true, false or "unused"/],
  [site({}, { showOwnUploads: 'yes' }), /must be true or false/],
  [site({}, { readOnly: 'no' }), /must be true or false/],
  [site({ checkDownloads: 'off' }), /must be true, false or "always"/],
  [site({}, { restriction: 'Status == unapproved' }), /Choose from these values: "approved"/],
  [site({}, { rootCategory: 'Posters' }), /"Brand"/],
  ...['Mars', 'Eastern', 'Europe/Nice', 'Europe/Cordoba'].map((timeZone) => [site({ timeZone }), /IANA name/]),
  [site({}, { details: [{ group: 'A', fields: 'Caption' }, 'Keywrds'] }), /a list of "fields"/],
  [
    site({ assetActions: [{ name: 'Make PDF', extension: 'pdf' }] }),
    /Choose from these asset actions: "Convert to TIFF"/,
  ],
  [site({ usableUntil: 'Usable Until' }), /It belongs in a <record> of the <list name="catalogs">/],
])('offers no block for %j', async (typed, advice) => {
  const { troubles } = await (await startChecking()).check(typed);
  expect(troubles).toMatchObject([{ text: expect.stringMatching(advice), blocks: [] }]);
});

it.each([
  ['Internal use only', 'External use only'],
  ['Client A', 'Client B'],
  ['Ireland', 'Iceland'],
  ['Campaign 2025', 'Campaign 2026'],
  ['unapproved', 'approved'],
])('does not take %s for a slip of %s', (typed, other) => {
  expect(nearSpelling(typed, [other])).toBeUndefined();
});

it('never offers to rewrite an alias that others use as the link alias', async () => {
  const blocks = blocksOf(await (await startChecking()).check(site({ linkAlias: 'archive' })));
  expect(blocks.map(({ xml }) => xml.split('\n')[0])).toEqual([
    '<catalog aliasName="cihub-links">',
    '<value name="linkAlias">cihub-links</value>',
  ]);
});

it('corrects the only alias of a CIP that needs one to test the password', async () => {
  const typed = { catalogs: [{ alias: 'Marketing' }] };
  const page = await (await startChecking({ release: '9.2' })).check(typed);
  expect(blocksOf(page).reduce(pasted, typed)).toEqual({ catalogs: [{ alias: 'marketing' }] });
});

it('corrects only the slip in a list', async () => {
  const typed = site({}, { filterFields: ['Status', 'Chanels', 'Farbmodus'] });
  const page = await (await startChecking()).check(typed);
  expect(blocksOf(page).reduce(pasted, typed).catalogs[0].filterFields).toEqual(['Status', 'Channels', 'Farbmodus']);
  expect(page.troubles[1].text).toContain('"Color Mode"');
});

it('gives the same advice in doctor', async () => {
  const { cumulus } = await startWorld();
  const askCredentials = async () => ({ user: 'designer', password: 'designer' });
  const run = (catalog) => examine(configOf({ cumulus: { ...cumulus, ...site({}, catalog) } }), { askCredentials });
  await expect(run({ deleteFiles: 'nein' })).rejects.toThrow('without quotes. Did you mean false?');
  await expect(run({ deleteFiles: 'ja' })).rejects.toThrow(/without quotes.$/);
  const faults = (await run({ restriction: 'Status == Aproved', usableUntil: 'Expiry' })).filter(
    ({ status }) => status === 'fail',
  );
  expect(faults.map(({ fix }) => fix)).toEqual(['Set cumulus.catalogs[0].restriction to "Status == approved".']);
});

/** A sound value for every setting that a site can have. */
const SOUND = {
  catalogs: [
    {
      alias: 'marketing',
      name: 'Marketing',
      readOnly: 'true',
      restriction: 'Status == approved',
      rootCategory: 'Brand',
      viewSet: 'Standard',
      view: 'rights',
      details: ['Caption', 'Keywords'],
      captionFields: { credit: 'Author' },
      searchFields: ['Record Name', 'Caption'],
      filterFields: ['Channels', 'Color Mode'],
      uploadFields: ['Channels'],
      handlingSet: 'Standard',
      filterSet: 'designers',
      queries: ['approved'],
      webClientUrl: 'https://dam.example.com/{id}',
      lockUserField: 'Check out User',
      usableFrom: 'Usable From',
      usableUntil: 'Usable Until',
      offerPages: 'true',
      allowOverwrite: 'false',
      allowDelete: 'false',
      showOwnUploads: 'false',
      deleteFiles: 'false',
    },
  ],
  linkAlias: 'cihub-links',
  publicCipUrl: 'https://localhost/CIP',
  serverAddress: 'localhost',
  checkoutLocation: 'checkouts',
  resultCap: '1000',
  timeZone: 'Europe/Berlin',
  checkDownloads: 'always',
  presets: [{ name: 'Web', format: 'png', maxSize: '600' }],
  assetActions: [{ name: 'Convert to TIFF', extension: 'tif' }],
  locales: ['en', 'de'],
  contact: { text: 'Ask us' },
  tasks: { enabled: 'true' },
  brandHub: { sections: [{ name: 'Logos', alias: 'marketing', category: 'Brand:Logos', type: 'logos' }] },
};

const pathsIn = (value, path = []) => [
  ...(path.length > 0 ? [path] : []),
  ...(typeof value === 'object' ? Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, [...path, key])) : []),
];
const valueAt = (root, path) => path.reduce((holder, key) => holder?.[key], root);

const IN_TEXT = [
  (text) => text.toUpperCase(),
  (text) => text.slice(0, -2) + text.slice(-1),
  (text) => text.slice(0, -2) + text.at(-1) + text.at(-2),
  (text) => `${text}s`,
  (text) => text.split(/[/:]/).at(-1),
  (text) => [text],
  ...['ja', 'nein', 'on', 'off', 'Expiry Date', '1,000'].map((other) => () => other),
];
const IN_GROUPS = [(group) => Object.values(group)[0], (group) => Object.values(group).join(', '), () => 'yes'];

it('has a sound value for every setting', () => {
  expect(Object.keys(SOUND).sort()).toEqual(Object.keys(siteSchema.shape).sort());
  const ofCatalog = settingsSchema.shape.catalogs.unwrap().element.shape;
  expect(Object.keys(SOUND.catalogs[0]).sort()).toEqual(Object.keys(ofCatalog).sort());
});

it('offers only fixes that end their finding, cause no other, and weaken nothing', async () => {
  const { check } = await startChecking();
  expect((await check(SOUND)).troubles).toEqual([]);
  let offered = 0;
  const property = fc.asyncProperty(fc.constantFrom(...pathsIn(SOUND)), fc.noBias(fc.nat()), async (path, choice) => {
    const typed = structuredClone(SOUND);
    const mistakes = typeof valueAt(SOUND, path) === 'string' ? IN_TEXT : IN_GROUPS;
    valueAt(typed, path.slice(0, -1))[path.at(-1)] = mistakes[choice % mistakes.length](valueAt(SOUND, path));
    const before = await check(typed).catch(() => undefined);
    for (const { finding, blocks } of before?.troubles ?? []) {
      const own = blocks.filter(({ intro }) => intro.includes('client configuration'));
      if (own.length === 0) continue;
      offered++;
      expect(own.map(({ xml }) => xml).join()).not.toMatch(
        /…|"(deleteFiles|allowOverwrite)">true|"(readOnly|checkDownloads)">false/,
      );
      const mended = own.reduce(pasted, typed);
      const others = before.troubles.map((each) => each.finding).filter((each) => each !== finding);
      expect(others).toEqual(expect.arrayContaining((await check(mended)).troubles.map((each) => each.finding)));
      const protections = ['restriction', 'rootCategory', 'usableFrom', 'usableUntil', 'lockUserField'];
      for (const key of protections.filter(
        (name) => mended.catalogs[0]?.[name] !== typed.catalogs[0]?.[name] && path[2] === name,
      ))
        expect(mended.catalogs[0][key].toLowerCase()).toBe(SOUND.catalogs[0][key].toLowerCase());
    }
  });
  await fc.assert(property, { seed: 29, numRuns: 80 });
  expect(offered).toBeGreaterThan(12);
});
