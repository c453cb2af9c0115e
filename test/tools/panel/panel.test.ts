import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startSite } from '../../support/hosted.js';
import { openPanel, textFile, useBrowser } from '../../support/panel.js';
import { scratchDirectory } from '../../support/servers.js';

useBrowser();

it("does a designer's round trip", async () => {
  const { page, button, heading, said, confirm, signIn, open, shoot } = await openPanel();
  await signIn('designer', 'guess');
  await page.getByText('The user name or password is wrong.').waitFor();
  await shoot('sign-in');
  await signIn();
  await open('Marketing', 'Categories', 'Photos');
  await button('Mountain sunrise.jpg').click();
  await shoot('panel');

  await button('Upload').click();
  await page.getByLabel('Files').setInputFiles(textFile('one'));
  await shoot('upload');
  await confirm('Upload');
  await said('Uploaded Entwurf 山.txt.');
  await button('Entwurf 山.txt').click();
  await button('Lock').click();
  await page.locator('#grid').getByText('Locked by Sample Designer').waitFor();
  await button('New version').click();
  await page.getByRole('dialog').getByLabel('File').setInputFiles(textFile('two'));
  await page.getByLabel('Comment').fill('Second try');
  await confirm('Check in');
  await said('has a new version');
  await button('Versions').click();
  await page.getByText('Second try').waitFor();
  await shoot('versions');
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
    return readFileSync(await file.path(), 'utf8');
  };
  expect([await download('Download'), await download('Download version 1')]).toEqual(['two', 'one']);

  await button('New folder').click();
  await page.getByRole('dialog').getByLabel('Name').fill('<img src=x onerror=alert(1)>');
  await confirm('Create');
  await button('Move').click();
  await open('<img src=x onerror=alert(1)>');
  await button('Move here').click();
  await said('is moved');
  await button('Delete folder').click();
  await confirm('Delete');
  await said('is not empty');
  await button('Entwurf 山.txt').click();
  await button('Rename').click();
  await page.getByRole('dialog').getByLabel('Name').fill('Final');
  await confirm('Rename');
  await heading('Final.txt');
  await button('Delete').click();
  await confirm('Delete');
  await said('Final.txt is deleted.');
  await button('Sign out').click();
  await page.getByText('You are not signed in.').waitFor();
});

it('filters, translates, and shows related assets, tasks and the Brand Hub', async () => {
  const { page, button, heading, signIn, tiles, open, shoot } = await openPanel();
  await signIn();
  await open('Marketing', 'All assets');
  await page.locator('summary', { hasText: 'Status' }).click();
  await page.getByLabel('rejected (3)').check();
  await page.getByText('3 found').waitFor();
  await shoot('filters');
  await page.getByLabel('Language of the metadata').selectOption('de');
  await heading('Alle Assets');
  await page.getByLabel('Language of the metadata').selectOption('en');

  await button('Tasks').click();
  await page.getByRole('button', { name: 'Mountain lake.jpg Retouching' }).click();
  await page.getByText('Please brighten the sky.').waitFor();
  await page.locator('#grid img[src]').nth(2).waitFor();
  await shoot('tasks');
  await button('Open asset').click();
  await button('Lock').waitFor();

  await button('Brand Hub').click();
  await heading('Logos');
  await button('logo-primary.svg').click();
  await button('Related').click();
  await page.getByText('2 found').waitFor();
  expect(await tiles()).toEqual(['logo-green.png', 'logo-primary.png']);
});

it("works by keyboard at a plug-in's width, and offers a viewer no write", async () => {
  const { page, button, heading, signIn, shoot } = await openPanel({ width: 360, height: 700 });
  await signIn('viewer');
  await heading('Newest assets');
  await shoot('narrow');
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const tabTo = async (name) => {
    for (let n = 0; n < 40 && (await focused()) !== name; n++) await page.keyboard.press('Tab');
  };
  await tabTo('Search');
  await page.keyboard.type('dunes\n');
  await heading('Search for dunes');
  await tabTo('Desert dunes.tif');
  await page.keyboard.press('Enter');
  await button('Download').waitFor();
  await shoot('narrow-details');
  expect(await button('Lock').count()).toBe(0);
  await page.keyboard.press('Escape');
  expect([await focused(), await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
    'Desert dunes.tif',
    360,
  ]);
});

