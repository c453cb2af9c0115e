import { describe, expect, it } from 'vitest';
import { since } from '../support/release.js';
import { names, signedIn } from '../support/world.js';

const tasks = { enabled: true };
const sections = [
  { name: 'Logos', alias: 'marketing', category: 'Brand:Logos' },
  { name: 'Campaigns', alias: 'marketing', category: '$Categories:Campaigns' },
  { name: 'Templates', alias: 'marketing', category: 'Templates' },
  { name: 'Kit', alias: 'marketing', collection: 'Launch kit' },
  { name: 'Old', alias: 'archive', query: 'Status == approved' },
  { name: 'Broken', alias: 'marketing', category: 'Winter' },
];

it('has neither tab until the admin turns it on', async () => {
  const { integration, replica } = await signedIn();
  const offered = ({ capabilities, searchTasks, getBrandConfig }) => [
    capabilities.tasking,
    capabilities.supportsBrandHub,
    typeof searchTasks,
    typeof getBrandConfig,
  ];
  expect(offered(integration)).toEqual([false, false, 'undefined', 'undefined']);
  expect(offered(replica({ tasks, brandHub: { sections } }).integration)).toEqual([true, true, 'function', 'function']);
});

describe('tasks', () => {
  it('are the records assigned to the user or their roles, with state and comments', async () => {
    const { user, signIn } = await signedIn({ tasks });
    const pages = await user.allPages((more) => user.call('searchTasks', { query: { size: '2', more } }));
    const all = pages.flatMap((page) => page.tasks);
    expect(all.map(({ name, description }) => `${name} (${description})`)).toEqual([
      'Summer poster.jpg (Layout review: Changes needed)',
      'Coast at dusk.jpg (Retouching: To retouch)',
      'Mountain lake.jpg (Retouching: To retouch)',
    ]);
    expect(await user.call('getTask', { params: { taskId: all[2].id } })).toEqual(all[2]);
    expect(all[2].comments).toMatchObject([{ author: 'Sample Editor', text: 'Please brighten the sky.' }]);
    await expect((await signIn('editor')).call('getTask', { params: { taskId: all[2].id } })).rejects.toThrow(
      'no longer assigned to you',
    );
    expect((await (await signIn('viewer')).call('searchTasks')).tasks).toEqual([]);
  });

  it('are filtered by workflow, catalog and words', async () => {
    const { user } = await signedIn({ tasks });
    const found = async (query) => names((await user.call('searchTasks', { query })).tasks);
    const [catalogs, workflows] = (await user.call('searchTasks')).filters;
    expect(await found({ filters: [workflows.options[1].id] })).toEqual(['Summer poster.jpg']);
    expect(await found({ filters: [catalogs.options[1].id] })).toEqual([]);
    expect(await found({ query: 'lake' })).toEqual(['Mountain lake.jpg']);
  });

  it('let the designer lock the asset, check in and place it', async () => {
    const { user } = await signedIn({ tasks });
    const [asset] = (await user.call('getTaskAssets', { params: { taskId: 'task:marketing:8' } })).assets;
    await user.lock(asset.id);
    await user.update(asset.id, 'brighter');
    expect(`${await user.fetch(asset.downloadUrl)}`).toBe('brighter');
  });
});

describe('the Brand Hub', () => {
  since('10.0')('shows sections by category, collection and query, and reports a broken one', async () => {
    const { user } = await signedIn({ brandHub: { sections } });
    const { categories, errors } = await user.call('getBrandConfig');
    const count = async ({ folderId, title }) => {
      const pages = await user.allPages((more) =>
        user.call('getBrandAssets', { params: { folderId }, query: { size: '2', more } }),
      );
      return `${title} ${pages.flatMap((page) => page.assets).length}`;
    };
    expect(await Promise.all(categories.map(count))).toEqual([
      'Logos 3',
      'Campaigns 5',
      'Templates 2',
      'Kit 3',
      'Old 3',
    ]);
    expect(errors.map((error) => error.replace(/\w{8}\)$/, '…)'))).toEqual([
      'Broken: This is not set up correctly. Tell your Cumulus administrator: brandHub.sections cannot be applied: "marketing" has several categories "Winter". Give its full path or its id. (Reference: …)',
    ]);
  });

  it("follows the user's own permissions", async () => {
    const { signIn } = await signedIn({ brandHub: { sections } });
    const reviewer = await signIn('reviewer');
    expect((await reviewer.call('getBrandConfig')).categories.map(({ title }) => title)).not.toContain('Old');
    await expect(reviewer.call('getBrandAssets', { query: { folderId: 'brand:archive:Old' } })).rejects.toMatchObject({
      status: 403,
    });
    expect(
      (await (await signIn('editor')).call('getBrandAssets', { query: { folderId: 'brand:marketing:Campaigns' } }))
        .totalAssetsCount,
    ).toBe(6);
  });
});
