import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { panelIn, useBrowser } from '../../support/panel.js';
import { after, cipError, hold, htmlPage } from '../../support/proxy.js';
import { bytesOf } from '../../support/world.js';

useBrowser();

const LAKE = 'Mountain lake.jpg';
const SUNRISE = 'Mountain sunrise.jpg';
const PHOTOS = ['Marketing', 'Categories', 'Photos'];
const DOWN = 'Cumulus is down behind its gateway';

describe('the list', () => {
  it('agrees with the address when a folder does not open, and opens it on another try', async () => {
    const { page, proxy, button, heading, alert, tiles } = await panelIn(PHOTOS);
    proxy.rule = () => htmlPage(502);
    await button('All assets').click();
    await alert(DOWN);
    await heading('All assets');
    const marked = await page.locator('#tree [aria-current]').innerText();
    expect([await tiles(), marked, page.url().endsWith('all%3Amarketing')]).toEqual([[], 'All assets', true]);
    proxy.reset();
    await button('Try again').click();
    await button(LAKE).waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('shows that it is busy, can be stopped, and takes no late reply', async () => {
    const { page, proxy, button, heading, alert, tiles } = await panelIn(PHOTOS);
    const held = hold(proxy, 'metadata/search');
    await button('All assets').click();
    await page.getByRole('progressbar', { name: 'Loading' }).waitFor();
    expect(await tiles()).toEqual([]);
    await button('Stop loading').click();
    await alert('You stopped loading.');
    await button('Try again').click();
    await expect.poll(held.count).toBeGreaterThan(1);
    proxy.rule = undefined;
    await button('Collections').click();
    await heading('Collections');
    held.open();
    await expect.poll(() => proxy.running).toBe(0);
    expect([await page.locator('#heading').innerText(), await tiles()]).toEqual(['Collections', []]);
  });

  it('keeps its pages, filters and selection through a failed page, a change and a search', async () => {
    const world = await panelIn(['Marketing', 'All assets'], { count: 200 });
    const { page, proxy, button, heading, said, alert, tiles, rename, details } = world;
    await page.locator('summary', { hasText: 'Sort order' }).click();
    await page.getByLabel('Oldest first').check();
    await heading('All assets');
    proxy.rule = () => htmlPage(502);
    await button('Show more').click();
    await alert(DOWN);
    expect(await tiles()).toHaveLength(48);
    proxy.reset();
    await button('Try again').click();
    await page.locator('#grid button').nth(60).click();
    await rename('Renamed');
    await said('The asset is renamed.');
    const shown = await tiles();
    expect([shown.length, shown[60]]).toEqual([96, expect.stringMatching(/^Renamed\./)]);
    expect(await page.locator('#grid [aria-current]').innerText()).toBe(await details());

    await page.route('**/api/v1/assets/folder/**', (route) => route.abort(), { times: 1 });
    await rename('Again');
    await alert('This list may be out of date');
    await button('Show more').click();
    await page.locator('#grid li').nth(143).waitFor();
    expect((await tiles())[60]).toMatch(/^Again\./);

    await page.getByRole('searchbox').fill('bulk');
    await page.keyboard.press('Enter');
    await heading('Search for bulk in All assets');
    expect(await page.locator('[id="sort:oldest"]').isChecked()).toBe(true);
  });

  it('mends the tree too on another try, and keeps its place through another language and sign-in', async () => {
    const { page, proxy, button, heading, alert, details, signIn } = await panelIn(PHOTOS);
    proxy.on('metadata/getcategories', htmlPage(502));
    await page.reload();
    await alert(DOWN);
    proxy.reset();
    await button('Try again', page.locator('main')).click();
    await button('Photos', page.locator('#tree')).waitFor();
    await expect.poll(() => page.locator('#tree').innerText()).not.toContain('unavailable');

    await button(LAKE).click();
    await page.locator('#locale').selectOption('de');
    await button('Kategorien').waitFor();
    expect(await details()).toBe(LAKE);

    await page.locator('#locale').selectOption('en');
    await button('Categories').waitFor();
    await page.context().clearCookies();
    await button('All assets').click();
    await page.getByRole('link', { name: 'Sign in' }).click();
    await signIn();
    await heading('All assets');
  });

  it('blames no permission for a Brand Hub that cannot be read, and names the catalog that is searched', async () => {
    const brandHub = { sections: [{ name: 'Logos', alias: 'marketing', category: 'Brand:Logos' }] };
    const { page, proxy, button, heading, alert } = await panelIn(['Marketing', 'Collections'], {}, { brandHub });
    await page.getByRole('searchbox').fill('lake');
    await page.keyboard.press('Enter');
    await heading('Search for lake in Marketing');
    proxy.rule = () => htmlPage(502);
    await button('Brand Hub').click();
    await alert(DOWN);
    proxy.reset();
    await button('Try again').click();
    await heading('Logos');
  });

  it('says so when the host has stopped, or the sign-in has ended', async () => {
    const { page, button, alert, stopHost } = await panelIn(PHOTOS);
    const cookies = await page.context().cookies();
    await page.context().clearCookies();
    await button('All assets').click();
    await page.locator('#welcome').getByText('Sign in again.').waitFor();
    await page.context().addCookies(cookies);
    await page.reload();
    await button(LAKE).waitFor();
    await stopHost();
    await button('Archive').click();
    await alert("The panel's host did not answer.");
  });
});

describe('a change', () => {
  it('shows that it is busy, and leaves the details with the asset that was chosen meanwhile', async () => {
    const { page, proxy, button, said, details } = await panelIn(PHOTOS);
    const held = hold(proxy, 'asset/checkout');
    await button(LAKE).click();
    await button('Lock').click();
    await said(`Locking ${LAKE}…`);
    expect(await button('Rename').isEnabled()).toBe(false);
    await button(SUNRISE).click();
    held.open();
    await said(`${LAKE} is locked.`);
    const locked = await page.locator('#grid button', { hasText: 'Locked by Sample Designer' }).innerText();
    expect([await details(), await button('Lock').isEnabled(), locked.split('\n')[0]]).toEqual([SUNRISE, true, LAKE]);
  });

  it('is reported as done when only the list cannot be read again', async () => {
    const { page, proxy, button, said, alert, tiles } = await panelIn(PHOTOS);
    const before = await tiles();
    await button(LAKE).click();
    await page.route('**/api/v1/assets/**', (route) => route.abort());
    await button('Lock').click();
    await said(`${LAKE} is locked.`);
    await alert('This list may be out of date');
    await alert('These details may be out of date');
    expect([await tiles(), proxy.count('asset/checkout')]).toEqual([before, 1]);
    await page.unrouteAll();
    await button('Try again', page.locator('#details')).click();
    await button('Unlock').waitFor();

    await page.route('**/api/v1/assets/**', (route) => route.abort());
    await button('Unlock').click();
    await said(`${LAKE} is unlocked.`);
    await page.unrouteAll();
    await button('Try again', page.locator('main')).click();
    await button('Lock').waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('keeps what was typed when it fails, also in a dialog that was hidden', async () => {
    const { page, proxy, button, heading, confirm, alert, rename } = await panelIn(PHOTOS);
    const typed = () => page.getByRole('dialog').getByLabel('Name').inputValue();
    const refuse = cipError('permission.denied');
    proxy.on('metadata/setfieldvalues', refuse);
    await button(LAKE).click();
    await rename('Keep me');
    await alert('does not give you permission');
    expect(await typed()).toBe('Keep me');

    const answers = [];
    proxy.on('metadata/setfieldvalues', () => new Promise((answer) => answers.push(answer)));
    await confirm('Rename');
    await confirm('Hide');
    await expect.poll(() => answers.length).toBe(1);
    answers[0](refuse());
    await button('Open the form again').click();
    expect(await typed()).toBe('Keep me');
    proxy.reset();
    await confirm('Rename');
    await heading('Keep me.jpg');
  });

  it('is reported as done where its reply was lost, and the panel sees that it went through', async () => {
    const { page, button, heading, rename } = await panelIn(PHOTOS);
    await page.route('**/cumulus/renameAsset*', (route) => route.fetch().then(() => route.abort()));
    await button(LAKE).click();
    await rename('Gone through');
    await heading('Gone through.jpg');
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('leaves the user in the folder that they opened while another was being deleted', async () => {
    const { page, proxy, button, confirm, said, open } = await panelIn(PHOTOS);
    await button('New folder').click();
    await page.getByRole('dialog').getByLabel('Name').fill('Empty');
    await confirm('Create');
    await open('Empty');
    const held = hold(proxy, 'metadata/deletecategory');
    await button('Delete folder').click();
    await confirm('Delete');
    await open('All assets');
    held.open();
    await said('The folder is deleted.');
    expect([await page.locator('#heading').innerText(), await button('Empty').count()]).toEqual(['All assets', 0]);
  });

  it('ends a move with Cancel or Escape, and offers a failed one again', async () => {
    const { page, proxy, button, said, alert, open } = await panelIn(PHOTOS);
    for (const end of [() => button('Cancel').click(), () => page.keyboard.press('Escape'), undefined]) {
      await button(LAKE).click();
      await button('Move').click();
      await open('Brand');
      await button('Move here').waitFor();
      if (!end) break;
      await end();
      await button('Move here').waitFor({ state: 'detached' });
      await open('Photos');
    }
    proxy.rule = () => htmlPage(502);
    await button('Move here').click();
    await alert(`Moving ${LAKE} to Brand: ${DOWN}`);
    const held = hold(proxy, 'metadata/assigntocategories');
    await button('Move here').click();
    await said(`Moving ${LAKE} to Brand…`);
    expect(await page.getByRole('alert').count()).toBe(0);
    held.open();
    await said(`${LAKE} is moved to Brand.`);
  });
});

describe('a batch of uploads', () => {
  it('keeps each outcome through later messages, and offers the failed file again', async () => {
    const { page, proxy, record, button, confirm, said, open, upload } = await panelIn(PHOTOS);
    proxy.rule = ({ operation }) => operation === 'asset/import' && proxy.count(operation) === 1 && htmlPage(413);
    await upload('a.txt', 'b.txt');
    await said('Uploaded b.txt.');
    await open('All assets');
    await button(LAKE).click();
    await button('Lock').click();
    await said('is locked.');
    expect(await page.getByRole('alert').locator('p').allInnerTexts()).toEqual([
      expect.stringContaining('a.txt: The file is too large'),
      'Uploaded b.txt.',
    ]);
    await button('Open the form again').click();
    await confirm('Upload');
    await said('Uploaded a.txt.');
    expect([record('a.txt').values.notes, proxy.count('asset/import')]).toEqual(['Keep me', 3]);
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  it('offers a file again only where it has not arrived', async () => {
    const { page, proxy, button, said, upload } = await panelIn(PHOTOS);
    await page.route('**/cumulus/createAsset*name=lost*', (route) => route.abort());
    proxy.rule = ({ operation }) =>
      (operation === 'metadata/assigntocategories' && cipError('permission.denied')) ||
      (operation === 'asset/import' && proxy.count(operation) === 2 && htmlPage(429));
    await upload('lost.txt', 'unfiled.txt', 'refused.txt');
    await said('Uploads that Cumulus has confirmed: 0 of 3.');
    await button('Open the form again').click();
    await page.getByRole('dialog').getByText('has not arrived').waitFor();
    expect(await page.getByLabel('Files').evaluate(({ files }) => [...files].map(({ name }) => name))).toEqual([
      'lost.txt',
      'refused.txt',
    ]);
  });

  it('does not hide a later failure', async () => {
    const { page, proxy, button, said, alert, upload } = await panelIn(PHOTOS);
    await upload(...Array.from({ length: 14 }, (_, n) => `${n}.txt`));
    await said('Uploaded 13.txt.');
    proxy.on('asset/checkout', cipError('permission.denied'));
    await button(LAKE).click();
    await button('Lock').click();
    await alert('permission');
    const { y, height } = await page.getByRole('alert').boundingBox();
    expect(y + height).toBeLessThanOrEqual(800);
  });

  it('can be cancelled, except for the file that Cumulus is taking', async () => {
    const { page, proxy, record, button, said, upload } = await panelIn(PHOTOS);
    const held = hold(proxy, 'asset/import');
    await upload('a.txt', 'b.txt');
    await said('b.txt is waiting.');
    await expect.poll(held.count).toBe(1);
    await button('Sign out').click();
    await page.getByRole('dialog').getByText('Sign out anyway?').waitFor();
    await page.keyboard.press('Escape');
    await button('Cancel', page.getByRole('status')).click();
    await said('b.txt: You cancelled it, so it was not sent.');
    held.open();
    await said('Uploaded a.txt.');
    expect([await page.locator('#status p').first().innerText(), record('b.txt')]).toEqual([
      'Uploaded a.txt.',
      undefined,
    ]);
  });
});

describe('a download', () => {
  it('is saved under the name that is shown', async () => {
    const { page, record, button, heading, rename } = await panelIn(PHOTOS);
    const bytes = bytesOf(record(LAKE).versions.at(-1));
    await button(LAKE).click();
    await rename('Bergsee 山');
    await heading('Bergsee 山.jpg');
    const [file] = await Promise.all([page.waitForEvent('download'), button('Download').click()]);
    expect([file.suggestedFilename(), readFileSync(await file.path()).equals(bytes)]).toEqual(['Bergsee 山.jpg', true]);
  });

  it('fails in a message, shows that it is busy, and can be cancelled', async () => {
    const { page, proxy, button, said, alert, details } = await panelIn(PHOTOS);
    const saved = [];
    page.on('download', (file) => saved.push(file));
    await button(LAKE).click();
    const cutOff = after((reply) => ({ ...reply, body: '', headers: { ...reply.headers, connection: 'close' } }));
    for (const [fault, message] of [
      [htmlPage(500, { 'access-control-allow-origin': '*' }), 'Cumulus did not deliver the file (HTTP 500).'],
      [cutOff, 'The file broke off'],
      [htmlPage(200, { 'access-control-allow-origin': '*' }), 'A web page came in place of the file'],
      [htmlPage(502), 'could not fetch the file from CIP'],
    ]) {
      proxy.on('asset/download', fault);
      await button('Download').click();
      await alert(message);
    }
    expect(await page.getByRole('link', { name: 'Open in a new tab' }).getAttribute('href')).toContain(proxy.url);

    const held = hold(proxy, 'asset/download');
    await button('Download').click();
    await said(`Downloading ${LAKE}…`);
    await button('Cancel').click();
    held.open();
    await page.getByRole('progressbar').waitFor({ state: 'detached' });
    expect([saved, await details(), await page.getByRole('alert').count()]).toEqual([[], LAKE, 0]);
  });

  it('keeps its shown name on another try after a passing fault', async () => {
    const { page, proxy, button, heading, rename } = await panelIn(PHOTOS);
    await button(LAKE).click();
    await rename('Bergsee');
    await heading('Bergsee.jpg');
    proxy.on('asset/download', htmlPage(502));
    await button('Download').click();
    await Promise.all([page.waitForEvent('popup'), page.getByRole('link', { name: 'Open in a new tab' }).click()]);
    proxy.reset();
    const [file] = await Promise.all([page.waitForEvent('download'), button('Try again').click()]);
    expect([file.suggestedFilename(), await page.getByRole('alert').count()]).toEqual(['Bergsee.jpg', 0]);
  });

  it('offers a link to a preview that comes too late for a new tab, after versions that failed', async () => {
    const { page, proxy, button, alert } = await panelIn(PHOTOS);
    await button(LAKE).click();
    proxy.on('asset/getversions', htmlPage(502));
    await button('Versions').click();
    await alert(DOWN);
    proxy.reset();
    await button('Try again').click();
    await page.evaluate(() => Object.defineProperty(navigator.userActivation, 'isActive', { value: false }));
    await button('Preview version 1').click();
    expect(await page.getByRole('link', { name: 'Open in a new tab' }).getAttribute('href')).toContain('preview/image');
  });
});