it("starts the assets in the upper third of a plug-in's panel, with the rest behind buttons", async () => {
  const { page, button, heading, signIn, open, shoot } = await openPanel({ width: 360, height: 640 });
  const gridTop = async () => (await page.locator('#grid').boundingBox()).y;
  await signIn();
  await heading('Newest assets');
  expect(await gridTop()).toBeLessThan(640 / 3);
  await shoot('plug-in');
  await open('Marketing', 'Categories');
  await shoot('plug-in-folders');
  await open('Brand');
  await shoot('plug-in-category');
  expect(await gridTop()).toBeLessThan(640 / 3);

  await button('Filters').click();
  await page.locator('summary', { hasText: 'Status' }).click();
  await shoot('plug-in-filters');
  await button('Account').click();
  expect([await button('Sign out').isVisible(), await page.locator('summary').first().isVisible()]).toEqual([
    true,
    false,
  ]);
});

it('skips to the assets, moves by arrow keys, and marks the open one until the folder changes', async () => {
  const { page, heading, signIn, open, tiles } = await openPanel({ width: 360, height: 640 });
  await signIn();
  await heading('Newest assets');
  for (const key of ['Tab', 'Enter', 'ArrowRight', 'ArrowDown', 'ArrowLeft', 'Enter']) await page.keyboard.press(key);
  await page.setViewportSize({ width: 1280, height: 800 });
  expect(await page.locator('#grid [aria-current]').allInnerTexts()).toEqual([(await tiles())[2]]);
  await open('Archive');
  expect(await page.locator('#details').isVisible()).toBe(false);
});

it('keeps the focus through a change, and starts a new list at its top', async () => {
  const { page, button, heading, said, signIn } = await openPanel({ width: 360, height: 640 });
  await signIn();
  await button('Mountain lake.jpg').click();
  await button('Lock').click();
  await said('is locked');
  await page.keyboard.press('Escape');
  expect(await page.evaluate(() => document.activeElement.textContent)).toContain('Mountain lake.jpg');
  await page.keyboard.press('Enter');
  await button('Folders').click();
  await button('Archive').waitFor();
  await page.keyboard.press('Escape');
  await page.getByRole('searchbox').fill('jpg');
  await page.keyboard.press('Enter');
  await heading('Search for jpg');
  expect((await page.locator('#heading').boundingBox()).y).toBeGreaterThan(50);
});

it('says that an asset is only added to a collection', async () => {
  const { button, said, signIn, open } = await openPanel();
  await signIn();
  await open('Marketing', 'Categories', 'Photos');
  await button('Mountain lake.jpg').click();
  await button('Move').click();
  await open('Collections', 'Moodboard');
  await button('Move here').click();
  await said('Mountain lake.jpg is added to Moodboard.');
});

it('keeps its place through Back, a reload and a change of language', async () => {
  const { page, button, heading, signIn, open, tiles, shoot } = await openPanel();
  await signIn();
  await heading('Newest assets');
  expect((await tiles()).filter((name) => /[$&%]|^[^Q]*_/.test(name))).toEqual([]);
  await shoot('first-screen');
  await open('Marketing');
  await shoot('catalog');
  await button('All assets', page.locator('#folders')).click();
  await heading('All assets');
  const filters = await page.locator('summary').allInnerTexts();
  expect(filters.filter((name) => /^File (Format|type)$/.test(name))).toEqual(['File Format']);
  await page.locator('summary', { hasText: 'Sort order' }).click();
  for (const name of ['Largest first', 'Name, A to Z']) await page.getByRole('radio', { name }).check();
  await page.locator('#grid li:first-child', { hasText: 'Brand guidelines.pdf' }).waitFor();

  await page.getByLabel('Language of the metadata').selectOption('de');
  await heading('Alle Assets');
  await page.reload();
  await heading('Alle Assets');
  expect([(await tiles())[0], await page.locator('#tree [aria-current]').innerText()]).toEqual([
    'Brand guidelines.pdf',
    'Alle Assets',
  ]);
  await open('Archive');
  await page.goBack();
  await heading('Alle Assets');
});

