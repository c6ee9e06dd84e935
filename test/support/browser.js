// Drives the built product in Chromium, as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

const command = fileURLToPath(new URL('../../bin/volscope.js', import.meta.url));

export function findChromium() {
  const { VOLSCOPE_CHROMIUM, PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env;
  if (VOLSCOPE_CHROMIUM) return VOLSCOPE_CHROMIUM;
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
  const macApps = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
    (app) => `${app}.app/Contents/MacOS/${app}`,
  );
  const windowsApps = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];
  const within = (folders, files) =>
    folders.filter(Boolean).flatMap((folder) => files.map((file) => join(folder, file)));
  const found = [
    ...within(PATH.split(delimiter), names),
    ...within(['/Applications', join(homedir(), 'Applications')], macApps),
    ...within([PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA], windowsApps),
    chromium.executablePath(),
  ].find((path) => existsSync(path));
  if (found) return found;
  throw new Error(
    'The browser tests need Chromium, Chrome or Edge. Install one (npx playwright-core install chromium), ' +
      'or put its path in VOLSCOPE_CHROMIUM.',
  );
}

/** Without a graphics card, drawing directly is cheaper than imitating one. */
export const BROWSER_FLAGS = [
  '--disable-background-networking',
  '--disable-gpu',
  '--disable-software-rasterizer',
];

export const launchBrowser = () => chromium.launch({ executablePath: findChromium(), args: BROWSER_FLAGS });

async function serve(workspace) {
  const child = spawn(process.execPath, [command, 'serve', '--workspace', workspace], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const closed = once(child, 'close');
  let output = '';
  child.stderr.on('data', (chunk) => (output += chunk));
  const address = await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      output += chunk;
      const [, found] = /(http:\/\/127\.0\.0\.1:\S+)\s/.exec(output) ?? [];
      if (found) resolve(found);
    });
    closed.then(() => reject(new Error(`The server stopped before it gave its address:\n${output}`)));
  });
  async function stop() {
    child.kill();
    await closed;
  }
  return { address, stop, output: () => output };
}

/**
 * Opens the workstation on an empty workspace, for the current test. The test fails if the page logs an error,
 * breaks its CSP or asks another host for anything.
 */
export async function openWorkstation(browser, contextOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-browser-'));
  const workspace = join(folder, 'workspace.sqlite');
  const serving = serve(workspace);
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...contextOptions });
  const page = await context.newPage();
  let server = await serving;
  page.setDefaultTimeout(45_000);

  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => {
    // Chromium logs each refusal of bad input, which the screens are meant to get.
    const isRefusal = message.text().includes('status of 400') && message.location().url.includes('/api/');
    if (message.type() === 'error' && !isRefusal) faults.push(message.text());
  });
  page.on('request', (request) => {
    if (!/^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()))
      faults.push(`Asked for ${request.url()}`);
  });
  onTestFinished(async () => {
    const logged = [...faults];
    if (logged.length > 0) logged.push(`The server said: ${server.output()}`);
    await context.close();
    await server.stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    expect(logged).toEqual([]);
  });

  await page.goto(server.address);
  return {
    page,
    async restart() {
      await page.goto('about:blank');
      await server.stop();
      server = await serve(workspace);
      await page.goto(server.address);
    },
  };
}

/** Gives `openWorkstation` in a browser that the tests of one file share. */
export function workstations() {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());
  return (contextOptions) => openWorkstation(browser, contextOptions);
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const link = (scope, name) => scope.getByRole('link', { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true });
export const chart = (page, title) => page.getByRole('img', { name: title });
export const goTo = (page, screen) => link(page.getByRole('navigation', { name: 'Screens' }), screen).click();

/** The number in a figure as the screens write it. */
export const figure = (text) => Number(text.replace('−', '-').replace(/[,%]/g, ''));
export const csvRows = (bytes) =>
  String(bytes)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));

/** Picks files, given as their text by name. */
export async function chooseFiles(page, files) {
  const chooser = page.waitForEvent('filechooser');
  await button(page, 'Choose files').click();
  const payloads = Object.entries(files).map(([name, text]) => ({
    name,
    mimeType: 'text/plain',
    buffer: Buffer.from(text),
  }));
  await (await chooser).setFiles(payloads);
}

export async function importFiles(page, files, confirm = 'Import') {
  await chooseFiles(page, files);
  await button(page, confirm).click();
  await button(page, 'Fit a model').waitFor();
}

/** The bytes of the file that a button saves. */
export async function savedBy(page, name) {
  const download = page.waitForEvent('download');
  await button(page, name).click();
  return readFileSync(await (await download).path());
}

/** The bytes of the file that an item of a menu saves. */
export async function savedFrom(page, menu, item) {
  const download = page.waitForEvent('download');
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item }).click();
  return readFileSync(await (await download).path());
}

/** The text of each cell in a table's body. */
export async function cellsOf(page, label) {
  const rows = page.getByRole('group', { name: label, exact: true }).locator('tbody tr');
  await rows.first().waitFor();
  return rows.evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.innerText.trim())));
}

/** What holds on every screen: no broken figure, nothing wider than the window, and no serious axe finding in either theme. */
export async function expectSoundScreen(page) {
  expect(await page.locator('body').innerText()).not.toMatch(/NaN|undefined|Infinity|\[object/);
  expect(await page.content(), 'an unspelled mention').not.toMatch(/[\uFDD0\uFDD1]/);
  expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    // Only contrast depends on the theme.
    const options = {
      preload: false,
      resultTypes: ['violations'],
      ...(colorScheme === 'dark' && { runOnly: ['color-contrast'] }),
    };
    const { violations } = await page.evaluate((given) => globalThis.axe.run(given), options);
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html}`)).toEqual([]);
  }
}
