import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { FIELD } from '../../src/cip/index.js';
import { applySuffixes } from '../../tools/host/contract.js';
import { cipError, htmlPage, json } from '../support/proxy.js';
import { isFrom } from '../support/release.js';
import { names, startWorld } from '../support/world.js';

/**
 * Records every call, parameter and field of the main steps. Then it fails each of them for good, in each of several
 * ways, and runs the steps again. Only the essentials that docs/architecture.md lists may stop them.
 */

const SETTINGS = {
  ...(isFrom('10.0') && { linkAlias: 'links' }),
  catalogs: [{ alias: 'marketing', filterSet: 'designers', view: 'rights', offerPages: true }, { alias: 'archive' }],
};

/** Signs in, browses, searches and places. */
async function mainSteps({ signIn, category, id, record }) {
  const user = await signIn();
  await user.call('checkToken');
  await user.call('info');
  expect(names((await user.folder('root', { uiLocale: 'de' })).folders)).toEqual(['marketing', 'archive']);
  for (const folder of (await user.folder('catalog:marketing')).folders.filter(
    (each) => !each.id.startsWith('category'),
  ))
    await user.folder(folder.id);

  const pages = await user.allPages((more) => user.folder(category('Brand', 'Logos'), { size: 2, more }));
  const logos = pages.flatMap(({ assets }) => assets);
  expect(logos.map((asset) => asset.id).sort()).toEqual([
    'asset:marketing:1',
    'asset:marketing:2',
    'asset:marketing:3',
  ]);
  const hits = [
    await user.search('mountain lake'),
    await user.search('lake', { parentId: category(), filters: ['sort:name'] }),
  ];
  expect(hits.map(({ assets }) => assets.map((asset) => asset.id))).toEqual(Array(2).fill([id('Mountain lake.jpg')]));

  const [{ thumbnailUrl, downloadUrl }] = hits[0].assets;
  await user.fetch(thumbnailUrl);
  expect((await user.fetch(downloadUrl)).equals(record('Mountain lake.jpg').versions[0].file.bytes)).toBe(true);
  expect(applySuffixes(thumbnailUrl)).not.toContain('password');
}

const UID = /\{[\da-f-]{36}\}/;

/** The parts of a call that a server could refuse by themselves. */
function partsOf({ operation, params, headers, path }) {
  const conditions = params.get('querystring')?.match(/(\{[\da-f-]{36}\}|\bID) \S+?(?=[ )]|$)( ":B)?/g) ?? [];
  const isRead =
    params.get('table') === 'Categories' || operation === 'metadata/getcategories' || operation === 'collection/list';
  return [
    operation,
    ...(operation === 'metadata/getlayout' && path.length > 1 ? ['a view'] : []),
    ...(params.has('locale') && params.get('locale') !== 'en' ? [`${operation} in another language`] : []),
    ...(isRead ? [] : params.getAll('field').map((field) => `field ${UID.exec(field)}`)),
    ...params.getAll('sortby').map((by) => `sortby ${UID.exec(by)}`),
    ...(params.getAll('sortby').length > 1 ? ['two sortby'] : []),
    ...conditions.map((condition) => `query ${condition}`),
    ...['collection', 'keepaliveinterval']
      .filter((name) => params.has(name))
      .map((name) => `${operation} with ${name}`),
    ...(headers.range ? ['Range'] : []),
  ];
}

/** By the words under which docs/architecture.md lists them. */
const ESSENTIALS = {
  '`session/open`': ['session/open'],
  '`metadata/getlayout`': ['metadata/getlayout'],
  '`metadata/search`': ['metadata/search', 'query ID *', 'query ID =='],
  '`preview/thumbnail`': ['preview/thumbnail'],
  '`asset/download`': ['asset/download'],
  "the file's size and date": [`field ${FIELD.size}`, `field ${FIELD.modified}`],
};

const FAULTS = {
  'an error without a code': cipError(undefined),
  'permission.denied': cipError('permission.denied'),
  'item.not.found': cipError('item.not.found'),
  'field.not.found': cipError('field.not.found'),
  'a 401': htmlPage(401),
  'a 404 page': htmlPage(404),
  'a page with status 200': htmlPage(200),
  'JSON of another shape': json(['?']),
};

async function recordParts() {
  const world = await startWorld(SETTINGS);
  await mainSteps(world);
  return [...new Set(world.proxy.calls.flatMap(partsOf))];
}

/** One part for each run, except that a run refuses several fields, in reading or in a query. There are many of those. */
function inRuns(parts) {
  const fields = parts.filter((part) => /^(field|query) [^:]*$/.test(part));
  const runs = Array.from({ length: 8 }, (_, run) => fields.filter((_, index) => index % 8 === run));
  return [...runs, ...parts.filter((part) => !fields.includes(part)).map((part) => [part])];
}

// The older releases differ in their calls, not in how a failure is read, so one way of failing is enough there.
describe.each(Object.entries(FAULTS).slice(0, isFrom('11.1') ? undefined : 1))(
  'where CIP answers with %s',
  (name, fault) => {
    it('only an essential stops signing in, browsing, searching or placing', { timeout: 300_000 }, async () => {
      const parts = await recordParts();
      expect(parts.length).toBeGreaterThan(40);
      const essentials = Object.values(ESSENTIALS).flat();
      // That is a true answer to a request for a download.
      if (name === 'permission.denied') essentials.push('Range');

      const world = await startWorld(SETTINGS);
      const stopped = [];
      const runs = inRuns(parts.filter((each) => !essentials.includes(each)));
      for (const refused of runs) {
        const replica = world.replica();
        world.proxy.reset().rule = (call) => partsOf(call).some((part) => refused.includes(part)) && fault;
        await mainSteps({ ...world, ...replica }).catch((error) => stopped.push(`${refused}: ${error.message}`));
        await replica.close();
        // One refusal may keep another part of the run from being sent at all. That part then gets a run of its own.
        const sent = new Set(world.proxy.calls.flatMap(partsOf));
        if (refused.length > 1) runs.push(...refused.filter((part) => !sent.has(part)).map((part) => [part]));
      }
      expect(stopped, stopped.join('\n')).toEqual([]);
    });
  },
);

it('the docs name every essential', () => {
  const page = readFileSync('docs/architecture.md', 'utf8');
  expect(Object.keys(ESSENTIALS).filter((words) => !page.includes(words))).toEqual([]);
});