it('keeps "Search everywhere" chosen, and searches from Tasks in the Library', async () => {
  const { page, button, heading, signIn, open } = await openPanel();
  const search = (text) =>
    page
      .getByRole('searchbox')
      .fill(text)
      .then(() => page.keyboard.press('Enter'));
  await signIn();
  await open('Archive');
  await search('logo');
  await heading('Search for logo in Archive');
  await button('Search everywhere').click();
  await heading('Search for logo');
  await search('lake');
  await heading('Search for lake');
  await button('Tasks').click();
  await heading('Your tasks');
  await search('dunes');
  await heading('Search for dunes');
  expect([await button('Library').getAttribute('aria-pressed'), await page.locator('#tree > li').count()]).toEqual([
    'true',
    3,
  ]);
});

it.each([1280, 360])(
  'at %i px uploads past a bad file, tells each outcome beside the results, and names a conversion',
  async (width) => {
    const { page, button, heading, said, confirm, signIn, open, shoot } = await openPanel({ width, height: 700 });
    await signIn();
    await open('Marketing', 'All assets');
    await button('Upload').click();
    await page.getByLabel('Files').setInputFiles(
      [
        ['a.txt', 'a'],
        ['empty.txt', ''],
        ['b.txt', 'b'],
      ].map(([name, text]) => ({ ...textFile(text), name })),
    );
    await confirm('Upload');
    await said('Uploaded b.txt.');
    expect(await page.locator('#status p').allInnerTexts()).toEqual([
      'Uploaded a.txt.',
      expect.stringContaining('empty.txt: The file is empty'),
      'Uploaded b.txt.',
    ]);
    const [message, panes] = await Promise.all(['#status', '.panes'].map((part) => page.locator(part).boundingBox()));
    expect(message.y).toBeGreaterThanOrEqual(panes.y + panes.height - 1);
    await shoot(`outcomes-${width}`);

    await page.getByRole('searchbox').fill('lake');
    await page.keyboard.press('Enter');
    await heading('Search for lake in All assets');
    expect(await page.locator('#status p').count()).toBe(3);
    await button('Close message').click();
    expect(await page.locator('#status').innerText()).toBe('');
    await button('Mountain lake.jpg').click();
    const [file] = await Promise.all([page.waitForEvent('download'), button('JPEG, 800 px').click()]);
    expect(file.suggestedFilename()).toBe('Mountain lake.jpg');
  },
);

it('shows usage rights, pages and colours, and lays an open filter over the grid', async () => {
  const { page, button, heading, signIn, open, tiles, shoot } = await openPanel();
  await signIn();
  await heading('Newest assets');
  const everywhere = await page.locator('summary').allInnerTexts();
  await open('Marketing', 'All assets');
  const here = await page.locator('summary').allInnerTexts();
  expect(here).toEqual(everywhere.filter((name) => name !== 'Catalog'));

  const gridTop = async () => (await page.locator('#grid').boundingBox()).y;
  const before = await gridTop();
  await page.locator('summary', { hasText: 'Usage rights' }).click();
  await shoot('usage');
  expect(await gridTop()).toBe(before);
  await page.getByLabel('Not usable').check();
  await page.getByText('2 found').waitFor();
  expect(await tiles()).toEqual(['Stock harbour.jpg\nExpired', 'Stock skyline.jpg\nNot yet usable']);
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Stock harbour.jpg' }).click();
  await page.getByText('This asset cannot be downloaded or placed.').waitFor();

  await open('Categories', 'Brand');
  await button('Brand guidelines.pdf').click();
  const [file] = await Promise.all([page.waitForEvent('download'), button('PNG, page 2').click()]);
  expect(file.suggestedFilename()).toBe('Brand guidelines-page-2.png');
  await shoot('pages');

  await button('Brand Hub').click();
  await heading('Logos');
  await shoot('logos');
  await open('Colours');
  await shoot('colours');
  await page.getByText('#2B6F94 RGB 43 111 148 CMYK 71 25 0 42').waitFor();
  expect(
    await button('Lake blue')
      .locator('.swatch')
      .evaluate((swatch) => swatch.style.backgroundColor),
  ).toBe('rgb(43, 111, 148)');
});

