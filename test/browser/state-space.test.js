import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  button,
  cellsOf,
  chooseFiles,
  expectSoundScreen,
  field,
  launchBrowser,
  link,
  openWorkstation,
} from '../support/browser.js';
import { sampleCsv, truths } from '../support/state-space-samples.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

test('fits a beta over time, and offers no measure of risk though the data are returns', async () => {
  const { page } = await openWorkstation(browser);
  await chooseFiles(page, { 'pair.csv': sampleCsv(truths.beta, 80) });
  await button(page, 'Import').click();
  await button(page, 'Fit a model').click();
  await field(page, 'Model').selectOption('tvp-regression');
  await page.getByText('--model tvp-regression').waitFor();
  await button(page, 'Start fit').click();
  await page.getByText('Beta of Y on X').first().waitFor();
  await link(page, 'Forecast').click();
  const rows = await cellsOf(page, 'Beta of Y on X by period ahead, with its quantiles');
  expect(rows[19][1]).toBe(rows[0][1]);
  expect(Number(rows[19][2])).toBeGreaterThan(Number(rows[0][2]));
  expect(await page.locator('main').innerText()).not.toMatch(/VaR|Backtest|Annualised|olatility/);
  await expectSoundScreen(page);
});
