import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openPanel, panelIn, useBrowser } from '../../support/panel.js';
import { cipError, htmlPage } from '../../support/proxy.js';
import { scratchDirectory } from '../../support/servers.js';

useBrowser();

const LAKE = 'Mountain lake.jpg';
const PHOTOS = ['Marketing', 'Categories', 'Photos'];
const NARROW = { width: 360, height: 640 };
const photo = { name: 'new.jpg', mimeType: 'image/jpeg', buffer: Buffer.from('another photo') };

/** What has the focus, if that is on the screen and has a ring. */
const focused = (page) =>
  page.evaluate(() => {
    const element = document.activeElement;
    const hasRing = element !== document.body && getComputedStyle(element).outlineStyle !== 'none';
    return hasRing && element.checkVisibility() ? element.id || element.textContent : 'nothing';
  });
const chosenFiles = (page) =>
  page.locator('dialog [type=file]').evaluate(({ files }) => [...files].map(({ name }) => name));

describe('a destructive step', () => {
  it('is never the default, however long or often Enter is pressed', async () => {
    const { page, proxy, button, confirm, open } = await panelIn(PHOTOS);
    const pressOn = async (name) => {
      await button(name).focus();
      for (let n = 0; n < 6; n++) await page.keyboard.down('Enter');
      await page.keyboard.up('Enter');
      expect(await focused(page)).toBe('Cancel');
      await page.keyboard.press('Enter');
      await expect.poll(() => focused(page)).toBe(name);
    };
    await button(LAKE).click();
    await pressOn('Delete');
    await button('New folder').click();
    await page.getByRole('dialog').getByLabel('Name').fill('Empty');
    await confirm('Create');
    await open('Empty');
    await pressOn('Delete folder');
    expect(proxy.calls.filter(({ operation }) => operation.includes('delete'))).toEqual([]);
  });
});

describe('what was entered', () => {
  async function startCheckIn(file, comment) {
    const panel = await panelIn(PHOTOS);
    await panel.button(LAKE).click();
    await panel.button('New version').click();
    await panel.page.getByLabel('File', { exact: true }).setInputFiles(file);
    await panel.page.getByLabel('Comment').fill(comment);
    return panel;
  }

  it('outlasts each way to close a failed dialog, and is not sent again once it has landed', async () => {
    const { page, proxy, record, button, confirm, alert, said } = await startCheckIn(photo, 'Keep me');
    let sendLate;
    await page.route('**/cumulus/updateAsset*', (route) => {
      sendLate = () =>
        page.request.post(route.request().url(), {
          data: photo.buffer,
          headers: { 'content-type': 'application/octet-stream' },
        });
      return route.abort();
    });
    await confirm('Check in');
    await alert('has not arrived in Cumulus yet');
    for (const [close, again] of [
      [() => page.keyboard.press('Escape'), 'New version'],
      [() => confirm('Cancel'), 'Open the form again'],
    ]) {
      await close();
      await said('It is unknown whether the change went through');
      await button(again).click();
      await page.getByRole('dialog').getByText('It is unknown').waitFor();
      expect([await chosenFiles(page), await page.getByLabel('Comment').inputValue()]).toEqual([
        ['new.jpg'],
        'Keep me',
      ]);
    }
    await sendLate();
    await page.unrouteAll();
    proxy.on('metadata/search', htmlPage(502));
    await confirm('Check in');
    await alert('could not check');
    proxy.rule = undefined;
    await confirm('Check in');
    await said('nothing was sent again');
    expect(record(LAKE).versions).toHaveLength(2);
  });

  it('blames neither a changed file nor a long comment on the host', async () => {
    const path = join(scratchDirectory(), 'new.jpg');
    writeFileSync(path, 'one');
    const { page, confirm, alert, said } = await startCheckIn(path, '山'.repeat(2100));
    await confirm('Check in');
    await alert('The comment is too long');
    await page.getByLabel('Comment').fill('Short');
    writeFileSync(path, 'saved again');
    utimesSync(path, new Date(), new Date(Date.now() + 5000));
    await confirm('Check in');
    await alert('Choose it again');
    await page.getByLabel('File', { exact: true }).setInputFiles(photo);
    await confirm('Check in');
    await said('has a new version');
  });

  it('checks again just before it repeats an upload, and can be discarded', async () => {
    const { page, proxy, button, confirm, said, upload } = await panelIn(PHOTOS);
    let url;
    await page.route('**/cumulus/createAsset*', (route) => {
      url = route.request().url();
      return route.abort();
    });
    await upload('a.txt');
    await button('Open the form again').click();
    await page.getByRole('dialog').getByText('has not arrived').waitFor();
    await page.unrouteAll();
    await page.request.post(url, {
      data: Buffer.from('a.txt'),
      headers: { 'content-type': 'application/octet-stream' },
    });
    await confirm('Upload');
    await said('Cumulus has an asset of this name and size');
    await button('Discard the form').click();
    await button('Upload').click();
    expect([proxy.count('asset/import'), await page.getByLabel('Comment').inputValue()]).toEqual([1, '']);
  });

  it('is refused plainly where the name is taken', async () => {
    const { page, button, confirm, alert } = await panelIn(['Marketing', 'Categories']);
    await button('New folder').click();
    await page.getByRole('dialog').getByLabel('Name').fill('Photos');
    await confirm('Create');
    await alert('already exists');
    expect(await page.getByRole('alert').innerText()).not.toContain('arrived');
  });

  it('shows at once that a batch is cancelled, and keeps every file that did not go', async () => {
    const { page, button, said, upload } = await panelIn(PHOTOS);
    const routes = [];
    await page.route('**/cumulus/createAsset*', (route) => routes.push(route));
    await upload('a.txt', 'b.txt', 'c.txt');
    await expect.poll(() => routes.length).toBe(1);
    await button('Cancel', page.getByRole('status')).press('Enter');
    await said('c.txt: You cancelled it');
    await expect.poll(() => focused(page)).toContain('c.txt');
    await routes[0].abort().catch(() => {});
    await said('0 of 3');
    await button('Close message').click();
    await button('Upload').click();
    await page.getByRole('dialog').waitFor();
    expect([await chosenFiles(page), await page.getByLabel('Comment').inputValue()]).toEqual([
      ['a.txt', 'b.txt', 'c.txt'],
      'Keep me',
    ]);
  });
});