it('keeps the dialog of a refused check-in open, with what was entered', async () => {
  const { page, button, confirm, signIn, shoot } = await openPanel();
  await signIn();
  await button('Unsorted scan.jpg').click();
  await button('New version').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('File').setInputFiles(textFile('two'));
  await page.getByLabel('Comment').fill('Keep me');
  await confirm('Check in');
  await dialog.getByText('must be a .jpg file too').waitFor();
  await shoot('refused-check-in');
  expect(await page.getByLabel('Comment').inputValue()).toBe('Keep me');
});

it('takes a pasted column, names what is missing, and keeps the portraits', async () => {
  const { page, button, heading, signIn, tiles, shoot } = await openPanel();
  await signIn();
  await heading('Newest assets');
  const column = Array.from({ length: 40 }, (_, n) => `QX-${7100 + n}\n`).join('');
  await page.context().grantPermissions(['clipboard-write', 'clipboard-read']);
  await page.evaluate((text) => navigator.clipboard.writeText(text), column);
  await page.getByRole('searchbox').press('ControlOrMeta+V');
  await page.keyboard.press('Enter');
  await heading('Search for a list of 40 lines');
  await page.getByText('Nothing was found for 3 of the entries: "QX-7107", "QX-7121", "QX-7133".').waitFor();
  await button('Show more').click();
  await page.locator('#grid li').nth(73).waitFor();
  await page.locator('summary', { hasText: 'Orientation' }).click();
  await page.getByLabel('Portrait').check();
  await page.getByText('37 found').waitFor();
  expect((await tiles()).filter((name) => name.endsWith('_front.jpg'))).toHaveLength(37);
  await button('QX-7138_front.jpg').click();
  await shoot('pasted-list');
  const [file] = await Promise.all([page.waitForEvent('download'), button('Download').click()]);
  expect([file.suggestedFilename(), await page.getByRole('searchbox').inputValue()]).toEqual([
    'QX-7138_front.jpg',
    column,
  ]);

  await page.getByRole('searchbox').fill(`${'山田写真館の春の新作\n'.repeat(400)}QX-7100`);
  await page.keyboard.press('Enter');
  await page.getByText('1 found').waitFor();
});

it("finds the demo's own set-up ready", async () => {
  const { page, button } = await openPanel();
  await page.getByLabel('User name').fill('designer');
  await page.getByLabel('Password').fill('designer');
  await button('Check set-up').click();
  expect(await page.locator('#verdict').innerText()).toMatch(/^Ready\n/);
});

it('checks a faulty set-up from the sign-in page', async () => {
  const site = await startSite({ catalogs: [{ alias: 'marketing', name: 'Marketing', filterFields: ['Chanels'] }] });
  const config = join(scratchDirectory(), 'config.json');
  const servers = { allow: ['127.0.0.1'], allowPrivate: true };
  writeFileSync(config, JSON.stringify({ cumulus: { secret: 'x'.repeat(32), allowHttp: true, servers } }));
  const { page, button, heading, shoot } = await openPanel({ width: 1000, height: 1180 }, [
    'serve',
    '--config',
    config,
  ]);
  await page.getByLabel('Server address').fill(site.url);
  await page.getByLabel('User name').fill('designer');
  await page.getByLabel('Password').fill('designer');
  await button('Check set-up').click();
  await heading('Check of the Cumulus set-up');
  await shoot('check');
  expect(await page.locator('pre').first().innerText()).toBe(
    '<list name="filterFields">\n  <value>Channels</value>\n</list>',
  );
  expect(await page.getByLabel('The report as plain text').inputValue()).toMatch(/^cihub-cumulus .*FAIL {2}fields/s);
  site.configure({ catalogs: [{ alias: 'marketing', filterFields: ['Channels'] }], linkAlias: 'cihub-links' });
  await page.getByLabel('Password').fill('guess');
  await button('Check again').click();
  await page.getByText('This is the report from before').waitFor();
  await page.locator('#password:focus').waitFor();
  await page.getByLabel('Password').fill('designer');
  await button('Check again').click();
  await page.locator('#verdict.is-success').getByText('Ready', { exact: true }).waitFor();
  await shoot('check-ready');
  await page.getByRole('link', { name: 'Back to the sign-in' }).click();
  expect([await page.getByLabel('Server address').inputValue(), site.state.sessions.size]).toEqual([site.url, 0]);
});
