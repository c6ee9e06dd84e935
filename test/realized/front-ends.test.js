import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import {
  button,
  cellsOf,
  expectSoundScreen,
  field,
  launchBrowser,
  link,
  openWorkstation,
} from '../support/browser.js';
import { commandLine, scratchFolder } from '../support/cli.js';

const path = scratchFolder();

test('the screen and the command measure simulated prices alike', async () => {
  const { run } = commandLine(path('workspace.sqlite'));
  await run('simulate-intraday', '--length', '12', '--out', path('prices.csv'));
  const { stderr } = await run(
    'realized',
    path('prices.csv'),
    '--interval',
    '10min',
    '--out',
    path('daily.csv'),
  );
  expect(stderr).toContain('in percent squared');
  const csv = readFileSync(path('daily.csv'), 'utf8');
  expect(csv).toMatch(/^date,close,rv,tsrv,rk,bv,parkinson\n2000-01-03,/);

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const { page } = await openWorkstation(browser);
  await link(page, 'Realized measures').click();
  await button(page, 'Choose a file').waitFor();
  await page.locator('input[type=file]').setInputFiles(path('prices.csv'));
  await field(page, 'Interval').fill('1s');
  await button(page, 'Update').click();
  await page.getByText('finer than the data').waitFor();
  await field(page, 'Interval').fill('10min');
  await button(page, 'Update').click();
  await page.getByRole('img', { name: 'Volatility signature' }).waitFor();
  expect((await cellsOf(page, 'Last rows')).at(-1)[0]).toBe('2000-01-18');
  await expectSoundScreen(page);
  const download = page.waitForEvent('download');
  await button(page, 'Save as CSV').click();
  expect(readFileSync(await (await download).path(), 'utf8')).toBe(csv);
  await button(page, 'Store dataset').click();
  await button(page, 'Fit a model').waitFor();
});
