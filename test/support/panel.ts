import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { start } from './cli.js';
import { scratchDirectory } from './servers.js';
import { startWorld } from './world.js';

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((directory) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(directory, name)))
    .find(existsSync);
let browser;

/** Call it once in a test file, which then has a browser for `openPanel`. */
export function useBrowser() {
  beforeAll(async () => {
    if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
    browser = await chromium.launch({ executablePath, args: ['--disable-quic', '--disable-gpu'] });
  });
  afterAll(() => browser?.close());
}

export async function openPanel(viewport = { width: 1280, height: 800 }, command = ['demo'], cipUrl = undefined) {
  const { origin, stop } = await start(command);
  const page = await browser.newPage({ viewport });
  page.setDefaultTimeout(20_000);
  const problems = [];
  const isExpected = (url) => url.startsWith(origin) || url.startsWith(cipUrl ?? origin);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => isExpected(request.url()) || problems.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(origin);

  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const heading = (name) => page.getByRole('heading', { name, exact: true }).waitFor();
  return {
    page,
    stopHost: stop,
    button,
    heading,
    said: (text) => page.getByRole('status').getByText(text).waitFor(),
    confirm: (name) => button(name, page.getByRole('dialog')).click(),
    tiles: () => page.locator('#grid button').allInnerTexts(),
    async signIn(name = 'designer', password = name) {
      await page.getByLabel('User name').fill(name);
      await page.getByLabel('Password').fill(password);
      await page.keyboard.press('Enter');
    },
    async open(...path) {
      await page.locator('#tree li').first().waitFor({ state: 'attached' });
      for (const name of path) {
        if (!(await page.locator('#tree').isVisible())) await button('Folders').click();
        await button(name, page.locator('#tree')).first().click();
        await heading(name);
      }
    },
    async shoot(name) {
      await page.waitForFunction(() =>
        [...document.images].every(
          (image) => image.naturalWidth > 0 || image.getBoundingClientRect().top > innerHeight,
        ),
      );
      await page.screenshot({ path: `test-results/${name}.png` });
    },
  };
}

export const textFile = (content) => ({ name: 'Entwurf 山.txt', mimeType: 'text/plain', buffer: Buffer.from(content) });

/** The panel of `serve`, signed in and in this folder, with a CIP that the test can slow down and break. */
export async function panelIn(path, sandbox = {}, settings = {}, viewport = undefined) {
  const world = await startWorld({ sandbox: { plainNames: true, ...sandbox }, ...settings });
  const config = join(scratchDirectory(), 'config.json');
  writeFileSync(config, JSON.stringify({ cumulus: { ...world.cumulus, checkDownloads: false } }));
  const panel = await openPanel(viewport, ['serve', '--config', config], world.proxy.url);
  await panel.signIn();
  await panel.heading('Newest assets');
  await panel.open(...path);
  const { page, button, confirm } = panel;
  return {
    ...world,
    ...panel,
    alert: (text) => page.getByRole('alert').getByText(text).waitFor(),
    details: () => page.locator('#details h2').innerText(),
    async rename(name) {
      await button('Rename').click();
      await page.getByRole('dialog').getByLabel('Name').fill(name);
      await confirm('Rename');
    },
    async upload(...names) {
      await button('Upload').click();
      await page.getByLabel('Files').setInputFiles(names.map((name) => ({ ...textFile(name), name })));
      await page.getByLabel('Comment').fill('Keep me');
      await confirm('Upload');
    },
  };
}