describe('the focus', () => {
  it('goes on when a message is closed or a drawer opens, and the assets stay in view', async () => {
    const { page, proxy, button, alert } = await panelIn(PHOTOS, {}, {}, NARROW);
    proxy.on('asset/checkout', cipError('permission.denied'));
    for (const name of [LAKE, 'Mountain sunrise.jpg']) {
      await button(name).click();
      await button('Lock').click();
      await alert(`Locking ${name}`);
      await page.keyboard.press('Escape');
    }
    await page
      .getByRole('searchbox')
      .fill(`${LAKE}\n${Array.from({ length: 60 }, (_, n) => `missing-${n}.jpg`).join('\n')}`);
    await page.keyboard.press('Enter');
    await page.getByText('Nothing was found for 60').waitFor();
    const isInView = async () =>
      (await page.locator('#grid button').boundingBox()).y + 30 < (await page.locator('#status').boundingBox()).y;
    expect(await isInView()).toBe(true);
    await page.getByRole('searchbox').fill('lake');
    await page.keyboard.press('Enter');
    await button(LAKE).waitFor();
    await button('Folders').press('Enter');
    await expect.poll(() => focused(page)).toBe('tab-library');
    expect(await isInView()).toBe(true);
    for (const next of [`Locking ${LAKE}`, 'heading']) {
      await button('Close message').first().press('Enter');
      await expect.poll(() => focused(page)).toContain(next);
    }
  });

  it('has a ring on Check set-up', async () => {
    const { page, button } = await openPanel();
    await button('Sign in').focus();
    await page.keyboard.press('Tab');
    await button('Check set-up').focus();
    expect(await focused(page)).toBe('Check set-up');
  });
});

it('keeps both pages through Back, and ends "Search everywhere" when a folder is opened', async () => {
  const { page, button, heading, open, tiles } = await panelIn(['Marketing', 'All assets'], { count: 120 });
  const search = (text) =>
    page
      .getByRole('searchbox')
      .fill(text)
      .then(() => page.keyboard.press('Enter'));
  await button('Show more').click();
  await page.locator('#grid li').nth(95).waitFor();
  await search('logo');
  await heading('Search for logo in All assets');
  await page.goBack();
  await expect.poll(async () => (await tiles()).length, { timeout: 20_000 }).toBe(96);
  await search('logo');
  await button('Search everywhere').click();
  await open('Archive');
  await search('logo');
  await heading('Search for logo in Archive');
});

describe('the demo', () => {
  it('does what the manual suggests', async () => {
    const { page, button, heading, said, confirm, signIn, open, tiles } = await openPanel();
    const search = async (text) => {
      await page.getByRole('searchbox').fill(text);
      await page.keyboard.press('Enter');
      await heading(`Search for ${text}`);
    };
    await signIn();
    await heading('Newest assets');
    const section = /## Search(.*?)## Filter/s.exec(readFileSync('docs/designers.md', 'utf8'))[1];
    const examples = [...section.matchAll(/(?:^\| |(?<=^\|.*), or |try |, and )`([^`]+)`/gm)].map(([, text]) => text);
    expect(examples.length).toBeGreaterThan(10);
    for (const text of examples) {
      await search(text);
      expect(await tiles(), text).not.toEqual([]);
    }
    await page.getByText('This list is not complete').waitFor();
    await page.locator('summary', { hasText: 'Longer side' }).click();
    await page.getByLabel(/2,?000/).check();
    await page.getByText('2 found').waitFor();
    await button('Clear filters').click();

    await search('Brand/Templates');
    await page.getByText('How your search was read').waitFor();
    await button('Templates', page.locator('#folders')).click();
    await heading('Templates');
    await button('Brochure A4.indd').click();
    const conversions = await page.locator('#details button', { hasText: /JPEG|PNG/ }).all();
    expect(conversions.length).toBeGreaterThan(1);
    for (const conversion of conversions) await Promise.all([page.waitForEvent('download'), conversion.click()]);

    await button('Library').click();
    await search('guidelines');
    await button('Brand guidelines.pdf').click();
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: /page 2/i }).click(),
    ]);
    expect(file.suggestedFilename()).toBe('Brand guidelines-page-2.png');

    await open('Marketing', 'Collections', 'Shared collections');
    await button('New folder').click();
    await page.getByRole('dialog').getByLabel('Name').fill('For all');
    await confirm('Create');
    await button('For all', page.locator('#folders')).waitFor();

    await open('Categories', 'Photos');
    await button('Mountain sunrise.jpg').click();
    await button('Delete').click();
    await confirm('Delete');
    await said('Brochure A4.indd');
    await page.locator('#locale').selectOption('fr');
    await button('Catégories').waitFor();
  });

  it('points to the conversions where an original is refused', async () => {
    const { page, button, said, signIn, open } = await openPanel();
    await signIn('newcomer');
    await open(...PHOTOS);
    await button(LAKE).click();
    await button('Download').click();
    await said('You can still download a conversion');
    expect(await button('Try again').count()).toBe(0);
    await Promise.all([
      page.waitForEvent('download'),
      page.locator('#details button', { hasText: 'JPEG' }).first().click(),
    ]);
  });
});
